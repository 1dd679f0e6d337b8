//! The formats that are read, and how a file is known to be of one.
//!
//! A new format is one file or folder here, which implements [`Format`], and one line of [`ALL`].

#[cfg(feature = "archives")]
mod archive;
mod bytes;
mod json;
#[cfg(feature = "mail")]
mod mail;
#[cfg(feature = "markup")]
mod markup;
#[cfg(feature = "archives")]
mod office;
#[cfg(feature = "parquet")]
mod parquet;
#[cfg(feature = "pdf")]
mod pdf;
mod table;
mod text;
#[cfg(feature = "archives")]
mod zipped;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

#[cfg(feature = "parquet")]
pub use self::parquet::ParquetTable;
pub use self::table::rows;
use crate::decode::{Holds, Signature, is_binary};
use crate::document::Format;
use crate::packing::unpacked_extension;
use crate::{Decoded, Error, ErrorKind};

/// Every format.
pub static ALL: &[&dyn Format] = &[
    &text::Text,
    &json::Json,
    &table::CSV,
    &table::TSV,
    #[cfg(feature = "parquet")]
    &parquet::Parquet,
    #[cfg(feature = "markup")]
    &markup::Markup::Html,
    #[cfg(feature = "markup")]
    &markup::Markup::Xml,
    #[cfg(feature = "markup")]
    &markup::Markup::Markdown,
    #[cfg(feature = "markup")]
    &markup::Markup::Cards,
    #[cfg(feature = "mail")]
    &mail::Mail,
    #[cfg(feature = "archives")]
    &zipped::ZIP,
    #[cfg(feature = "archives")]
    &zipped::DOCX,
    #[cfg(feature = "archives")]
    &zipped::XLSX,
    #[cfg(feature = "archives")]
    &zipped::PPTX,
    #[cfg(feature = "archives")]
    &zipped::ODT,
    #[cfg(feature = "archives")]
    &zipped::ODS,
    #[cfg(feature = "archives")]
    &zipped::ODP,
    #[cfg(feature = "archives")]
    &archive::Tar,
    #[cfg(feature = "pdf")]
    &pdf::Pdf,
    &bytes::Bytes,
];

/// One of the formats, parsed from its name.
///
/// ```
/// let kind: dictio::Kind = "JSON".parse()?;
/// assert_eq!(Some(kind), dictio::Kind::by_name("posts.jsonl.gz".as_ref()));
/// # Ok::<(), dictio::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Kind(&'static dyn Format);

/// What a file turns out to be.
pub enum Identity {
    /// It has text in this format.
    Of(Kind),
    /// A picture.
    Picture,
    /// A sound, a video or a font.
    Media,
    /// Data of no kind that is known.
    Binary,
    /// It holds text that no format reads, as the error says.
    Unread(Error),
}

impl Kind {
    /// Plain text, which a file is unless it is known to be something else.
    pub const TEXT: Self = Self(&text::Text);
    /// Any bytes, as they stand.
    pub const BYTES: Self = Self(&bytes::Bytes);

    /// Every kind.
    pub fn all() -> impl Iterator<Item = Self> {
        ALL.iter().copied().map(Self)
    }

    /// The one that a file's name stands for, less the suffix of any compression.
    pub fn by_name(path: &Path) -> Option<Self> {
        Self::by_extension(&unpacked_extension(path))
    }

    /// The one that a suffix stands for, which is in lower case.
    pub fn by_extension(extension: &str) -> Option<Self> {
        Self::all().find(|kind| kind.0.extensions().contains(&extension))
    }

    /// The one that these first bytes surely start.
    pub fn by_head(head: &[u8]) -> Option<Self> {
        Self::all().find(|kind| kind.0.starts(head))
    }

    /// The one that a file's suffix stands for, or else that its first bytes resemble.
    pub fn expected(suffix: &str, head: &[u8]) -> Option<Self> {
        let has_suffix =
            !suffix.is_empty() && suffix.bytes().all(|byte| byte.is_ascii_alphabetic());
        Self::by_extension(suffix)
            .or_else(|| Self::all().find(|kind| !has_suffix && kind.0.resembles(head)))
    }

    /// Goes by a file's first bytes where they are sure, and otherwise by what it is `expected` to be.
    pub fn identify<R: std::io::Read>(
        suffix: &str,
        expected: Option<Self>,
        text: &Decoded<R>,
    ) -> Identity {
        if let Some(kind) = expected
            .filter(|kind| kind.0.starts(text.head()))
            .or_else(|| Self::by_head(text.head()))
        {
            return Identity::Of(kind);
        }
        // A Mac puts `._report.docx` beside `report.docx`, for its extended attributes.
        if text.head().starts_with(b"\0\x05\x16\x07") {
            return Identity::Binary;
        }
        let by_extension =
            Signature::by_extension(suffix).filter(|_| str::from_utf8(text.head()).is_err());
        match (text.signature().or(by_extension), expected) {
            (Some(Signature::COMPOUND), Some(kind)) if kind.0.has_parts() => {
                Identity::Unread(Error::new(
                    ErrorKind::Encrypted,
                    "this is encrypted, or in a format of Office 2003; save it without a password, in the newer format",
                ))
            }
            (Some(Signature::COMPOUND), _) if suffix == "bin" => {
                let message = "this is a macro or an embedded object, which is not read; save the document without it";
                Identity::Unread(Error::new(ErrorKind::BadDocument, message))
            }
            (Some(known), _) if known.holds == Holds::HiddenText => Identity::Unread(known.error()),
            // Some signatures are short, so a name that is only ever given to text outweighs them.
            (_, Some(kind)) => Identity::Of(kind),
            (Some(known), _) if known.holds == Holds::Picture => Identity::Picture,
            (Some(known), _) if known.holds == Holds::Media => Identity::Media,
            _ if is_binary(text.head()) => Identity::Binary,
            _ => Identity::Of(Self::TEXT),
        }
    }

    /// What reads and writes its files.
    pub fn format(self) -> &'static dyn Format {
        self.0
    }
}

/// The suffixes of its files will do too, as in `jsonl`.
impl FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let lower = name.to_lowercase();
        let kind = Self::all().find(|kind| kind.0.name() == lower);
        kind.or_else(|| Self::by_extension(&lower)).ok_or_else(|| {
            let names = Vec::from_iter(ALL.iter().map(|format| format.name())).join(", ");
            Error::new(
                ErrorKind::UnknownKind,
                format!("unknown kind {name:?}; expected one of {names}"),
            )
        })
    }
}

impl PartialEq for Kind {
    fn eq(&self, other: &Self) -> bool {
        self.0.name() == other.0.name()
    }
}

impl Eq for Kind {}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0.name())
    }
}

impl fmt::Debug for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
