//! What went wrong in reading.

use std::sync::Arc;
use std::{fmt, io};

/// Why some text could not be read.
///
/// The message gives the line and the cause. It names no option, since each front end has its own:
/// [`Self::kind`] tells which would help.
///
/// ```
/// let error = dictio::Decoded::new(&b"t\0e\0a\0\n\0"[..], None).unwrap_err();
/// assert_eq!(error.kind(), dictio::ErrorKind::Nul);
/// assert!(error.to_string().starts_with("line 1: a NUL byte"));
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    kind: ErrorKind,
    part: Option<String>,
    line: Option<u64>,
    message: String,
    io_error: Option<Arc<io::Error>>,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading failed, or compressed data is damaged.
    Io,
    /// The file is in a format whose text is not read, such as RTF or 7z.
    NotText,
    /// A label names no encoding.
    UnknownEncoding,
    /// A name is that of no [`Kind`](crate::Kind).
    UnknownKind,
    /// Some bytes are invalid, and the text may be in another encoding.
    WrongEncoding,
    /// Another encoding was named, and the text looks like UTF-8.
    LooksLikeUtf8,
    /// A value of Parquet or of a JSON list is not valid Unicode, and no other encoding would help.
    InvalidBytes,
    /// The text has a NUL, as UTF-16 and binary data do.
    Nul,
    /// A record is past the limit on length.
    LongRecord,
    /// A record is not JSON.
    NotJson,
    /// A list is not YAML.
    NotYaml,
    /// Records lack the field or the column.
    MissingField,
    /// The first records have no such field.
    NoSuchField,
    /// The first records have only some of the fields.
    NotAllFields,
    /// The first rows have no such column.
    NoSuchColumn,
    /// The row with the column's name may be data, and not a header.
    DoubtfulHeader,
    /// The header has the column's name twice.
    RepeatedHeading,
    /// The delimiter is a quote or a line end.
    BadDelimiter,
    /// Another delimiter would split the rows too.
    DoubtfulDelimiter,
    /// A row's quotes break the rules of CSV.
    BadQuotes,
    /// A row has more cells than the header.
    WideRow,
    /// A record already has the field that a tag would add.
    NameTaken,
    /// A record is not a JSON object, so no field can be added to it.
    NotAnObject,
    /// A hit is to be replaced where no text can stand, as in a column of numbers.
    NoPlaceForText,
    /// The file is Parquet, and is damaged or uses what cannot be read.
    BadParquet,
    /// More records could not be read than were reported singly.
    UnreadableRecords,
    /// The file is a workbook, and is damaged or uses what cannot be read.
    BadWorkbook,
    /// A message, an archive, an Office file or a PDF is damaged, or holds what cannot be read.
    BadDocument,
    /// A font of a PDF does not say what some of its glyphs stand for.
    UnknownGlyphs,
    /// Such a file is encrypted.
    Encrypted,
    /// A container is past the limits on its depth, its members or its unpacked size.
    PastLimit,
    /// The workbook has no such sheet.
    NoSuchSheet,
    /// A compressed list, a workbook or a Parquet list holds far more than its size suggests.
    ExpandsTooFar,
}

impl Error {
    /// One that is about no line yet.
    pub fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Details {
            kind,
            part: None,
            line: None,
            message: message.into(),
            io_error: None,
        }))
    }

    /// The same about this line, from 1.
    #[must_use]
    pub fn on_line(mut self, line: u64) -> Self {
        self.0.line = Some(line);
        self
    }

    /// The same about a part of its file, such as a page. Any line counts in that.
    #[must_use]
    pub fn in_part(mut self, part: &str) -> Self {
        self.0.part = Some(part.into());
        self
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The line, from 1, if the fault is in one.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// The cause, without the line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What the system said, if reading failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io_error.as_deref()
    }
}

impl From<io::Error> for Error {
    fn from(cause: io::Error) -> Self {
        let mut error = Self::new(ErrorKind::Io, cause.to_string());
        error.0.io_error = Some(cause.into());
        error
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(part) = &self.0.part {
            write!(f, "{part}: ")?;
        }
        if let Some(line) = self.line() {
            write!(f, "line {line}: ")?;
        }
        f.write_str(self.message())
    }
}

impl std::error::Error for Error {}
