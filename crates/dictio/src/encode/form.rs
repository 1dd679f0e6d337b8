//! Output that is compressed and encoded as an input was, or as a file's name says.

use std::io::{self, Write};
use std::path::Path;

use super::Encoder;
use crate::packing::{Packed, Packing};
use crate::position::BOM;
use crate::{Decoded, Encoding};

/// A compressor's output depends on how its input is cut, and that on the timing of threads. So it is
/// given this much at a time, and every run writes the same bytes.
const BLOCK: usize = 128 << 10;

/// The compression, the encoding and the BOM of a file.
#[derive(Clone, Debug)]
pub struct Form {
    /// The outermost first.
    packings: Vec<Packing>,
    encoding: Encoding,
    has_bom: bool,
}

/// Plain UTF-8.
impl Default for Form {
    fn default() -> Self {
        Self { packings: Vec::new(), encoding: Encoding::UTF_8, has_bom: false }
    }
}

impl Form {
    /// Its encoding.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// The same without compression.
    #[must_use]
    pub fn unpacked(self) -> Self {
        Self { packings: Vec::new(), ..self }
    }

    /// That of an input.
    pub fn of<R: io::Read>(input: &Decoded<R>) -> Self {
        Self {
            packings: input.packings.clone(),
            encoding: input.encoding(),
            has_bom: input.has_bom,
        }
    }

    /// UTF-8, compressed as the name says.
    pub fn by_name(path: &Path) -> Self {
        Self { packings: Vec::from_iter(Packing::by_name(path)), ..Self::default() }
    }

    /// It takes UTF-8, and writes in this form.
    pub fn writer<W: Write>(&self, writer: W) -> io::Result<Encoded<W>> {
        let packed =
            self.packings.iter().copied().try_fold(Packed::None(writer), Packed::wrapped)?;
        let encoder = (self.encoding != Encoding::UTF_8).then(|| Encoder::new(self.encoding));
        let mut encoded = Encoded { packed, encoder, waiting: Vec::new() };
        // That of UTF-8 is never taken out of the text.
        if self.has_bom && encoded.encoder.is_some() {
            encoded.write_all(BOM)?;
        }
        Ok(encoded)
    }
}

/// A writer in some [`Form`].
pub struct Encoded<W: Write> {
    packed: Packed<W>,
    encoder: Option<Encoder>,
    /// Less than a block.
    waiting: Vec<u8>,
}

impl<W: Write> Write for Encoded<W> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.push(text, false).map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl<W: Write> Encoded<W> {
    /// Takes UTF-8 in any parts.
    pub fn write_all(&mut self, text: &[u8]) -> io::Result<()> {
        self.push(text, false)
    }

    /// Without this the data is cut short.
    pub fn finish(mut self) -> io::Result<W> {
        self.push(&[], true)?;
        self.packed.write_all(&self.waiting)?;
        self.packed.finish()
    }

    fn push(&mut self, text: &[u8], is_last: bool) -> io::Result<()> {
        let mut encoded = Vec::new();
        let mut bytes = match &mut self.encoder {
            Some(encoder) => encoder.push(text, is_last, &mut encoded).map(|()| &encoded[..])?,
            None => text,
        };
        if matches!(self.packed, Packed::None(_)) {
            return self.packed.write_all(bytes);
        }
        while let Some(rest) = bytes.split_off(..BLOCK - self.waiting.len()) {
            self.waiting.extend_from_slice(rest);
            self.packed.write_all(&self.waiting)?;
            self.waiting.clear();
        }
        self.waiting.extend_from_slice(bytes);
        Ok(())
    }
}
