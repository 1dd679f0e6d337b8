//! Which cells of a row are terms, labels and attributes.

use dictio::Column;
use dictio::csv::Header;
use dictio::white_space::tidy;

use super::ListOptions;
use crate::error::{Cause, Error};

/// Each is a cell's place in its row, from 0.
#[derive(Clone)]
pub struct Places {
    /// Never empty.
    pub terms: Vec<usize>,
    pub labels: Vec<usize>,
    pub attributes: Vec<(String, usize)>,
}

impl Places {
    pub fn new(term: usize, labels: impl IntoIterator<Item = usize>) -> Self {
        Self { terms: vec![term], labels: Vec::from_iter(labels), attributes: Vec::new() }
    }

    /// `header` has every heading that `options` names. Without `is_named`, it is only a first row.
    pub fn chosen(options: &ListOptions, header: &Header, is_named: bool) -> Result<Self, Error> {
        let place = |column| header.place_of(column).map_err(Error::reading);
        let attribute = |column| {
            let place = place(column)?;
            let heading =
                header.headings().get(place).filter(|heading| is_named && !heading.is_empty());
            let name = match (column, heading) {
                (Column::Number(_), Some(heading)) => heading.clone(),
                _ => tidy(&column.to_string()).into(),
            };
            Ok((name, place))
        };
        let mut places = Self {
            terms: options.term_columns.iter().map(place).collect::<Result<_, _>>()?,
            labels: options.label_columns.iter().map(place).collect::<Result<_, _>>()?,
            attributes: options
                .attribute_columns
                .iter()
                .map(attribute)
                .collect::<Result<_, Error>>()?,
        };
        places.terms.extend(places.terms.is_empty().then_some(0));
        places.labels.extend((places.labels.is_empty() && !places.has(1)).then_some(1));
        Ok(places)
    }

    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.terms
            .iter()
            .chain(&self.labels)
            .chain(self.attributes.iter().map(|(_, place)| place))
            .copied()
    }

    pub fn has(&self, place: usize) -> bool {
        self.all().any(|own| own == place)
    }

    /// The same for rows that have only the cells in `kept`. Any other is left out.
    pub fn among(&self, kept: &[usize]) -> Self {
        let moved = |place: &usize| kept.iter().position(|kept| kept == place);
        Self {
            terms: self.terms.iter().filter_map(moved).collect(),
            labels: self.labels.iter().filter_map(moved).collect(),
            attributes: self
                .attributes
                .iter()
                .filter_map(|(name, place)| Some((name.clone(), moved(place)?)))
                .collect(),
        }
    }
}

/// Those of the columns that are given by number.
pub fn numbers<'c>(columns: impl IntoIterator<Item = &'c Column>) -> impl Iterator<Item = usize> {
    columns.into_iter().filter_map(|column| match *column {
        Column::Number(number) => Some(number),
        _ => None,
    })
}

/// Fails if a column was given by a number that no row has.
pub fn check_numbers(options: &ListOptions, widest_row: usize) -> Result<(), Error> {
    let missing = |columns: &[Column]| numbers(columns).find(|&number| number > widest_row);
    let cause = (missing(&options.term_columns).map(Cause::NoTermColumns))
        .or_else(|| missing(&options.label_columns).map(Cause::NoLabelColumn))
        .or_else(|| missing(&options.attribute_columns).map(Cause::NoAttributeColumn));
    cause.map_or(Ok(()), |cause| Err(cause.into()))
}
