//! Picks the term and the label out of each row, past any titles and header.

use std::path::Path;

use dictcore::internal::text::Rules;

use super::summary::Doubt;
use super::{Column, ListOptions, ListSummary};
use crate::error::Cause;
use crate::tidy::{is_blank, tidy};
use crate::{Builder, Error};

const TERM_HEADINGS: [&str; 10] =
    ["term", "word", "phrase", "keyword", "name", "text", "pattern", "entity", "entry", "id"];
const LABEL_HEADINGS: [&str; 5] = ["label", "category", "type", "tag", "class"];
/// A header further down than this is more likely a term that happens to equal the name.
const MOST_TITLE_ROWS: usize = 1000;

pub struct Columns<'a> {
    builder: &'a mut Builder,
    options: &'a ListOptions,
    pub summary: ListSummary,
    /// The term's place in a row and the label's, once the header has shown them.
    places: Option<(usize, Option<usize>)>,
    title_rows: usize,
    first_title: String,
    /// The most cells that a title fills.
    fullest_title: usize,
    widest_row: usize,
    header_width: Option<usize>,
}

impl<'a> Columns<'a> {
    pub fn new(
        builder: &'a mut Builder,
        name: &Path,
        options: &'a ListOptions,
    ) -> Result<Self, Error> {
        if [&options.term_column, &options.label_column].contains(&&Some(Column::Number(0))) {
            return Err(Cause::ColumnZero.into());
        }
        let summary = ListSummary::new(name);
        let first_title = String::new();
        Ok(Self {
            builder,
            options,
            summary,
            places: None,
            title_rows: 0,
            first_title,
            fullest_title: 0,
            widest_row: 0,
            header_width: None,
        })
    }

    #[inline]
    pub fn take_row(&mut self, line: u64, cells: &[impl AsRef<str>]) -> Result<(), Error> {
        if is_blank_row(cells) {
            return Ok(());
        }
        let Some((term_place, label_place)) = self.places else {
            return self.take_leading_row(line, cells);
        };
        let cell = |place: usize| cells.get(place).map(AsRef::as_ref);
        let term =
            cell(term_place).ok_or_else(|| Cause::NoTermColumn(term_place + 1).on_line(line))?;
        let label = label_place.and_then(cell).unwrap_or_default();
        self.widest_row = self.widest_row.max(cells.len());
        if cells.len() > 2 && !self.layout_was_given() && !is_blank_row(&cells[2..]) {
            self.summary.doubt(Doubt::ThirdColumn, line);
        }
        let is_read = |place: usize| place == term_place || Some(place) == label_place;
        let past_header = self.header_width.unwrap_or(cells.len())..cells.len();
        if past_header.into_iter().any(|at| !is_read(at) && !is_blank_row(&cells[at..=at])) {
            self.summary.doubt(Doubt::PastHeader, line);
        }
        if term.chars().all(is_blank) {
            self.summary.doubt(Doubt::NoTerm, line);
            return Ok(());
        }
        if term.starts_with(is_invisible) || term.ends_with(is_invisible) {
            self.summary.doubt(Doubt::Invisible, line);
        }
        self.builder.add_labelled(term, label).map_err(|error| error.on_line(line))?;
        self.summary.rows += 1;
        self.summary.first_row.get_or_insert_with(|| (tidy(term).into(), tidy(label).into()));
        Ok(())
    }

    /// A title, the header, or the first term.
    #[cold]
    fn take_leading_row(&mut self, line: u64, cells: &[impl AsRef<str>]) -> Result<(), Error> {
        let filled = cells.iter().filter(|cell| !cell.as_ref().chars().all(is_blank)).count();
        if !is_header(cells, self.options) {
            // `Places, 2026` is a title, whatever the delimiter.
            if !cells.iter().any(|cell| cell.as_ref().starts_with(' ')) {
                self.fullest_title = self.fullest_title.max(filled);
            }
            if self.title_rows == 0 {
                let shown =
                    cells.iter().take(20).map(|cell| format!("{:.60?}", tidy(cell.as_ref())));
                self.first_title = shown.collect::<Vec<_>>().join(", ");
            }
            self.title_rows += 1;
            return if self.title_rows > MOST_TITLE_ROWS { Err(self.no_header()) } else { Ok(()) };
        }
        if self.fullest_title >= filled.max(2) {
            self.summary.doubt(Doubt::FullTitle, line);
        }
        let place = |column: &Option<Column>| {
            let place = column.as_ref().map(|column| place_of(column, cells));
            place.transpose().map_err(|cause| cause.on_line(line))
        };
        let term = place(&self.options.term_column)?.unwrap_or(0);
        let label = place(&self.options.label_column)?.or((term != 1).then_some(1));
        self.places = Some((term, label));
        if self.options.header || self.options.headings().next().is_some() {
            (self.widest_row, self.header_width) = (cells.len(), Some(cells.len()));
            return Ok(());
        }
        if let Some(doubt) = header_doubt(cells).filter(|_| !self.layout_was_given()) {
            self.summary.doubt(doubt, line);
        }
        self.take_row(line, cells)
    }

    fn layout_was_given(&self) -> bool {
        self.options.header
            || self.options.term_column.is_some()
            || self.options.label_column.is_some()
    }

    fn no_header(&self) -> Error {
        let names: Vec<_> = self.options.headings().map(|name| format!("{name:?}")).collect();
        Cause::NoHeader { wanted: names.join(" and "), first_row: self.first_title.clone() }.into()
    }

    pub fn finish(mut self) -> Result<ListSummary, Error> {
        match (self.places, &self.options.label_column) {
            (None, _) if self.title_rows > 0 => return Err(self.no_header()),
            (Some(_), &Some(Column::Number(number))) if number > self.widest_row => {
                return Err(Cause::NoLabelColumn(number).into());
            }
            _ => {}
        }
        if self.summary.rows == 0 {
            self.summary.doubt(Doubt::Empty, 0);
        }
        Ok(self.summary)
    }
}

/// The zero-width space and the direction marks, which come along when text is pasted.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}')
}

#[inline]
pub fn is_blank_row(cells: &[impl AsRef<str>]) -> bool {
    cells.iter().all(|cell| cell.as_ref().chars().all(is_blank))
}

/// Whether the row holds every heading that `options` names. Any row does where it names none.
pub fn is_header(cells: &[impl AsRef<str>], options: &ListOptions) -> bool {
    options.headings().all(|name| !places_named(name, cells).is_empty())
}

fn place_of(column: &Column, cells: &[impl AsRef<str>]) -> Result<usize, Cause> {
    match column {
        Column::Number(number) => Ok(number - 1),
        Column::Name(name) => match places_named(name, cells)[..] {
            [place] => Ok(place),
            _ => Err(Cause::RepeatedHeader(name.clone())),
        },
        _ => Err(Cause::ColumnZero),
    }
}

/// The cells spelled exactly so, or failing that, those which compare equal.
fn places_named(name: &str, cells: &[impl AsRef<str>]) -> Vec<usize> {
    let rules = Rules::new(&Default::default());
    let compared = |text: &str| {
        let mut form = Vec::new();
        rules.append_compared(&tidy(text), &mut form);
        form
    };
    let places = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..cells.len()).filter(|&place| same(cells[place].as_ref())).collect()
    };
    let exact = places(&|cell| tidy(cell) == name);
    if exact.is_empty() { places(&|cell| compared(cell) == compared(name)) } else { exact }
}

fn header_doubt(cells: &[impl AsRef<str>]) -> Option<Doubt> {
    let is_one_of = |headings: &[&str], cell: &str| {
        let cell = tidy(cell).to_lowercase();
        headings.contains(&cell.strip_suffix('s').unwrap_or(&cell)) || headings.contains(&&*cell)
    };
    let first = cells[0].as_ref();
    let second = cells.get(1).map_or("", AsRef::as_ref);
    if is_one_of(&TERM_HEADINGS, first) || is_one_of(&LABEL_HEADINGS, second) {
        return Some(Doubt::Header);
    }
    let (heading, _) = first.split_once([',', ';'])?;
    (cells.len() == 1 && is_one_of(&TERM_HEADINGS, heading)).then_some(Doubt::CsvHeader)
}
