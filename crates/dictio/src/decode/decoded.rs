//! A stream with its compression and its encoding undone.

use std::fmt;
use std::io::{self, Read};

#[cfg(feature = "compression")]
use super::compression::{Unpacked, check_layers};
use super::formats::Format;
use super::peeked::{Pace, Peeked};
use super::soundness::looks_like_utf8;
use super::transcoded::Transcoded;
use super::wide_text;
use crate::encode::Packing;
use crate::{Encoding, Error, ErrorKind};

/// A reader of a document's text, in UTF-8.
///
/// gzip and zstd are known by their first bytes, and UTF-16 by its BOM. Bytes that are invalid in
/// UTF-8 pass through, and those invalid in another encoding become U+FFFD.
///
/// ```
/// let text = dictio::Decoded::new(&b"caf\xE9"[..], Some("windows-1252".parse()?))?;
/// assert_eq!(std::io::read_to_string(text)?, "café");
///
/// let error = dictio::Decoded::new(&b"%PDF-1.7"[..], None).unwrap_err();
/// assert_eq!(error.kind(), dictio::ErrorKind::NotText);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Decoded<R> {
    text: Peeked<Layer<R>>,
    encoding: Encoding,
    /// The outermost first.
    pub(crate) packings: Vec<Packing>,
    #[cfg_attr(not(feature = "compression"), expect(dead_code))]
    pub(crate) has_bom: bool,
    format: Option<Format>,
    looks_like_utf8: bool,
}

/// An enum and not a `dyn Read`, so that it is `Send` just when `R` is.
enum Layer<R> {
    Raw(R),
    #[cfg(feature = "compression")]
    Unpacked(Box<Unpacked<Peeked<Self>>>),
    Transcoded(Box<Transcoded<Peeked<Self>>>),
}

/// How a stream is decoded.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Decoding {
    /// A BOM overrides it.
    pub encoding: Option<Encoding>,
    pub pace: Pace,
    pub unpacks: bool,
    /// What stands for bytes that another encoding than UTF-8 does not allow.
    pub mark: &'static [u8],
    /// Whether it is an error if encoding the text again would not give the same bytes.
    pub is_exact: bool,
}

impl Decoding {
    pub fn of_document(encoding: Option<Encoding>, pace: Pace) -> Self {
        Self { encoding, pace, unpacks: true, mark: "\u{FFFD}".as_bytes(), is_exact: false }
    }

    /// Leaves it to the caller whether a [`Format`] is refused.
    pub fn decode<R: Read>(self, reader: R) -> Result<Decoded<R>, Error> {
        let (mut text, packings) = self.unpack(Peeked::new(Layer::Raw(reader), self.pace))?;
        wide_text::refuse_utf32(text.head())?;
        let format = Format::of(text.head());
        let by_bom = encoding_rs::Encoding::for_bom(text.head());
        let named = by_bom.map(|(encoding, _)| Encoding(encoding)).or(self.encoding);
        if named.is_none() && format.is_none() {
            wide_text::refuse_utf16(text.head())?;
        }
        let encoding = named.unwrap_or(Encoding::UTF_8);
        let looks_like_utf8 =
            encoding != Encoding::UTF_8 && by_bom.is_none() && looks_like_utf8(text.head());
        if encoding != Encoding::UTF_8 {
            let exact_from = self.is_exact.then(|| by_bom.map_or(0, |(_, len)| len));
            let transcoded = Box::new(Transcoded::new(text, encoding, self.mark, exact_from));
            text = Peeked::new(Layer::Transcoded(transcoded), self.pace);
        }
        Ok(Decoded { text, encoding, packings, has_bom: by_bom.is_some(), format, looks_like_utf8 })
    }

    #[cfg(feature = "compression")]
    fn unpack<R: Read>(
        self,
        mut text: Peeked<Layer<R>>,
    ) -> Result<(Peeked<Layer<R>>, Vec<Packing>), Error> {
        let mut packings = Vec::new();
        while let Some(packing) =
            Format::of(text.head()).and_then(Format::packing).filter(|_| self.unpacks)
        {
            check_layers(packings.len())?;
            packings.push(packing);
            text = Peeked::new(Layer::Unpacked(Box::new(Unpacked::new(packing, text)?)), self.pace);
        }
        Ok((text, packings))
    }

    #[cfg(not(feature = "compression"))]
    fn unpack<R>(self, text: Peeked<Layer<R>>) -> Result<(Peeked<Layer<R>>, Vec<Packing>), Error> {
        Ok((text, Vec::new()))
    }
}

impl<R: Read> Decoded<R> {
    /// Waits for the first line, and judges the stream by what has come with it. `encoding` is by
    /// default UTF-8, and a BOM overrides it.
    ///
    /// It is an error if a search would not see the text: in UTF-32, in UTF-16 without a BOM, or in
    /// a format such as xz or PDF. Naming an encoding insists that the last two are text.
    pub fn new(reader: R, encoding: Option<Encoding>) -> Result<Self, Error> {
        let decoded = Decoding::of_document(encoding, Pace::Pipe).decode(reader)?;
        match decoded.format {
            Some(format) if encoding.is_none() && !format.is_markup => Err(format.error()),
            _ => Ok(decoded),
        }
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

    /// A warning if the encoding that was named seems not to be this text's.
    pub fn doubt(&self) -> Option<Error> {
        let message = || format!("this looks like UTF-8, but is read as {}", self.encoding);
        self.looks_like_utf8.then(|| Error::new(ErrorKind::LooksLikeUtf8, message()))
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
