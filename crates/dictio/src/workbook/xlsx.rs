//! Excel's format, through `calamine`. Cells are taken one by one, since a whole range takes memory for its gaps too.

use std::collections::{BTreeSet, HashMap};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxCellReader, XlsxError};
use quick_xml::events::Event;

use super::archive::{Archive, File, xml};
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

/// Whether a spreadsheet has worked out its formulas. A library such as XlsxWriter stores 0 for each, and asks
/// for that to be done on opening.
pub fn was_calculated(archive: &mut Archive) -> bool {
    let Ok(member) = archive.by_name("xl/workbook.xml") else { return false };
    let mut xml = xml(member);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag)) if tag.local_name().as_ref() == "calcPr" => {
                let asks = tag.try_get_attribute("fullCalcOnLoad").ok().flatten();
                return asks.is_none_or(|asks| !matches!(&*asks.value, "1" | "true"));
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

fn reading<T>(work: impl FnOnce() -> Result<T, XlsxError>) -> Result<T, Error> {
    caught(work).ok_or_else(|| damaged("its parts contradict each other"))?.map_err(damaged)
}

pub struct Book {
    xlsx: Xlsx<File>,
    was_calculated: bool,
}

impl Book {
    pub fn open(file: File, was_calculated: bool) -> Result<Self, Error> {
        reading(|| Xlsx::new(file)).map(|xlsx| Self { xlsx, was_calculated })
    }

    pub fn sheets(&mut self) -> Result<Vec<Sheet>, Error> {
        let listed =
            self.xlsx.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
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
        let mut cells = self.xlsx.worksheet_cells_reader(name)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata()? {
            if cell.value != DataRef::Empty || cell.formula.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn survey(&mut self, name: &str) -> Result<Survey, XlsxError> {
        let mut cells = self.xlsx.worksheet_cells_reader(name)?;
        let mut survey = Survey::default();
        // Reading the rows meets any damage again, and knows its place.
        while let Ok(Some(cell)) = cells.next_cell_with_formula_metadata() {
            match cell.value {
                DataRef::Empty if cell.formula.is_some() => _ = survey.lacking.insert(cell.pos),
                DataRef::Float(0.0) | DataRef::Int(0)
                    if cell.formula.is_some() && !self.was_calculated =>
                {
                    survey.lacking.insert(cell.pos);
                }
                DataRef::SharedString(text) => survey.shared_bytes += text.len() as u64,
                _ => {}
            }
        }
        Ok(survey)
    }

    pub fn rows<'a>(
        &'a mut self,
        name: &str,
        allowance: &'a mut Allowance,
    ) -> Result<Rows<'a>, Error> {
        let Survey { lacking, shared_bytes } = reading(|| self.survey(name))?;
        { *allowance }.spend(shared_bytes)?;
        let counts_from_1904 = self.xlsx.has_1904_epoch();
        let book = &mut self.xlsx;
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
    /// The cells with a formula that has no result, as programs leave them for a spreadsheet to work out.
    lacking: BTreeSet<Position>,
    shared_bytes: u64,
}

struct SheetRows<'a> {
    /// `None` at the end.
    cells: Option<XlsxCellReader<'a, File>>,
    formats: HashMap<usize, NumberFormat>,
    counts_from_1904: bool,
    lacking: BTreeSet<Position>,
    allowance: &'a mut Allowance,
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
                .filter(|row| !row.cells.is_empty());
            let Some(((row, column), text)) = cell else { return Ok(ended) };
            let has_result = !self.lacking.contains(&(row, column));
            if !text.is_empty() || !has_result {
                // Many cells can share one long string, and one cell can lie far to the right.
                let gap = (column as usize).saturating_sub(self.row.cells.len());
                self.allowance.spend((text.len() + gap) as u64)?;
                self.row.set(column as usize, has_result.then_some(text))?;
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
            DataRef::Error(_) | DataRef::Empty => String::new(),
        };
        Ok(Some((cell.get_position(), text)))
    }
}
