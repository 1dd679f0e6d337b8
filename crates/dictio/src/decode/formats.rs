//! The files that people give as text by mistake, known by their first bytes.

use crate::{Error, ErrorKind};

const UNPACK: &str = "unpack it first";
const SAVE_SHEET: &str = "save a sheet as \"CSV UTF-8\", and a document as plain text";
const UNZIP: &str =
    "save a sheet as \"CSV UTF-8\" and a document as plain text, or unpack an archive";
const SAVE_TEXT: &str = "save it as plain text";
const EXPORT: &str = "export it as CSV";

/// A format whose text is not read as it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    name: &'static str,
    advice: &'static str,
    /// It is text with markup, in which a search finds most words.
    pub is_markup: bool,
    /// Only its first word tells, and a list of file signatures could start with that too.
    pub is_guess: bool,
}

impl Format {
    const GZIP: Self = Self::binary("a gzip file", UNPACK);
    const ZSTD: Self = Self::binary("a zstd file", UNPACK);
    pub const PARQUET: Self = Self::binary("a Parquet file", EXPORT);
    pub const ZIP: Self = Self::binary("a workbook, a document or a zip archive", UNZIP);

    const fn binary(name: &'static str, advice: &'static str) -> Self {
        Self { name, advice, is_markup: false, is_guess: false }
    }

    const fn markup(name: &'static str, advice: &'static str) -> Self {
        Self { is_markup: true, ..Self::binary(name, advice) }
    }

    /// `head` is the first few KiB of a file.
    pub fn of(head: &[u8]) -> Option<Self> {
        let holds = |needle: &str| memchr::memmem::find(head, needle.as_bytes()).is_some();
        let starts = |magic: &str| head.starts_with(magic.as_bytes());
        Some(match head {
            [0x1F, 0x8B, ..] => Self::GZIP,
            // The second is a skippable frame, with which pzstd starts.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::ZSTD,
            [0xFD, b'7', b'z', b'X', b'Z', ..] => Self::binary("an xz file", UNPACK),
            // It has no magic, but every preset starts so.
            [0x5D, 0, 0, ..] => Self::binary("an LZMA file", UNPACK),
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', b'&', ..]
            | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, 0x72, 0x45, 0x38, ..] => {
                Self::binary("a bzip2 file", UNPACK)
            }
            [0x04, 0x22, 0x4D, 0x18, ..] | [0x02, 0x21, 0x4C, 0x18, ..] => {
                Self::binary("an LZ4 file", UNPACK)
            }
            [b'L', b'Z', b'I', b'P', 1, ..] => Self::binary("an lzip file", UNPACK),
            [0x1F, 0x9D, ..] => Self::binary("a .Z file", UNPACK),
            [0xFF, 6, 0, 0, b's', b'N', b'a', b'P', ..] => Self::binary("a Snappy file", UNPACK),
            [b'7', b'z', 0xBC, 0xAF, ..] => Self::binary("a 7z archive", UNPACK),
            [b'R', b'a', b'r', b'!', 0x1A, 7, ..] => Self::binary("a RAR archive", UNPACK),
            [b'P', b'K', 3, 4, ..] => Self::ZIP,
            [0xD0, 0xCF, 0x11, 0xE0, ..] => {
                Self::binary("an Excel workbook or a Word document", SAVE_SHEET)
            }
            [b'P', b'A', b'R', b'1', 0x15, ..] => Self::PARQUET,
            _ if starts("PAR1") && head.contains(&0) => Self::PARQUET,
            _ if starts("PARE") && str::from_utf8(head).is_err() && head.contains(&0) => {
                Self::binary("an encrypted Parquet file", "decrypt it first")
            }
            _ if starts("ARROW1\0\0") => Self::binary("an Arrow file", EXPORT),
            _ if starts("Obj\x01") && holds("avro.") => Self::binary("an Avro file", EXPORT),
            _ if starts("SQLite format 3\0") => Self::binary("a SQLite database", EXPORT),
            _ if starts("%PDF-") => {
                Self { is_guess: !holds(" obj"), ..Self::binary("a PDF file", SAVE_TEXT) }
            }
            _ if starts("{\\rtf1\\") && (holds("\\fonttbl") || holds("\\ansi")) => {
                Self::markup("a rich text file", SAVE_TEXT)
            }
            _ if starts("<?xml") && (holds("<Workbook") || holds("<office:document")) => {
                Self::markup("a workbook in XML", SAVE_SHEET)
            }
            _ => return None,
        })
    }

    #[cfg(feature = "compression")]
    pub fn packing(self) -> Option<crate::encode::Packing> {
        use crate::encode::Packing::{Gzip, Zstd};
        (self == Self::GZIP).then_some(Gzip).or((self == Self::ZSTD).then_some(Zstd))
    }

    pub fn error(self) -> Error {
        Error::new(
            ErrorKind::NotText,
            format!("this is {}, not plain text; {}", self.name, self.advice),
        )
    }
}
