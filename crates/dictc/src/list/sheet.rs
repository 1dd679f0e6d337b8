//! A list in a workbook: one sheet, or all that have the same header.

use dictio::ErrorKind as InputKind;
use dictio::csv::places_named;
use dictio::white_space::tidy;
use dictio::workbook::{self, Sheet, Workbook};
use dictio::{Allowance, Cell};

use super::comments::{cut_row, is_hash_line};
use super::grid::Grid;
use super::intake::{FORMULA, Intake};
use super::row::{Origin, Row, is_blank_row};
use super::{Argument, ListOptions, Remedy, header};
use crate::Error;

const MOST_NAMED: usize = 12;
/// A file could name one huge sheet many times over.
const MOST_SHEETS: usize = 256;
/// The rows of each sheet in which its header is looked for.
const FIRST_ROWS: usize = 50;

pub fn read(file: Vec<u8>, allowance: Allowance, intake: &mut Intake<'_>) -> Result<(), Error> {
    let mut book = Workbook::open(file, allowance).map_err(Error::reading)?;
    let mut places = match &intake.options.sheet {
        Some(wanted) => vec![find(&book.sheets, wanted)?],
        None => filled(&book.sheets),
    };
    if places.len() > 1 {
        places = with_one_header(&mut book, places, intake)?;
    }
    if places.len() > 1 {
        intake
            .summary
            .say(format!("the sheets {}", listed(places.iter().map(|&place| &book.sheets[place]))));
    }
    for &place in &places {
        let name = book.sheets[place].name.clone();
        let read = read_sheet(&mut book, place, intake);
        read.map_err(|error| if places.len() > 1 { error.in_sheet(&name) } else { error })?;
        intake.summary.sheet = (places.len() == 1).then_some(name);
    }
    Ok(())
}

fn read_sheet(book: &mut Workbook, place: usize, intake: &mut Intake<'_>) -> Result<(), Error> {
    let options = intake.options.clone();
    let mut grid = Grid::new(intake, Origin::Sheet);
    for row in rows(book, place, &options)? {
        let Row { line, cells, follows_gap } = row?;
        if follows_gap {
            grid.take_row(line, &[])?;
        }
        grid.take_row(line, &cells)?;
    }
    grid.finish()
}

fn rows(
    book: &mut Workbook,
    place: usize,
    options: &ListOptions,
) -> Result<impl Iterator<Item = Result<Row, Error>>, Error> {
    let mut last = 0;
    Ok(book.rows(place).map_err(Error::reading)?.filter_map(move |row| match row {
        Err(error) => Some(Err(Error::reading(error).on_line(last + 1))),
        Ok(workbook::Row { number, cells, without_results }) => {
            let mut cells = Vec::from_iter(cells.into_iter().map(|cell| Cell::One(cell.into())));
            without_results
                .into_iter()
                .for_each(|place| cells[place] = Cell::Other(FORMULA.into()));
            cut_row(&mut cells, &options.comments);
            let is_remark = options.comments.markers.is_empty()
                && cells.split_first().is_some_and(|(first, others)| {
                    is_blank_row(others) && is_hash_line(first.as_ref().trim_start().as_bytes())
                });
            if number <= options.skipped_lines || is_remark || is_blank_row(&cells) {
                return None;
            }
            let follows_gap = number != std::mem::replace(&mut last, number).wrapping_add(1);
            Some(Ok(Row { line: number, cells, follows_gap }))
        }
    }))
}

/// Those that have any cells. Hidden ones count only if there are no others.
fn filled(sheets: &[Sheet]) -> Vec<usize> {
    let mut places = Vec::from_iter((0..sheets.len()).filter(|&place| !sheets[place].is_empty));
    if places.iter().any(|&place| !sheets[place].is_hidden) {
        places.retain(|&place| !sheets[place].is_hidden);
    }
    places
}

/// Those of `places` that have rows. It is an error unless all have the same header.
fn with_one_header(
    book: &mut Workbook,
    places: Vec<usize>,
    intake: &mut Intake<'_>,
) -> Result<Vec<usize>, Error> {
    let options = intake.options.clone();
    let mut headers = Vec::new();
    for &place in places.iter().take(MOST_SHEETS) {
        let name = book.sheets[place].name.clone();
        let first = rows(book, place, &options)
            .and_then(|rows| rows.take(FIRST_ROWS).collect::<Result<Vec<_>, _>>());
        let mut first = first.map_err(|error| error.in_sheet(&name))?;
        let found = header::find(&first, Origin::Sheet, &options).ok().flatten();
        let at = found.or(header::first_of_full_width(&first)).unwrap_or(0);
        headers
            .extend((!first.is_empty()).then(|| (place, first.swap_remove(at), found.is_some())));
    }
    let headings = |row: &Row| {
        let mut headings =
            Vec::from_iter(row.filled().map(|place| tidy(row.cell(place)).to_lowercase()));
        headings.sort_unstable();
        headings
    };
    let doubt = match () {
        () if places.len() > MOST_SHEETS => {
            format!("has more than the limit of {MOST_SHEETS} sheets")
        }
        () if headers.windows(2).any(|pair| headings(&pair[0].1) != headings(&pair[1].1)) => {
            "its sheets have different headers".into()
        }
        () => {
            // A row that starts every sheet is a header, whatever its words.
            intake.change_options().header |=
                headers.len() > 1 && headers.iter().all(|(.., is_known)| !is_known);
            return Ok(headers.into_iter().map(|(place, ..)| place).collect());
        }
    };
    let sheets = listed(places.iter().map(|&place| &book.sheets[place]));
    let advice = Remedy::new("give {} with the name of one", [Argument::named("sheet")]);
    let rows = headers
        .iter()
        .map(|(place, row, _)| format!("sheet {:?}, {}", book.sheets[*place].name, row.shown()));
    Err(Error::doubtful(format!("{doubt}; they are {sheets}"), advice, rows))
}

fn find(sheets: &[Sheet], wanted: &str) -> Result<usize, Error> {
    let names = Vec::from_iter(sheets.iter().map(|sheet| tidy(&sheet.name).into_owned()));
    let by_number =
        || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&place| place < sheets.len());
    places_named(wanted, &names).first().copied().or_else(by_number).ok_or_else(|| {
        let message =
            format!("there is no sheet {wanted:?}; the sheets are: {}", listed(sheets.iter()));
        Error::of_input(InputKind::NoSuchSheet, message)
    })
}

fn listed<'s>(mut sheets: impl Iterator<Item = &'s Sheet>) -> String {
    let mut names =
        Vec::from_iter(sheets.by_ref().take(MOST_NAMED).map(|sheet| format!("{:?}", sheet.name)));
    names.extend(sheets.next().map(|_| "…".into()));
    names.join(", ")
}
