//! Something in a list that may not mean what was read.

use std::fmt;
use std::path::{Path, PathBuf};

use dictio::internal::{counted, shown};

use super::ListOptions;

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
    /// The lines of a plain list read like rows with another delimiter than a tab.
    Delimited,
    /// Another delimiter would split the rows too.
    Delimiter,
    /// The rows above the header read like data.
    FullTitle,
    /// A term starts or ends with an invisible character.
    Invisible,
    /// A column that is filled is not read.
    ThirdColumn,
    /// A row's term is empty.
    NoTerm,
    /// A line starts with a tab.
    LeadingTab,
    /// A term of a plain list is in quotes, or a cell is and spans lines.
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
    /// Some lines read like comments, or like Markdown's fences.
    Comments,
    /// The first rows read like titles.
    Titles,
    /// The list reads like a hosts file.
    Hosts,
    /// Lines seem to hold several terms each.
    SeveralTerms,
    /// The column of the terms is empty, and a later one is not.
    EmptyColumn,
    /// The list reads like a Hunspell dictionary, whose words have yet to be expanded.
    Hunspell,
    /// Some terms read like Adblock rules.
    Adblock,
    /// Some terms are CIDR ranges.
    AddressRange,
    /// No column of terms was named, and the headings leave doubt which it is.
    NoColumnNamed,
    /// The keys of a JSON object were taken as terms, but its values read like them.
    KeysAsTerms,
    /// A term is neither a string nor a number.
    NoString,
    /// A label is neither a string nor a number.
    LabelNoString,
    /// The `attributes` of a JSON object are not objects, as those of a dump are.
    BadAttributes,
    /// A workbook has more sheets than the one that was read.
    OtherSheets,
    /// A formula in a sheet has no result.
    Formula,
    /// The terms read like labels, and the labels like terms.
    Swapped,
    /// A term holds a terminal's colour codes.
    ColourCodes,
    /// A term spans lines that read like rows.
    JoinedRows,
    /// Every line starts with a bullet.
    Bullets,
}

/// Something in a list that may not mean what was read. [`ListSummary`](crate::ListSummary) has an example.
///
/// It is displayed with advice in terms of `dictcli`'s flags, which programs rely on. Another front
/// end adds its own to [`Self::without_advice`].
#[derive(Clone, Debug)]
pub struct Warning {
    path: PathBuf,
    line: u64,
    pub(super) count: u64,
    pub(super) kind: WarningKind,
    detail: String,
    /// The flags, and what they amount to, where they depend on the list.
    advice: Option<Box<(String, ListOptions)>>,
}

impl Warning {
    pub(super) fn new(path: &Path, kind: WarningKind, line: u64, detail: String) -> Self {
        Self { path: path.to_owned(), line, count: 1, kind, detail, advice: None }
    }

    pub(super) fn with_advice(self, advice: String, remedy: ListOptions) -> Self {
        Self { advice: Some(Box::new((advice, remedy))), ..self }
    }

    /// The options that would read the list as it seems to be meant, where those can be told.
    ///
    /// ```
    /// let list = "# Blocked\n0.0.0.0 ads.example\n".as_bytes();
    /// let summary = dictc::Builder::new(Default::default()).add_list("hosts", list, &Default::default())?;
    /// let warning = &summary.warnings()[0];
    /// assert_eq!(warning.advice(), Some("give --comment '#' --delimiter whitespace --term-column 2"));
    ///
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("hosts", list, warning.remedy().unwrap())?;
    /// assert!(builder.build()?.terms().map(|term| term.text()).eq(["ads.example"]));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn remedy(&self) -> Option<&ListOptions> {
        self.advice.as_ref().map(|advice| &advice.1)
    }

    /// What to do about it, in terms of `dictcli`'s flags.
    pub fn advice(&self) -> Option<&str> {
        self.advice.as_ref().map(|advice| advice.0.as_str()).or(self.kind.wording().1)
    }

    /// The doubt alone, without the file and the line.
    pub fn message(&self) -> &str {
        if self.detail.is_empty() { self.kind.wording().0 } else { &self.detail }
    }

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
        let (path, doubt) = (shown(&self.path), self.message());
        match (self.line, self.count) {
            (line, count) if self.kind == WarningKind::BadLines => {
                format!(
                    "{path}: skipped {}; the first is line {line}: {}",
                    counted(count, "bad line"),
                    self.detail
                )
            }
            (0, _) => format!("{path}: {doubt}"),
            (line, 1) => format!("{path}: line {line}: {doubt}"),
            (line, count) => format!("{path}: line {line} and {} more: {doubt}", count - 1),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.without_advice())?;
        self.advice().map_or(Ok(()), |advice| write!(f, "; {advice}"))
    }
}

impl WarningKind {
    /// The doubt, and the advice that names flags.
    fn wording(self) -> (&'static str, Option<&'static str>) {
        match self {
            Self::Empty => ("the list is empty, so nothing will match", None),
            Self::Delimiter => ("", Some("--delimiter says which to use")),
            Self::FullTitle => (
                "taken as the header, but the rows skipped above it are as full; check the column's name",
                None,
            ),
            Self::Invisible => (
                "the term starts or ends with an invisible character, which the text must have too",
                Some("--fold invisible ignores those"),
            ),
            Self::NoTerm => ("skipped, since the term's cell is empty", None),
            Self::LeadingTab => (
                "the leading tab was taken as white space",
                Some("if it marks an empty cell, give --term-column"),
            ),
            Self::PastHeader => (
                "has more cells than the header, so its term may be cut; put a cell that holds the delimiter in quotes",
                None,
            ),
            Self::Quoted => (
                "the quotes were taken as ordinary characters",
                Some("if a spreadsheet added them, give --list-format csv"),
            ),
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
            Self::ColourCodes => {
                ("the term holds a terminal's colour codes, which the text must have too", None)
            }
            Self::JoinedRows => ("the term spans lines, as if a stray quote had joined rows", None),
            Self::NoString => ("a term that is no string was skipped", None),
            Self::LabelNoString => ("a label that is no string was left out", None),
            Self::BadAttributes => (
                "attributes that are no objects were left out",
                Some("--term-column term --attribute-column attributes keeps them as text"),
            ),
            Self::Formula => (
                "a formula has no result, so its cell is empty; open the workbook and save it again",
                None,
            ),
            // These are worded where they are found.
            _ => ("", None),
        }
    }
}
