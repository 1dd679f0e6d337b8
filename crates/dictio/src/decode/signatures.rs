//! The files that are not plain text, known by their first bytes.

use file_format::{FileFormat as Known, Kind};

use crate::packing::Packing;
use crate::pictures::is_drawing;
use crate::position::past_boms;
use crate::{Error, ErrorKind};

const UNPACK: &str = "unpack it first";
const SAVE_SHEET: &str = "save a sheet as \"CSV UTF-8\", and a document as plain text";
const UNZIP: &str =
    "save a sheet as \"CSV UTF-8\" and a document as plain text, or unpack an archive";
const SAVE_TEXT: &str = "save it as plain text";
const EXPORT: &str = "export it as CSV";
const DECRYPT: &str = "decrypt it first";

/// What a file holds, if that is not plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Holds {
    /// Text that a search of its bytes would not see.
    HiddenText,
    /// Text with markup, in which a search finds the words.
    Markup,
    /// A picture.
    Picture,
    /// A sound, a video or a font.
    Media,
}

/// A kind of file that is not plain text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signature {
    name: &'static str,
    advice: &'static str,
    /// What such files hold.
    pub holds: Holds,
}

impl Signature {
    /// Parquet.
    pub const PARQUET: Self = Self::hiding("a Parquet file", EXPORT);
    /// Zip, which Office files are too.
    pub const ZIP: Self = Self::hiding("a workbook, a document or a zip archive", UNZIP);
    /// What `.doc`, `.xls` and `.msg` are, and Office files with a password.
    pub const COMPOUND: Self = Self::hiding("an Excel workbook or a Word document", SAVE_SHEET);
    const ENCRYPTED: Self = Self::hiding("an encrypted file", DECRYPT);

    const fn hiding(name: &'static str, advice: &'static str) -> Self {
        Self { name, advice, holds: Holds::HiddenText }
    }

    const fn media(holds: Holds) -> Self {
        Self { name: "a picture, a sound, a video or a font", advice: "it holds no text", holds }
    }

    /// `head` is the first few KiB of a file.
    pub fn of(head: &[u8]) -> Option<Self> {
        let holds = |needle: &str| memchr::memmem::find(head, needle.as_bytes()).is_some();
        let starts = |magic: &str| head.starts_with(magic.as_bytes());
        // Many signatures are plain words, which may start a text too: `PAR1` is also a gene.
        let has_controls = head[..head.len().min(128)].iter().any(|&byte| is_control(byte));
        // `file-format` names the rest. It lacks these, or tells them by too little.
        Some(match head {
            _ if Packing::of(head).is_some() => Self::hiding("a compressed file", UNPACK),
            [0x02, 0x21, 0x4C, 0x18, ..] => Self::hiding("an LZ4 file of the old kind", UNPACK),
            [0x78, 0x9F, 0x3E, 0x22, ..] => Self::hiding("Outlook's own wrapping (TNEF)", UNPACK),
            _ if starts("PARE") && has_controls && str::from_utf8(head).is_err() => {
                Self::hiding("an encrypted Parquet file", DECRYPT)
            }
            _ if starts("ORC") && has_controls => Self::hiding("an ORC file", EXPORT),
            _ if starts("Salted__") && str::from_utf8(head).is_err() => Self::ENCRYPTED,
            _ if ENCRYPTED_STARTS.iter().any(|magic| starts(magic)) => Self::ENCRYPTED,
            _ if starts("<?xml") && (holds("<Workbook") || holds("<office:document")) => {
                Self { name: "a workbook in XML", advice: SAVE_SHEET, holds: Holds::Markup }
            }
            _ if starts("{\\rtf1") || (starts("{\\rtf") && holds("\\ansi")) => {
                Self::hiding("a rich text file (RTF)", SAVE_TEXT)
            }
            _ if Self::is_pdf(head) => return Self::named(Known::PortableDocumentFormat),
            // A stream has no magic. Its first message follows a mark and a length, padded to eight.
            [0xFF, 0xFF, 0xFF, 0xFF, len, _, _, 0, 4..=32, 0, 0, 0, ..] if len % 8 == 0 => {
                return Self::named(Known::ApacheArrowColumnar);
            }
            // The BOM of UTF-16 is also how an MP3 may start.
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => return None,
            [0xFF, 0xD8, 0xFF, ..] => return Self::named(Known::JointPhotographicExpertsGroup),
            _ if has_controls && is_drawing(head) => Self::media(Holds::Picture),
            _ if has_controls => return Self::named(Known::from_bytes(head)),
            _ => return None,
        })
    }

    /// Whether a file starts as a PDF. Web servers put a BOM or blank lines before one, and its readers allow that.
    pub fn is_pdf(head: &[u8]) -> bool {
        let Some(rest) = head[past_boms(head)..].trim_ascii_start().strip_prefix(b"%PDF-") else {
            return false;
        };
        matches!(rest, [b'0'..=b'9', b'.', b'0'..=b'9', b'\n' | b'\r', ..])
            || memchr::memmem::find(rest, b" obj").is_some()
    }

    /// For the kinds that have no first bytes of their own. `extension` is in lower case.
    pub fn by_extension(extension: &str) -> Option<Self> {
        match extension {
            "gpg" | "pgp" | "enc" => Some(Self::ENCRYPTED),
            "br" => Some(Self::hiding("a Brotli file", UNPACK)),
            _ => None,
        }
    }

    fn named(format: Known) -> Option<Self> {
        let (name, advice) = match (format, format.kind()) {
            (Known::ApacheParquet, _) => return Some(Self::PARQUET),
            (Known::Zip, _) => return Some(Self::ZIP),
            (Known::LempelZivMarkovChainAlgorithm, _) => ("an LZMA file", UNPACK),
            (Known::Lzip, _) => ("an lzip file", UNPACK),
            (Known::UnixCompress, _) => ("a .Z file", UNPACK),
            (Known::Snappy, _) => ("a Snappy file", UNPACK),
            (Known::SevenZip, _) => ("a 7z archive", UNPACK),
            (Known::RoshalArchive, _) => ("a RAR archive", UNPACK),
            (Known::TapeArchive, _) => ("a tar archive", UNPACK),
            (Known::CompoundFileBinary, _) => return Some(Self::COMPOUND),
            (Known::ApacheArrowColumnar, _) => ("an Arrow file", EXPORT),
            (Known::ApacheAvro, _) => ("an Avro file", EXPORT),
            (Known::Sqlite3, _) => ("a SQLite database", EXPORT),
            (Known::PortableDocumentFormat, _) => ("a PDF file", SAVE_TEXT),
            (Known::Id3v2 | Known::Mpeg4Part14, _) => return Some(Self::media(Holds::Media)),
            // An archive of object code holds its strings as they are.
            (Known::UnixArchiver, _) => return None,
            (_, Kind::Archive | Kind::Package) => ("an archive", UNPACK),
            (_, Kind::Compressed) => ("a compressed file", UNPACK),
            (_, Kind::Database) => ("a database", EXPORT),
            (_, Kind::Ebook) => ("an e-book", SAVE_TEXT),
            (_, Kind::Image) => return Some(Self::media(Holds::Picture)),
            (_, Kind::Audio | Kind::Video | Kind::Font) => return Some(Self::media(Holds::Media)),
            _ => return None,
        };
        Some(Self::hiding(name, advice))
    }

    /// Says what the file is, and how its text can be had.
    pub fn error(self) -> Error {
        Error::new(
            ErrorKind::NotText,
            format!("this is {}, not plain text; {}", self.name, self.advice),
        )
    }
}

/// Whether it is a control character that text has no use for, unlike a tab or a colour code's escape.
pub fn is_control(byte: u8) -> bool {
    matches!(byte, 0..=8 | 0x0E..=0x1A)
}

/// What age, PGP, Ansible and git-crypt write first.
const ENCRYPTED_STARTS: [&str; 5] = [
    "age-encryption.org/v1\n",
    "-----BEGIN AGE ENCRYPTED FILE-----",
    "-----BEGIN PGP MESSAGE-----",
    "$ANSIBLE_VAULT;",
    "\0GITCRYPT\0",
];
