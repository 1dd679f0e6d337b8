//! A list with one row a line, and no quoting. Its cells are split at tabs, or at another delimiter.

use dictio::Cell;
use dictio::document::{Record, lines};
use dictio::white_space::is_blank;

use super::comments::uncommented_len;
use super::diagnosis::Origin;
use super::grid::Grid;
use super::intake::Intake;
use super::text::{Text, checked};
use crate::{Error, WarningKind};

const MOST_LINES_OF_A_CELL: u64 = 10;

pub fn read(text: &mut Text<'_>, intake: &mut Intake<'_>) -> Result<(), Error> {
    let has_tabs =
        intake.options.delimiter.as_ref().is_none_or(|given| given.as_char() == Some('\t'));
    let mut grid = Grid::new(intake, if has_tabs { Origin::Lines } else { Origin::Separated });
    let read = read_lines(text, &mut grid);
    grid.finish(read)
}

fn read_lines(text: &mut Text<'_>, grid: &mut Grid<'_, '_>) -> Result<(), Error> {
    let options = grid.intake.options;
    let mut quotes = Quotes::default();
    while let Some(batch) = text.next_batch()? {
        // Checking the batch whole is much faster than checking each line.
        let sound = checked(&batch.bytes, batch.line, text.encoding).ok();
        let mut end = 0;
        let mut cells = Vec::new();
        for record in lines(batch.rest()) {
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
            line.and_then(|line| take_line(&record, line, &mut cells, &mut quotes, grid))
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
    quotes: &mut Quotes,
    grid: &mut Grid<'_, '_>,
) -> Result<(), Error> {
    let options = grid.intake.options;
    let summary = &mut grid.intake.summary;
    cells.clear();
    if let Some(delimiter) = options.delimiter.as_ref().filter(|_| grid.origin == Origin::Separated)
    {
        delimiter.split(line, |cell| cells.push(cell.into()));
        return grid.take_row(record.line, record.raw, cells);
    }
    if memchr::memchr2(b'\t', b'"', line.as_bytes()).is_none() {
        return grid.take_row(record.line, record.raw, &[line.into()]);
    }
    if let Some(line) = quotes.added_by_a_spreadsheet(line, record.line) {
        summary.doubt(WarningKind::Quoted, line);
    }
    // If tabs come between terms, they cannot come between cells too.
    if options.split.as_ref().is_some_and(|split| split.as_char() == Some('\t')) {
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

#[derive(Default)]
struct Quotes {
    /// The line whose last cell opened a quote, and did not close it.
    open_since: Option<u64>,
}

impl Quotes {
    /// The line of a term that is in quotes, or of a cell that is and goes on over a line end.
    #[inline]
    fn added_by_a_spreadsheet(&mut self, line: &str, number: u64) -> Option<u64> {
        memchr::memchr(b'"', line.as_bytes())?;
        let first = line.split('\t').next()?.trim_end();
        let last = line.rsplit('\t').next()?;
        let is_odd = |cell: &str| cell.matches('"').count() % 2 == 1;
        let opened = self.open_since.take().filter(|since| number - since <= MOST_LINES_OF_A_CELL);
        self.open_since =
            (last.starts_with('"') && last.len() > 1 && is_odd(last)).then_some(number);
        match (first.starts_with('"'), first.ends_with('"')) {
            (true, true) if first.len() > 2 => Some(number),
            (false, true) if is_odd(first) => opened,
            _ => None,
        }
    }
}
