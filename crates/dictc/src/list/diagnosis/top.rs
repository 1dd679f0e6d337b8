//! Looks at a list's first rows for titles and a header.

use dictio::white_space::tidy;

use super::reading::{Origin, Reading};
use super::sample::{Row, Sample};
use crate::list::headings::{Roles, SplitCounts, is_header, may_be_header, names_terms};
use crate::{Argument, WarningKind};

const MOST_TITLES: usize = 10;
/// If this many rows all have labels, one above them that has none is no term, whatever it says.
const ROWS_WITHOUT_DOUBT: usize = 10;

pub fn titles_and_header(reading: &mut Reading) {
    let rows = &reading.sample.first;
    let options = &reading.options;
    let Some(top) = rows.first().filter(|_| !options.has_headings()) else { return };
    if !options.header && options.has_columns() {
        return;
    }
    let lone = rows.iter().take(MOST_TITLES + 1).take_while(|row| row.filled() == 1).count();
    let is_json = reading.origin == Origin::Json;
    let starts_with_header = may_be_header(&top.cells) && !(is_json && top.cells.len() == 1);
    let header = (1..rows.len().min(MOST_TITLES + 1))
        .find(|&place| is_header_below_titles(rows, place, lone, options.header));
    let has_no_titles = is_json || is_header(&top.cells) || (starts_with_header && options.header);
    match header.filter(|_| !has_no_titles) {
        Some(place) => below_titles(reading, place),
        None if starts_with_header && options.header => ids_as_terms(reading),
        None if starts_with_header => {
            let line = top.line;
            name_columns(reading, 0, false);
            reading.note(WarningKind::Header, line, "reads like a header, but was taken as a term");
        }
        None if is_json || !are_titles(&reading.sample, lone, options.header) => {}
        None if options.header => below_titles(reading, lone),
        None if options.skipped_lines > 0 => {}
        None => {
            let line = top.line;
            let next = rows[lone].line;
            reading.options.skipped_lines = rows[lone - 1].line;
            reading.sample.drop_above(next);
            reading.note(WarningKind::Titles, line, "reads like a title, but was taken as a term");
            reading.otherwise(
                &format!("if line {next} names the columns, give {{}} too"),
                Argument::on("header"),
            );
        }
    }
}

/// The header was skipped, but it says that the terms are in another column than the first.
fn ids_as_terms(reading: &mut Reading) {
    let headings = &reading.sample.first[0].cells;
    let term = Roles::of(headings).term;
    if term > 0 && names_terms(&headings[term]) && !reading.options.has_columns() {
        let doubt = format!("the terms were taken from {:?}, the first column", tidy(&headings[0]));
        name_columns(reading, 0, true);
        reading.note(WarningKind::NoColumnNamed, 0, doubt);
        reading.otherwise("if that is meant, give {} instead", Argument::number("term_column", 1));
    }
}

/// `lone` rows at the top have one cell each.
fn is_header_below_titles(rows: &[Row], place: usize, lone: usize, expects_header: bool) -> bool {
    let row = &rows[place];
    let follows_gap = rows[place].line > rows[place - 1].line + 1;
    match row.filled() {
        1 => {
            place < lone
                && names_terms(row.first())
                && ((expects_header && place == 1) || (follows_gap && is_title_like(&rows[0])))
        }
        _ if place == lone => may_be_header(&row.cells),
        // Notes such as `Exported:,March` have a gap after them, or fewer cells.
        filled => {
            is_header(&row.cells)
                && row.cells.iter().any(|cell| names_terms(cell))
                && ((follows_gap && lone > 0)
                    || rows[..place].iter().all(|above| above.filled() < filled))
        }
    }
}

fn is_title_like(row: &Row) -> bool {
    row.cells.iter().any(|cell| cell.trim().contains(' ') || cell.trim().ends_with(':'))
}

/// Whether the `lone` first rows are titles. A term need not have a label, so that alone does not tell.
fn are_titles(sample: &Sample, lone: usize, expects_header: bool) -> bool {
    let Some((below, top)) = sample
        .first
        .get(lone)
        .zip(sample.first.first())
        .filter(|_| (1..=MOST_TITLES).contains(&lone))
    else {
        return false;
    };
    let body = Vec::from_iter(sample.typical().iter().filter(|row| row.line >= below.line));
    let labelled = body.iter().filter(|row| row.filled() > 1).count();
    let has_gap = below.line > top.line + lone as u64;
    if (expects_header && lone == 1) || (has_gap && is_title_like(top)) {
        return labelled * 2 > body.len();
    }
    let is_capitalised = top.first().starts_with(char::is_uppercase);
    labelled == body.len()
        && (labelled >= ROWS_WITHOUT_DOUBT
            || (labelled >= 2 && (has_gap || is_title_like(top)))
            || (labelled >= 3 && is_capitalised))
}

fn below_titles(reading: &mut Reading, place: usize) {
    let title = reading.sample.first[0].line;
    let header = reading.sample.first[place].line;
    let doubt = match reading.options.header {
        true => format!(
            "reads like a title, but was skipped as the header, so line {header} was taken as a term"
        ),
        false => format!(
            "reads like a title above the header on line {header}, but both were taken as terms"
        ),
    };
    // A heading is looked for below titles only if those are less full than its row.
    let are_lone = reading.sample.first[..place].iter().all(|row| row.filled() == 1);
    if !reading.options.has_columns() {
        name_columns(reading, place, are_lone);
    }
    if !are_lone || !reading.options.has_headings() {
        reading.options.skipped_lines = header - 1;
    }
    reading.note(WarningKind::Titles, title, doubt);
}

/// Takes a row as the header. If it has only the usual columns, it is enough to skip it.
fn name_columns(reading: &mut Reading, place: usize, needs_names: bool) {
    let header = &reading.sample.first[place];
    let headings =
        Vec::from_iter(header.cells[..header.width()].iter().map(|cell| tidy(cell).into_owned()));
    let roles = Roles::of(&headings);
    if !needs_names && roles.are_default(headings.len()) {
        reading.options.header = true;
        return;
    }
    let mut splits = SplitCounts::default();
    for row in reading.sample.all().filter(|row| row.line > header.line) {
        roles
            .aliases
            .iter()
            .filter_map(|&place| row.cells.get(place))
            .for_each(|cell| splits.add(cell));
    }
    reading.options = roles.options(&headings, &splits, reading.options.clone());
}
