//! The files that are not plain text, known by their first bytes.

use file_format::FileFormat as Known;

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
}

impl Format {
    const GZIP: Self = Self::binary("a gzip file", UNPACK);
    const ZSTD: Self = Self::binary("a zstd file", UNPACK);
    pub const PARQUET: Self = Self::binary("a Parquet file", EXPORT);
    pub const ZIP: Self = Self::binary("a workbook, a document or a zip archive", UNZIP);

    const fn binary(name: &'static str, advice: &'static str) -> Self {
        Self { name, advice, is_markup: false }
    }

    const fn markup(name: &'static str, advice: &'static str) -> Self {
        Self { name, advice, is_markup: true }
    }

    /// `head` is the first few KiB of a file.
    pub fn of(head: &[u8]) -> Option<Self> {
        let holds = |needle: &str| memchr::memmem::find(head, needle.as_bytes()).is_some();
        let starts = |magic: &str| head.starts_with(magic.as_bytes());
        // Many signatures are plain words, which may start a text too: `PAR1` is also a gene.
        let is_control = |byte: &u8| matches!(byte, 0..=8 | 0x0E..=0x1A);
        let has_controls = head[..head.len().min(128)].iter().any(is_control);
        // `file-format` names the rest. It lacks these, or tells them by too little.
        Some(match head {
            // The second is a skippable frame, with which pzstd starts.
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => Self::ZSTD,
            [0x1F, 0x8B, ..] => Self::GZIP,
            _ if starts("PARE") && has_controls && str::from_utf8(head).is_err() => {
                Self::binary("an encrypted Parquet file", "decrypt it first")
            }
            _ if starts("<?xml") && (holds("<Workbook") || holds("<office:document")) => {
                Self::markup("a workbook in XML", SAVE_SHEET)
            }
            _ if starts("{\\rtf") && (holds("\\fonttbl") || holds("\\ansi")) => {
                Self::markup("a rich text file", SAVE_TEXT)
            }
            _ if has_controls || (starts("%PDF-") && holds(" obj")) => {
                return Self::named(Known::from_bytes(head));
            }
            _ => return None,
        })
    }

    fn named(format: Known) -> Option<Self> {
        let (name, advice) = match format {
            Known::ApacheParquet => return Some(Self::PARQUET),
            Known::Zip => return Some(Self::ZIP),
            Known::Xz => ("an xz file", UNPACK),
            Known::LempelZivMarkovChainAlgorithm => ("an LZMA file", UNPACK),
            Known::Bzip2 => ("a bzip2 file", UNPACK),
            Known::Lz4 => ("an LZ4 file", UNPACK),
            Known::Lzip => ("an lzip file", UNPACK),
            Known::UnixCompress => ("a .Z file", UNPACK),
            Known::Snappy => ("a Snappy file", UNPACK),
            Known::SevenZip => ("a 7z archive", UNPACK),
            Known::RoshalArchive => ("a RAR archive", UNPACK),
            Known::TapeArchive => ("a tar archive", UNPACK),
            Known::CompoundFileBinary => ("an Excel workbook or a Word document", SAVE_SHEET),
            Known::ApacheArrowColumnar => ("an Arrow file", EXPORT),
            Known::ApacheAvro => ("an Avro file", EXPORT),
            Known::Sqlite3 => ("a SQLite database", EXPORT),
            Known::PortableDocumentFormat => ("a PDF file", SAVE_TEXT),
            _ => return None,
        };
        Some(Self::binary(name, advice))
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
