//! Looks for comments, and for Markdown's fences, which the same option removes.

use std::net::IpAddr;

use dictio::Cell;

use super::reading::{Origin, Reading};
use super::sample::{Row, Sample};
use crate::WarningKind;
use crate::list::Separator;
use crate::list::comments::{RowOf, cut_row};

const A_COMMENT: &str = "reads like a comment, but was not taken as one";
const FENCE: &str = "```";
/// With this many lines like `aber | but`, the bar is no part of a term.
const SHARE_WITH_BARS: f64 = 0.3;

pub fn find(reading: &mut Reading) {
    if let Some(line) =
        first_line(&reading.sample, |row| row.first().starts_with(FENCE) && row.filled() == 1)
    {
        let is_first = reading.sample.first.first().is_some_and(|row| row.line == line);
        let opens = reading.sample.all().any(|row| row.line > line && row.first() == FENCE);
        if !is_first && opens && reading.options.skipped_lines == 0 {
            reading.options.skipped_lines = line - 1;
            reading.sample.drop_above(line);
        }
        take(reading, FENCE, line, "a Markdown fence was taken as a term");
    }
    hashes(reading);
    if reading.origin != Origin::Lines {
        return;
    }
    let has_bar = |row: &Row| row.first().starts_with("| ") || row.first().contains(" | ");
    let has_bars = reading.sample.share(has_bar) >= SHARE_WITH_BARS;
    for marker in ["|", "//", ";"] {
        let is_comment = |row: &Row| {
            let rest = row.first().strip_prefix(marker).map(|rest| rest.trim_start_matches(marker));
            rest.is_some_and(|rest| rest.starts_with(' ') && rest.contains(char::is_alphabetic))
                || (marker == "|" && has_bars && has_bar(row))
        };
        if let Some(line) = first_line(&reading.sample, is_comment) {
            take(reading, marker, line, A_COMMENT);
        }
    }
}

fn hashes(reading: &mut Reading) {
    let sample = &reading.sample;
    let is_tag = |row: &Row| {
        row.first().strip_prefix('#').is_some_and(|tag| {
            tag.chars().all(|c| c.is_alphanumeric() || c == '_') && !tag.is_empty()
        })
    };
    let has_tags = sample.share(is_tag) > sample.share(|row| !row.first().starts_with('#'));
    let is_lines = reading.origin.is_plain();
    let is_words = reading.options.delimiter == Some(Separator::WhiteSpace);
    let ends_line = |cell: &String| cell.contains(" # ") || (is_words && cell == "#");
    let has_comment = |row: &Row| {
        is_hash_line(row)
            || (is_lines && row.cells.iter().any(ends_line))
            || (!has_tags && is_unspaced_remark(row))
    };
    if let Some(line) = first_line(sample, has_comment) {
        take(reading, if has_tags { "# " } else { "#" }, line, A_COMMENT);
    }
}

/// `#Updated in March`, but not `#1 seed` or `#MeToo movement`.
fn is_unspaced_remark(row: &Row) -> bool {
    let words = row.first().strip_prefix('#').and_then(|rest| rest.split_once(' '));
    words.is_some_and(|(word, rest)| {
        row.filled() == 1
            && word.starts_with(char::is_alphabetic)
            && word.trim_end_matches(':').chars().skip(1).all(char::is_lowercase)
            && !rest.contains('#')
    })
}

fn first_line(sample: &Sample, is_it: impl Fn(&Row) -> bool) -> Option<u64> {
    sample.all().filter(|row| is_it(row)).map(|row| row.line).min()
}

/// `# text`, `#`, `#-----` or `#0.0.0.0`, but not `#tag` or `##ing`. A `#` beside other cells is a heading or a term.
fn is_hash_line(row: &Row) -> bool {
    let Some(rest) = row.first().strip_prefix('#').map(|rest| rest.trim_start_matches('#')) else {
        return false;
    };
    let is_rule = rest.is_empty() || (rest.len() > 2 && rest.chars().all(|c| "-=*#".contains(c)));
    let is_a_host =
        rest.split_whitespace().next().is_some_and(|word| word.parse::<IpAddr>().is_ok());
    rest.starts_with(char::is_whitespace) || is_a_host || (is_rule && row.filled() == 1)
}

fn take(reading: &mut Reading, marker: &str, line: u64, doubt: &str) {
    if assume(reading, marker) {
        reading.note(WarningKind::Comments, line, doubt);
    }
}

/// Reads the sample with this marker too. Says whether that is new.
pub fn assume(reading: &mut Reading, marker: &str) -> bool {
    // Whoever gave `# ` has said that other lines with `#` are terms.
    if reading.options.comments.iter().any(|given| given.starts_with(marker.trim_end())) {
        return false;
    }
    reading.options.comments.push(marker.into());
    // Such a comment may follow a tab.
    let is_lines = reading.origin.is_plain();
    let (lead, layout) = if is_lines { (" ", RowOf::Text) } else { ("", RowOf::Table) };
    reading.sample.change(|row| {
        let mut cells =
            Vec::from_iter(row.cells.iter().map(|cell| Cell::One(format!("{lead}{cell}").into())));
        if cut_row(&mut cells, &[marker.into()], layout) {
            row.cells = cells.iter().map(|cell| cell.as_ref().trim().to_owned()).collect();
            row.cells.truncate(row.width());
        }
    });
    true
}
