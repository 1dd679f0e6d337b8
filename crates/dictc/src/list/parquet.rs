//! A list in Parquet. Only the columns that are wanted are decoded.

use dictio::csv::Header;
use dictio::formats::ParquetTable;
use dictio::{Allowance, Cell};

use super::comments::cut_row;
use super::intake::Intake;
use super::named;
use super::row::{Origin, is_blank_row};
use crate::Error;

pub fn read(file: Vec<u8>, allowance: Allowance, intake: &mut Intake<'_>) -> Result<(), Error> {
    let table = ParquetTable::open(file).map_err(Error::reading)?;
    let header = Header::of_names(table.headings());
    let headings = header.headings();
    if headings.is_empty() {
        return Ok(());
    }
    // pandas saves its index so.
    let hidden = Vec::from_iter(
        (1..headings.len()).filter(|&place| headings[place].starts_with("__index_level_")),
    );
    let places = named::places(&header, &[], &hidden, Origin::Schema, intake)?;
    let wanted = Vec::from_iter((0..headings.len()).filter(|&place| places.reads(place)));
    let rows = table.rows(&wanted, allowance).map_err(Error::reading)?;
    let mut cells = vec![Cell::EMPTY; wanted.last().map_or(0, |last| last + 1)];
    for (line, row) in (1..).zip(rows) {
        let taken = row.map_err(|error| Error::reading(error).on_line(line)).and_then(|row| {
            wanted.iter().zip(row).for_each(|(&place, cell)| cells[place] = cell);
            let is_comment = cut_row(&mut cells, &intake.options.comments) && is_blank_row(&cells);
            if is_comment { Ok(()) } else { intake.take(line, &cells, &places) }
        });
        taken.or_else(|error| intake.skip(error))?;
    }
    Ok(())
}
