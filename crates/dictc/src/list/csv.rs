//! A list in CSV. Its quotes must follow the rules, since a list is read once and trusted after.

use dictio::internal::Field;
use dictio::internal::csv::{Delimiter, Dialect, Quoting, Sample, Table, cells};

use super::columns::{Columns, is_blank_row};
use super::text::{Text, checked};
use super::{ListOptions, WarningKind};
use crate::error::{Cause, Error};

/// Choosing the delimiter takes all the rows, so the list is read whole.
pub fn read(
    text: &mut Text<'_>,
    options: &ListOptions,
    columns: &mut Columns<'_>,
) -> Result<(), Error> {
    let mut whole = Vec::new();
    while let Some(batch) = text.next_batch()? {
        whole.extend_from_slice(&batch.bytes[batch.bom..]);
    }
    let (declared, sample) = Sample::new(&whole, true, usize::MAX);
    let known =
        options.delimiter.or(declared).map(Delimiter::new).transpose().map_err(Error::reading)?;
    let delimiter = known.unwrap_or_else(|| {
        let dialect =
            Dialect::choose(sample, &Delimiter::USUAL, &Vec::from_iter(options.headings()));
        if let Some(doubt) = dialect.doubt() {
            columns.summary.doubt_saying(WarningKind::Delimiter, 0, doubt.message().into());
        }
        dialect.delimiter
    });

    let (mut row, is_sound) = (Vec::new(), checked(&whole, 1, text.encoding).is_ok());
    for record in Field::Cell(Table::strict(delimiter)).records(sample.text, sample.first_line, 0) {
        row.clear();
        let mut fault =
            if is_sound { None } else { checked(record.body, record.line, text.encoding).err() };
        for cell in cells(record.body, delimiter) {
            let error = cell.fault().map(|fault| Error::reading(fault.on_line(record.line)));
            match error {
                // There is no telling how many lines it has swallowed, so it cannot be skipped.
                Some(error) if cell.quoting == Quoting::Open => return Err(fault.unwrap_or(error)),
                error => fault = fault.or(error),
            }
            row.push(cell.text());
        }
        // A delimiter that was only detected has to split every row alike.
        let expected = columns.first_width().filter(|_| known.is_none() && fault.is_none());
        if let Some(expected) = expected.filter(|&width| width != row.len() && !is_blank_row(&row))
        {
            return Err(
                Cause::Uneven { delimiter, expected, found: row.len() }.on_line(record.line)
            );
        }
        fault
            .map_or_else(|| columns.take_row(&record, &row), Err)
            .or_else(|error| columns.skip(error))?;
    }
    Ok(())
}
