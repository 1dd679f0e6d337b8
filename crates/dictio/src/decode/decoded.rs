//! A stream with its compression and its encoding undone.

use std::fmt;
use std::io::{self, BufReader, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

#[cfg(feature = "compression")]
use super::compression::{Unpacked, check_layers};
use super::formats::Format;
use super::peeked::{HEAD, Pace, Peeked};
use super::unreadable::{Nuls, nul_in_text};
use crate::encode::Packing;
use crate::position::Position;
use crate::{Encoding, Error, ErrorKind};

/// A reader of a document's text, in UTF-8.
///
/// gzip and zstd are known by their first bytes. The encoding is that of a BOM, else the one that
/// is named, else UTF-8. Bytes that are invalid in UTF-8 pass through, and those invalid in another
/// encoding become U+FFFD.
///
/// ```
/// let text = dictio::Decoded::new(&b"caf\xE9"[..], Some("windows-1252".parse()?))?;
/// assert_eq!(std::io::read_to_string(text)?, "café");
///
/// let error = dictio::Decoded::new(&b"%PDF-1.7\n1 0 obj"[..], None).unwrap_err();
/// assert_eq!(error.kind(), dictio::ErrorKind::NotText);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Decoded<R> {
    text: Peeked<Layer<R>>,
    encoding: Encoding,
    /// The outermost first.
    pub(crate) packings: Vec<Packing>,
    pub(crate) has_bom: bool,
    format: Option<Format>,
    is_also_utf8: bool,
}

/// An enum and not a `dyn Read`, so that it is `Send` just when `R` is.
enum Layer<R> {
    Raw(R),
    #[cfg(feature = "compression")]
    Unpacked(Box<Unpacked<Peeked<Self>>>),
    /// Buffered, since the decoder loses its last U+FFFD to a read of under four bytes.
    Transcoded(Box<BufReader<DecodeReaderBytes<Peeked<Self>, Vec<u8>>>>),
}

/// How a stream is decoded.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Decoding {
    /// A BOM overrides it.
    pub encoding: Option<Encoding>,
    pub pace: Pace,
}

impl Decoding {
    /// Leaves it to the caller whether the result is text.
    pub fn decode<R: Read>(self, reader: R) -> io::Result<Decoded<R>> {
        let (mut text, packings) = self.unpack(reader)?;
        let format = Format::of(text.head());
        let by_bom = encoding_rs::Encoding::for_bom(text.head()).map(|(own, _)| Encoding(own));
        let encoding = by_bom.or(self.encoding).unwrap_or(Encoding::UTF_8);
        let mut is_also_utf8 = false;
        if encoding != Encoding::UTF_8 {
            is_also_utf8 = is_utf8_beyond_ascii(text.head());
            let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding.0)).build(text);
            text = Peeked::new(Layer::Transcoded(Box::new(BufReader::new(decoder))), self.pace);
        }
        Ok(Decoded { text, encoding, packings, has_bom: by_bom.is_some(), format, is_also_utf8 })
    }

    /// The bytes inside any compression, and its layers.
    fn unpack<R: Read>(self, reader: R) -> io::Result<(Peeked<Layer<R>>, Vec<Packing>)> {
        let unpacked = (Peeked::new(Layer::Raw(reader), self.pace), Vec::new());
        #[cfg(feature = "compression")]
        let unpacked = {
            let (mut bytes, mut packings) = unpacked;
            while let Some(packing) = Format::of(bytes.head()).and_then(Format::packing) {
                check_layers(packings.len())?;
                packings.push(packing);
                let layer = Layer::Unpacked(Box::new(Unpacked::new(packing, bytes)?));
                bytes = Peeked::new(layer, self.pace);
            }
            (bytes, packings)
        };
        Ok(unpacked)
    }

    /// Whether the text of the file that `open` reads gives the same bytes when it is encoded again.
    /// Some encodings have two spellings of a character, or characters that are only ever read.
    pub fn is_reversible<R: Read>(self, open: impl Fn() -> io::Result<R>) -> io::Result<bool> {
        let mut text = self.decode(open()?)?;
        let mut bytes = self.unpack(open()?)?.0;
        let mut encoder = crate::encode::Encoder::new(text.encoding);
        let mut part = Vec::from(if text.has_bom { crate::position::BOM } else { &[] });
        loop {
            let is_last = text.by_ref().take(64 << 10).read_to_end(&mut part)? == 0;
            let mut encoded = Vec::new();
            let is_encoded = encoder.push(&part, is_last, &mut encoded).is_ok();
            part.clear();
            let len = encoded.len() as u64 + u64::from(is_last);
            bytes.by_ref().take(len).read_to_end(&mut part)?;
            let is_same = is_encoded && part == encoded;
            if is_last || !is_same {
                return Ok(is_same);
            }
            part.clear();
        }
    }
}

fn is_utf8_beyond_ascii(head: &[u8]) -> bool {
    // The head may end inside a character.
    let valid = head.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let is_valid = str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none());
    is_valid && !valid.is_ascii() && !valid.contains('\0')
}

impl<R: Read> Decoded<R> {
    /// Waits for the first line, and judges the stream by what has come with it.
    ///
    /// It is an error if a search would not see the text: in a format such as xz or PDF, or among
    /// NULs, as UTF-32 and UTF-16 without a BOM are. Naming UTF-8 insists that it is text.
    pub fn new(reader: R, encoding: Option<Encoding>) -> Result<Self, Error> {
        let decoded = Decoding { encoding, pace: Pace::Pipe }.decode(reader)?;
        decoded.refusal(encoding).map_or(Ok(decoded), Err)
    }
}

impl<R> Decoded<R> {
    /// The encoding that the text came in.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }
}

#[doc(hidden)]
impl<R> Decoded<R> {
    /// The first few KiB of the text, or from a pipe perhaps just a line.
    pub fn head(&self) -> &[u8] {
        self.text.head()
    }

    pub fn was_compressed(&self) -> bool {
        !self.packings.is_empty()
    }

    /// Why its head shows that it is not text, where `named` is the encoding that was asked for.
    pub fn refusal(&self, named: Option<Encoding>) -> Option<Error> {
        if let Some(format) = self.format.filter(|format| named.is_none() && !format.is_markup) {
            return Some(format.error());
        }
        let head = self.head();
        let ends_in_one = head.len() < HEAD && Nuls::default().after(head).is_short();
        let end = Nuls::default().first_short_run(head).or(ends_in_one.then_some(head.len()));
        let end = end.filter(|_| named != Some(Encoding::UTF_8))?;
        Some(nul_in_text().on_line(Position::line_start(1).after(&head[..end]).line))
    }

    /// A warning if another encoding was named for UTF-8. Most allow any byte, so this is the only
    /// sign that every accent is garbled.
    pub fn doubt(&self) -> Option<Error> {
        let message = || format!("this looks like UTF-8, but is read as {}", self.encoding);
        self.is_also_utf8.then(|| Error::new(ErrorKind::LooksLikeUtf8, message()))
    }

    pub fn format(&self) -> Option<Format> {
        self.format
    }
}

impl<R: Read> Read for Decoded<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.text.read(buffer)
    }
}

impl<R: Read> Read for Layer<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::Raw(reader) => reader.read(buffer),
            #[cfg(feature = "compression")]
            Self::Unpacked(reader) => reader.read(buffer),
            Self::Transcoded(reader) => reader.read(buffer),
        }
    }
}

impl<R> fmt::Debug for Decoded<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoded").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}
