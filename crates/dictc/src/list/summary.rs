//! What reading a list found, for the user to check.

use std::fmt;
use std::path::{Path, PathBuf};

use dictio::internal::{counted, shown};

/// What was read from a list.
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// let summary = builder.add_list("a.tsv", "term\tlabel\ntea\n".as_bytes(), &Default::default())?;
/// assert_eq!((summary.rows(), summary.first_row()), (2, Some(("term", Some("label")))));
///
/// let warning = &summary.warnings()[0];
/// assert_eq!(warning.line(), Some(1));
/// assert_eq!(warning.kind(), dictc::WarningKind::Header);
/// assert!(warning.to_string().contains("--header"));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ListSummary {
    path: PathBuf,
    pub(super) rows: u64,
    pub(super) first_row: Option<(String, String)>,
    warnings: Vec<Warning>,
}

impl ListSummary {
    pub(super) fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), rows: 0, first_row: None, warnings: Vec::new() }
    }

    /// The rows that held a term, duplicates included.
    pub fn rows(&self) -> u64 {
        self.rows
    }

    /// The first term, and its label.
    pub fn first_row(&self) -> Option<(&str, Option<&str>)> {
        let (term, label) = self.first_row.as_ref()?;
        Some((term, Some(label.as_str()).filter(|label| !label.is_empty())))
    }

    /// What may have been misread, each kind once.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The lines that [`ListOptions::with_skip_bad_lines`](crate::ListOptions) left out.
    pub fn bad_lines(&self) -> u64 {
        let warning = self.warnings.iter().find(|warning| warning.kind == WarningKind::BadLines);
        warning.map_or(0, |warning| warning.count)
    }

    /// Line 0 stands for the whole list.
    pub(super) fn doubt(&mut self, kind: WarningKind, line: u64) {
        self.doubt_saying(kind, line, String::new());
    }

    pub(super) fn doubt_saying(&mut self, kind: WarningKind, line: u64, detail: String) {
        match self.warnings.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.count += 1,
            None => self.warnings.push(Warning {
                path: self.path.clone(),
                line,
                count: 1,
                kind,
                detail,
            }),
        }
    }
}

/// The kinds of [`Warning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WarningKind {
    /// The list has no terms.
    Empty,
    /// The first row reads like a header.
    Header,
    /// The first line of a plain list reads like a CSV header.
    CsvHeader,
    /// Every line of a plain list reads like CSV.
    Delimited,
    /// Another delimiter would split the rows too.
    Delimiter,
    /// The rows above the header read like data.
    FullTitle,
    /// A term starts or ends with an invisible character.
    Invisible,
    /// A third column is not read.
    ThirdColumn,
    /// A row's term is empty.
    NoTerm,
    /// A line starts with a tab.
    LeadingTab,
    /// A term of a plain list is in quotes.
    Quoted,
    /// A plain list reads like JSON.
    Json,
    /// A row has more cells than the header.
    PastHeader,
    /// Lines were skipped, as was asked.
    BadLines,
    /// Folding punctuation took some from the start or the end of a term.
    LostPunctuation,
    /// Folding left nothing of a term.
    NothingLeft,
    /// A wildcard's `*` is inside a term, where it is only a star.
    InnerStar,
    /// Many terms start or end with `*`, but wildcards are off.
    Stars,
}

/// Something in a list that may not mean what was read. [`ListSummary`] has an example.
///
/// It is displayed with advice in terms of `dictcli`'s flags, which programs rely on. Another front
/// end adds its own to [`Self::without_advice`].
#[derive(Clone, Debug)]
pub struct Warning {
    path: PathBuf,
    line: u64,
    count: u64,
    kind: WarningKind,
    detail: String,
}

impl Warning {
    /// What kind of doubt it is.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The first line concerned, from 1, unless it concerns the whole list.
    pub fn line(&self) -> Option<u64> {
        (self.line > 0).then_some(self.line)
    }

    /// The file, the lines and the doubt, without any flag.
    pub fn without_advice(&self) -> String {
        let (path, (doubt, _)) = (shown(&self.path), self.kind.wording());
        match (self.line, self.count) {
            (line, count) if self.kind == WarningKind::BadLines => {
                format!(
                    "{path}: skipped {}; the first is line {line}: {}",
                    counted(count, "bad line"),
                    self.detail
                )
            }
            (0, _) => format!("{path}: {doubt}{}", self.detail),
            (line, 1) => format!("{path}: line {line}: {doubt}"),
            (line, count) => format!("{path}: line {line} and {} more: {doubt}", count - 1),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.without_advice())?;
        self.kind.wording().1.map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

impl WarningKind {
    /// The doubt, and the advice that names flags.
    fn wording(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Empty => ("the list is empty, so nothing will match", None),
            Self::Header => {
                ("reads like a header, but was taken as a term", Some("--header skips it"))
            }
            Self::CsvHeader => (
                "reads like a CSV header, but was taken as one term",
                Some("give --list-format csv --header"),
            ),
            Self::Delimited => (
                "every line reads like a CSV row, but was taken as one term",
                Some("give --list-format csv"),
            ),
            Self::Delimiter => ("", Some("--delimiter says which to use")),
            Self::FullTitle => (
                "taken as the header, but the rows skipped above it are as full; check the column's name",
                None,
            ),
            Self::Invisible => (
                "the term starts or ends with an invisible character, which the text must have too",
                Some("--fold invisible ignores those"),
            ),
            Self::ThirdColumn => (
                "a third column is ignored",
                Some("--term-column and --label-column choose the columns"),
            ),
            Self::NoTerm => ("skipped, since the term's cell is empty", None),
            Self::LeadingTab => (
                "the leading tab was taken as white space",
                Some("if it marks an empty cell, give --term-column"),
            ),
            Self::Json => ("reads like JSON, but was taken as it is; write one term a line", None),
            Self::PastHeader => (
                "has more cells than the header, so its term may be cut; put a cell that holds the delimiter in quotes",
                None,
            ),
            Self::Quoted => (
                "the quotes were taken as part of the term",
                Some("if a spreadsheet added them, give --list-format csv"),
            ),
            Self::BadLines => ("", None),
            Self::LostPunctuation => (
                "the punctuation at the term's start or end is folded away, so it hits without that",
                Some("to keep it, leave punctuation out of --fold"),
            ),
            Self::NothingLeft => ("skipped, since folding leaves nothing of the term", None),
            Self::InnerStar => (r"a * inside a term is only a star; write \* to say so", None),
            Self::Stars => (
                "many terms start or end with *, which was taken as a star",
                Some("if it stands for the rest of a word, give --wildcards"),
            ),
        }
    }
}
