//! Looks for columns that are not read, or not as they are meant.

use std::collections::HashSet;

use dictio::Column;
use dictio::csv::places_named;

use super::reading::{Origin, Reading};
use super::sample::Row;
use crate::list::Separator;
use crate::list::headings::{Roles, SplitCounts, unsplit_doubt};
use crate::list::places::numbers;
use crate::{Argument, WarningKind};

/// Advice names no more columns than this.
const MOST_COLUMNS: usize = 9;
const LABELS_FOR_A_SWAP: usize = 10;
const ROWS_FOR_RANKS: usize = 3;
/// A few names are numbers too.
const SHARE_WITH_IDS: f64 = 0.9;

pub fn empty_first(reading: &mut Reading) {
    let first_filled = |row: &Row| row.cells.iter().position(|cell| !cell.trim().is_empty());
    let Some(place @ 1..) = reading.sample.all().filter_map(first_filled).min() else { return };
    if reading.options.term_columns.is_empty() && !reading.options.has_headings() {
        reading.note(WarningKind::EmptyColumn, 0, "the first column is empty");
        let has_more = reading.sample.all().any(|row| row.width() > place + 1);
        let options = &mut reading.options;
        options
            .label_columns
            .extend((has_more && !options.has_columns()).then(|| (place + 2).into()));
        options.term_columns.push((place + 1).into());
    }
}

/// Two columns, of which the second holds the terms.
pub fn swapped(reading: &mut Reading) {
    let sample = &reading.sample;
    let options = reading.options.clone();
    if options.has_columns() || sample.all().any(|row| row.width() > 2) {
        return;
    }
    let pairs =
        sample.typical().iter().filter_map(|row| Some((row.first(), row.cells.get(1)?.trim())));
    let doubt = if are_swapped(pairs) {
        reading.options = options.with_term_columns([2]).with_label_columns([1]);
        "the terms repeat as labels would, and the labels do not"
    } else if are_ranked(&sample.first[usize::from(options.header).min(sample.first.len())..]) {
        reading.options = options.with_term_columns([2]);
        "the terms only number the rows"
    } else {
        return;
    };
    reading.note(WarningKind::Swapped, 0, doubt);
    reading.otherwise("if that is meant, give {} instead", Argument::number("term_column", 1));
}

/// Whether a few terms each have many labels of their own, as `city` has `Oslo` and `Lima`.
pub fn are_swapped<'t>(pairs: impl Iterator<Item = (&'t str, &'t str)>) -> bool {
    let mut terms = HashSet::new();
    let mut labels = HashSet::new();
    let mut count = 0;
    for (term, label) in pairs {
        terms.insert(term);
        labels.insert(label);
        count += 1;
    }
    labels.len() >= LABELS_FOR_A_SWAP.max(3 * terms.len()).max(count * 3 / 4)
}

/// `1,a.example`, `2,b.example` and so on. Ids with labels would repeat some of those.
fn are_ranked(rows: &[Row]) -> bool {
    let seconds = HashSet::<&String>::from_iter(rows.iter().filter_map(|row| row.cells.get(1)));
    let counts_from =
        |first: usize| (first..).zip(rows).all(|(rank, row)| row.first().parse() == Ok(rank));
    rows.len() >= ROWS_FOR_RANKS
        && seconds.len() == rows.len()
        && (counts_from(0) || counts_from(1))
}

/// A column that is headed as aliases, and has several to a cell.
pub fn unsplit_aliases(reading: &mut Reading) {
    let Some((header, rows)) = reading.sample.first.split_first() else { return };
    let is_terms = |place: usize| {
        reading.options.term_columns.iter().any(|column| match column {
            Column::Name(name) => places_named(name, &header.cells).contains(&place),
            number => *number == Column::Number(place + 1),
        })
    };
    let mut splits = SplitCounts::default();
    for place in Roles::of(&header.cells).aliases.into_iter().filter(|&place| is_terms(place)) {
        let rows = rows.iter().chain(&reading.sample.spread);
        rows.filter_map(|row| row.cells.get(place)).for_each(|cell| splits.add(cell));
    }
    if let Some(c) = splits.likeliest().filter(|_| reading.options.split.is_none()) {
        reading.options.split = Some(c.into());
        reading.note(WarningKind::SeveralTerms, 0, unsplit_doubt(c));
    }
}

pub fn unread(reading: &mut Reading) {
    // Whoever splits at white space has not chosen the columns that only some lines have.
    let is_ragged =
        reading.options.delimiter == Some(Separator::WhiteSpace) && !reading.options.has_headings();
    let read = match (reading.has_layout(), is_ragged) {
        (false, _) => 2,
        (true, true) => {
            let numbers = numbers(reading.options.columns());
            numbers.chain(reading.sample.first.first().map(Row::width)).max().unwrap_or(2)
        }
        (true, false) => return,
    };
    let wider = || reading.sample.all().filter(|row| row.width() > read);
    let Some((line, width)) = wider().map(|row| row.line).min().zip(wider().map(Row::width).max())
    else {
        return;
    };
    let unread = (read + 1..=width.min(read.max(MOST_COLUMNS - 1) + 1)).map(Into::into);
    if reading.has_layout() {
        let options = &mut reading.options;
        options.term_columns.extend(options.term_columns.is_empty().then(|| 1.into()));
        options.term_columns.extend(unread);
        return reading.note(WarningKind::ThirdColumn, line, "has more cells than are read");
    }
    if !ragged_csv(reading) {
        third_column(reading, line, unread.collect());
    }
}

/// The delimiter of a CSV list, if it was only detected and might come between terms.
fn detected_delimiter(reading: &Reading) -> Option<String> {
    let Origin::Csv(delimiter) = reading.origin else { return None };
    let is_open = reading.options.split.is_none() && reading.options.delimiter.is_none();
    let delimiter = String::from_utf8_lossy(delimiter.bytes());
    (is_open && delimiter != "\t").then(|| delimiter.into())
}

/// Rows of many widths are no table, and nor is one long row.
fn ragged_csv(reading: &mut Reading) -> bool {
    let widths = HashSet::<usize>::from_iter(reading.sample.all().map(|row| row.cells.len()));
    let is_one_long_row =
        matches!(&reading.sample.first[..], [only] if only.width() > MOST_COLUMNS);
    let Some(delimiter) =
        detected_delimiter(reading).filter(|_| widths.len() > 1 || is_one_long_row)
    else {
        return false;
    };
    reading.options.split = Some(delimiter.as_str().into());
    reading.note(WarningKind::SeveralTerms, 0, "each row reads like several terms");
    reading.otherwise(
        "if they are rows of a table, give {} instead",
        Argument::text("delimiter", delimiter),
    );
    true
}

fn third_column(reading: &mut Reading, line: u64, mut attributes: Vec<Column>) {
    let is_number = |cell: Option<&String>| cell.is_some_and(|id| id.trim().parse::<u64>().is_ok());
    let has_id_first = |row: &Row| is_number(row.cells.first()) && !is_number(row.cells.get(1));
    let options = reading.options.clone();
    if reading.sample.share(has_id_first) >= SHARE_WITH_IDS {
        attributes.insert(0, 1.into());
        reading.options = options.with_term_columns([2]).with_attribute_columns(attributes);
        let doubt = "a third column is ignored, and the terms are numbers";
        reading.note(WarningKind::ThirdColumn, line, doubt);
        return reading.otherwise(
            "if they are meant to be, give {} instead",
            Argument::number("term_column", 1),
        );
    }
    let delimiter = detected_delimiter(reading);
    reading.options =
        options.with_term_columns([1]).with_label_columns([2]).with_attribute_columns(attributes);
    reading.note(WarningKind::ThirdColumn, line, "a third column is ignored");
    if let Some(delimiter) = delimiter {
        let split = Argument::text("split", delimiter);
        reading.otherwise("if each cell is a term, give {} in place of the columns", split);
    }
}
