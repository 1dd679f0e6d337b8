//! Settles a table's delimiter, its header, the searched columns, and how wide its rows should be.

use std::path::Path;

use super::start::{Start, Verdict, none_of};
use crate::csv::{
    Above, Delimiter, Dialect, Header, MOST_LEADING_ROWS, Sample, Split, Table, Width,
    likeliest_cells,
};
use crate::position::line_end;
use crate::records::layout::Id;
use crate::records::{Field, Handling, Layout, Records, Tagging};
use crate::wording::counted;
use crate::{Column, Error, ErrorKind};

/// What this many rows have in common is no accident.
const ROWS_FOR_A_PATTERN: usize = 20;

pub fn survey(
    start: Start<'_>,
    wanted: &Records,
    handling: &Handling,
) -> Result<Option<Verdict>, Error> {
    if !start.is_last && line_end(start.text).is_none() {
        return Ok(None);
    }
    let (declared, sample) = Sample::new(start.text, start.is_whole, MOST_LEADING_ROWS);
    let skipped = start.text.len() - sample.text.len();
    let known = wanted.delimiter.or(declared).map(Delimiter::new).transpose()?;
    let candidates = if known.is_some() { known.as_slice() } else { candidates(start.path) };
    let columns = || wanted.columns.iter().chain(&wanted.id);
    let names: Vec<_> = columns().filter_map(name_of).collect();
    let dialect = Dialect::choose(sample, candidates, &names);
    let is_found = columns().all(|column| has_column(&dialect, column));
    let is_open = !is_found || (dialect.is_contested && dialect.rows < ROWS_FOR_A_PATTERN);
    if is_open && start.may_grow(dialect.rows) {
        return Ok(None);
    }
    if !is_found && (dialect.rows > 0 || (start.is_full && !names.is_empty())) {
        return Err(no_such_column(sample, candidates, &dialect, &Vec::from_iter(columns())));
    }

    let table = Table::new(dialect.delimiter, Width::Unknown);
    let Some((header, range)) = &dialect.header else {
        let layout = layout(table, wanted, handling, None)?;
        let needed = layout.places.last().map_or(1, |last| last + 1);
        let first = rows(start, table, skipped).map(|row| row.cells).find(|&cells| cells >= needed);
        let layout = with_width(layout, table, Width::OfFirstRow(first.unwrap_or(needed)));
        return Ok(Some(Verdict { layout, header: skipped, doubt: dialect.doubt() }));
    };
    let on_its_line = |error: Error| error.on_line(sample.line_at(range.start));
    let layout = layout(table, wanted, handling, Some(header)).map_err(on_its_line)?;
    let doubt = doubt_header(names[0], header, &dialect).map_err(on_its_line)?.map(on_its_line);
    let cells = header.headings().len();
    let end = skipped + range.end;
    let named = header
        .headings()
        .iter()
        .rposition(|heading| !heading.is_empty())
        .map_or(0, |last| last + 1);
    Ok(trailing_cells(start, table, end, cells).map(|trailing| {
        let layout = with_width(layout, table, Width::OfHeader { cells, named, trailing });
        Verdict { layout, header: end, doubt }
    }))
}

fn name_of(column: &Column) -> Option<&str> {
    match column {
        Column::Name(name) => Some(name),
        Column::Number(_) => None,
    }
}

/// Without its header, a dialect has no width.
fn has_column(dialect: &Dialect<'_>, column: &Column) -> bool {
    (1..=dialect.width).contains(if let Column::Number(number) = column { number } else { &1 })
}

/// Blames a column that is missing by itself too, if there is one.
fn no_such_column(
    sample: Sample<'_>,
    candidates: &[Delimiter],
    dialect: &Dialect<'_>,
    columns: &[&Column],
) -> Error {
    let is_missing = |column: &&&Column| match name_of(column) {
        Some(name) => Dialect::choose(sample, candidates, &[name]).header.is_none(),
        None => dialect.width > 0 && !has_column(dialect, column),
    };
    let shown =
        |column: &&Column| name_of(column).map_or(column.to_string(), |name| format!("{name:?}"));
    let missing = match columns.iter().find(is_missing) {
        Some(column) => format!("a column {}", shown(column)),
        None => {
            format!("all of the columns {}", Vec::from_iter(columns.iter().map(shown)).join(", "))
        }
    };
    let message = format!(
        "{} {missing}; split at {:?}, the columns are: {}",
        none_of(dialect.rows),
        dialect.delimiter,
        dialect.columns()
    );
    Error::new(ErrorKind::NoSuchColumn, message)
}

fn layout(
    table: Table,
    wanted: &Records,
    handling: &Handling,
    header: Option<&Header>,
) -> Result<Layout, Error> {
    let place_of = |column: &Column| match (header, column) {
        (Some(header), _) => header.place_of(column),
        (None, Column::Number(number)) => Ok(number.saturating_sub(1)),
        // The document has no rows.
        (None, Column::Name(_)) => Ok(0),
    };
    let mut places = wanted.columns.iter().map(place_of).collect::<Result<Vec<_>, _>>()?;
    places.sort_unstable();
    places.dedup();
    let headings = header.map_or(&[][..], Header::headings);
    let mut added = handling.tagging.iter().flat_map(Tagging::headings);
    if let Some(taken) = added.find(|added| headings.contains(added)) {
        return Err(Tagging::taken("column", &taken));
    }
    let name = |&place: &usize| {
        let heading = headings.get(place).filter(|heading| !heading.is_empty());
        heading.cloned().unwrap_or_else(|| (place + 1).to_string())
    };
    Ok(Layout {
        names: places.iter().map(name).collect(),
        places,
        id: wanted.id.as_ref().map(place_of).transpose()?.map_or(Id::Unwanted, Id::Place),
        ..Layout::new(Field::Cell(table), wanted, handling)
    })
}

fn with_width(layout: Layout, table: Table, width: Width) -> Layout {
    let place = layout.places.last().copied().unwrap_or(0);
    let earlier = layout.places.iter().filter(|&&place| place < 64).map(|place| 1 << place).sum();
    Layout { field: Field::Cell(Table { place, earlier, width, ..table }), ..layout }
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
    let mut count = 0;
    let mut fewest = usize::MAX;
    for row in rows(start, table, offset).take(ROWS_FOR_A_PATTERN) {
        if row.cells <= width || row.filled == row.cells {
            return Some(0);
        }
        (count, fewest) = (count + 1, fewest.min(row.cells - width));
    }
    (start.is_last || count == ROWS_FOR_A_PATTERN).then_some(if count > 1 { fewest } else { 0 })
}
