//! Looks for lines that are no terms, but rows with another delimiter than a tab.

use std::collections::HashSet;

use dictio::csv::{Delimiter, cells};

use super::reading::{Origin, Reading};
use super::sample::Row;
use crate::list::headings::may_be_header;
use crate::list::{ListFormat, Separator};
use crate::{Argument, WarningKind};

const ARROWS: [&str; 3] = ["->", "=>", "→"];
const DNSMASQ: [&str; 3] = ["address=/", "local=/", "server=/"];
const BULLETS: [&str; 3] = ["- ", "* ", "• "];
/// Fewer rows than this show no pattern that could as well be chance.
const ROWS_FOR_A_PATTERN: usize = 3;
const ROWS_FOR_COUNTS: usize = 20;

/// For a plain list that lacks a column which was named.
pub fn unnamed_csv(reading: &mut Reading) {
    let has_cells = |row: &Row| row.first().contains([',', ';']);
    if reading.origin == Origin::Lines
        && reading.options.format.is_none()
        && reading.sample.all().all(|row| row.cells.len() == 1)
        && reading.sample.share(has_cells) > 0.5
        && !reading.sample.all().any(|row| row.first().starts_with(['{', '[']))
    {
        reading.options.format = Some(ListFormat::Csv);
        reading.note(WarningKind::Delimited, 0, "the list reads like CSV, but was split at tabs");
    }
}

pub fn other_delimiter(reading: &mut Reading) {
    let is_open = reading.origin == Origin::Lines
        && reading.options.delimiter.is_none()
        && !reading.options.has_columns();
    if is_open && !arrows(reading) && !csv(reading) {
        same_on_every_line(reading);
    }
    other_arrow(reading);
    if reading.origin.is_plain()
        && reading.options.split.is_none()
        && !reading.options.has_columns()
    {
        several_terms(reading);
    }
}

fn is_cut_by(row: &Row, delimiter: &str) -> bool {
    row.filled() == 1
        && row
            .first()
            .split_once(delimiter)
            .is_some_and(|(left, right)| !left.is_empty() && right.contains(char::is_alphanumeric))
}

fn split_at(reading: &mut Reading, delimiter: Separator, doubt: &str) {
    reading.sample.change(|row| {
        let line = row.cells.join("\t");
        row.cells.clear();
        delimiter.split(&line, |cell| row.cells.push(cell.into()));
    });
    (reading.options.delimiter, reading.origin) = (Some(delimiter), Origin::Separated);
    reading.note(WarningKind::Delimited, 0, doubt);
}

fn arrows(reading: &mut Reading) -> bool {
    let share = |arrow: &str| reading.sample.share(|row| is_cut_by(row, arrow));
    let best = ARROWS
        .into_iter()
        .rev()
        .max_by(|a, b| share(a).total_cmp(&share(b)))
        .filter(|arrow| share(arrow) >= 0.2);
    let Some(arrow) = best else { return false };
    split_at(
        reading,
        arrow.into(),
        &format!("lines with {arrow} in them were each taken as one term"),
    );
    true
}

fn other_arrow(reading: &mut Reading) {
    let is_in_use = |arrow: &&str| reading.options.delimiter == Some((*arrow).into());
    let Some(arrow) = ARROWS.into_iter().find(is_in_use) else { return };
    let with_other = |row: &Row| Some((row.line, ARROWS.into_iter().find(|a| is_cut_by(row, a))?));
    if let Some((line, other)) = reading.sample.all().filter_map(with_other).min() {
        let doubt = format!("has {other}, which must become {arrow} to split the line");
        reading.note(WarningKind::Delimited, line, doubt);
    }
}

fn same_on_every_line(reading: &mut Reading) {
    let rows = reading.sample.typical();
    let word_before_count = |row: &Row| {
        let (word, count) = row.first().split_once(' ').filter(|_| row.filled() == 1)?;
        count.trim_start().parse::<u64>().ok().map(|_| word.to_owned())
    };
    let are_all =
        |is_so: &dyn Fn(&Row) -> bool| rows.len() >= ROWS_FOR_A_PATTERN && rows.iter().all(is_so);
    let is_pair = |row: &Row| is_cut_by(row, "=") && !row.first().contains(['?', '/']);
    if are_all(&|row| DNSMASQ.iter().any(|start| row.first().starts_with(start))) {
        split_at(reading, '/'.into(), "reads like dnsmasq's rules, but each was taken as one term");
        reading.options.term_columns.push(2.into());
    } else if are_all(&|row| is_cut_by(row, "|")) {
        split_at(reading, '|'.into(), "every line has a |, but was taken as one term");
    } else if are_all(&is_pair) {
        split_at(reading, '='.into(), "every line has a =, but was taken as one term");
    } else if are_all(&|row| BULLETS.iter().any(|bullet| row.first().starts_with(bullet))) {
        let doubt = "every line starts with a bullet, which was taken into its term; remove those";
        reading.note(WarningKind::Bullets, 0, doubt);
    } else if rows.len() >= ROWS_FOR_COUNTS
        && HashSet::<String>::from_iter(rows.iter().filter_map(word_before_count)).len()
            == rows.len()
    {
        split_at(
            reading,
            Separator::WhiteSpace,
            "every line reads like a word and its count, but was taken as one term",
        );
    }
}

/// Whether it has a delimiter that is no punctuation, as that of `Smith, John`, `10,000` or `N,N-dimethyl` is.
fn is_tight(row: &Row, delimiter: char) -> bool {
    let cells = row.first().split(delimiter);
    cells.clone().zip(cells.skip(1)).any(|(left, right)| {
        let is_in_number = left.ends_with(char::is_numeric) && right.starts_with(char::is_numeric);
        let is_locant = matches!(right.as_bytes(), [b'A'..=b'Z', b'-' | b'\'', ..]);
        right.starts_with(|c| c != ' ') && !is_in_number && !is_locant
    })
}

/// Rows of one width, or with a header.
fn csv(reading: &mut Reading) -> bool {
    let Reading { sample, options, .. } = &*reading;
    let Some(top) = sample.first.first().filter(|_| options.format.is_none()) else { return false };
    for (c, delimiter) in [';', ','].into_iter().filter_map(|c| Some((c, Delimiter::new(c).ok()?)))
    {
        let split = |row: &Row| {
            Vec::from_iter(
                cells(row.first().as_bytes(), delimiter).map(|cell| cell.text().into_owned()),
            )
        };
        let has_header = top.filled() == 1 && split(top).len() > 1 && may_be_header(&split(top));
        let is_row = |row: &Row| row.filled() == 1 && is_tight(row, c);
        // Titles may come first.
        let titles =
            sample.first.iter().take_while(|row| !is_row(row)).count().min(sample.first.len() / 4);
        let body = Vec::from_iter(
            sample.typical().iter().filter(|row| row.line >= sample.first[titles].line),
        );
        let widths = HashSet::<usize>::from_iter(body.iter().map(|row| split(row).len()));
        let is_even = body.len() >= ROWS_FOR_A_PATTERN
            && body.iter().all(|row| is_row(row))
            && widths.len() == 1;
        let is_titled_header = is_even && may_be_header(&split(&sample.first[titles]));
        let is_pairs = is_even
            && (widths.contains(&2)
                || is_titled_header
                || body.iter().any(|row| row.first().contains('"')));
        if options.split == Some(c.into()) || !(has_header || is_pairs) {
            continue;
        }
        let line = top.line;
        reading.sample.change(|row| row.cells = split(row));
        (reading.options.format, reading.origin) = (Some(ListFormat::Csv), Origin::Csv(delimiter));
        if has_header {
            reading.note(WarningKind::CsvHeader, line, "reads like CSV, but was taken as one term");
        } else {
            reading.note(
                WarningKind::Delimited,
                0,
                "every line reads like a CSV row, but was taken as one term",
            );
            reading
                .otherwise("if each cell is a term, give {} instead", Argument::text("split", c));
        }
        return true;
    }
    false
}

/// Synonyms, such as `GB,gib,gigabyte`.
fn several_terms(reading: &mut Reading) {
    let sample = &reading.sample;
    let was_split = reading.origin == Origin::Separated;
    for c in [',', ';'] {
        let parts = |row: &Row| {
            if was_split || row.filled() == 1 { row.first().split(c).count() } else { 1 }
        };
        // Not `2,4-D`, `N,N-dimethyl` or `10,000`.
        let joins_words = |row: &Row| {
            let mut pairs = row.first().split(c).zip(row.first().split(c).skip(1));
            parts(row) > 1
                && pairs.any(|(left, right)| {
                    let last_word =
                        left.rsplit(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
                    let is_wordy = last_word.chars().count() > 1 || !last_word.is_ascii();
                    is_wordy
                        && last_word.contains(char::is_alphabetic)
                        && right.starts_with(char::is_alphanumeric)
                })
        };
        let is_long = |row: &Row| parts(row) > 2;
        let widths = HashSet::<usize>::from_iter(sample.typical().iter().map(parts));
        let is_pattern = sample.typical().len() >= ROWS_FOR_A_PATTERN;
        let are_tight = (sample.share(joins_words) >= 0.5
            && (is_pattern || sample.share(is_long) > 0.0))
            || (is_pattern
                && sample.share(|row| parts(row) > 1 && is_tight(row, c)) == 1.0
                && sample.share(|row| row.first().starts_with(char::is_numeric)) < 0.5);
        // `Paris, Texas, USA` is one name, but then so are all the lines.
        let are_spaced =
            widths.len() > 1 && !widths.contains(&1) && sample.share(is_long) >= 0.5 && is_pattern;
        // Names such as `Smith, John` and `Cheese, blue` start with a capital.
        let are_plain_words = is_pattern
            && sample.share(|row| parts(row) > 1 && row.first().starts_with(char::is_lowercase))
                >= 0.8;
        let has_arrows = was_split
            && (reading.found.is_some() || reading.options.delimiter == Some("=>".into()));
        let come_before_arrows = has_arrows && sample.share(|row| parts(row) > 1) >= 0.3;
        if are_tight || are_spaced || are_plain_words || come_before_arrows {
            reading.options.split = Some(c.into());
            reading.note(
                WarningKind::SeveralTerms,
                0,
                format!("text with {c:?} in it was taken as one term"),
            );
            if widths.len() == 1 && !was_split && reading.options.format.is_none() {
                reading.otherwise(
                    "if the lines are rows of a table, give {} instead",
                    Argument::text("list_format", "csv"),
                );
            }
            return;
        }
    }
}
