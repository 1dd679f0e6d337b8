//! Where the rows of every kind of list go: into the builder, and into the summary.

use std::path::Path;
use std::rc::Rc;

use dictio::Cell;
use dictio::ErrorKind as InputKind;
use dictio::white_space::{is_blank, tidy};

use super::diagnosis::Diagnosis;
use super::doubts::Doubts;
use super::places::Places;
use super::{ListOptions, ListSummary, list_stem};
use crate::error::{Cause, Error, ErrorKind};
use crate::{Builder, Warning, WarningKind};

/// What a list's rows are added as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Terms,
    Exceptions,
}

pub struct Intake<'a> {
    builder: &'a mut Builder,
    pub purpose: Purpose,
    pub name: &'a Path,
    pub options: &'a ListOptions,
    name_label: Option<Rc<str>>,
    doubts: Doubts,
    pub summary: ListSummary,
    /// What is wrong with the options as a whole. The first to be found stands.
    pub diagnosis: Option<Diagnosis>,
}

impl<'a> Intake<'a> {
    pub fn new(
        builder: &'a mut Builder,
        purpose: Purpose,
        name: &'a Path,
        options: &'a ListOptions,
    ) -> Self {
        let stem = || list_stem(name).file_name().unwrap_or_default().to_string_lossy().into();
        Self {
            builder,
            purpose,
            name,
            options,
            name_label: options.label_from_name.then(stem),
            doubts: Doubts::default(),
            summary: ListSummary::new(name),
            diagnosis: None,
        }
    }

    #[inline]
    pub fn take(&mut self, line: u64, cells: &[Cell<'_>], places: &Places) -> Result<(), Error> {
        let text = |place: &usize| match cells.get(*place) {
            Some(Cell::One(text)) => Some(&**text),
            _ => None,
        };
        let is_simple = places.attributes.is_empty()
            && self.options.split.is_none()
            && self.name_label.is_none();
        let pair = match (&places.terms[..], &places.labels[..]) {
            ([term], [label]) if *label < cells.len() => text(term).zip(text(label)),
            ([term], [] | [_]) => text(term).zip(Some("")),
            _ => None,
        };
        match pair {
            Some((term, label))
                if is_simple && self.purpose == Purpose::Terms && !term.chars().all(is_blank) =>
            {
                self.builder.add_labelled(term, label).map_err(|error| error.on_line(line))?;
                self.doubts.note(self.builder, term, line, &mut self.summary);
                self.summary.count_row(term, label);
                Ok(())
            }
            _ => self.take_any(line, cells, places),
        }
    }

    fn take_any(&mut self, line: u64, cells: &[Cell<'_>], places: &Places) -> Result<(), Error> {
        if places.terms.iter().all(|&place| place >= cells.len()) {
            return Err(Cause::NoTermColumn(places.terms[0] + 1).on_line(line));
        }
        let mut terms = Vec::new();
        let mut labels = Vec::new();
        let terms_are_text = values(cells, &places.terms, |cell| self.split(cell, &mut terms));
        terms.retain(|term| !term.chars().all(is_blank));
        if !terms_are_text {
            self.summary.doubt(WarningKind::NoString, line);
        } else if terms.is_empty() {
            self.summary.doubt(WarningKind::NoTerm, line);
        }
        if terms.is_empty() {
            return Ok(());
        }
        if !values(cells, &places.labels, |label| labels.push(label))
            && self.purpose == Purpose::Terms
        {
            self.summary.doubt(WarningKind::LabelNoString, line);
        }
        labels.retain(|label| !label.chars().all(is_blank));
        let name_label = self.name_label.clone();
        labels.extend(name_label.as_deref());
        let texts = Vec::from_iter(
            places.attributes.iter().map(|(_, place)| cells.get(*place).map(Cell::text)),
        );
        let named = places.attributes.iter().zip(&texts);
        let attributes =
            Vec::from_iter(named.map(|((name, _), text)| (&**name, text.as_deref().unwrap_or(""))));
        self.add(line, &terms, &labels, &attributes)?;
        self.summary.count_row(terms[0], labels.first().unwrap_or(&""));
        Ok(())
    }

    fn split<'c>(&self, cell: &'c str, terms: &mut Vec<&'c str>) {
        match &self.options.split {
            Some(separator) => separator.split(cell, |term| terms.push(term)),
            None => terms.push(cell),
        }
    }

    fn add(
        &mut self,
        line: u64,
        terms: &[&str],
        labels: &[&str],
        attributes: &[(&str, &str)],
    ) -> Result<(), Error> {
        if self.purpose == Purpose::Exceptions {
            return terms.iter().try_for_each(|term| self.add_exception(line, term));
        }
        let note = |builder: &Builder, term: &str| {
            self.doubts.note(builder, term, line, &mut self.summary)
        };
        self.builder
            .add_row_noting(terms, labels, attributes, note)
            .map_err(|error| error.on_line(line))
    }

    pub fn add_exception(&mut self, line: u64, exception: &str) -> Result<(), Error> {
        self.builder.add_exception(exception).map_err(|error| error.on_line(line))?;
        self.doubts.note(self.builder, exception, line, &mut self.summary);
        Ok(())
    }

    /// One more row of attributes for a term that was taken already.
    pub fn add_attributes(
        &mut self,
        line: u64,
        term: &str,
        attributes: &[(&str, &str)],
    ) -> Result<(), Error> {
        if self.purpose == Purpose::Exceptions || tidy(term).is_empty() {
            return Ok(());
        }
        let mut terms = Vec::new();
        self.split(term, &mut terms);
        self.builder.add_row(&terms, &[], attributes).map_err(|error| error.on_line(line))
    }

    /// Counts a row that is at fault by itself, if such are to be skipped. Otherwise it is an error.
    pub fn skip(&mut self, error: Error) -> Result<(), Error> {
        use InputKind::{BadQuotes, InvalidBytes, NotJson, Nul, WrongEncoding};
        let is_local = matches!(
            error.kind(),
            ErrorKind::BadTerm
                | ErrorKind::NoTermColumn
                | ErrorKind::Input(BadQuotes | InvalidBytes | NotJson | Nul | WrongEncoding)
        );
        if !(self.options.skip_bad_lines && is_local) {
            return Err(error);
        }
        self.summary.doubt_saying(
            WarningKind::BadLines,
            error.line().unwrap_or(0),
            Some(error.cause()),
        );
        Ok(())
    }

    /// `read` is how reading the rows ended.
    pub fn finish(mut self, read: Result<(), Error>) -> Result<ListSummary, Error> {
        let literal = self.doubts.finish(&mut self.summary);
        let diagnosis = Diagnosis::joined(literal, self.diagnosis);
        if let Err(error) = read {
            let may_help = matches!(
                error.kind(),
                ErrorKind::BadTerm
                    | ErrorKind::UnevenRows
                    | ErrorKind::NoTermColumn
                    | ErrorKind::Input(InputKind::BadQuotes | InputKind::NoSuchColumn)
            );
            let diagnosis =
                diagnosis.filter(|diagnosis| may_help && diagnosis.changes_rows(self.options));
            let warning = diagnosis.map(|diagnosis| diagnosis.warning(self.name, self.options));
            return Err(error.with_advice(warning.and_then(Warning::into_advice)));
        }
        match diagnosis {
            Some(diagnosis) => self.summary.explain(diagnosis.warning(self.name, self.options)),
            None if self.summary.rows() == 0 && self.purpose == Purpose::Terms => {
                self.summary.doubt(WarningKind::Empty, 0);
            }
            None => {}
        }
        Ok(self.summary)
    }
}

/// Gives each value in these places to `take`. Says whether they were all strings or numbers.
fn values<'c>(cells: &'c [Cell<'_>], places: &[usize], mut take: impl FnMut(&'c str)) -> bool {
    let mut are_text = true;
    for cell in places.iter().filter_map(|&place| cells.get(place)) {
        match cell {
            Cell::One(value) => take(value),
            Cell::Several(values) => values.iter().for_each(|value| take(value)),
            Cell::Other(_) => are_text = false,
        }
    }
    are_text
}
