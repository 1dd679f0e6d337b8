//! A sample as some options would read it, and how those came about.

use dictio::csv::Delimiter;

use super::finding::Diagnosis;
use super::sample::Sample;
use crate::list::ListOptions;
use crate::{Argument, Remedy, WarningKind};

/// What split a list's rows into cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// Tabs, as by default.
    Lines,
    /// Another delimiter that knows no quoting.
    Separated,
    Csv(Delimiter),
    Sheet,
    Json,
}

impl Origin {
    /// Whether each line is a row, and quotes mean nothing.
    pub(super) fn is_plain(self) -> bool {
        matches!(self, Self::Lines | Self::Separated)
    }
}

pub struct Reading {
    pub sample: Sample,
    pub origin: Origin,
    pub options: ListOptions,
    pub found: Option<Diagnosis>,
}

impl Reading {
    pub fn note(&mut self, kind: WarningKind, line: u64, doubt: impl Into<String>) {
        let next = Diagnosis::new(kind, line, doubt);
        self.found = Some(match self.found.take() {
            Some(earlier) => earlier.then(next),
            None => next,
        });
    }

    /// Advice for if the last note guessed wrongly. The argument stands for the `{}`.
    pub fn otherwise(&mut self, wording: &str, argument: Argument) {
        if let Some(found) = &mut self.found {
            found.otherwise = Some(Remedy::new(wording, [argument]));
        }
    }

    /// Whether anything has said where the terms are, so that no step is to doubt it.
    pub fn has_layout(&self) -> bool {
        self.options.header || self.options.has_columns()
    }
}
