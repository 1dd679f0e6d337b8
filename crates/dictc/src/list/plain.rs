//! A list with one row a line, and no quoting. Its cells are split at tabs, or at another delimiter.

use dictio::internal::{Cell, Record, is_blank};

use super::comments::uncommented_len;
use super::diagnosis::Origin;
use super::grid::Grid;
use super::intake::Intake;
use super::text::{Text, checked};
use crate::{Error, WarningKind};

pub fn read(text: &mut Text<'_>, intake: &mut Intake<'_>) -> Result<(), Error> {
    let has_tabs =
        intake.options.delimiter.as_ref().is_none_or(|given| given.as_char() == Some('\t'));
    let mut grid = Grid::new(intake, if has_tabs { Origin::Lines } else { Origin::Separated });
    let read = read_lines(text, &mut grid);
    grid.finish(read)
}

fn read_lines(text: &mut Text<'_>, grid: &mut Grid<'_, '_>) -> Result<(), Error> {
    let options = grid.intake.options;
    while let Some(batch) = text.next_batch()? {
        // Checking the batch whole is much faster than checking each line.
        let (sound, mut end) = (checked(&batch.bytes, batch.line, text.encoding).ok(), 0);
        let mut cells = Vec::new();
        for record in batch.records() {
            let start = end + record.start;
            end += record.raw.len();
            if record.line <= options.skipped_lines {
                continue;
            }
            let len = uncommented_len(record.body, &options.comments);
            let line = match sound {
                Some(sound) => Ok(&sound[start..start + len]),
                None => checked(&record.body[..len], record.line, text.encoding),
            };
            line.and_then(|line| take_line(&record, line, &mut cells, grid))
                .or_else(|error| grid.skip(error))?;
        }
    }
    Ok(())
}

#[inline]
fn take_line<'t>(
    record: &Record<'_>,
    mut line: &'t str,
    cells: &mut Vec<Cell<'t>>,
    grid: &mut Grid<'_, '_>,
) -> Result<(), Error> {
    let (options, summary) = (grid.intake.options, &mut grid.intake.summary);
    cells.clear();
    if let Some(delimiter) = options.delimiter.as_ref().filter(|_| grid.origin == Origin::Separated)
    {
        delimiter.split(line, |cell| cells.push(cell.into()));
        return grid.take_row(record.line, record.raw, cells);
    }
    if line.starts_with('"') && line.split('\t').next().is_some_and(looks_quoted) {
        summary.doubt(WarningKind::Quoted, record.line);
    }
    // If tabs come between terms, they cannot come between cells too.
    let splits_at_tabs =
        || options.split.as_ref().is_some_and(|split| split.as_char() == Some('\t'));
    if memchr::memchr(b'\t', line.as_bytes()).is_none() || splits_at_tabs() {
        return grid.take_row(record.line, record.raw, &[line.into()]);
    }
    // Until a column is named, a leading tab is outer white space and not an empty cell.
    if !options.has_columns() {
        let trimmed = line.trim_start_matches(is_blank);
        if !trimmed.is_empty() && line[..line.len() - trimmed.len()].contains('\t') {
            summary.doubt(WarningKind::LeadingTab, record.line);
        }
        line = trimmed;
    }
    cells.extend(line.split('\t').map(Cell::from));
    grid.take_row(record.line, record.raw, cells)
}

/// Whether a spreadsheet may have put the quotes there.
fn looks_quoted(cell: &str) -> bool {
    cell.len() > 2 && cell.trim_end().ends_with('"')
}
