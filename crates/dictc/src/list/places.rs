//! Which cells of a row are terms, labels and attributes.

use dictio::Column;
use dictio::csv::Header;
use dictio::white_space::tidy;

use super::headings::Heading;
use super::people::People;
use super::template::Piece;
use super::{ListOptions, Separator};
use crate::error::{Cause, Error};

/// Each number is a cell's place in its row, from 0.
#[derive(Default)]
pub struct Places {
    pub terms: Vec<usize>,
    pub templates: Vec<Vec<Piece<usize>>>,
    /// In place of those two.
    pub people: Option<People>,
    pub labels: Vec<usize>,
    pub attributes: Vec<(String, usize)>,
    /// A row counts if each of these cells has one of its values, which are in lower case.
    pub conditions: Vec<(usize, Vec<String>)>,
    pub splits: Vec<(usize, Separator)>,
    /// The terms that are headed as aliases.
    pub aliases: Vec<(String, usize)>,
    /// The term and the label, where a row gives nothing else.
    pub pair: Option<(usize, Option<usize>)>,
}

impl Places {
    /// Just those that `options` name. `header` has each heading among them.
    pub fn named(options: &ListOptions, header: Option<&Header>) -> Result<Self, Error> {
        let none = Header::of_names(std::iter::empty::<&str>());
        let header = header.unwrap_or(&none);
        let place = |column: &Column| header.place_of(column).map_err(Error::reading);
        let mut places = Self {
            terms: options.term_columns.iter().map(place).collect::<Result<_, _>>()?,
            labels: options.label_columns.iter().map(place).collect::<Result<_, _>>()?,
            ..Self::default()
        };
        for template in &options.term_templates {
            places.templates.push(template.placed(place)?);
        }
        for column in &options.attribute_columns {
            let place = place(column)?;
            let name = match (column, header.headings().get(place)) {
                (Column::Number(_), Some(heading)) if !heading.is_empty() => heading.clone(),
                _ => tidy(&column.to_string()).into(),
            };
            places.attributes.push((name, place));
        }
        for (column, value) in &options.conditions {
            let place = place(column)?;
            let value = tidy(value).to_lowercase();
            match places.conditions.iter_mut().find(|(known, _)| *known == place) {
                Some((_, values)) => values.push(value),
                None => places.conditions.push((place, vec![value])),
            }
        }
        for (column, separator) in &options.column_splits {
            places.splits.push((place(column)?, separator.clone()));
        }
        Ok(places)
    }

    /// For a format whose rows are a term and its labels, under these two headings.
    pub fn of_pairs(options: &ListOptions, headings: [&str; 2]) -> Result<Self, Error> {
        let header = Header::of_names(headings.into_iter());
        check_names(options, &header)?;
        let mut places = Self::named(options, Some(&header))?;
        places.terms.extend((!options.names_terms()).then_some(0));
        places.labels.extend((places.labels.is_empty() && !places.has(1)).then_some(1));
        places.finished(options, &[])
    }

    /// Once its terms and labels are known.
    pub fn finished(mut self, options: &ListOptions, headings: &[String]) -> Result<Self, Error> {
        for ((column, _), (place, _)) in options.column_splits.iter().zip(&self.splits) {
            if !self.terms.contains(place) && !self.labels.contains(place) {
                return Err(Cause::NothingToSplit(column.to_string()).into());
            }
        }
        if let Some(separator) = &options.split {
            let unsplit =
                Vec::from_iter(self.terms.iter().filter(|&&place| self.split_of(place).is_none()));
            self.splits.extend(unsplit.into_iter().map(|&place| (place, separator.clone())));
        }
        for &place in self.terms.iter().filter(|_| !options.is_literal()) {
            let heading =
                headings.get(place).filter(|it| Heading::of(it) == Some(Heading::Aliases));
            self.aliases.extend(heading.map(|heading| (heading.clone(), place)));
        }
        let is_simple = self.templates.is_empty()
            && self.attributes.is_empty()
            && self.conditions.is_empty()
            && self.splits.is_empty()
            && self.aliases.is_empty();
        if let (&[term], [] | [_], true) = (&self.terms[..], &self.labels[..], is_simple) {
            self.pair = Some((term, self.labels.first().copied()));
        }
        Ok(self)
    }

    pub fn split_of(&self, place: usize) -> Option<&Separator> {
        self.splits.iter().find(|(split, _)| *split == place).map(|(_, separator)| separator)
    }

    /// Those that terms are made of.
    pub fn of_terms(&self) -> impl Iterator<Item = usize> {
        let in_templates = self.templates.iter().flatten().filter_map(Piece::cell);
        self.terms
            .iter()
            .chain(in_templates)
            .copied()
            .chain(self.people.iter().flat_map(People::places))
    }

    /// Whether a cell has a use that would keep it from being the label by default.
    pub fn has(&self, place: usize) -> bool {
        self.labels.contains(&place)
            || self.of_terms().any(|own| own == place)
            || self.attributes.iter().any(|(_, own)| *own == place)
    }

    /// Whether a cell is looked at.
    pub fn reads(&self, place: usize) -> bool {
        self.has(place)
            || self.conditions.iter().any(|(own, _)| *own == place)
            || self.people.as_ref().is_some_and(|people| people.id == Some(place))
    }

    /// For a summary, as in `a table with terms in "Term" and labels in "Kind"`.
    pub fn described(&self, headings: &[String]) -> String {
        let listed = |places: &mut dyn Iterator<Item = usize>| {
            let name =
                |place: usize| match headings.get(place).filter(|heading| !heading.is_empty()) {
                    Some(heading) => format!("\"{heading:.40}\""),
                    None => format!("column {}", place + 1),
                };
            Vec::from_iter(places.map(name)).join(", ")
        };
        let id =
            self.people.as_ref().and_then(|people| people.id).filter(|_| self.labels.is_empty());
        let labels = match listed(&mut self.labels.iter().copied().chain(id)) {
            labels if !labels.is_empty() => format!("labels in {labels}"),
            _ if self.people.is_some() => "full names as labels".into(),
            _ => "no labels".into(),
        };
        let table = if self.people.is_some() { "a table of people" } else { "a table" };
        format!("{table}, with terms in {} and {labels}", listed(&mut self.of_terms()))
    }
}

/// Fails if a column was given that `header` does not have.
pub fn check_names(options: &ListOptions, header: &Header) -> Result<(), Error> {
    if let Some(name) = options.headings().find(|name| !header.has(name)) {
        let message = format!("there is no column {name:?}; the columns are: {}", header.columns());
        return Err(Error::of_input(dictio::ErrorKind::NoSuchColumn, message));
    }
    check_numbers(options, header.headings().len())
}

/// Fails if a column was given by a number that no row has.
pub fn check_numbers(options: &ListOptions, widest_row: usize) -> Result<(), Error> {
    let missing = |column: &Column| match *column {
        Column::Number(number) if number > widest_row => Some(number),
        _ => None,
    };
    let cause = (options.term_columns.iter().find_map(missing).map(Cause::NoTermColumns))
        .or_else(|| options.label_columns.iter().find_map(missing).map(Cause::NoLabelColumn))
        .or_else(|| {
            options.attribute_columns.iter().find_map(missing).map(Cause::NoAttributeColumn)
        })
        .or_else(|| options.columns().find_map(missing).map(Cause::NoColumn));
    cause.map_or(Ok(()), |cause| Err(cause.into()))
}
