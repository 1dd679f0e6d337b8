//! Picks the term and the label out of each row, past any titles and header.

use std::path::Path;

use dictio::internal::csv::{Above, HeaderSearch, MOST_LEADING_ROWS};
use dictio::internal::{Record, is_blank, tidy};
use dictio::{Column, ErrorKind as InputKind};

use super::doubts::Doubts;
use super::{ListOptions, ListSummary, WarningKind};
use crate::Builder;
use crate::error::{Cause, Error, ErrorKind};

const TERM_HEADINGS: [&str; 10] =
    ["term", "word", "phrase", "keyword", "name", "text", "pattern", "entity", "entry", "id"];
const LABEL_HEADINGS: [&str; 5] = ["label", "category", "type", "tag", "class"];

/// What a list's rows are added as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Terms,
    Exceptions,
}

pub struct Columns<'a> {
    builder: &'a mut Builder,
    purpose: Purpose,
    doubts: Doubts,
    options: &'a ListOptions,
    pub summary: ListSummary,
    /// The term's place in a row and the label's, once the header has shown them.
    places: Option<(usize, Option<usize>)>,
    search: HeaderSearch<'a>,
    /// The cells in the header or the first row, and in the widest from there on.
    first_width: usize,
    widest_row: usize,
}

impl<'a> Columns<'a> {
    pub fn new(
        builder: &'a mut Builder,
        purpose: Purpose,
        name: &Path,
        options: &'a ListOptions,
    ) -> Result<Self, Error> {
        if [&options.term_column, &options.label_column].contains(&&Some(Column::Number(0))) {
            return Err(Error::of_input(InputKind::NoSuchColumn, "columns are numbered from 1"));
        }
        Ok(Self {
            builder,
            purpose,
            doubts: Doubts::default(),
            options,
            summary: ListSummary::new(name),
            places: None,
            search: HeaderSearch::new(options.headings()),
            first_width: 0,
            widest_row: 0,
        })
    }

    pub fn first_width(&self) -> Option<usize> {
        self.places.map(|_| self.first_width)
    }

    #[inline]
    pub fn take_row(
        &mut self,
        record: &Record<'_>,
        cells: &[impl AsRef<str>],
    ) -> Result<(), Error> {
        let Some((term_place, label_place)) = self.places else {
            return self.take_leading_row(record, cells);
        };
        if is_blank_row(cells) {
            return Ok(());
        }
        let line = record.line;
        let cell = |place: usize| cells.get(place).map(AsRef::as_ref);
        let term =
            cell(term_place).ok_or_else(|| Cause::NoTermColumn(term_place + 1).on_line(line))?;
        let label = label_place.and_then(cell).unwrap_or_default();
        self.widest_row = self.widest_row.max(cells.len());
        if cells.len() > 2 && !self.layout_was_given() && !is_blank_row(&cells[2..]) {
            self.summary.doubt(WarningKind::ThirdColumn, line);
        }
        let is_read = |place: usize| place == term_place || Some(place) == label_place;
        let past_header = if self.has_header() { self.first_width..cells.len() } else { 0..0 };
        if past_header.into_iter().any(|at| !is_read(at) && !is_blank_row(&cells[at..=at])) {
            self.summary.doubt(WarningKind::PastHeader, line);
        }
        if term.chars().all(is_blank) {
            self.summary.doubt(WarningKind::NoTerm, line);
            return Ok(());
        }
        let added = match self.purpose {
            Purpose::Terms => self.builder.add_labelled(term, label),
            Purpose::Exceptions => self.builder.add_exception(term),
        };
        added.map_err(|error| error.on_line(line))?;
        self.doubts.note(self.builder, term, line, &mut self.summary);
        self.summary.rows += 1;
        self.summary.first_row.get_or_insert_with(|| (tidy(term).into(), tidy(label).into()));
        Ok(())
    }

    /// A title, the header, or the first term.
    #[cold]
    fn take_leading_row(
        &mut self,
        record: &Record<'_>,
        cells: &[impl AsRef<str>],
    ) -> Result<(), Error> {
        let Some(header) = self.search.take(record.raw, cells) else {
            return if self.search.rows > MOST_LEADING_ROWS {
                Err(self.no_header())
            } else {
                Ok(())
            };
        };
        if header.above != Above::Titles {
            self.summary.doubt(WarningKind::FullTitle, record.line);
        }
        let place = |column: &Option<Column>| {
            let place = column.as_ref().map(|column| header.place_of(column)).transpose();
            place.map_err(|error| Error::reading(error.on_line(record.line)))
        };
        let term = place(&self.options.term_column)?.unwrap_or(0);
        let label = place(&self.options.label_column)?.or((term != 1).then_some(1));
        (self.places, self.first_width) = (Some((term, label)), cells.len());
        if self.has_header() {
            self.widest_row = cells.len();
            return Ok(());
        }
        if let Some(doubt) = header_doubt(cells).filter(|_| !self.layout_was_given()) {
            self.summary.doubt(doubt, record.line);
        }
        self.take_row(record, cells)
    }

    /// Counts a row that is at fault by itself, if such are to be skipped. Otherwise it is an error.
    pub fn skip(&mut self, error: Error) -> Result<(), Error> {
        use InputKind::{BadQuotes, Nul, WrongEncoding};
        let is_local = matches!(
            error.kind(),
            ErrorKind::BadTerm
                | ErrorKind::NoTermColumn
                | ErrorKind::Input(BadQuotes | Nul | WrongEncoding)
        );
        // Otherwise the first term would be skipped in the header's place.
        let is_header = self.places.is_none()
            && self.options.header
            && self.options.headings().next().is_none();
        if !(self.options.skip_bad_lines && is_local) || is_header {
            return Err(error);
        }
        self.summary.doubt_saying(WarningKind::BadLines, error.line().unwrap_or(0), error.cause());
        Ok(())
    }

    fn has_header(&self) -> bool {
        self.options.header || self.options.headings().next().is_some()
    }

    fn layout_was_given(&self) -> bool {
        self.options.header
            || self.options.term_column.is_some()
            || self.options.label_column.is_some()
    }

    fn no_header(&self) -> Error {
        let names: Vec<_> = self.options.headings().map(|name| format!("{name:?}")).collect();
        let message = format!(
            "no header has {}; the columns are: {}",
            names.join(" and "),
            self.search.columns()
        );
        Error::of_input(InputKind::NoSuchColumn, message)
    }

    pub fn finish(mut self) -> Result<ListSummary, Error> {
        match (self.places, &self.options.label_column) {
            (None, _) if self.search.rows > 0 => return Err(self.no_header()),
            (Some(_), &Some(Column::Number(number))) if number > self.widest_row => {
                return Err(Cause::NoLabelColumn(number).into());
            }
            _ => {}
        }
        self.doubts.finish(&mut self.summary);
        if self.summary.rows == 0 && self.purpose == Purpose::Terms {
            self.summary.doubt(WarningKind::Empty, 0);
        }
        Ok(self.summary)
    }
}

#[inline]
pub fn is_blank_row(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().all(|cell| cell.as_ref().chars().all(is_blank))
}

fn header_doubt(cells: &[impl AsRef<str>]) -> Option<WarningKind> {
    let is_one_of = |headings: &[&str], cell: &str| {
        let cell = tidy(cell).to_lowercase();
        headings.contains(&cell.strip_suffix('s').unwrap_or(&cell)) || headings.contains(&&*cell)
    };
    let first = cells[0].as_ref();
    let second = cells.get(1).map_or("", AsRef::as_ref);
    if is_one_of(&TERM_HEADINGS, first) || is_one_of(&LABEL_HEADINGS, second) {
        return Some(WarningKind::Header);
    }
    let (heading, _) = first.split_once([',', ';'])?;
    (cells.len() == 1 && is_one_of(&TERM_HEADINGS, heading)).then_some(WarningKind::CsvHeader)
}
