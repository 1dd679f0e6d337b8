//! A list in CSV. Its quotes must follow the rules, since a list is read once and trusted after.

use dictio::Cell;
use dictio::Encoding;
use dictio::csv::{Delimiter, Dialect, Quoting, Sample, Table, cells};
use dictio::document::{Record, Rest};
use dictio::formats::rows;

use super::Separator;
use super::comments::{self, without_comments};
use super::diagnosis::Origin;
use super::grid::{Grid, is_blank_row};
use super::intake::Intake;
use super::text::{Text, checked};
use crate::WarningKind;
use crate::error::{Cause, Error};

/// After an error, this many more rows may show which options it wants.
const ROWS_OF_EVIDENCE: usize = 1000;

/// Choosing the delimiter takes all the rows, so the list is read whole.
pub fn read(text: &mut Text<'_>, intake: &mut Intake<'_>) -> Result<(), Error> {
    let mut whole = Vec::new();
    let options = intake.options;
    while let Some(batch) = text.next_batch()? {
        whole.extend_from_slice(&batch.bytes[batch.bom..]);
    }
    let named = options
        .delimiter
        .as_ref()
        .and_then(Separator::as_char)
        .or(Delimiter::declared(&whole).map(|(c, _)| c));
    let known = named.map(Delimiter::new).transpose().map_err(Error::reading)?;
    let mut candidates = known.map_or(Delimiter::USUAL.into(), |known| vec![known]);
    let openers = Vec::from_iter(candidates.iter().map(Delimiter::bytes));
    let whole = without_comments(whole, options, comments::Quoting::Csv(&openers));
    // Without quotes no cell can hold the delimiter, so what comes between terms is not one.
    if known.is_none() && !options.header && !options.has_columns() && !whole.contains(&b'"') {
        let split = options.split.as_ref().and_then(Separator::as_char);
        candidates
            .retain(|&candidate| split.and_then(|c| Delimiter::new(c).ok()) != Some(candidate));
    }
    let (_, sample) = Sample::new(&whole, true, usize::MAX);
    let delimiter = known.unwrap_or_else(|| {
        let dialect = Dialect::choose(sample, &candidates, &Vec::from_iter(options.headings()));
        if let Some(doubt) = dialect.doubt() {
            intake.summary.doubt_saying(WarningKind::Delimiter, 0, Some(doubt.message().into()));
        }
        dialect.delimiter
    });

    let is_sound = checked(&whole, 1, text.encoding).is_ok();
    let splitter = Splitter {
        delimiter,
        is_detected: known.is_none(),
        unsound: (!is_sound).then_some(text.encoding),
    };
    let mut grid = Grid::new(intake, Origin::Csv(delimiter));
    let mut row = Vec::new();
    let mut records =
        rows(Table::strict(delimiter), Rest { text: sample.text, line: sample.first_line, bom: 0 });
    let read = records.try_for_each(|record| splitter.take(&record, &mut row, &mut grid));
    for record in records.take(ROWS_OF_EVIDENCE) {
        grid.observe(
            record.line,
            &Vec::from_iter(cells(record.body, delimiter).map(|cell| Cell::One(cell.text()))),
        );
    }
    grid.finish(read)
}

struct Splitter {
    delimiter: Delimiter,
    /// Then it has to split every row alike.
    is_detected: bool,
    /// The list's encoding, if some row has a byte that is not allowed.
    unsound: Option<Encoding>,
}

impl Splitter {
    #[inline]
    fn take<'t>(
        &self,
        record: &Record<'t>,
        row: &mut Vec<Cell<'t>>,
        grid: &mut Grid<'_, '_>,
    ) -> Result<(), Error> {
        let line = record.line;
        let delimiter = self.delimiter;
        let mut fault =
            self.unsound.and_then(|encoding| checked(record.body, line, encoding).err());
        row.clear();
        for cell in cells(record.body, delimiter) {
            let error = cell.fault().map(|fault| Error::reading(fault.on_line(line)));
            match error {
                // There is no telling how many lines it has swallowed, so it cannot be skipped.
                Some(error) if cell.quoting == Quoting::Open => return Err(fault.unwrap_or(error)),
                error => fault = fault.or(error),
            }
            row.push(Cell::One(cell.text()));
        }
        if let Some(fault) = fault {
            return grid.skip(fault).inspect_err(|_| grid.observe(line, row));
        }
        match grid.first_width() {
            Some(expected) if self.is_detected && expected != row.len() && !is_blank_row(row) => {
                grid.observe(line, row);
                Err(Cause::Uneven { delimiter, expected, found: row.len() }.on_line(line))
            }
            _ => grid.take_row(line, record.raw, row).or_else(|error| grid.skip(error)),
        }
    }
}
