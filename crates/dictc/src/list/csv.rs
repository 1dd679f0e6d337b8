//! A list in CSV. Its quotes must follow the rules, since a list is read once and trusted after.

use std::borrow::Cow;

use dictio::Cell;
use dictio::csv::{Delimiter, Dialect, Quoting, Sample as Rows, Table, cells};
use dictio::document::{Record, Rest};
use dictio::formats::rows;

use super::comments::{self, without_comments};
use super::grid::Grid;
use super::intake::Intake;
use super::row::{Origin, Row, is_blank_row};
use super::sample::Sample;
use super::text::{Text, checked};
use super::{Argument, ListOptions, Remedy, Separator, header};
use crate::Error;

/// The search for a header ends after a row of this many bytes.
const LONG_ROW: usize = 16 << 10;

pub fn read(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let options = intake.options.clone();
    let named = options.delimiter.as_ref().and_then(Separator::as_char);
    let named = named.or(Delimiter::declared(&text.bytes).map(|(c, _)| c));
    let known = named.map(Delimiter::new).transpose().map_err(Error::reading)?;
    let known = known.or_else(|| delimiter_of_header(text, &options));
    let mut candidates = known.map_or(Delimiter::USUAL.into(), |known| vec![known]);
    let whole = uncommented(text, &options, &candidates);
    // Without quotes no cell can hold the delimiter, so what comes between terms is not one.
    if known.is_none() && !options.header && !options.has_columns() && !whole.contains(&b'"') {
        let split = options.split.as_ref().and_then(Separator::as_char);
        candidates
            .retain(|&candidate| split.and_then(|c| Delimiter::new(c).ok()) != Some(candidate));
    }
    let delimiter = known.map_or_else(|| detected(&whole, &candidates, &options), Ok)?;
    let grid = Grid::new(intake, Origin::Csv).with_detected(known.is_none().then_some(delimiter));
    read_rows(text, &whole, delimiter, grid)
}

/// For a plain list, as a spreadsheet saves one.
pub fn read_with_tabs(text: &Text, intake: &mut Intake<'_>) -> Result<(), Error> {
    let whole = uncommented(text, &intake.options, &[Delimiter::TAB]);
    read_rows(text, &whole, Delimiter::TAB, Grid::new(intake, Origin::Lines))
}

/// Whether a plain list has quotes, and all of them are around whole cells.
pub fn has_quoted_cells(it: &Sample<'_>) -> bool {
    if memchr::memchr(b'"', &it.text.bytes).is_none() {
        return false;
    }
    let whole = uncommented(it.text, it.options, &[Delimiter::TAB]);
    let all = records(&whole, Delimiter::TAB).filter(|record| record.body.contains(&b'"'));
    let mut quoted = all
        .flat_map(|record| cells(record.body, Delimiter::TAB))
        .filter(|cell| cell.quoting != Quoting::None || cell.bytes.contains(&b'"'))
        .peekable();
    // Two lone quotes in a list of signs would seem to hold all the lines between them.
    let is_sound = |text: &str| {
        text.contains(char::is_alphanumeric)
            && !text.starts_with(['\t', '\n', '\r'])
            && text.lines().count() <= 10
    };
    quoted.peek().is_some()
        && quoted.all(|cell| {
            cell.quoting == Quoting::Whole && (cell.is_blank() || is_sound(&cell.text()))
        })
}

/// The one that splits a header into the most cells.
pub fn delimiter_of_header(text: &Text, options: &ListOptions) -> Option<Delimiter> {
    let candidates = Vec::from_iter(Delimiter::USUAL.into_iter().chain(Delimiter::new('|')));
    let whole = uncommented(text, options, &candidates);
    let width_of_header = |&delimiter: &Delimiter| {
        let mut rows = Vec::new();
        let mut follows_gap = false;
        let mut bytes = 0;
        for record in records(&whole, delimiter)
            .take_while(|record| std::mem::replace(&mut bytes, record.body.len()) < LONG_ROW)
        {
            let cells =
                Vec::from_iter(cells(record.body, delimiter).map(|cell| Cell::One(cell.text())));
            let follows_gap = std::mem::replace(&mut follows_gap, is_blank_row(&cells));
            rows.extend(
                (!is_blank_row(&cells)).then(|| Row::new(record.line, &cells, follows_gap)),
            );
            if rows.len() == 50 {
                break;
            }
        }
        let place =
            header::find(&rows, Origin::Separated, &options.clone().with_header(false)).ok()??;
        Some((rows[place].filled().count(), delimiter)).filter(|&(width, _)| width > 1)
    };
    let (_, best) =
        candidates.iter().rev().filter_map(width_of_header).max_by_key(|&(width, _)| width)?;
    Some(best)
}

fn detected(
    whole: &[u8],
    candidates: &[Delimiter],
    options: &ListOptions,
) -> Result<Delimiter, Error> {
    let (_, sample) = Rows::new(whole, true, usize::MAX);
    let dialect = Dialect::choose(sample, candidates, &Vec::from_iter(options.headings()));
    let Some(rival) = dialect.rival else { return Ok(dialect.delimiter) };
    let named = |delimiter: Delimiter| {
        Argument::text("delimiter", String::from_utf8_lossy(delimiter.bytes()))
    };
    let advice = Remedy::new("give {} or {}", [dialect.delimiter, rival].map(named));
    let lines = records(whole, rival)
        .map(|record| super::row::shown(record.line, &[String::from_utf8_lossy(record.body)]));
    Err(Error::doubtful(
        format!("both {:?} and {rival:?} split the rows evenly", dialect.delimiter),
        advice,
        lines,
    ))
}

fn uncommented<'t>(
    text: &'t Text,
    options: &ListOptions,
    delimiters: &[Delimiter],
) -> Cow<'t, [u8]> {
    let openers = Vec::from_iter(delimiters.iter().map(Delimiter::bytes));
    without_comments(&text.bytes, options, comments::Quoting::Csv(&openers))
}

/// Past any `sep=` line.
fn records(whole: &[u8], delimiter: Delimiter) -> impl Iterator<Item = Record<'_>> {
    let (_, sample) = Rows::new(whole, true, usize::MAX);
    rows(Table::strict(delimiter), Rest { text: sample.text, line: sample.first_line, bom: 0 })
}

fn read_rows(
    text: &Text,
    whole: &[u8],
    delimiter: Delimiter,
    mut grid: Grid<'_, '_>,
) -> Result<(), Error> {
    let mut row = Vec::new();
    for Record { line, body, .. } in records(whole, delimiter) {
        let mut fault = if text.is_sound { None } else { checked(body, line, text.encoding).err() };
        row.clear();
        for cell in cells(body, delimiter) {
            match cell.fault().map(|fault| Error::reading(fault.on_line(line))) {
                // There is no telling how many lines it has swallowed, so it cannot be skipped.
                Some(error) if cell.quoting == Quoting::Open => return Err(fault.unwrap_or(error)),
                error => fault = fault.or(error),
            }
            row.push(Cell::One(cell.text()));
        }
        match fault {
            Some(fault) => grid.skip(fault)?,
            None => grid.take_row(line, &row)?,
        }
    }
    grid.finish()
}
