//! Where the rows of every kind of list go: into the builder, and into the summary.

use std::borrow::Cow;
use std::path::Path;
use std::rc::Rc;

use dictcore::{Boundary, Traits};
use dictio::Cell;
use dictio::ErrorKind as InputKind;
use dictio::white_space::{is_blank, tidy};

use super::doubts::Doubts;
use super::people::{Forms, People, Style};
use super::places::Places;
use super::row::{shown, values};
use super::template::Piece;
use super::{Argument, ListOptions, ListSummary, Remedy, WarningKind, list_stem};
use crate::Builder;
use crate::error::{Cause, Error, ErrorKind};

/// Stands in a [`Cell::Other`] for a formula that has no result.
pub const FORMULA: &str = "=…";

/// What a list's rows are added as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Terms,
    Exceptions,
    CommonWords,
    /// They are only looked at, to see how they would be read.
    Trial,
}

pub struct Intake<'a> {
    builder: &'a mut Builder,
    pub purpose: Purpose,
    pub name: &'a Path,
    /// Those that were given, and those that the list's layout stands for.
    pub options: Rc<ListOptions>,
    name_label: Option<Rc<str>>,
    doubts: Doubts,
    pub summary: ListSummary,
    /// Those of the row in hand, where the list is a dump.
    pub traits: Traits,
    /// Whether the list is a dump or a token map, which has no layout and may have only exceptions.
    pub is_dump: bool,
    /// Whether the list's format takes its terms for regular expressions.
    pub has_patterns: bool,
}

impl<'a> Intake<'a> {
    pub fn new(
        builder: &'a mut Builder,
        purpose: Purpose,
        name: &'a Path,
        options: &ListOptions,
    ) -> Self {
        let stem = || list_stem(name).file_name().unwrap_or_default().to_string_lossy().into();
        Self {
            builder,
            purpose,
            name,
            options: Rc::new(options.clone()),
            name_label: options.label_from_name.then(stem),
            doubts: Doubts::default(),
            summary: ListSummary::new(name),
            traits: Traits::NONE,
            is_dump: false,
            has_patterns: false,
        }
    }

    /// Says that another file is part of the list.
    pub fn add_source(&mut self, path: &Path) {
        self.builder.add_source(path);
    }

    /// Says whether the rows that follow have said if they need their capitals.
    pub fn set_judged(&mut self, are_judged: bool) {
        self.builder.entries.are_judged = are_judged;
    }

    pub fn change_options(&mut self) -> &mut ListOptions {
        Rc::make_mut(&mut self.options)
    }

    /// Says that the terms are hosts.
    pub fn take_domain_boundary(&mut self) {
        if self.purpose == Purpose::Terms {
            self.builder.take_boundary(Boundary::Domain);
        }
    }

    /// Says that the terms are found inside words too.
    pub fn take_no_boundary(&mut self) {
        if self.purpose == Purpose::Terms {
            self.builder.take_boundary(Boundary::None);
        }
    }

    /// Says that stars are wildcards, however few there are.
    pub fn take_wildcards(&mut self) {
        if self.purpose == Purpose::Terms {
            self.builder.take_wildcards();
        }
    }

    #[inline]
    pub fn take(&mut self, line: u64, cells: &[Cell<'_>], places: &Places) -> Result<(), Error> {
        let text = |place: usize| match cells.get(place) {
            Some(Cell::One(text)) => Some(&**text),
            _ => None,
        };
        let pair = places.pair.and_then(|(term, label)| {
            text(term).zip(label.filter(|&label| label < cells.len()).map_or(Some(""), text))
        });
        let is_simple = matches!(self.purpose, Purpose::Terms | Purpose::Trial)
            && self.name_label.is_none()
            && self.traits == Traits::NONE;
        match pair {
            Some((term, label)) if is_simple && !term.chars().all(is_blank) => {
                self.check(term).map_err(|cause| cause.on_line(line))?;
                if self.purpose == Purpose::Trial {
                    self.doubts.count(term, line);
                } else {
                    self.builder.add_labelled(term, label).map_err(|error| error.on_line(line))?;
                    self.doubts.note(self.builder, term, line, &mut self.summary);
                }
                self.summary.count_row(term, label);
                Ok(())
            }
            _ => self.take_any(line, cells, places).map_err(|error| error.on_line(line)),
        }
    }

    #[inline]
    fn check(&self, term: &str) -> Result<(), Cause> {
        let ends_code = |rest: &str| {
            rest.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';').starts_with('m')
        };
        if self.has_patterns && term.contains(['\\', '(', '[', '{', '|', '?', '*', '+', '^', '$']) {
            return Err(Cause::BadRow(
                "the term is a regular expression, and would be taken as it is",
            ));
        }
        let has_colours =
            term.as_bytes().contains(&0x1B) && term.split("\x1B[").skip(1).any(ends_code);
        match has_colours && !self.is_literal() {
            true => Err(Cause::BadRow("the term holds a terminal's colour codes")),
            false => Ok(()),
        }
    }

    fn is_literal(&self) -> bool {
        self.is_dump || self.options.is_literal()
    }

    fn take_any(&mut self, line: u64, cells: &[Cell<'_>], places: &Places) -> Result<(), Error> {
        let is_formula = |cell: &Cell<'_>| matches!(cell, Cell::Other(text) if text == FORMULA);
        if (0..cells.len()).any(|place| is_formula(&cells[place]) && places.reads(place)) {
            return Err(Cause::NoResult.into());
        }
        let has_one_of = |(place, wanted): &(usize, Vec<String>)| {
            let mut values = cells.get(*place).map(values).unwrap_or_default();
            values.extend(values.is_empty().then_some(""));
            values.iter().any(|value| wanted.contains(&tidy(value).to_lowercase()))
        };
        if !places.conditions.iter().all(has_one_of) {
            self.summary.rows_left_out += 1;
            return Ok(());
        }
        let mut labels = Vec::new();
        for &place in &places.labels {
            match cells.get(place) {
                Some(Cell::Other(text)) if !matches!(&**text, "true" | "false") => {
                    if !self.options.label_columns.is_empty() {
                        return Err(
                            Cause::BadRow("the label is neither a string nor a number").into()
                        );
                    }
                }
                cell => labels.extend(split_values(cell, place, places)),
            }
        }
        if let Some(people) = &places.people {
            return self.take_people(line, cells, places, people, labels);
        }
        let terms = terms_of(line, cells, places)?;
        let terms = Vec::from_iter(terms.iter().map(|term| &**term));
        if terms.is_empty()
            && places.templates.is_empty()
            && places.terms.iter().all(|&place| place >= cells.len())
        {
            return Err(Cause::NoTermColumn(places.terms[0] + 1).into());
        }
        self.add(line, &terms, &vec![self.traits; terms.len()], labels, cells, places)
    }

    fn take_people(
        &mut self,
        line: u64,
        cells: &[Cell<'_>],
        places: &Places,
        people: &People,
        labels: Vec<&str>,
    ) -> Result<(), Error> {
        let style = Style {
            // An exception has no rule for capitals.
            has_short_forms: !self.options.full_names_only && self.purpose == Purpose::Terms,
            mends_case: !self.builder.settings.is_case_sensitive(),
        };
        Forms::of_row(people, cells, style).iter().try_for_each(|forms| {
            let labels = if labels.is_empty() { vec![&*forms.label] } else { labels.clone() };
            let terms = Vec::from_iter(forms.terms.iter().map(String::as_str));
            self.add(line, &terms, &forms.traits, labels, cells, places)
        })
    }

    fn add(
        &mut self,
        line: u64,
        terms: &[&str],
        traits: &[Traits],
        labels: Vec<&str>,
        cells: &[Cell<'_>],
        places: &Places,
    ) -> Result<(), Error> {
        let Some(first) = terms.first() else {
            if places.templates.is_empty() && places.people.is_none() {
                self.summary.warn(WarningKind::NoTerm, line);
            }
            return Ok(());
        };
        terms.iter().try_for_each(|term| self.check(term))?;
        let name_label = self.name_label.clone();
        let labels = Vec::from_iter(labels.into_iter().chain(name_label.as_deref()));
        match self.purpose {
            Purpose::Trial => terms.iter().for_each(|term| self.doubts.count(term, line)),
            Purpose::Exceptions => {
                terms.iter().try_for_each(|term| self.add_exception(line, term))?
            }
            Purpose::CommonWords => {
                terms.iter().for_each(|term| self.builder.add_common_word(term));
                self.doubts.terms += terms.len() as u64;
            }
            Purpose::Terms => {
                let texts = Vec::from_iter(
                    places.attributes.iter().map(|(_, place)| cells.get(*place).map(Cell::text)),
                );
                let named = places.attributes.iter().zip(&texts);
                let attributes = Vec::from_iter(
                    named.map(|((name, _), text)| (&**name, text.as_deref().unwrap_or(""))),
                );
                let note = |builder: &Builder, term: &str| {
                    self.doubts.note(builder, term, line, &mut self.summary)
                };
                self.builder.add_row_noting(terms, traits, &labels, &attributes, note)?;
            }
        }
        self.summary.count_row(first, labels.first().unwrap_or(&""));
        Ok(())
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
        if self.purpose != Purpose::Terms || tidy(term).is_empty() {
            return Ok(());
        }
        let mut terms = Vec::new();
        match &self.options.split {
            Some(separator) => separator.split(term, |term| terms.push(term)),
            None => terms.push(term),
        }
        let traits = vec![self.traits; terms.len()];
        self.builder
            .add_row_noting(&terms, &traits, &[], attributes, |_, _| {})
            .map_err(|error| error.on_line(line))
    }

    /// Counts a row that is at fault by itself, if such are to be skipped. Otherwise it is an error.
    pub fn skip(&mut self, error: Error) -> Result<(), Error> {
        use InputKind::{BadQuotes, InvalidBytes, NotJson, Nul, WrongEncoding};
        let is_local = matches!(
            error.kind(),
            ErrorKind::BadTerm
                | ErrorKind::BadRow
                | ErrorKind::NoTermColumn
                | ErrorKind::Input(BadQuotes | InvalidBytes | NotJson | Nul | WrongEncoding)
        );
        if !(self.options.skip_bad_lines && is_local) {
            return Err(error);
        }
        self.summary.warn_saying(WarningKind::BadLines, error.line().unwrap_or(0), error.cause());
        Ok(())
    }

    /// Once all the rows are read.
    pub fn finish(mut self) -> Result<ListSummary, Error> {
        if self.purpose == Purpose::CommonWords {
            let is_empty = self.doubts.terms == 0;
            return if is_empty {
                Err(Cause::NoTerms("the list has no words").into())
            } else {
                Ok(self.summary)
            };
        }
        if self.purpose == Purpose::Terms {
            self.builder.judges_boundary = true;
            self.doubts.check_indicators(self.builder, &mut self.summary);
            self.doubts.check_capitals(&mut self.summary);
        }
        if self.purpose == Purpose::Exceptions || self.is_literal() {
            return Ok(self.summary);
        }
        if self.doubts.are_wildcards(self.builder)? && self.builder.take_wildcards() {
            self.summary.say("with stars as wildcards");
            self.doubts.check_stars()?;
        }
        match (self.doubts.terms, self.summary.rows_left_out) {
            (0, 0) => Err(Cause::NoTerms("the list has no terms").into()),
            (0, _) => {
                let advice = Remedy::new("check {}", [Argument::named("where")]);
                Err(Error::from(Cause::NoTerms(
                    "no row with a term has the values that were asked for",
                ))
                .with_advice(advice))
            }
            _ => Ok(self.summary),
        }
    }
}

/// Those that are not blank.
fn split_values<'c>(cell: Option<&'c Cell<'_>>, place: usize, places: &Places) -> Vec<&'c str> {
    let mut parts = cell.map(values).unwrap_or_default();
    if let Some(separator) = places.split_of(place) {
        std::mem::take(&mut parts)
            .into_iter()
            .for_each(|value| separator.split(value, |part| parts.push(part)));
    }
    parts.retain(|part| !part.chars().all(is_blank));
    parts
}

fn terms_of<'c>(
    line: u64,
    cells: &'c [Cell<'_>],
    places: &Places,
) -> Result<Vec<Cow<'c, str>>, Error> {
    if places.of_terms().any(|place| matches!(cells.get(place), Some(Cell::Other(_)))) {
        return Err(Cause::BadRow("the term is neither a string nor a number").into());
    }
    for (column, place) in places.aliases.iter().filter(|_| places.splits.is_empty()) {
        let Some(Cell::One(aliases)) = cells.get(*place) else { continue };
        if let Some(separator) = ['|', ';', ','].into_iter().find(|&c| aliases.contains(c)) {
            let split =
                |separator: &str| vec![Argument::text("split", format!("{column}={separator}"))];
            let advice = Remedy::choices([
                ("it does", split(&separator.to_string())),
                ("it is part of one", split("tab")),
            ]);
            let doubt = format!("{separator:?} may come between several aliases");
            return Err(Error::doubtful(doubt, advice, [shown(line, cells)]));
        }
    }
    // R and databases write these for a row that has no aliases.
    let is_null = |cell: &&Cell<'_>| matches!(cell, Cell::One(text) if matches!(text.trim(), "NA" | "N/A" | "NULL" | r"\N" | "-"));
    let split = |&place: &usize| {
        let are_aliases = places.aliases.iter().any(|(_, own)| *own == place);
        split_values(cells.get(place).filter(|cell| !(are_aliases && is_null(cell))), place, places)
    };
    let mut terms = Vec::from_iter(places.terms.iter().flat_map(split).map(Cow::from));
    for template in &places.templates {
        let text = |piece: &Piece<usize>| match piece {
            Piece::Text(text) => Ok(Some(text.clone())),
            Piece::Cell(place) => match cells.get(*place).map(values).unwrap_or_default()[..] {
                [] => Ok(None),
                [value] => Ok(Some(tidy(value).into_owned()).filter(|value| !value.is_empty())),
                _ => Err(Cause::BadRow("a cell that is part of a term holds several values")),
            },
        };
        terms.extend(
            template.iter().map(text).collect::<Result<Option<String>, _>>()?.map(Cow::from),
        );
    }
    Ok(terms)
}
