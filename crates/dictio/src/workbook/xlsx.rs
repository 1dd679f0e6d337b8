//! Excel's format, through `calamine`. Cells are taken one by one, since a whole range takes memory for its gaps too.

use std::collections::{BTreeSet, HashMap};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxCellReader, XlsxError};

use super::archive::{Archive, File};
use super::numbers::NumberFormat;
use super::sheet::{Row, Rows, Sheet, damaged};
use crate::Error;
use crate::allowance::Allowance;
use crate::panics::caught;

/// A file could name one huge sheet many times over.
const MOST_SHEETS_LOOKED_INTO: usize = 32;

/// A row and a column, from 0.
type Position = (u32, u32);

pub fn is_one(archive: &mut Archive) -> bool {
    let is_workbook = |name: &[u8]| name.to_ascii_lowercase().ends_with(b"workbook.xml");
    (0..archive.len())
        .any(|place| archive.by_index_raw(place).is_ok_and(|member| is_workbook(member.name_raw())))
}

fn reading<T>(work: impl FnOnce() -> Result<T, XlsxError>) -> Result<T, Error> {
    caught(work).ok_or_else(|| damaged("its parts contradict each other"))?.map_err(damaged)
}

pub struct Book(Xlsx<File>);

impl Book {
    pub fn open(file: File) -> Result<Self, Error> {
        reading(|| Xlsx::new(file)).map(Self)
    }

    pub fn sheets(&mut self) -> Result<Vec<Sheet>, Error> {
        let listed =
            self.0.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
        let mut sheets = Vec::from_iter(listed.map(|sheet| Sheet {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
            is_empty: false,
        }));
        for sheet in sheets.iter_mut().take(MOST_SHEETS_LOOKED_INTO) {
            // Damage is an error only in the sheet that is read.
            sheet.is_empty = reading(|| self.is_empty(&sheet.name)).unwrap_or(false);
        }
        Ok(sheets)
    }

    fn is_empty(&mut self, name: &str) -> Result<bool, XlsxError> {
        let mut cells = self.0.worksheet_cells_reader(name)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            if cell.value != DataRef::Empty || cell.formula.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn survey(&mut self, name: &str) -> Result<Survey, XlsxError> {
        let mut cells = self.0.worksheet_cells_reader(name)?;
        let mut survey = Survey::default();
        // Reading the rows meets any damage again, and knows its place.
        while let Ok(Some(cell)) = cells.next_cell_with_formula_metadata() {
            match cell.value {
                DataRef::Empty if cell.formula.is_some() => _ = survey.lacking.insert(cell.pos.0),
                DataRef::SharedString(text) => survey.shared_bytes += text.len() as u64,
                _ => {}
            }
        }
        Ok(survey)
    }

    pub fn rows<'a>(&'a mut self, name: &str, allowance: Allowance) -> Result<Rows<'a>, Error> {
        let Survey { lacking, shared_bytes } = reading(|| self.survey(name))?;
        { allowance }.spend(shared_bytes)?;
        let counts_from_1904 = self.0.has_1904_epoch();
        let book = &mut self.0;
        let cells = reading(move || Xlsx::worksheet_cells_reader(book, name))?;
        let mut rows = SheetRows {
            cells: Some(cells),
            formats: HashMap::new(),
            counts_from_1904,
            lacking,
            allowance,
            row: Row::default(),
        };
        Ok(Box::new(std::iter::from_fn(move || rows.next().transpose())))
    }
}

/// What is known of a sheet before any of it is kept.
#[derive(Default)]
struct Survey {
    /// The rows with a formula that has no result, as programs leave them for a spreadsheet to work out.
    lacking: BTreeSet<u32>,
    shared_bytes: u64,
}

struct SheetRows<'a> {
    /// `None` at the end.
    cells: Option<XlsxCellReader<'a, File>>,
    formats: HashMap<usize, NumberFormat>,
    counts_from_1904: bool,
    lacking: BTreeSet<u32>,
    allowance: Allowance,
    /// Its end shows only at the next one's first cell.
    row: Row,
}

impl SheetRows<'_> {
    fn next(&mut self) -> Result<Option<Row>, Error> {
        loop {
            let cell = self.next_cell()?;
            let number = cell.as_ref().map_or(0, |&((row, _), _)| u64::from(row) + 1);
            let ended = (number != self.row.number)
                .then(|| std::mem::replace(&mut self.row, Row { number, ..Row::default() }))
                .filter(|row| !row.cells.is_empty() || row.lacks_a_result);
            let Some(((row, column), text)) = cell else { return Ok(ended) };
            self.row.lacks_a_result = self.lacking.contains(&row);
            if !text.is_empty() {
                // Many cells can share one long string, and one cell can lie far to the right.
                let gap = (column as usize).saturating_sub(self.row.cells.len());
                self.allowance.spend((text.len() + gap) as u64)?;
                self.row.set(column as usize, text)?;
            }
            if ended.is_some() {
                return Ok(ended);
            }
        }
    }

    fn next_cell(&mut self) -> Result<Option<(Position, String)>, Error> {
        let Some(cells) = &mut self.cells else { return Ok(None) };
        let Some((cell, style)) = reading(|| cells.next_cell_with_style_id())? else {
            self.cells = None;
            return Ok(None);
        };
        let mut show = |number| {
            let format = || cells.styles().get(style)?.number_format.as_ref();
            let known = self.formats.entry(style.min(cells.styles().len()));
            known.or_insert_with(|| NumberFormat::new(format(), self.counts_from_1904)).show(number)
        };
        let text = match cell.get_value() {
            DataRef::Int(number) => show(*number as f64),
            DataRef::Float(number) => show(*number),
            DataRef::DateTime(moment) => show(moment.as_f64()),
            DataRef::SharedString(text) => (*text).into(),
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                text.clone()
            }
            DataRef::Bool(truth) => truth.to_string().to_uppercase(),
            DataRef::Error(error) => error.to_string(),
            DataRef::Empty => String::new(),
        };
        Ok(Some((cell.get_position(), text)))
    }
}
