//! What is wrong with how a list was read, and what would mend it.

use std::path::Path;

use crate::list::ListOptions;
use crate::{Remedy, Warning, WarningKind};

pub struct Diagnosis {
    kind: WarningKind,
    /// 0 for the whole list.
    line: u64,
    doubt: String,
    remedy: Option<ListOptions>,
    /// Advice for if the remedy's guess is wrong.
    pub(super) otherwise: Option<Remedy>,
}

impl Diagnosis {
    pub fn new(kind: WarningKind, line: u64, doubt: impl Into<String>) -> Self {
        Self { kind, line, doubt: doubt.into(), remedy: None, otherwise: None }
    }

    pub fn with_remedy(self, remedy: ListOptions) -> Self {
        Self { remedy: Some(remedy), ..self }
    }

    /// Both doubts as one, with the kind of the second.
    pub(super) fn then(self, next: Self) -> Self {
        let line = match next.line {
            line if line == 0 || line == self.line => String::new(),
            line => format!("line {line}: "),
        };
        Self {
            kind: next.kind,
            line: self.line,
            doubt: format!("{}; {line}{}", self.doubt, next.doubt),
            remedy: next.remedy.or(self.remedy),
            otherwise: next.otherwise.or(self.otherwise),
        }
    }

    /// `literal` is about terms in a notation that is not understood. Where that is the whole list, its layout hardly matters.
    pub fn joined(literal: Option<Self>, layout: Option<Self>) -> Option<Self> {
        match (literal, layout) {
            (Some(literal), Some(layout)) if literal.kind != WarningKind::Adblock => {
                Some(literal.then(layout))
            }
            (literal, layout) => literal.or(layout),
        }
    }

    /// Whether the remedy changes which rows there are or how they are split, as it must to mend an error in one.
    pub fn changes_rows(&self, given: &ListOptions) -> bool {
        self.remedy.as_ref().is_some_and(|remedy| {
            self.kind == WarningKind::Titles
                || (remedy.format, remedy.skipped_lines) != (given.format, given.skipped_lines)
                || (&remedy.comments, &remedy.delimiter) != (&given.comments, &given.delimiter)
                || (remedy.split != given.split && !remedy.has_columns())
        })
    }

    pub fn warning(self, name: &Path, given: &ListOptions) -> Warning {
        let warning = Warning::new(name, self.kind, self.line, Some(self.doubt));
        let Some(remedy) = self.remedy.filter(|remedy| remedy != given) else { return warning };
        let advice = Remedy::changing("give {}", given, remedy);
        warning.with_advice(self.otherwise.into_iter().fold(advice, Remedy::or_else))
    }
}
