//! What reading a list found, for the user to check.

use std::path::{Path, PathBuf};

use dictio::white_space::tidy;

use crate::{Warning, WarningKind};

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
/// assert_eq!(warning.remedy(), Some(&dictc::ListOptions::default().with_header(true)));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ListSummary {
    path: PathBuf,
    pub(super) rows: u64,
    first_row: Option<(String, String)>,
    pub(super) sheet: Option<String>,
    pub(super) warnings: Vec<Warning>,
}

impl ListSummary {
    pub(super) fn new(path: &Path) -> Self {
        Self { path: path.to_owned(), rows: 0, first_row: None, sheet: None, warnings: Vec::new() }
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

    /// The name of the sheet that was read, if the list is a workbook.
    pub fn sheet(&self) -> Option<&str> {
        self.sheet.as_deref()
    }

    /// What may have been misread, each kind once.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    #[inline]
    pub(super) fn count_row(&mut self, term: &str, label: &str) {
        self.rows += 1;
        self.first_row.get_or_insert_with(|| (tidy(term).into(), tidy(label).into()));
    }

    /// Line 0 stands for the whole list.
    pub(super) fn doubt(&mut self, kind: WarningKind, line: u64) {
        self.doubt_saying(kind, line, None);
    }

    pub(super) fn doubt_saying(&mut self, kind: WarningKind, line: u64, doubt: Option<String>) {
        match self.warnings.iter_mut().find(|warning| warning.kind == kind) {
            Some(warning) => warning.count += 1,
            None => self.warnings.push(Warning::new(&self.path, kind, line, doubt)),
        }
    }

    /// Adds a warning about the list's layout, in place of those which that explains.
    pub(super) fn explain(&mut self, cause: Warning) {
        use WarningKind::*;
        let terms_were_right =
            matches!(cause.kind, Header | ThirdColumn | NoColumnNamed | AddressRange);
        self.warnings.retain(|warning| match warning.kind {
            BadLines | Delimiter | OtherSheets | Formula | ColourCodes | JoinedRows => true,
            Invisible | LostPunctuation | NothingLeft | InnerStar | Stars => terms_were_right,
            NoTerm => terms_were_right && cause.kind != Header,
            _ => false,
        });
        self.warnings.insert(0, cause);
    }
}
