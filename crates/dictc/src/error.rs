//! Why a list does not compile.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::limits::{LONGEST_LINE, LONGEST_TERM};

/// Why a list did not compile, or an index was not saved. The message names the file, the line and
/// the cause, and advises in terms of `dictcli`'s flags, which [`ListOptions`](crate::ListOptions)
/// mirrors.
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// let error = builder.add_list("menu.txt", &b"tea\ncaf\xE9\n"[..], &Default::default()).unwrap_err();
/// assert_eq!((error.path(), error.line()), (Some("menu.txt".as_ref()), Some(2)));
/// assert!(error.io_error().is_none());
/// assert!(error.to_string().starts_with("menu.txt: line 2: not valid UTF-8"));
/// ```
#[derive(Debug)]
pub struct Error {
    path: Option<PathBuf>,
    line: Option<u64>,
    cause: Box<Cause>,
}

impl Error {
    /// The file concerned, if there is one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line of the list, from 1, if the fault is in one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// What the system said, if reading or writing failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &*self.cause {
            Cause::Read(error) | Cause::Write(error) => Some(error),
            _ => None,
        }
    }

    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.to_owned()), ..self }
    }

    pub(crate) fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", path.display())?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{0}")]
    Read(io::Error),
    #[error("cannot write the index: {0}")]
    Write(io::Error),
    #[error("an index needs a name, such as words, not just a folder")]
    NoName,
    #[error("{0}")]
    Index(dictcore::Error),
    #[error("the terms need more than the 2^30 PTNs that an index can hold; split the list")]
    TooLarge,

    #[error("a term of {0} bytes is past the limit of {LONGEST_TERM}; a list has one term a line")]
    LongTerm(usize),
    #[error("longer than the limit of {LONGEST_LINE} bytes (1 MiB); a list has one term a line")]
    LongLine,
    #[error("a term or a label holds a NUL character")]
    NulInTerm,

    #[error("this is {kind}, not a list; {advice}")]
    Binary { kind: &'static str, advice: &'static str },
    #[error(
        "a NUL byte. If the list is UTF-16 without a BOM, give --encoding utf-16le or utf-16be; \
         if it is a binary file, save it as plain text or CSV"
    )]
    Nul,
    #[error(
        "not valid {0}; name the list's encoding with --encoding, such as --encoding windows-1252"
    )]
    Malformed(&'static str),
    #[error(
        "unknown encoding {0:?}; --encoding takes a WHATWG label, such as windows-1252 or shift_jis"
    )]
    UnknownEncoding(String),

    #[error(
        "a quote is never closed; in CSV, put such a cell in quotes and double each quote inside it"
    )]
    UnclosedQuote,
    #[error(
        "text follows the closing quote of a cell; in CSV, put the whole cell in quotes and double \
         each quote inside it, or name the right --delimiter"
    )]
    TextAfterQuote,
    #[error(
        "{delimiter:?} splits this row into {found} and the first into {expected}; name the delimiter \
         with --delimiter, or give --list-format plain for one term a line. To skip a title, name \
         the header's column with --term-column"
    )]
    Uneven { delimiter: char, expected: usize, found: usize },
    #[error("{0:?} cannot be the --delimiter")]
    BadDelimiter(char),
    #[error("--delimiter applies to CSV lists, but --list-format says that this is not one")]
    DelimiterWithoutCsv,
    #[error("columns are numbered from 1")]
    ColumnZero,
    #[error("no header has {wanted}; the first row is {first_row}")]
    NoHeader { wanted: String, first_row: String },
    #[error("the header has {0:?} twice; give the column's number, with --header")]
    RepeatedHeader(String),
    #[error("the row has no column {0}, which --term-column names")]
    NoTermColumn(usize),
    #[error("no row has a column {0}, which --label-column names")]
    NoLabelColumn(usize),
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { path: None, line: None, cause: Box::new(cause) }
    }
}

impl Cause {
    pub(crate) fn on_line(self, line: u64) -> Error {
        Error::from(self).on_line(line)
    }
}
