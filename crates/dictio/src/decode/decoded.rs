//! A stream with its compression and its encoding undone.

use std::fmt;
use std::io::{self, BufReader, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

use super::peeked::{HEAD, Pace, Peeked};
use super::signatures::{Holds, Signature};
use super::unreadable::{Nuls, nul_in_text};
use crate::packing::Packing;
#[cfg(feature = "compression")]
use crate::packing::{Unpacked, check_layers, names_in_header};
use crate::position::Position;
use crate::{Encoding, Error, ErrorKind};

/// A reader of a document's text, in UTF-8.
///
/// gzip, zstd, xz, bzip2 and lz4 are known by their first bytes. The encoding is that of a BOM, else the one that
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
pub struct Decoded<R: Read> {
    text: Peeked<Layer<R>>,
    encoding: Encoding,
    /// The outermost first.
    pub(crate) packings: Vec<Packing>,
    packed_names: String,
    pub(crate) has_bom: bool,
    signature: Option<Signature>,
    is_also_utf8: bool,
}

/// An enum and not a `dyn Read`, so that it is `Send` just when `R` is.
enum Layer<R: Read> {
    Raw(R),
    #[cfg(feature = "compression")]
    Unpacked(Box<Unpacked<Peeked<Self>>>),
    /// Buffered, since the decoder loses its last U+FFFD to a read of under four bytes.
    Transcoded(Box<BufReader<DecodeReaderBytes<Peeked<Self>, Vec<u8>>>>),
}

/// How a stream is decoded.
#[derive(Clone, Copy)]
pub struct Decoding {
    /// A BOM overrides it.
    pub encoding: Option<Encoding>,
    /// Whether reading may have to wait.
    pub pace: Pace,
}

impl Decoding {
    /// Leaves it to the caller whether the result is text.
    pub fn decode<R: Read>(self, reader: R) -> io::Result<Decoded<R>> {
        self.decode_as(reader, |_| self.encoding)
    }

    /// The same, where `choose` gives the encoding once it has seen the first bytes inside any compression.
    pub fn decode_as<R: Read>(
        self,
        reader: R,
        choose: impl FnOnce(&[u8]) -> Option<Encoding>,
    ) -> io::Result<Decoded<R>> {
        let (mut text, packings, packed_names) = self.unpack(reader)?;
        let signature = Signature::of(text.head());
        let by_bom = encoding_rs::Encoding::for_bom(text.head()).map(|(own, _)| Encoding(own));
        let encoding = by_bom.or_else(|| choose(text.head())).unwrap_or(Encoding::UTF_8);
        let mut is_also_utf8 = false;
        if encoding != Encoding::UTF_8 {
            is_also_utf8 = is_utf8_beyond_ascii(text.head());
            let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding.0)).build(text);
            text = Peeked::new(Layer::Transcoded(Box::new(BufReader::new(decoder))), self.pace);
        }
        Ok(Decoded {
            text,
            encoding,
            packings,
            packed_names,
            has_bom: by_bom.is_some(),
            signature,
            is_also_utf8,
        })
    }

    /// Undoes nothing.
    pub fn as_it_stands<R: Read>(self, reader: R) -> Decoded<R> {
        Decoded {
            text: Peeked::new(Layer::Raw(reader), self.pace),
            encoding: Encoding::UTF_8,
            packings: Vec::new(),
            packed_names: String::new(),
            has_bom: false,
            signature: None,
            is_also_utf8: false,
        }
    }

    pub(crate) fn unpacked<R: Read>(self, reader: R) -> io::Result<impl Read> {
        Ok(self.unpack(reader)?.0)
    }

    /// The bytes inside any compression, its layers, and the names in their headers.
    fn unpack<R: Read>(self, reader: R) -> io::Result<(Peeked<Layer<R>>, Vec<Packing>, String)> {
        let unpacked = (Peeked::new(Layer::Raw(reader), self.pace), Vec::new(), String::new());
        #[cfg(feature = "compression")]
        let unpacked = {
            let (mut bytes, mut packings, mut names) = unpacked;
            while let Some(packing) = Packing::of(bytes.head()) {
                check_layers(packings.len())?;
                packings.push(packing);
                names += &names_in_header(bytes.head());
                let layer = Layer::Unpacked(Box::new(Unpacked::new(packing, bytes)?));
                bytes = Peeked::new(layer, self.pace);
            }
            (bytes, packings, names)
        };
        Ok(unpacked)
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
    /// It is an error if a search would not see the text: in a format such as zip or PDF, or among
    /// NULs, as UTF-32 and UTF-16 without a BOM are. Naming UTF-8 insists that it is text.
    pub fn new(reader: R, encoding: Option<Encoding>) -> Result<Self, Error> {
        let decoded = Decoding { encoding, pace: Pace::Pipe }.decode(reader)?;
        let signature =
            decoded.signature.filter(|known| encoding.is_none() && known.holds != Holds::Markup);
        let nul = || decoded.early_nul().filter(|_| encoding != Some(Encoding::UTF_8));
        signature.map(Signature::error).or_else(nul).map_or(Ok(decoded), Err)
    }
}

impl<R: Read> Decoded<R> {
    /// The encoding that the text came in.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }
}

impl<R: Read> Decoded<R> {
    /// The first few KiB of the text, or from a pipe perhaps just a line.
    pub fn head(&self) -> &[u8] {
        self.text.head()
    }

    /// Whether any compression was undone.
    pub fn was_compressed(&self) -> bool {
        !self.packings.is_empty()
    }

    /// The name and the comment that gzip keeps of a file, each on a line. They are not written again.
    pub fn packed_names(&self) -> &str {
        &self.packed_names
    }

    /// An error if its head has NULs as UTF-16 does.
    pub fn early_nul(&self) -> Option<Error> {
        let head = self.head();
        let ends_in_one = head.len() < HEAD && Nuls::default().after(head).is_short();
        let end = Nuls::default().first_short_run(head).or(ends_in_one.then_some(head.len()));
        let end = end?;
        Some(nul_in_text().on_line(Position::line_start(1).after(&head[..end]).line))
    }

    /// An error if another encoding was named for UTF-8. Most allow any byte, so this is the only
    /// sign that every accent is garbled.
    pub fn doubt(&self) -> Option<Error> {
        let message = || format!("this looks like UTF-8, but is read as {}", self.encoding);
        self.is_also_utf8.then(|| Error::new(ErrorKind::LooksLikeUtf8, message()))
    }

    /// What its first bytes show it to be, if not plain text.
    pub fn signature(&self) -> Option<Signature> {
        self.signature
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

impl<R: Read> fmt::Debug for Decoded<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Decoded").field("encoding", &self.encoding).finish_non_exhaustive()
    }
}
