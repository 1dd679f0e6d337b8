//! Settles a table's delimiter, its header, the searched columns, and how wide its rows should be.

use std::sync::Arc;

use super::columns::{Columns, added_headings};
use crate::csv::{
    Above, Delimiter, Dialect, Header, MOST_LEADING_ROWS, Sample, Split, Table, Width,
    likeliest_cells, none_of,
};
use crate::document::{Content, Cut, Layout, Lines, Rest, Shape, Splitter, Tagging, Unread};
use crate::json::EVERY_FIELD;
use crate::position::line_end;
use crate::wording::counted;
use crate::{Column, Error, ErrorKind, Records};

/// What this many rows have in common is no accident.
const ROWS_FOR_A_PATTERN: usize = 20;

/// Nothing is given out until the columns have been seen, so that a typo never passes a document as clean.
pub struct ColumnSplitter<'a> {
    wanted: Records,
    tagging: Option<&'a Tagging>,
    given: Option<Delimiter>,
    usual: &'static [Delimiter],
    columns: Option<Arc<Columns>>,
}

impl Splitter for ColumnSplitter<'_> {
    fn cut(&mut self, unread: Unread<'_>) -> Result<Option<Cut>, Error> {
        if self.columns.is_none() {
            let Some((columns, header)) = self.survey(unread)? else { return Ok(None) };
            self.columns = Some(columns.into());
            if header.len > 0 {
                return Ok(Some(header));
            }
        }
        Ok(self.columns.as_ref().and_then(|columns| {
            let first = columns.table.record_end(unread.text, unread.is_whole);
            Cut::after_records(unread, first, || {
                whole_rows(columns.table, unread.text, unread.is_whole)
            })
        }))
    }

    fn layout(&self) -> Arc<dyn Layout> {
        match &self.columns {
            Some(columns) => columns.clone(),
            None => Lines::default().layout(),
        }
    }
}

impl<'a> ColumnSplitter<'a> {
    pub fn new(
        wanted: &Records,
        tagging: Option<&'a Tagging>,
        given: Option<Delimiter>,
        usual: &'static [Delimiter],
    ) -> Self {
        Self { wanted: wanted.as_columns(), tagging, given, usual, columns: None }
    }

    /// Also gives the header with its titles, or a `sep=` line. `None` if more has to be read.
    fn survey(&self, start: Unread<'_>) -> Result<Option<(Columns, Cut)>, Error> {
        self.wanted.check()?;
        if !start.is_last && line_end(start.text).is_none() {
            return Ok(None);
        }
        let (declared, sample) = Sample::new(start.text, start.is_whole, MOST_LEADING_ROWS);
        let skipped = start.text.len() - sample.text.len();
        let declared = declared.filter(|_| self.given.is_none()).map(Delimiter::new).transpose()?;
        let known = self.given.or(declared);
        let candidates = if known.is_some() { known.as_slice() } else { self.usual };
        let searched = self.searched(sample, candidates);
        let columns = || searched.iter().copied().chain(&self.wanted.id);
        let names: Vec<_> = columns().filter_map(name_of).collect();
        let dialect = Dialect::choose(sample, candidates, &names);
        let is_found = columns().all(|column| has_column(&dialect, column));
        let is_open = !is_found || (dialect.is_contested && dialect.rows < ROWS_FOR_A_PATTERN);
        if is_open && !start.is_last && dialect.rows < MOST_LEADING_ROWS {
            return Ok(None);
        }
        if !is_found && (dialect.rows > 0 || (start.is_full && !names.is_empty())) {
            return Err(no_such_column(sample, candidates, &dialect, &Vec::from_iter(columns())));
        }

        let table = Table::new(dialect.delimiter, Width::Unknown);
        let Some((header, range)) = &dialect.header else {
            dialect.doubt().filter(|_| !searched.is_empty()).map_or(Ok(()), Err)?;
            let columns = self.columns(table, &searched, None)?;
            let needed = columns.table.place + 1;
            let first =
                rows(start, table, skipped).map(|row| row.cells).find(|&cells| cells >= needed);
            let table =
                Table { width: Width::OfFirstRow(first.unwrap_or(needed)), ..columns.table };
            return Ok(Some((Columns { table, ..columns }, Cut::frame(Content::Header, skipped))));
        };
        let on_its_line = |error: Error| error.on_line(sample.line_at(range.start));
        let columns = self.columns(table, &searched, Some(header)).map_err(on_its_line)?;
        let fault = doubt_header(names[0], header, &dialect).map_err(on_its_line)?.map(on_its_line);
        let cells = header.headings().len();
        let end = skipped + range.end;
        let last_named = header.headings().iter().rposition(|heading| !heading.is_empty());
        let named = last_named.map_or(0, |last| last + 1);
        Ok(trailing_cells(start, table, end, cells).map(|trailing| {
            let table =
                Table { width: Width::OfHeader { cells, named, trailing }, ..columns.table };
            (Columns { table, ..columns }, Cut { fault, ..Cut::frame(Content::Header, end) })
        }))
    }

    /// The columns to look for. With none, all are searched.
    fn searched(&self, sample: Sample<'_>, candidates: &[Delimiter]) -> Vec<&Column> {
        let columns = &self.wanted.columns;
        let is_there = |column: &&Column| {
            name_of(column)
                .is_none_or(|name| Dialect::choose(sample, candidates, &[name]).header.is_some())
        };
        match columns.contains(&EVERY_FIELD.into()) {
            true => Vec::new(),
            false if self.wanted.are_optional && columns.iter().any(|column| is_there(&column)) => {
                columns.iter().filter(is_there).collect()
            }
            false => columns.iter().collect(),
        }
    }

    fn columns(
        &self,
        table: Table,
        searched: &[&Column],
        header: Option<&Header>,
    ) -> Result<Columns, Error> {
        let place_of = |column: &Column| match (header, column) {
            (Some(header), _) => header.place_of(column),
            (None, Column::Number(number)) => Ok(number.saturating_sub(1)),
            // The document has no rows.
            (None, Column::Name(_)) => Ok(0),
        };
        let mut places = searched.iter().copied().map(place_of).collect::<Result<Vec<_>, _>>()?;
        places.sort_unstable();
        places.dedup();
        let headings = header.map_or(&[][..], Header::headings);
        let mut added = self.tagging.into_iter().flat_map(added_headings);
        if let Some(taken) = added.find(|added| headings.contains(added)) {
            return Err(Tagging::taken("column", &taken));
        }
        let place = places.last().copied().unwrap_or(0);
        let earlier = places.iter().filter(|&&place| place < 64).map(|place| 1 << place).sum();
        let has_several_fields = self.wanted.has_several_fields();
        let mut columns = Columns {
            table: Table {
                place,
                earlier: if places.is_empty() { u64::MAX } else { earlier },
                ..table
            },
            places: Some(places).filter(|places| !places.is_empty()),
            headings: headings.into(),
            id: self.wanted.id.as_ref().map(place_of).transpose()?,
            is_required: self.wanted.is_required,
            tagging: self.tagging.cloned(),
            shape: Shape { has_several_fields, ..Shape::default() },
        };
        columns.shape.only_field = (!has_several_fields).then(|| columns.name(place).into());
        Ok(columns)
    }
}

fn whole_rows(table: Table, text: &[u8], is_whole: bool) -> usize {
    table.whole_rows(text, |rest| table.doubtful_record_end(rest, is_whole))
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

/// Those from `offset` on that have ended, and are not blank.
fn rows(start: Unread<'_>, table: Table, offset: usize) -> impl Iterator<Item = Split<'_>> {
    let text = &start.text[offset..];
    let len = if start.is_whole { text.len() } else { whole_rows(table, text, false) };
    let mut rest = Rest { text: &text[..len], line: 1, bom: 0 };
    let rows = std::iter::from_fn(move || (!rest.text.is_empty()).then(|| rest.take_row(table)));
    rows.map(move |row| Split::new(likeliest_cells(row.body, table.delimiter), 0))
        .filter(|row| row.filled > 0)
}

/// Rows of the header's shape above it may be data. That is an error if they turn out to have a hit.
fn doubt_header(
    name: &str,
    header: &Header,
    dialect: &Dialect<'_>,
) -> Result<Option<Error>, Error> {
    let doubtful = |message| Error::new(ErrorKind::DoubtfulHeader, message);
    match header.above {
        Above::Titles => Ok(None),
        // Few headers have a number.
        Above::Doubtful(rows)
            if !header.headings().iter().any(|heading| heading.parse::<u64>().is_ok()) =>
        {
            Ok(Some(doubtful(format!(
                "taken as the header, but above it is a hit, and {} of its shape; check the name {name:?}",
                counted(rows as u64, "row")
            ))))
        }
        Above::Doubtful(_) | Above::Data => Err(doubtful(format!(
            "{name:?} is here, but the rows above are like this one, so this is no header; the columns are: {}",
            dialect.search.columns()
        ))),
    }
}

/// How many empty cells the first rows all have beyond the header's `width`, as where a program ends
/// each with a delimiter. One row is no pattern: its last cell may just have been shifted there.
fn trailing_cells(start: Unread<'_>, table: Table, offset: usize, width: usize) -> Option<usize> {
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
