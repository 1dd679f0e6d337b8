//! A list in Parquet. Only the columns that are wanted are decoded.

use dictio::Allowance;
use dictio::csv::Header;
use dictio::formats::ParquetTable;

use super::comments::{RowOf, cut_row};
use super::grid::is_blank_row;
use super::intake::Intake;
use super::named::{Keys, Named};
use crate::Error;

pub fn read(file: Vec<u8>, allowance: Allowance, intake: &mut Intake<'_>) -> Result<(), Error> {
    let table = ParquetTable::open(file).map_err(Error::reading)?;
    let header = Header::of_names(table.headings());
    if header.headings().is_empty() {
        return Ok(());
    }
    let mut named = Named::new(header, Keys::Ordered, intake.options)?;
    let rows = table.rows(&named.wanted, allowance).map_err(Error::reading)?;
    let row_of = if named.wanted[0] == 0 { RowOf::Table } else { RowOf::LaterColumns };
    for (line, cells) in (1..).zip(rows) {
        let taken =
            cells.map_err(|error| Error::reading(error).on_line(line)).and_then(|mut cells| {
                let is_comment =
                    cut_row(&mut cells, &intake.options.comments, row_of) && is_blank_row(&cells);
                if is_comment { Ok(()) } else { named.take(line, &cells, intake) }
            });
        taken.or_else(|error| intake.skip(error))?;
    }
    named.finish(intake);
    Ok(())
}
