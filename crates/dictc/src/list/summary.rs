//! What reading a list found, for the user to check.

use std::path::{Path, PathBuf};

use dictio::white_space::tidy;

use crate::{Warning, WarningKind};

/// What was read from a list.
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// let summary = builder.add_list("a.tsv", "kind\tterm\ndrink\ttea\n".as_bytes(), &Default::default())?;
/// assert_eq!((summary.rows(), summary.first_row()), (1, Some(("tea", Some("drink")))));
/// assert_eq!(summary.layout().unwrap(), r#"a table, with terms in "term" and labels in "kind""#);
/// assert!(summary.warnings().is_empty());
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ListSummary {
    path: PathBuf,
    pub(super) rows: u64,
    first_row: Option<(String, String)>,
    pub(super) rows_left_out: u64,
    pub(super) sheet: Option<String>,
    layout: Vec<String>,
    warnings: Vec<Warning>,
}

impl ListSummary {
    pub(super) fn new(path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            rows: 0,
            first_row: None,
            rows_left_out: 0,
            sheet: None,
            layout: Vec::new(),
            warnings: Vec::new(),
        }
    }

    /// The list's name.
    pub fn path(&self) -> &Path {
        &self.path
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

    /// The name of the sheet that was read, if the list is one sheet of a workbook. [`Self::layout`] names several.
    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// How it was read, in words to follow `read as`. `None` if its rows were just taken as the options say.
    pub fn layout(&self) -> Option<String> {
        let (main, clauses): (Vec<_>, Vec<_>) =
            self.layout.iter().map(String::as_str).partition(|part| !part.starts_with("with"));
        let main = if main.is_empty() { "a plain list".into() } else { main.join(": ") };
        (!self.layout.is_empty()).then(|| [&[&*main], &clauses[..]].concat().join(", "))
    }

    /// What was left out, or will not hit as it may be meant to, each kind once.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    #[inline]
    pub(super) fn count_row(&mut self, term: &str, label: &str) {
        self.rows += 1;
        self.first_row.get_or_insert_with(|| (tidy(term).into(), tidy(label).into()));
    }

    /// Adds to [`Self::layout`]. A clause that starts with `with` goes last.
    pub(super) fn say(&mut self, part: impl Into<String>) {
        let part = part.into();
        self.layout.extend((!self.layout.contains(&part)).then_some(part));
    }

    pub(super) fn has_said(&self, part: &str) -> bool {
        self.layout.iter().any(|said| said == part)
    }

    pub(super) fn warn(&mut self, kind: WarningKind, line: u64) {
        self.warn_saying(kind, line, String::new());
    }

    pub(super) fn warn_saying(&mut self, kind: WarningKind, line: u64, cause: String) {
        match self.warnings.iter_mut().find(|warning| warning.kind() == kind) {
            Some(warning) => warning.count += 1,
            None => self.warnings.push(Warning::new(&self.path, kind, line, cause)),
        }
    }
}
