//! The formats that are read, and how a file is known to be of one.
//!
//! A new format is one file or folder here, which implements [`Format`], and one line of [`ALL`].

mod bytes;
mod json;
#[cfg(feature = "parquet")]
mod parquet;
mod table;
mod text;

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
    /// A picture, a sound, a video or a font.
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

    fn by_extension(extension: &str) -> Option<Self> {
        Self::all().find(|kind| kind.0.extensions().contains(&extension))
    }

    /// Goes by a file's first bytes where they are sure, and otherwise by its name.
    pub fn identify<R: std::io::Read>(path: &Path, text: &Decoded<R>) -> Identity {
        if let Some(kind) = Self::all().find(|kind| kind.0.starts(text.head())) {
            return Identity::Of(kind);
        }
        let extension = unpacked_extension(path);
        let by_name = Self::by_extension(&extension);
        let is_text = str::from_utf8(text.head()).is_ok();
        let by_extension = Signature::by_extension(&extension).filter(|_| !is_text);
        match (text.signature().or(by_extension), by_name) {
            (Some(known), _) if known.holds == Holds::HiddenText => Identity::Unread(known.error()),
            // Some signatures are short, so a name that is only ever given to text outweighs them.
            (_, Some(kind)) => Identity::Of(kind),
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
