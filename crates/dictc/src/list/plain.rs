//! A list with one term a line, and any other columns after tabs.

use dictio::internal::{Record, is_blank};

use super::columns::Columns;
use super::text::{Text, checked};
use super::{ListOptions, WarningKind};
use crate::Error;

const ROWS_FOR_A_PATTERN: u64 = 3;

pub fn read(
    text: &mut Text<'_>,
    options: &ListOptions,
    columns: &mut Columns<'_>,
) -> Result<(), Error> {
    if text.starts_like_json {
        columns.summary.doubt(WarningKind::Json, 1);
    }
    let mut all_look_delimited = true;
    while let Some(batch) = text.next_batch()? {
        // Checking the batch whole is much faster than checking each line.
        let (sound, mut end) = (checked(&batch.bytes, batch.line, text.encoding).ok(), 0);
        for record in batch.records() {
            let start = end + record.start;
            end += record.raw.len();
            let line = match sound {
                Some(sound) => Ok(&sound[start..start + record.body.len()]),
                None => checked(record.body, record.line, text.encoding),
            };
            let taken = line.and_then(|line| {
                all_look_delimited =
                    all_look_delimited && (looks_delimited(line) || line.trim().is_empty());
                take_line(&record, line, options, columns)
            });
            taken.or_else(|error| columns.skip(error))?;
        }
    }
    if all_look_delimited && columns.summary.rows >= ROWS_FOR_A_PATTERN {
        columns.summary.doubt(WarningKind::Delimited, 0);
    }
    Ok(())
}

#[inline]
fn take_line(
    record: &Record<'_>,
    mut line: &str,
    options: &ListOptions,
    columns: &mut Columns<'_>,
) -> Result<(), Error> {
    if line.starts_with('"') && line.split('\t').next().is_some_and(looks_quoted) {
        columns.summary.doubt(WarningKind::Quoted, record.line);
    }
    if memchr::memchr(b'\t', line.as_bytes()).is_none() {
        return columns.take_row(record, &[line]);
    }
    // Until a column is named, a leading tab is outer white space and not an empty cell.
    if options.term_column.is_none() && options.label_column.is_none() {
        let trimmed = line.trim_start_matches(is_blank);
        if !trimmed.is_empty() && line[..line.len() - trimmed.len()].contains('\t') {
            columns.summary.doubt(WarningKind::LeadingTab, record.line);
        }
        line = trimmed;
    }
    columns.take_row(record, &line.split('\t').collect::<Vec<_>>())
}

/// Whether a line may be a CSV row. Punctuation, as in `Smith, John`, has a space after it.
fn looks_delimited(line: &str) -> bool {
    let mut after_delimiters = line.split([',', ';']).skip(1);
    !line.contains('\t') && after_delimiters.any(|cell| cell.starts_with(|c| c != ' '))
}

/// Whether a spreadsheet may have put the quotes there.
fn looks_quoted(cell: &str) -> bool {
    cell.len() > 2 && cell.trim_end().ends_with('"')
}
