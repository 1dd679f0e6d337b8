//! Looks through a document's first records for the field or column that was asked for.

mod csv;
mod json;
mod start;

pub use start::{Start, Verdict};

use super::{Handling, Records};
use crate::Error;

/// `None` means that more has to be read.
pub fn survey(
    start: Start<'_>,
    records: &Records,
    handling: &Handling,
) -> Result<Option<Verdict>, Error> {
    records.check()?;
    if records.is_json {
        json::survey(start, records, handling)
    } else {
        csv::survey(start, records, handling)
    }
}
