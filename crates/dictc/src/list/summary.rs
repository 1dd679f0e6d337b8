//! What reading a list found, for the user to check.

use std::fmt;
use std::path::{Path, PathBuf};

/// What was read from a list.
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// let summary = builder.add_list("a.tsv", "term\tlabel\ntea\n".as_bytes(), &Default::default())?;
/// assert_eq!((summary.rows(), summary.first_row()), (2, Some(("term", Some("label")))));
///
/// let warning = &summary.warnings()[0];
/// assert_eq!(warning.line(), Some(1));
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

    /// Line 0 stands for the whole list.
    pub(super) fn doubt(&mut self, doubt: Doubt, line: u64) {
        match self.warnings.iter_mut().find(|warning| warning.doubt == doubt) {
            Some(warning) => warning.more += 1,
            None => self.warnings.push(Warning { path: self.path.clone(), line, more: 0, doubt }),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Doubt {
    Empty,
    Header,
    CsvHeader,
    Delimited,
    FullTitle,
    Invisible,
    ThirdColumn,
    NoTerm,
    LeadingTab,
    Quoted,
    Json,
    PastHeader,
}

/// Something in a list that may not mean what was read. [`ListSummary`] has an example.
#[derive(Clone, Debug)]
pub struct Warning {
    path: PathBuf,
    line: u64,
    more: u64,
    doubt: Doubt,
}

impl Warning {
    /// The first line concerned, from 1, unless it concerns the whole list.
    pub fn line(&self) -> Option<u64> {
        (self.line > 0).then_some(self.line)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: ", self.path.display())?;
        match (self.line(), self.more) {
            (None, _) => {}
            (Some(line), 0) => write!(f, "line {line}: ")?,
            (Some(line), more) => write!(f, "line {line} and {more} more: ")?,
        }
        f.write_str(match self.doubt {
            Doubt::Empty => "the list is empty, so nothing will match",
            Doubt::Header => "reads like a header, but was taken as a term; --header skips it",
            Doubt::CsvHeader => {
                "reads like a CSV header, but was taken as one term; give --list-format csv --header"
            }
            Doubt::Delimited => {
                "every line reads like a CSV row, but was taken as one term; give --list-format csv"
            }
            Doubt::FullTitle => {
                "taken as the header, but the rows skipped above it are as full; check the column's name"
            }
            Doubt::Invisible => {
                "the term starts or ends with an invisible character, which the text must have too"
            }
            Doubt::ThirdColumn => {
                "a third column is ignored; --term-column and --label-column choose the columns"
            }
            Doubt::NoTerm => "skipped, since the term's cell is empty",
            Doubt::LeadingTab => {
                "the leading tab was taken as white space; if it marks an empty cell, give --term-column"
            }
            Doubt::Json => "reads like JSON, but was taken as it is; write one term a line",
            Doubt::PastHeader => {
                "has more cells than the header, so its term may be cut; put a cell that holds the delimiter in quotes"
            }
            Doubt::Quoted => {
                "the quotes were taken as part of the term; if a spreadsheet added them, give --list-format csv"
            }
        })
    }
}
