//! Looks through a document's first records for the field or column that was asked for.

mod csv;
mod json;
mod start;

pub use start::{Start, Verdict};

use super::Records;
use super::request::Wanted;
use crate::Error;

/// `None` means that more has to be read.
pub fn survey<'a>(start: Start<'_>, records: &'a Records) -> Result<Option<Verdict<'a>>, Error> {
    match &records.wanted {
        Wanted::JsonField(path) => json::survey(start, path),
        Wanted::Column(column) => csv::survey(start, column, records.delimiter),
    }
}
