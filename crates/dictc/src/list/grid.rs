//! Takes rows whose cells are known by their places. The first ones wait until they have shown
//! where the header is, and which columns are terms.

use dictio::Cell;
use dictio::csv::{Delimiter, Header, MOST_LEADING_ROWS};

use super::columns::Table;
use super::intake::Intake;
use super::places::{Places, check_numbers};
use super::row::{Origin, Row, is_blank_row, share, shown};
use super::{Argument, Remedy, WarningKind, header};
use crate::error::{Cause, Error};

/// Wide rows end the wait sooner.
const MOST_WAITING_CELLS: usize = 1 << 20;

pub struct Grid<'g, 'a> {
    intake: &'g mut Intake<'a>,
    origin: Origin,
    /// The delimiter of CSV, if it was only detected.
    detected: Option<Delimiter>,
    waiting: Vec<Row>,
    waiting_cells: usize,
    follows_gap: bool,
    reading: Option<Reading>,
    widest_row: usize,
}

struct Reading {
    places: Places,
    /// Empty where there is none.
    header: Vec<Cell<'static>>,
    /// Until a column is named, a leading tab is white space and not an empty cell.
    drops_indentation: bool,
    /// A cell from here on would have changed the reading, had the first rows had it.
    first_unforeseen: usize,
}

impl<'g, 'a> Grid<'g, 'a> {
    pub fn new(intake: &'g mut Intake<'a>, origin: Origin) -> Self {
        Self {
            intake,
            origin,
            detected: None,
            waiting: Vec::new(),
            waiting_cells: 0,
            follows_gap: false,
            reading: None,
            widest_row: 0,
        }
    }

    pub fn with_detected(self, detected: Option<Delimiter>) -> Self {
        Self { detected, ..self }
    }

    /// Blank rows are wanted too, since a gap sets titles apart. A row at fault is skipped if such are to be.
    #[inline]
    pub fn take_row(&mut self, line: u64, cells: &[Cell<'_>]) -> Result<(), Error> {
        let Some(reading) = &self.reading else { return self.hold(line, cells) };
        if is_blank_row(cells) {
            return Ok(());
        }
        self.widest_row = self.widest_row.max(cells.len());
        reading.take(line, cells, self.origin, self.intake).or_else(|error| self.intake.skip(error))
    }

    #[cold]
    fn hold(&mut self, line: u64, cells: &[Cell<'_>]) -> Result<(), Error> {
        let follows_gap = std::mem::replace(&mut self.follows_gap, is_blank_row(cells));
        if !self.follows_gap {
            self.waiting.push(Row::new(line, cells, follows_gap));
            self.waiting_cells += cells.len();
        }
        let has_enough =
            self.waiting.len() > MOST_LEADING_ROWS || self.waiting_cells > MOST_WAITING_CELLS;
        if has_enough { self.decide() } else { Ok(()) }
    }

    /// As [`Intake::skip`].
    pub fn skip(&mut self, error: Error) -> Result<(), Error> {
        // Otherwise the first term would be skipped in the header's place.
        let options = &self.intake.options;
        if self.reading.is_none()
            && self.waiting.is_empty()
            && options.header
            && !options.has_headings()
        {
            return Err(error);
        }
        self.intake.skip(error)
    }

    pub fn finish(mut self) -> Result<(), Error> {
        if self.reading.is_none() {
            if self.waiting.is_empty() {
                return Ok(());
            }
            self.decide()?;
        }
        check_numbers(&self.intake.options, self.widest_row)
    }

    fn decide(&mut self) -> Result<(), Error> {
        let options = self.intake.options.clone();
        let mut rows = std::mem::take(&mut self.waiting);
        let place = header::find(&rows, self.origin, &options)?;
        let mut header_row = place.and_then(|place| rows.drain(..=place).next_back());
        if let Some(header) = header_row
            .as_mut()
            .filter(|_| !options.is_literal() && rows.first().is_some_and(header::names_parts))
        {
            let parts = rows.remove(0);
            header.cells.resize(header.cells.len().max(parts.width()), Cell::EMPTY);
            parts.filled().for_each(|place| header.cells[place] = parts.cells[place].clone());
        }
        if place.is_none()
            && let Some(titles) = header::titles(&rows, self.origin, &options)
        {
            self.intake.summary.say(format!("without the title \"{:.80}\"", rows[0].cell(0)));
            rows.drain(..titles);
        }
        let header = header_row.as_ref().map(|row| Header::of_names(row.cells.iter()));
        let drops_indentation =
            self.origin == Origin::Lines && header.is_none() && !options.has_columns();
        for row in rows.iter_mut().filter(|_| drops_indentation) {
            let indentation = row.filled().next().unwrap_or(0);
            row.cells.drain(..indentation);
        }
        let line = header_row.as_ref().map_or(0, |row| row.line);
        let table = Table {
            header: Some(line).zip(header.as_ref()),
            rows: &rows,
            hidden: &[],
            origin: self.origin,
            options: &options,
        };
        let places = table.places()?;
        let is_guessed = header.is_none() && !options.has_columns() && !options.is_literal();
        let first_unforeseen = match (&header, self.detected) {
            (Some(header), _) if self.origin == Origin::Csv => header.headings().len(),
            (None, Some(delimiter)) if is_guessed => even_width(&rows, delimiter)?,
            _ if is_guessed => (0..).find(|&place| !places.has(place)).unwrap_or(0),
            _ => usize::MAX,
        };
        if header.is_some() || (is_guessed && places.terms != [0]) {
            let headings = header.as_ref().map_or(&[][..], Header::headings);
            self.intake.summary.say(places.described(headings));
        }
        let header = header_row.map(|row| row.cells).unwrap_or_default();
        self.widest_row = header.len();
        self.reading = Some(Reading { places, header, drops_indentation, first_unforeseen });
        rows.iter().try_for_each(|row| self.take_row(row.line, &row.cells))
    }
}

/// A delimiter that was only detected may be punctuation, as in a column of `Lee, Ann` and `Cher`. It must split all
/// rows alike, except that a few may leave out their labels.
fn even_width(rows: &[Row], delimiter: Delimiter) -> Result<usize, Error> {
    let expected = rows[0].cells.len();
    let is_tight = |row: &Row| {
        row.cells.len() == expected
            && !row.cells.iter().skip(1).any(|cell| cell.as_ref().starts_with(' '))
    };
    let may_be_short = share(rows, is_tight) > 0.5;
    let is_uneven =
        |row: &&Row| row.width() > expected || (row.cells.len() < expected && !may_be_short);
    match rows.iter().find(is_uneven) {
        Some(row) => {
            let cause = Cause::Uneven { delimiter, expected, found: row.cells.len() };
            Err(cause.on_line(row.line).with_rows(rows.iter().map(Row::shown)))
        }
        None => Ok(rows.iter().map(Row::width).max().unwrap_or(0).max(expected.min(2))),
    }
}

impl Reading {
    #[inline]
    fn take(
        &self,
        line: u64,
        mut cells: &[Cell<'_>],
        origin: Origin,
        intake: &mut Intake<'_>,
    ) -> Result<(), Error> {
        let places = &self.places;
        if cells.len() > 1 {
            while self.drops_indentation && is_blank_row(&cells[..1]) {
                cells = &cells[1..];
            }
            // Files that were joined have their header again.
            if cells.iter().map(AsRef::as_ref).eq(self.header.iter().map(AsRef::<str>::as_ref)) {
                return Ok(());
            }
            let is_lost =
                |place: usize| !is_blank_row(&cells[place..=place]) && !places.reads(place);
            if (self.first_unforeseen..cells.len()).any(is_lost) {
                return Err(self.too_wide(line, cells));
            }
        }
        let spans_rows = |place: &usize| {
            let first_line =
                cells.get(*place).and_then(|cell| cell.as_ref().trim().split_once('\n'));
            first_line.is_some_and(|(first, _)| first.contains([',', ';', '\t']))
        };
        match origin {
            Origin::Csv if places.terms.iter().any(spans_rows) => {
                Err(Cause::JoinedRows.on_line(line))
            }
            // A sheet's row ends with its last filled cell, but it has the others too.
            Origin::Sheet if places.of_terms().all(|place| place >= cells.len()) => {
                intake.summary.warn(WarningKind::NoTerm, line);
                Ok(())
            }
            _ => intake.take(line, cells, places),
        }
    }

    #[cold]
    fn too_wide(&self, line: u64, cells: &[Cell<'_>]) -> Error {
        let row = shown(line, cells);
        if !self.header.is_empty() {
            let error = Cause::PastHeader.on_line(line).with_rows([shown(0, &self.header), row]);
            let as_lines = vec![Argument::text("list_format", "plain"), Argument::on("header")];
            return match self.header.len() {
                1 => error.with_advice(Remedy::choices([("each line is one term", as_lines)])),
                _ => error,
            };
        }
        let names = ["term_column", "label_column"].map(Argument::named);
        let advice =
            Remedy::new("mend the row, or give {} for the terms, and {} for any labels", names);
        Error::doubtful("has a cell in a column that the first rows do not have", advice, [row])
            .on_line(line)
    }
}
