//! Something in a list that may not mean what was read.

use std::fmt;
use std::path::{Path, PathBuf};

use dictio::wording::{counted, shown};

use super::{Argument, ListOptions, Remedy};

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
/// Its message names the file, the lines and the doubt, and then gives [`Self::advice`].
#[derive(Clone, Debug)]
pub struct Warning {
    path: PathBuf,
    line: u64,
    pub(super) count: u64,
    pub(super) kind: WarningKind,
    doubt: String,
    advice: Option<Remedy>,
}

impl Warning {
    /// Without a `doubt` of its own, it has that of its kind.
    pub(super) fn new(path: &Path, kind: WarningKind, line: u64, doubt: Option<String>) -> Self {
        let doubt = doubt.unwrap_or_else(|| kind.doubt().into());
        Self { path: path.to_owned(), line, count: 1, kind, doubt, advice: kind.advice() }
    }

    pub(super) fn with_advice(self, advice: Remedy) -> Self {
        Self { advice: Some(advice), ..self }
    }

    /// As the advice for an error that it explains.
    pub(super) fn into_advice(self) -> Option<Remedy> {
        let line = self.line().map(|line| format!("line {line}: ")).unwrap_or_default();
        Some(self.advice?.after(&format!("{line}{}", self.doubt)))
    }

    /// What to do about it, for a front end to word.
    pub fn advice(&self) -> Option<&Remedy> {
        self.advice.as_ref()
    }

    /// The options that would read the list as it seems to be meant, where those can be told.
    ///
    /// ```
    /// let list = "# Blocked\n0.0.0.0 ads.example\n".as_bytes();
    /// let summary = dictc::Builder::new(Default::default()).add_list("hosts", list, &Default::default())?;
    /// let warning = &summary.warnings()[0];
    /// let advice = r##"; give comment = "#", delimiter = "whitespace", term_column = 2"##;
    /// assert_eq!(warning.to_string(), warning.without_advice() + advice);
    ///
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("hosts", list, warning.remedy().unwrap())?;
    /// assert!(builder.build()?.terms().map(|term| term.text()).eq(["ads.example"]));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn remedy(&self) -> Option<&ListOptions> {
        self.advice.as_ref()?.options.as_deref()
    }

    /// What kind of doubt it is.
    pub fn kind(&self) -> WarningKind {
        self.kind
    }

    /// The first line concerned, from 1, unless it concerns the whole list.
    pub fn line(&self) -> Option<u64> {
        (self.line > 0).then_some(self.line)
    }

    /// The file, the lines and the doubt, for a program that words the advice itself.
    pub fn without_advice(&self) -> String {
        let place = match (self.line, self.count) {
            (line, count) if self.kind == WarningKind::BadLines => {
                format!("skipped {}; the first is line {line}: ", counted(count, "bad line"))
            }
            (0, _) => String::new(),
            (line, 1) => format!("line {line}: "),
            (line, count) => format!("line {line} and {} more: ", count - 1),
        };
        format!("{}: {place}{}", shown(&self.path), self.doubt)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.without_advice())?;
        self.advice.iter().try_for_each(|advice| write!(f, "; {advice}"))
    }
}

impl WarningKind {
    fn doubt(self) -> &'static str {
        match self {
            Self::Empty => "the list is empty, so nothing will match",
            Self::FullTitle => {
                "taken as the header, but the rows skipped above it are as full; check the column's name"
            }
            Self::Invisible => {
                "the term starts or ends with an invisible character, which the text must have too"
            }
            Self::NoTerm => "skipped, since the term's cell is empty",
            Self::LeadingTab => "the leading tab was taken as white space",
            Self::PastHeader => {
                "has more cells than the header, so its term may be cut; put a cell that holds the delimiter in quotes"
            }
            Self::Quoted => "the quotes were taken as ordinary characters",
            Self::LostPunctuation => {
                "the punctuation at the term's start or end is folded away, so it hits without that"
            }
            Self::NothingLeft => "skipped, since folding leaves nothing of the term",
            Self::InnerStar => r"a * inside a term is only a star; write \* to say so",
            Self::Stars => "many terms start or end with *, which was taken as a star",
            Self::ColourCodes => {
                "the term holds a terminal's colour codes, which the text must have too"
            }
            Self::JoinedRows => "the term spans lines, as if a stray quote had joined rows",
            Self::NoString => "a term that is no string was skipped",
            Self::LabelNoString => "a label that is no string was left out",
            Self::BadAttributes => "attributes that are no objects were left out",
            Self::Formula => {
                "a formula has no result, so its cell is empty; open the workbook and save it again"
            }
            // These are worded where they are found.
            _ => "",
        }
    }

    /// The advice that does not depend on the list.
    fn advice(self) -> Option<Remedy> {
        let advice = |wording, argument| Remedy::new(wording, [argument]);
        Some(match self {
            Self::Delimiter => advice("{} says which to use", Argument::named("delimiter")),
            Self::Invisible => advice("{} ignores those", Argument::text("fold", "invisible")),
            Self::LeadingTab => {
                advice("if it marks an empty cell, give {}", Argument::named("term_column"))
            }
            Self::Quoted => {
                advice("if a spreadsheet added them, give {}", Argument::text("list_format", "csv"))
            }
            Self::LostPunctuation => {
                advice("to keep it, leave punctuation out of {}", Argument::named("fold"))
            }
            Self::Stars => {
                advice("if it stands for the rest of a word, give {}", Argument::on("wildcards"))
            }
            Self::BadAttributes => Remedy::new(
                "{} keeps them as text",
                [
                    Argument::text("term_column", "term"),
                    Argument::text("attribute_column", "attributes"),
                ],
            ),
            _ => return None,
        })
    }
}
