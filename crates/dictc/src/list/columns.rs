//! Says which columns of a table are terms and labels, where the options do not.
//!
//! | the table has | terms | labels |
//! | --- | --- | --- |
//! | the headings of people | see `people` | the id |
//! | one heading of terms | that column | a heading of labels, or the other column of two |
//! | none, and one column or two | the first | the second |
//! | anything else | an error | |

use std::collections::{BTreeSet, HashSet};

use dictio::Column;
use dictio::csv::{Header, places_named};

use super::headings::Heading;
use super::people::People;
use super::places::Places;
use super::row::{Origin, Row, is_number, share, shown};
use super::{Argument, ListOptions, Remedy};
use crate::Error;

/// A few names are numbers too.
const SHARE_OF_IDS: f64 = 0.9;
/// With fewer labels than this, it may be chance that they do not repeat.
const LABELS_FOR_A_SWAP: usize = 10;

pub struct Table<'t> {
    /// With its line, if it has one.
    pub header: Option<(u64, &'t Header)>,
    /// The first below it, if they are at hand.
    pub rows: &'t [Row],
    /// The places of columns that count only if an option names them.
    pub hidden: &'t [usize],
    pub origin: Origin,
    pub options: &'t ListOptions,
}

impl Table<'_> {
    pub fn places(&self) -> Result<Places, Error> {
        let options = self.options;
        let mut places = Places::named(options, self.header.map(|(_, header)| header))?;
        let columns = self.columns();
        let mut has_second_as_labels = options.numbers_terms();
        if !options.names_terms() {
            let counted =
                |place: usize| if columns.contains(&place) { &*self.headings()[place] } else { "" };
            let headings = Vec::from_iter((0..self.headings().len()).map(counted));
            places.people = People::of(&headings, self.rows).filter(|_| !options.is_literal());
            if let Some(people) = &mut places.people {
                people.id = people.id.or(self.has_keys().then_some(0));
                return places.finished(options, self.headings());
            }
            let headed = self.headed(&columns, &places)?;
            has_second_as_labels = headed.is_none() && columns.len() > 2;
            places.terms = vec![headed.map_or_else(|| self.unheaded(&columns), Ok)?];
        }
        if places.labels.is_empty() {
            let is_free = |place: &usize| !places.has(*place);
            let headed = |kind| {
                Vec::from_iter(
                    columns
                        .iter()
                        .copied()
                        .filter(|&place| self.kind(place) == Some(kind))
                        .filter(is_free),
                )
            };
            let by_place = match columns[..] {
                _ if has_second_as_labels || options.is_literal() => vec![1],
                [only] if self.header.is_none() => vec![only + 1],
                [only] if self.has_keys() && places.has(0) => vec![only],
                [first, second] if places.has(first) || places.has(second) => columns.clone(),
                _ => Vec::new(),
            };
            // A correction takes the first label, which must never be a category.
            let choices = [
                headed(Heading::Replacement),
                headed(Heading::Label),
                by_place.into_iter().filter(is_free).collect(),
            ];
            places.labels =
                choices.into_iter().find(|labels| !labels.is_empty()).unwrap_or_default();
        }
        places.finished(options, self.headings())
    }

    fn headings(&self) -> &[String] {
        self.header.map_or(&[], |(_, header)| header.headings())
    }

    /// Whether the first column has the keys that hold the rows in an object. They may be ids, or the terms.
    fn has_keys(&self) -> bool {
        self.hidden.contains(&0) && self.headings()[0] == "key"
    }

    fn kind(&self, place: usize) -> Option<Heading> {
        Heading::of(self.headings().get(place).filter(|_| !self.options.is_literal())?)
    }

    /// The places of those that have a heading, or without a header, anything in them.
    fn columns(&self) -> Vec<usize> {
        let headings = self.headings();
        let mut columns =
            BTreeSet::from_iter((0..headings.len()).filter(|&place| !headings[place].is_empty()));
        if headings.is_empty() {
            columns.extend(self.rows.iter().flat_map(Row::filled));
        }
        columns.into_iter().filter(|place| !self.hidden.contains(place)).collect()
    }

    /// The one column whose heading says that it has the terms.
    fn headed(&self, columns: &[usize], named: &Places) -> Result<Option<usize>, Error> {
        let kinds = Vec::from_iter(
            columns
                .iter()
                .filter(|&&place| !named.has(place))
                .map(|&place| (place, self.kind(place))),
        );
        let best = kinds
            .iter()
            .filter_map(|&(_, kind)| kind)
            .min()
            .filter(|&kind| kind <= Heading::MaybeTerm);
        let Some(best) = best else { return Ok(None) };
        // As in `abbreviation,domain,expansion`.
        let leads = |place, kind| place == columns[0] && kind == Heading::MaybeTerm;
        let rivals = kinds.iter().filter(|&&(place, kind)| {
            kind.is_some_and(|kind| kind == best || kind == Heading::Aliases || leads(place, kind))
        });
        let rivals = Vec::from_iter(rivals.map(|&(place, _)| place));
        let &[place] = &rivals[..] else { return Err(self.with_rivals(&rivals)) };
        // In `drug,maker_name` or `customer,city,email`, the terms may well be in a column of another name.
        let could_be_terms = |kind: Option<Heading>| kind.is_none_or(|kind| kind == Heading::Thing);
        let mut others =
            kinds.iter().filter(|&&(_, kind)| could_be_terms(kind)).map(|&(place, _)| place);
        let is_clear = match best {
            Heading::Term => true,
            Heading::Address | Heading::MaybeTerm if self.has_keys() => false,
            _ if self.origin == Origin::Objects => others.next().is_none(),
            _ if best == Heading::TermOfKind || columns.len() == 2 => {
                others.all(|other| other > place)
            }
            _ => others.next().is_none(),
        };
        Ok(is_clear.then_some(place))
    }

    /// The column of the terms, where no heading tells it.
    fn unheaded(&self, columns: &[usize]) -> Result<usize, Error> {
        let options = self.options;
        let (first, second) = match *columns {
            _ if options.is_literal() => return Ok(0),
            [] => return Ok(0),
            [only] if !self.has_keys() => return Ok(only),
            [first, second]
                if self.kind(first).is_some_and(Heading::is_of_labels)
                    && self.kind(second) != Some(Heading::Id) =>
            {
                return Ok(second);
            }
            [first, second] if self.kind(second).is_some_and(Heading::is_of_labels) => {
                (first, second)
            }
            [first, second, ref others @ ..]
                if self.origin != Origin::Objects
                    && (others.is_empty() || options.names_other_columns()) =>
            {
                (first, second)
            }
            _ => return Err(self.without_heading()),
        };
        let is_plain =
            matches!(self.origin, Origin::Lines | Origin::Separated) && columns.len() == 2;
        // The first row may be a header in words that are not known.
        let rows = &self.rows[usize::from(self.header.is_none() && self.rows.len() > 1)..];
        let numbers = |place| share(rows, |row| is_number(row.cell(place)));
        // `domain,a.example` and `ip,192.0.2.1`.
        let kinds_of_term = |place| {
            share(self.rows, |row| {
                Heading::of(row.cell(place)).is_some_and(|kind| kind <= Heading::Address)
            })
        };
        let pairs = Vec::from_iter(rows.iter().map(|row| [row.cell(first), row.cell(second)]));
        let doubt = match () {
            () if self.kind(second).is_some_and(|kind| kind <= Heading::Aliases)
                && options.label_columns.is_empty() =>
            {
                return Err(self.with_rivals(&[first, second]));
            }
            () if self.kind(first) == Some(Heading::Id) => "the first column is headed as ids",
            () if is_plain => return Ok(first),
            () if numbers(first) >= SHARE_OF_IDS && numbers(second) < 0.5 => {
                "only the first column is numbers, which are likelier ids than terms"
            }
            () if are_swapped(&pairs)
                || (self.rows.len() > 1
                    && kinds_of_term(first) > 0.9
                    && kinds_of_term(second) == 0.0) =>
            {
                "the first column reads like labels, and the second like terms"
            }
            () => return Ok(first),
        };
        let column = |name, place| Argument::column(name, &self.column(place));
        let advice = Remedy::choices([
            (
                "the terms come second",
                vec![column("term_column", second), column("label_column", first)],
            ),
            ("they come first", vec![column("term_column", first)]),
        ]);
        Err(self.doubtful(doubt, advice.followed_by(self.about_a_header())))
    }

    fn with_rivals(&self, places: &[usize]) -> Error {
        let named =
            places.iter().map(|&place| Argument::column("term_column", &self.column(place)));
        let advice = Remedy::new("give one or more of {}", named);
        self.doubtful("several headings could each be that of the terms", advice)
    }

    fn without_heading(&self) -> Error {
        let names = ["term_column", "label_column"].map(Argument::named);
        let mut advice = Remedy::new("give {} for the terms, and {} for any labels", names);
        let widths = HashSet::<usize>::from_iter(self.rows.iter().map(Row::width));
        if self.origin == Origin::Csv
            && self.header.is_none()
            && (widths.len() > 1 || self.rows.len() == 1)
        {
            let split = Remedy::new(
                "if each cell is a term, give the delimiter to {} instead",
                [Argument::named("split")],
            );
            advice = advice.followed_by(Some(split));
        }
        self.doubtful(
            "no heading says which column has the terms",
            advice.followed_by(self.about_a_header()),
        )
    }

    fn about_a_header(&self) -> Option<Remedy> {
        let has_no_numbers = |row: &&Row| !row.filled().any(|place| is_number(row.cell(place)));
        let first = self.rows.first().filter(has_no_numbers).filter(|_| self.header.is_none())?;
        Some(Remedy::new(
            &format!("if line {} names the columns, add {{}}", first.line),
            [Argument::on("header")],
        ))
    }

    fn doubtful(&self, doubt: &str, advice: Remedy) -> Error {
        let header = self.header.map(|(line, header)| shown(line, header.headings()));
        // The doubt may come from just one row, which is wider than the first.
        let first = &self.rows[..self.rows.len().min(3)];
        let is_wider = |row: &&Row| first.iter().all(|early| early.width() < row.width());
        let rows = first.iter().chain(self.rows.iter().find(is_wider));
        Error::doubtful(doubt, advice, header.into_iter().chain(rows.map(Row::shown)))
    }

    /// By its heading, if that will tell it from the others.
    fn column(&self, place: usize) -> Column {
        let is_usable = |heading: &&String| {
            (1..=80).contains(&heading.len())
                && heading.parse::<usize>().is_err()
                && !heading.starts_with('-')
                && !heading.contains(char::is_control)
                && places_named(heading, self.headings()) == [place]
        };
        let heading = self.headings().get(place).filter(is_usable);
        heading.map_or(Column::Number(place + 1), |heading| Column::Name(heading.clone()))
    }
}

/// Whether a few terms would each have many labels of their own, as `city` has `Oslo` and `Lima`.
fn are_swapped(pairs: &[[&str; 2]]) -> bool {
    let [terms, labels] =
        [0, 1].map(|side| HashSet::<&str>::from_iter(pairs.iter().map(|pair| pair[side])).len());
    labels >= LABELS_FOR_A_SWAP.max(3 * terms).max(pairs.len() * 3 / 4)
}
