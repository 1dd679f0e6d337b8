//! A list that is one sheet of a workbook.

use dictio::ErrorKind as InputKind;
use dictio::csv::places_named;
use dictio::workbook::{Row, Sheet, Workbook};
use dictio::{Allowance, Cell};

use super::comments::{RowOf, cut_row};
use super::diagnosis::Origin;
use super::grid::Grid;
use super::intake::Intake;
use crate::{Error, Remedy, Warning, WarningKind};

const MOST_NAMED: usize = 12;

pub fn read(file: Vec<u8>, allowance: Allowance, intake: &mut Intake<'_>) -> Result<(), Error> {
    let mut book = Workbook::open(file, allowance).map_err(Error::reading)?;
    let place = match &intake.options.sheet {
        Some(wanted) => find(&book.sheets, wanted)?,
        None if book.sheets.is_empty() => return Ok(()),
        None => first_filled(&book.sheets, intake),
    };
    intake.summary.sheet = Some(book.sheets[place].name.clone());
    let mut rows = book.rows(place).map_err(Error::reading)?;
    let mut grid = Grid::new(intake, Origin::Sheet);
    let mut last = 0;
    let read = rows.try_for_each(|row| {
        let row = row.map_err(|error| Error::reading(error).on_line(last + 1))?;
        // A gap sets titles apart from the header.
        if row.number != std::mem::replace(&mut last, row.number).wrapping_add(1) {
            grid.take_row(row.number, b"", &[])?;
        }
        take(row, &mut grid).or_else(|error| grid.skip(error))
    });
    grid.finish(read)
}

fn take(row: Row, grid: &mut Grid<'_, '_>) -> Result<(), Error> {
    let options = grid.intake.options;
    if row.number <= options.skipped_lines {
        return Ok(());
    }
    if row.lacks_a_result {
        grid.intake.summary.doubt(WarningKind::Formula, row.number);
    }
    let mut cells = Vec::from_iter(row.cells.into_iter().map(|cell| Cell::One(cell.into())));
    cut_row(&mut cells, &options.comments, RowOf::Table);
    grid.take_row(row.number, b"", &cells)
}

fn find(sheets: &[Sheet], wanted: &str) -> Result<usize, Error> {
    let names = Vec::from_iter(
        sheets.iter().map(|sheet| dictio::white_space::tidy(&sheet.name).into_owned()),
    );
    let by_number =
        || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < sheets.len());
    places_named(wanted, &names).first().copied().or_else(by_number).ok_or_else(|| {
        let message =
            format!("there is no sheet {wanted:?}; the sheets are: {}", listed(sheets.iter()));
        Error::of_input(InputKind::NoSuchSheet, message)
    })
}

fn first_filled(sheets: &[Sheet], intake: &mut Intake<'_>) -> usize {
    let places = 0..sheets.len();
    let first = places
        .clone()
        .min_by_key(|&place| (sheets[place].is_empty, sheets[place].is_hidden))
        .unwrap_or(0);
    let mut others = places
        .filter(|&place| place != first)
        .map(|place| &sheets[place])
        .filter(|sheet| !sheet.is_empty)
        .peekable();
    if others.peek().is_some() {
        let name = &sheets[first].name;
        let doubt = format!("only the sheet {name:?} was read, and not {}", listed(others));
        let wanted = intake.options.clone().with_sheet(name);
        let advice = Remedy::changing("give {}, or another's name", intake.options, wanted);
        let warning = Warning::new(intake.name, WarningKind::OtherSheets, 0, Some(doubt));
        intake.summary.warnings.push(warning.with_advice(advice));
    }
    first
}

fn listed<'s>(mut sheets: impl Iterator<Item = &'s Sheet>) -> String {
    let mut names =
        Vec::from_iter(sheets.by_ref().take(MOST_NAMED).map(|sheet| format!("{:?}", sheet.name)));
    names.extend(sheets.next().map(|_| "…".into()));
    names.join(", ")
}
