//! Finds the header: the first row that holds every heading that was asked for.

use super::titles::{Above, Titles, filled};
use crate::column::compared_name;
use crate::white_space::tidy;
use crate::{Column, Error, ErrorKind};

/// A name that none of this many rows holds is taken for a typo.
pub const MOST_LEADING_ROWS: usize = 1000;

/// Takes rows until one holds some names.
pub struct HeaderSearch<'a> {
    names: Vec<&'a str>,
    titles: Titles,
    /// The rows before the header that were not blank, and the widest of them.
    pub rows: usize,
    widest: Vec<String>,
}

/// The row that names the columns.
pub struct Header {
    headings: Vec<String>,
    /// What the rows before it seem to be.
    pub above: Above,
}

impl<'a> HeaderSearch<'a> {
    /// Without names, the first row that is not blank will do.
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            names: Vec::from_iter(names),
            titles: Titles::default(),
            rows: 0,
            widest: Vec::new(),
        }
    }

    /// Takes each row in turn, blank ones too, until one is the header. `raw` has its line end.
    pub fn take(&mut self, raw: &[u8], cells: &[impl AsRef<str>]) -> Option<Header> {
        if filled(cells) > 0 {
            let headings: Vec<String> =
                cells.iter().map(|cell| tidy(cell.as_ref()).into()).collect();
            if self.names.iter().all(|name| !places_named(name, &headings).is_empty()) {
                return Some(Header { headings, above: self.titles.judge(cells) });
            }
            self.rows += 1;
            if headings.len() > self.widest.len() {
                self.widest = to_show(headings.iter());
            }
        }
        self.titles.add(raw, cells);
        None
    }

    pub(super) fn width(&self) -> usize {
        self.widest.len()
    }

    /// The cells of the widest row before the header, for a message.
    pub fn columns(&self) -> String {
        numbered(&self.widest)
    }
}

impl Header {
    /// That of a format in which columns always have names.
    pub fn of_names(names: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let headings = names.map(|name| tidy(name.as_ref()).into()).collect();
        Self { headings, above: Above::Titles }
    }

    /// Whether a heading is `name`, in any case.
    pub fn has(&self, name: &str) -> bool {
        !places_named(name, &self.headings).is_empty()
    }

    /// The headings, for a message.
    pub fn columns(&self) -> String {
        numbered(&to_show(self.headings.iter()))
    }

    /// Without their outer white space.
    pub fn headings(&self) -> &[String] {
        &self.headings
    }

    /// Where a column is, from 0. A name must be one of those that were searched for.
    pub fn place_of(&self, column: &Column) -> Result<usize, Error> {
        let name = match column {
            Column::Number(number) => return Ok(number.saturating_sub(1)),
            Column::Name(name) => name,
        };
        match places_named(name, &self.headings)[..] {
            [place] => Ok(place),
            _ => Err(Error::new(
                ErrorKind::RepeatedHeading,
                format!("the header has {name:?} twice"),
            )),
        }
    }
}

/// As much of a row as a message shows.
pub(super) fn to_show(cells: impl Iterator<Item = impl AsRef<str>>) -> Vec<String> {
    cells.take(40).map(|cell| tidy(&format!("{:.40}", cell.as_ref().trim_start())).into()).collect()
}

pub(super) fn numbered(cells: &[String]) -> String {
    Vec::from_iter((1..).zip(cells).map(|(number, name)| format!("{number} \"{name}\""))).join(", ")
}

/// The headings spelled exactly so, or failing that, those which compare equal.
pub fn places_named(name: &str, headings: &[String]) -> Vec<usize> {
    let places = |same: &dyn Fn(&str) -> bool| -> Vec<_> {
        (0..headings.len()).filter(|&place| same(&headings[place])).collect()
    };
    let name = tidy(name);
    let exact = places(&|heading| heading == name);
    if !exact.is_empty() {
        return exact;
    }
    let name = compared_name(&name);
    places(&|heading| compared_name(heading) == name)
}

/// How a message starts that says that none of these records has something.
pub(crate) fn none_of(records: usize) -> &'static str {
    if records >= MOST_LEADING_ROWS {
        "none of the first 1,000 records has"
    } else {
        "no record has"
    }
}
