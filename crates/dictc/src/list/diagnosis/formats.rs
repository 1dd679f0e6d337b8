//! Looks for the lists of other programs: Hunspell's, Markdown's tables and hosts files.

use std::net::IpAddr;
use std::path::Path;

use super::comments;
use super::reading::{Origin, Reading};
use super::sample::{Row, Sample};
use crate::WarningKind;
use crate::list::names::has_extension;
use crate::list::{ListFormat, Separator};

/// The line of a Hunspell dictionary's count of words.
pub fn hunspell_count(sample: &Sample, name: &Path) -> Option<u64> {
    let count = sample.first.first().filter(|row| row.first().parse::<u64>().is_ok())?;
    let has_flags = |row: &Row| {
        row.first().split_once('/').is_some_and(|(word, flags)| {
            word.contains(char::is_alphabetic)
                && !flags.is_empty()
                && !flags.contains([' ', '/', '.'])
        })
    };
    let is_named_so = has_extension(name, &["dic"])
        && sample.all().any(|row| row.first().contains(char::is_alphabetic));
    (is_named_so || sample.share(has_flags) >= 0.2).then_some(count.line)
}

pub fn markdown_table(reading: &mut Reading) {
    let is_ruler = |row: &Row| {
        row.first().starts_with('|')
            && row.first().contains("--")
            && row.first().chars().all(|c| "|-: ".contains(c))
    };
    let ruled = reading
        .sample
        .first
        .windows(2)
        .find(|pair| pair[0].first().starts_with('|') && is_ruler(&pair[1]));
    let Some([header, ruler]) =
        ruled.filter(|_| reading.origin == Origin::Lines && !reading.options.has_columns())
    else {
        return;
    };
    let line = header.line;
    let has_labels = header.first().trim_matches('|').contains('|');
    reading.options =
        (reading.options.clone().with_skipped_lines(ruler.line).with_format(ListFormat::Plain))
            .with_delimiter('|')
            .with_term_columns([2])
            .with_label_columns(has_labels.then_some(3));
    reading.sample.change(|row| row.cells.clear());
    reading.note(
        WarningKind::Delimited,
        line,
        "reads like a Markdown table, but each line was taken as one term",
    );
}

/// An address, and then the names that lead to it.
pub fn hosts(reading: &mut Reading) {
    let is_split = reading.options.delimiter == Some(Separator::WhiteSpace);
    let words = |row: &Row| {
        Vec::from_iter(row.cells.iter().flat_map(|cell| cell.split_whitespace()).map(String::from))
    };
    let is_entry = |row: &Row| {
        let words = words(row);
        // With a tab after it, any other address is a term with its label.
        let is_likely = |address: IpAddr| {
            address.is_loopback() || address.is_unspecified() || (row.cells.len() == 1 && !is_split)
        };
        words.len() > 1 && words[0].parse().is_ok_and(is_likely)
    };
    if (reading.origin != Origin::Lines && !is_split)
        || reading.sample.share(is_entry) <= 0.5
        || reading.options.has_columns()
    {
        return;
    }
    // Any line of one may be commented out, and would then give its names as terms.
    comments::assume(reading, "#");
    reading.sample.change(|row| row.cells = words(row));
    let width = reading.sample.all().map(Row::width).max().unwrap_or(0).clamp(2, 10);
    reading.options =
        reading.options.clone().with_delimiter(Separator::WhiteSpace).with_term_columns(2..=width);
    reading.origin = Origin::Separated;
    reading.note(
        WarningKind::Hosts,
        0,
        "the list reads like a hosts file, whose addresses were taken into its terms",
    );
}
