//! Why a list does not compile.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use dictcore::internal::format::attributes::MOST_NAMES;
use dictio::csv::Delimiter;

use crate::limits::{LONGEST_FORM, LONGEST_LINE, LONGEST_TERM, MOST_FORMS, MOST_ON_BOTH_SIDES};
use crate::{Argument, Remedy};

/// Why a list did not compile, or an index was not saved. The message names the file, the line and
/// the cause, and no option: [`Self::advice`] has those that would help.
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// let error = builder.add_list("menu.txt", &b"tea\ncaf\xE9\n"[..], &Default::default()).unwrap_err();
/// assert_eq!((error.path(), error.line()), (Some("menu.txt".as_ref()), Some(2)));
/// assert_eq!(error.kind(), dictc::ErrorKind::Input(dictc::InputKind::WrongEncoding));
/// assert!(error.io_error().is_none());
/// assert!(error.to_string().starts_with("menu.txt: line 2: not valid UTF-8"));
/// ```
#[derive(Debug)]
pub struct Error {
    path: Option<PathBuf>,
    line: Option<u64>,
    cause: Box<Cause>,
    details: Option<Box<Details>>,
}

#[derive(Debug, Default)]
struct Details {
    /// What the list's rows suggest, which is more to the point than the advice for its kind.
    advice: Option<Remedy>,
    rows: Vec<String>,
    sheet: Option<String>,
}

const MOST_ROWS_SHOWN: usize = 4;

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The list could not be read as text, or as rows.
    Input(dictio::ErrorKind),
    /// A term, a label or a row is too long, or holds a NUL, or a wildcard has only stars.
    BadTerm,
    /// The list could be read in several ways. [`Error::rows`] shows it, and [`Error::advice`] has the options that choose.
    Doubtful,
    /// The list has no terms, so every text would pass as clean.
    NoTerms,
    /// A row holds what cannot be a term, or does not fit the list's layout.
    BadRow,
    /// A line of a Hunspell dictionary's `.aff` file cannot be read.
    BadAffixes,
    /// A formula of a workbook has no stored result.
    NoResult,
    /// The rows of a CSV list differ in width, so the detected delimiter may be wrong.
    UnevenRows,
    /// A row has no cell in the column of the terms.
    NoTermColumn,
    /// No row has a cell in the column of the labels.
    NoLabelColumn,
    /// No row has a cell in a column of the attributes.
    NoAttributeColumn,
    /// A comment's marker, a term's template or what splits terms cannot be used.
    BadOption,
    /// The terms, or the names of their attributes, are more than an index can hold.
    TooLarge,
    /// An index did not open, or is not sound: see [`dictcore::Error`].
    Index,
    /// The index could not be saved.
    Write,
    /// An upgrade would change some term's id, because this release compares it differently.
    IdsWouldChange,
    /// The settings cannot go together.
    Settings(dictcore::Conflict),
}

impl ErrorKind {
    fn advice(self) -> Option<Remedy> {
        use dictio::ErrorKind::*;
        let advice = |wording, argument| Remedy::new(wording, [argument]);
        let named = Argument::named;
        let encoding = |label| Argument::text("encoding", label);
        let skip_bad_lines = Argument::on("skip_bad_lines");
        Some(match self {
            Self::Input(Nul) => {
                advice("for UTF-16 without a BOM, give {} or utf-16be", encoding("utf-16le"))
            }
            Self::Input(WrongEncoding) => Remedy::new(
                "name the list's encoding with {}, such as {}, or if only this line is damaged, mend \
                 it or give {}",
                [named("encoding"), encoding("windows-1252"), skip_bad_lines],
            ),
            Self::Input(InvalidBytes) | Self::BadRow => {
                advice("mend the line, or give {}", skip_bad_lines)
            }
            Self::Input(BadQuotes) => advice("or name the right {}", named("delimiter")),
            Self::Input(BadDelimiter) => advice("give another {}", named("delimiter")),
            Self::Input(RepeatedHeading) => {
                advice("give the column's number, with {}", Argument::on("header"))
            }
            Self::Input(NoSuchSheet) => advice("check {}", named("sheet")),
            Self::Input(NotJson) => Remedy::new(
                "mend it, or give {} in JSON Lines, or {} if each line is a term",
                [skip_bad_lines, Argument::text("list_format", "plain")],
            ),
            Self::Input(NotYaml) => advice(
                "mend it, or if each line is a term, give {}",
                Argument::text("list_format", "plain"),
            ),
            Self::UnevenRows => Remedy::new(
                "name the delimiter with {}, or give {} for one term a line. To skip a title, give {}. \
                 If each cell is a term, give {}",
                [
                    named("delimiter"),
                    Argument::text("list_format", "plain"),
                    named("skip_lines"),
                    named("split"),
                ],
            ),
            Self::NoTermColumn => {
                Remedy::new("check {}, or give {}", [named("term_column"), skip_bad_lines])
            }
            Self::NoLabelColumn => advice("check {}", named("label_column")),
            Self::NoAttributeColumn => advice("check {}", named("attribute_column")),
            _ => return None,
        })
    }
}

impl Error {
    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        match &*self.cause {
            Cause::Input(error) => ErrorKind::Input(error.kind()),
            Cause::LongTerm(_)
            | Cause::LongForm(_)
            | Cause::LongLine
            | Cause::LongAttributes
            | Cause::CrowdedRow
            | Cause::NulInTerm
            | Cause::OnlyStars => ErrorKind::BadTerm,
            Cause::Settings(conflict) => ErrorKind::Settings(*conflict),
            Cause::Doubtful(_) => ErrorKind::Doubtful,
            Cause::NoTerms(_) => ErrorKind::NoTerms,
            Cause::BadRow(_) | Cause::PastHeader | Cause::JoinedRows => ErrorKind::BadRow,
            Cause::BadAffixes(_) => ErrorKind::BadAffixes,
            Cause::NoResult => ErrorKind::NoResult,
            Cause::NoColumn(_) => ErrorKind::Input(dictio::ErrorKind::NoSuchColumn),
            Cause::Uneven { .. } => ErrorKind::UnevenRows,
            Cause::NoTermColumn(_) | Cause::NoTermColumns(_) => ErrorKind::NoTermColumn,
            Cause::NoLabelColumn(_) => ErrorKind::NoLabelColumn,
            Cause::NoAttributeColumn(_) => ErrorKind::NoAttributeColumn,
            Cause::BadOption(_) | Cause::NothingToSplit(_) => ErrorKind::BadOption,
            Cause::TooLarge | Cause::ManyNames | Cause::ManyForms => ErrorKind::TooLarge,
            Cause::Index(_) => ErrorKind::Index,
            Cause::IdsWouldChange(_) => ErrorKind::IdsWouldChange,
            Cause::Write(_) | Cause::NoName => ErrorKind::Write,
        }
    }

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
            Cause::Input(error) => error.io_error(),
            Cause::Write(error) | Cause::Index(dictcore::Error::Io { cause: error, .. }) => {
                Some(error)
            }
            _ => None,
        }
    }

    /// What to do about it, for a front end to word.
    pub fn advice(&self) -> Option<Remedy> {
        self.details
            .as_ref()
            .and_then(|details| details.advice.clone())
            .or_else(|| self.kind().advice())
    }

    /// Some rows of the list with their columns numbered, where those help. The message ends with them, a line each.
    ///
    /// ```
    /// let mut builder = dictc::Builder::new(Default::default());
    /// let error = builder.add_list("a.csv", "17,Oslo,NO\n".as_bytes(), &Default::default()).unwrap_err();
    /// assert_eq!(error.kind(), dictc::ErrorKind::Doubtful);
    /// assert_eq!(error.rows(), [r#"line 1: 1 "17"  2 "Oslo"  3 "NO""#]);
    /// assert_eq!(error.without_rows(), "a.csv: no heading says which column has the terms");
    /// ```
    pub fn rows(&self) -> &[String] {
        self.details.as_ref().map_or(&[], |details| &details.rows)
    }

    /// The first line of the message: the file, the place and the cause.
    pub fn without_rows(&self) -> String {
        let path = self.path.iter().map(|path| format!("{}: ", dictio::wording::shown(path)));
        let sheet = self
            .details
            .iter()
            .flat_map(|details| &details.sheet)
            .map(|sheet| format!("sheet {sheet:?}: "));
        path.chain(sheet)
            .chain(self.line.map(|line| format!("line {line}: ")))
            .chain([self.cause()])
            .collect()
    }

    pub(crate) fn doubtful(
        doubt: impl Into<String>,
        advice: Remedy,
        rows: impl IntoIterator<Item = String>,
    ) -> Self {
        Self::from(Cause::Doubtful(doubt.into())).with_advice(advice).with_rows(rows)
    }

    pub(crate) fn with_advice(mut self, advice: Remedy) -> Self {
        self.details.get_or_insert_default().advice = Some(advice);
        self
    }

    pub(crate) fn with_rows(mut self, rows: impl IntoIterator<Item = String>) -> Self {
        self.details.get_or_insert_default().rows =
            rows.into_iter().take(MOST_ROWS_SHOWN).collect();
        self
    }

    #[cfg(feature = "workbooks")]
    pub(crate) fn in_sheet(mut self, name: &str) -> Self {
        self.details.get_or_insert_default().sheet = Some(name.into());
        self
    }

    pub(crate) fn reading(error: impl Into<dictio::Error>) -> Self {
        let error = error.into();
        Self { line: error.line(), ..Cause::Input(error).into() }
    }

    pub(crate) fn of_input(kind: dictio::ErrorKind, message: impl Into<String>) -> Self {
        Self::reading(dictio::Error::new(kind, message))
    }

    /// The message without the file and the line.
    pub(crate) fn cause(&self) -> String {
        self.cause.to_string()
    }

    /// Unless it names another file already.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { path: self.path.or_else(|| Some(path.to_owned())), ..self }
    }

    pub(crate) fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.without_rows())?;
        self.rows().iter().try_for_each(|row| write!(f, "\n  {row}"))
    }
}

impl std::error::Error for Error {}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("{}", .0.message())]
    Input(dictio::Error),
    #[error("cannot write the index: {0}")]
    Write(io::Error),
    #[error("an index needs a name, such as words, not just a folder")]
    NoName,
    #[error("{0}")]
    Index(dictcore::Error),
    #[error(
        "not upgraded, since the ids from {0} on would change: this release compares some terms differently; compile the list again"
    )]
    IdsWouldChange(u32),
    #[error(
        "the terms need more than the 2^31 PTNs and bytes of tails that an index can hold; split the list"
    )]
    TooLarge,

    #[error("a term of {0} bytes is past the limit of {LONGEST_TERM}; a list has one term a line")]
    LongTerm(usize),
    #[error("longer than the limit of {LONGEST_LINE} bytes (1 MiB); a list has one term a line")]
    LongLine,
    #[error("the row's attributes are past the limit of {LONGEST_LINE} bytes (1 MiB)")]
    LongAttributes,
    #[error("the attributes have more than the limit of {MOST_NAMES} names")]
    ManyNames,
    #[error("a row cannot have both over {MOST_ON_BOTH_SIDES} terms and as many labels")]
    CrowdedRow,
    #[error("a term, a label or an attribute holds a NUL character")]
    NulInTerm,
    #[error("folding makes {0} bytes of the term, which is past the limit of {LONGEST_FORM}")]
    LongForm(usize),
    #[error(r"a wildcard of stars alone would hit every word; write \* for a star")]
    OnlyStars,
    #[error("{0}")]
    Settings(dictcore::Conflict),

    #[error("{delimiter:?} splits this row into {found} and the first into {expected}")]
    Uneven { delimiter: Delimiter, expected: usize, found: usize },
    #[error("{0}")]
    BadOption(&'static str),
    #[error("{0}")]
    Doubtful(String),
    #[error("{0}")]
    NoTerms(&'static str),
    #[error("{0}")]
    BadRow(&'static str),
    #[error("{0}")]
    BadAffixes(&'static str),
    #[error("its affixes give more than the limit of {} million forms, or take too long to try", MOST_FORMS / 1_000_000)]
    ManyForms,
    #[error("has more cells than the header, as if one that holds the delimiter lacked its quotes")]
    PastHeader,
    #[error("the term spans lines, as if a stray quote had joined rows")]
    JoinedRows,
    #[error(
        "a formula has no stored result; open the workbook in a spreadsheet, recalculate it and save it"
    )]
    NoResult,
    #[error("the column {0} is to be split, but holds neither terms nor labels")]
    NothingToSplit(String),
    #[error("no row has a column {0}")]
    NoColumn(usize),
    #[error("no row has a column {0}, where terms are")]
    NoTermColumns(usize),
    #[error("no row has a column {0}, where attributes are")]
    NoAttributeColumn(usize),
    #[error("the row has no column {0}, where the terms are")]
    NoTermColumn(usize),
    #[error("no row has a column {0}, where the labels are")]
    NoLabelColumn(usize),
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Self {
        Self { path: None, line: None, cause: Box::new(cause), details: None }
    }
}

impl Cause {
    pub(crate) fn on_line(self, line: u64) -> Error {
        Error::from(self).on_line(line)
    }
}
