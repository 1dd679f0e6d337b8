//! What a survey is given, and what it settles.

use std::path::Path;

use crate::Error;
use crate::csv::MOST_LEADING_ROWS;
use crate::records::{Field, Layout, Record};

/// What has been read of a document, after any BOM.
#[derive(Clone, Copy)]
pub struct Start<'t> {
    pub path: &'t Path,
    pub text: &'t [u8],
    /// No more can be had.
    pub is_last: bool,
    /// It ends where the document does, so its last record needs no line end.
    pub is_whole: bool,
    /// It has reached the limit on a record's length.
    pub is_full: bool,
}

pub struct Verdict {
    pub layout: Layout,
    /// The bytes of a header and its titles, or of a `sep=` line.
    pub header: usize,
    /// What may have been misread.
    pub doubt: Option<Error>,
}

impl<'t> Start<'t> {
    /// Whether to wait for more, with this many records seen and none that settles it.
    pub fn may_grow(self, records: usize) -> bool {
        !self.is_last && records < MOST_LEADING_ROWS
    }

    /// Those from `offset` on that have ended, and are not blank. Lines count from there.
    pub fn records(self, field: Field, offset: usize) -> impl Iterator<Item = Record<'t>> {
        let text = &self.text[offset..];
        let len = if self.is_whole { text.len() } else { field.whole_records(text, false) };
        field.records(&text[..len], 1, 0).filter(|record| !record.body.trim_ascii().is_empty())
    }
}

pub fn none_of(records: usize) -> &'static str {
    if records >= MOST_LEADING_ROWS {
        "none of the first 1,000 records has"
    } else {
        "no record has"
    }
}
