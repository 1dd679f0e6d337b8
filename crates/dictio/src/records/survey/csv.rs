//! Settles a table's delimiter, its header, the searched column, and how wide its rows should be.

use std::path::Path;

use super::start::{Start, Verdict, none_of};
use crate::csv::{
    Above, Delimiter, Dialect, Header, MOST_LEADING_ROWS, Sample, Split, Table, Width,
    likeliest_cells,
};
use crate::position::line_end;
use crate::records::Field;
use crate::wording::counted;
use crate::{Column, Error, ErrorKind};

/// What this many rows have in common is no accident.
const ROWS_FOR_A_PATTERN: usize = 20;

pub fn survey(
    start: Start<'_>,
    column: &Column,
    given: Option<char>,
) -> Result<Option<Verdict<'static>>, Error> {
    if !start.is_last && line_end(start.text).is_none() {
        return Ok(None);
    }
    let (declared, sample) = Sample::new(start.text, start.is_whole, MOST_LEADING_ROWS);
    let skipped = start.text.len() - sample.text.len();
    let known = given.or(declared).map(Delimiter::new).transpose()?;
    let candidates = if known.is_some() { known.as_slice() } else { candidates(start.path) };
    let (name, number) = match column {
        Column::Name(name) => (Some(name.as_str()), 1),
        Column::Number(number) => (None, *number),
    };
    let dialect = Dialect::choose(sample, candidates, name.as_slice());
    let is_found = (1..=dialect.width).contains(&number);
    let is_open = !is_found || (dialect.is_contested && dialect.rows < ROWS_FOR_A_PATTERN);
    if is_open && start.may_grow(dialect.rows) {
        return Ok(None);
    }
    if !is_found && (dialect.rows > 0 || (start.is_full && name.is_some())) {
        let message = format!(
            "{} a column {}; split at {:?}, the columns are: {}",
            none_of(dialect.rows),
            name.map_or(number.to_string(), |name| format!("{name:?}")),
            dialect.delimiter,
            dialect.columns()
        );
        return Err(Error::new(ErrorKind::NoSuchColumn, message));
    }

    let table = Table {
        delimiter: dialect.delimiter,
        place: number.saturating_sub(1),
        width: Width::Unknown,
    };
    let Some((name, (header, range))) = name.zip(dialect.header.as_ref()) else {
        let first = rows(start, table, skipped).map(|row| row.cells).find(|&cells| cells >= number);
        let field =
            Field::Cell(Table { width: Width::OfFirstRow(first.unwrap_or(number)), ..table });
        return Ok(Some(Verdict { field, header: skipped, doubt: dialect.doubt() }));
    };
    let on_its_line = |error: Error| error.on_line(sample.line_at(range.start));
    let place = header.place_of(column).map_err(on_its_line)?;
    let doubt = doubt_header(name, header, &dialect).map_err(on_its_line)?.map(on_its_line);
    let (cells, end) = (header.headings().len(), skipped + range.end);
    let named = header
        .headings()
        .iter()
        .rposition(|heading| !heading.is_empty())
        .map_or(0, |last| last + 1);
    Ok(trailing_cells(start, table, end, cells).map(|trailing| {
        let width = Width::OfHeader { cells, named, trailing };
        Verdict { field: Field::Cell(Table { place, width, ..table }), header: end, doubt }
    }))
}

fn candidates(path: &Path) -> &'static [Delimiter] {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_tsv = name.split('.').skip(1).any(|extension| matches!(extension, "tsv" | "tab"));
    if is_tsv { &[Delimiter::TAB] } else { &Delimiter::USUAL }
}

fn rows(start: Start<'_>, table: Table, offset: usize) -> impl Iterator<Item = Split<'_>> {
    let split = move |row| Split::new(likeliest_cells(row, table.delimiter), 0);
    start
        .records(Field::Cell(table), offset)
        .map(move |record| split(record.body))
        .filter(|row| row.filled > 0)
}

fn doubt_header(
    name: &str,
    header: &Header,
    dialect: &Dialect<'_>,
) -> Result<Option<Error>, Error> {
    let doubtful = |message| Error::new(ErrorKind::DoubtfulHeader, message);
    match header.above {
        Above::Titles => Ok(None),
        Above::Doubtful(rows) => Ok(Some(doubtful(format!(
            "taken as the header, so {} of its shape above went unsearched; check the name {name:?}",
            counted(rows as u64, "row")
        )))),
        Above::Data => Err(doubtful(format!(
            "{name:?} is here, but the rows above are as full, so this is no header; the columns are: {}",
            dialect.search.columns()
        ))),
    }
}

/// How many empty cells the first rows all have beyond the header's `width`, as where a program ends
/// each with a delimiter. One row is no pattern: its last cell may just have been shifted there.
fn trailing_cells(start: Start<'_>, table: Table, offset: usize, width: usize) -> Option<usize> {
    let (mut count, mut fewest) = (0, usize::MAX);
    for row in rows(start, table, offset).take(ROWS_FOR_A_PATTERN) {
        if row.cells <= width || row.filled == row.cells {
            return Some(0);
        }
        (count, fewest) = (count + 1, fewest.min(row.cells - width));
    }
    (start.is_last || count == ROWS_FOR_A_PATTERN).then_some(if count > 1 { fewest } else { 0 })
}
