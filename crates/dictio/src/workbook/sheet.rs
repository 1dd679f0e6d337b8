//! What both kinds of workbook give.

use std::fmt::Display;

use crate::{Error, ErrorKind};

/// One tab of a workbook.
#[derive(Clone)]
pub struct Sheet {
    /// As its tab shows it.
    pub name: String,
    /// Whether its tab is hidden.
    pub is_hidden: bool,
    /// Whether no cell has a value.
    pub is_empty: bool,
}

/// A row of a sheet.
#[derive(Clone, Default)]
pub struct Row {
    /// From 1.
    pub number: u64,
    /// From the first column to the last that is filled.
    pub cells: Vec<String>,
    /// It has a formula that no spreadsheet has worked out yet, so that cell is empty.
    pub lacks_a_result: bool,
}

pub type Rows<'a> = Box<dyn Iterator<Item = Result<Row, Error>> + 'a>;

/// Excel and LibreOffice have this many.
pub const MOST_COLUMNS: usize = 16_384;

impl Row {
    pub(super) fn set(&mut self, column: usize, text: String) -> Result<(), Error> {
        if column >= MOST_COLUMNS {
            return Err(damaged("a cell lies past the last column").on_line(self.number));
        }
        self.cells.resize(self.cells.len().max(column + 1), String::new());
        self.cells[column] = text;
        Ok(())
    }
}

pub fn damaged(cause: impl Display) -> Error {
    let message = format!("this workbook is damaged, or uses what cannot be read: {cause}");
    Error::new(ErrorKind::BadWorkbook, message)
}
