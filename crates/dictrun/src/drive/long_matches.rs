//! Tells where a regular expression had a match that is too long.

use dictio::document::{Group, RecordBatch};

use crate::find::Scanner;
use crate::input::Input;
use crate::output::Out;

/// After a job has had a part. `line` is given where the match is in the text that was searched.
#[inline]
pub fn report_long_match(
    scanner: &mut Scanner<'_>,
    input: &Input,
    line: impl FnOnce(usize) -> Option<u64>,
    out: &mut Out<'_, '_>,
) {
    if let Some((at, error)) = scanner.take_past_limit() {
        out.misread(error.at(&input.path, line(at)));
    }
}

/// Jobs search many values as one text, so this searches them again, one by one.
pub fn line_of_long_match(mut scanner: Scanner<'_>, batch: &RecordBatch) -> Option<u64> {
    let mut rest = batch.rest();
    let mut group = Group::default();
    while !rest.text.is_empty() {
        batch.layout.read_group(&mut rest, &mut group);
        for (record, values) in batch.records_of(&group) {
            if let Ok(values) = values {
                values.for_each(|value| scanner.find(value.text).hits.for_each(drop));
            }
            if scanner.check_limit().is_err() {
                return Some(record.line);
            }
        }
    }
    None
}
