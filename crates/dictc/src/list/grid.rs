//! Rows whose cells are known by their places: past any titles and header, and sampled for a diagnosis.

use dictio::Cell;
use dictio::ErrorKind as InputKind;
use dictio::csv::{Above, HeaderSearch, MOST_LEADING_ROWS};
use dictio::white_space::is_blank;

use super::diagnosis::{Origin, Sample, diagnose};
use super::intake::{Intake, Purpose};
use super::places::{Places, check_numbers};
use crate::{Error, ErrorKind, WarningKind};

pub struct Grid<'g, 'a> {
    pub intake: &'g mut Intake<'a>,
    pub origin: Origin,
    /// Known once the header or the first row has come.
    places: Option<Places>,
    search: HeaderSearch<'a>,
    sample: Sample,
    /// The rows above the header, which are all that there is to go by if none comes.
    titles: Sample,
    /// The cells in the header or the first row, and in the widest from there on.
    first_width: usize,
    widest_row: usize,
    has_header: bool,
}

impl<'g, 'a> Grid<'g, 'a> {
    pub fn new(intake: &'g mut Intake<'a>, origin: Origin) -> Self {
        let options = intake.options;
        Self {
            intake,
            origin,
            places: None,
            search: HeaderSearch::new(options.headings()),
            sample: Sample::default(),
            titles: Sample::default(),
            first_width: 0,
            widest_row: 0,
            has_header: options.header || options.has_headings(),
        }
    }

    pub fn first_width(&self) -> Option<usize> {
        self.places.as_ref().map(|_| self.first_width)
    }

    /// `raw` is the row with its line end, if it is text.
    #[inline]
    pub fn take_row(&mut self, line: u64, raw: &[u8], cells: &[Cell<'_>]) -> Result<(), Error> {
        let Some(places) = &self.places else { return self.take_leading_row(line, raw, cells) };
        if is_blank_row(cells) {
            return Ok(());
        }
        self.sample.add(line, cells);
        self.widest_row = self.widest_row.max(cells.len());
        if self.has_header && cells.len() > self.first_width {
            let is_lost = |at: usize| !places.has(at) && !is_blank_row(&cells[at..=at]);
            if self.origin != Origin::Sheet && (self.first_width..cells.len()).any(is_lost) {
                self.intake.summary.doubt(WarningKind::PastHeader, line);
            }
        }
        // A sheet's row ends with its last filled cell, but it has the others too.
        if self.origin == Origin::Sheet && places.terms.iter().all(|&place| place >= cells.len()) {
            self.intake.summary.doubt(WarningKind::NoTerm, line);
            return Ok(());
        }
        self.intake.take(line, cells, places)
    }

    /// A title, the header, or the first term.
    #[cold]
    fn take_leading_row(&mut self, line: u64, raw: &[u8], cells: &[Cell<'_>]) -> Result<(), Error> {
        let Some(header) = self.search.take(raw, cells) else {
            if !is_blank_row(cells) {
                self.titles.add(line, cells);
            }
            return if self.search.rows > MOST_LEADING_ROWS {
                Err(self.no_header())
            } else {
                Ok(())
            };
        };
        if header.above != Above::Titles {
            self.intake.summary.doubt(WarningKind::FullTitle, line);
        }
        let places = Places::chosen(self.intake.options, &header, self.has_header);
        (self.places, self.first_width) =
            (Some(places.map_err(|error| error.on_line(line))?), cells.len());
        if !self.has_header {
            return self.take_row(line, raw, cells);
        }
        self.widest_row = cells.len();
        self.observe(line, cells);
        Ok(())
    }

    /// A row that is only to help the diagnosis.
    pub fn observe(&mut self, line: u64, cells: &[Cell<'_>]) {
        if !is_blank_row(cells) {
            self.sample.add(line, cells);
        }
    }

    /// As [`Intake::skip`].
    pub fn skip(&mut self, error: Error) -> Result<(), Error> {
        // Otherwise the first term would be skipped in the header's place.
        if self.places.is_none() && self.has_header && !self.intake.options.has_headings() {
            return Err(error);
        }
        self.intake.skip(error)
    }

    fn no_header(&self) -> Error {
        let names: Vec<_> =
            self.intake.options.headings().map(|name| format!("{name:?}")).collect();
        let message = format!(
            "no header has {}; the columns are: {}",
            names.join(" and "),
            self.search.columns()
        );
        Error::of_input(InputKind::NoSuchColumn, message)
    }

    /// `read` is how reading the rows ended.
    pub fn finish(self, read: Result<(), Error>) -> Result<(), Error> {
        let options = self.intake.options;
        let name = self.intake.name;
        let checked = read.and_then(|()| match self.places {
            None if self.search.rows > 0 => Err(self.no_header()),
            None => Ok(()),
            Some(_) => check_numbers(options, self.widest_row),
        });
        if self.intake.diagnosis.is_none() {
            let lacks_a_column = checked.as_ref().is_err_and(|error| {
                matches!(
                    error.kind(),
                    ErrorKind::NoTermColumn | ErrorKind::Input(InputKind::NoSuchColumn)
                )
            });
            let are_exceptions = self.intake.purpose == Purpose::Exceptions;
            let sample = if self.search.rows > 0 && self.places.is_none() {
                self.titles
            } else {
                self.sample
            };
            self.intake.diagnosis =
                diagnose(sample, self.origin, name, options, are_exceptions, lacks_a_column);
        }
        checked
    }
}

#[inline]
pub fn is_blank_row(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().all(|cell| cell.as_ref().chars().all(is_blank))
}
