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
    /// From the first column to the last that is filled. An error such as `#N/A` is empty.
    pub cells: Vec<String>,
    /// The places among them of the formulas that no spreadsheet has worked out yet. Those cells are empty.
    pub without_results: Vec<usize>,
}

pub type Rows<'a> = Box<dyn Iterator<Item = Result<Row, Error>> + 'a>;

/// Excel and LibreOffice have this many.
pub const MOST_COLUMNS: usize = 16_384;

impl Row {
    /// `None` stands for a formula without a result.
    pub(super) fn set(&mut self, column: usize, text: Option<String>) -> Result<(), Error> {
        if column >= MOST_COLUMNS {
            return Err(damaged("a cell lies past the last column").on_line(self.number));
        }
        self.cells.resize(self.cells.len().max(column + 1), String::new());
        self.without_results.extend(text.is_none().then_some(column));
        self.cells[column] = text.unwrap_or_default();
        Ok(())
    }
}

pub fn damaged(cause: impl Display) -> Error {
    let message = format!("this workbook is damaged, or uses what cannot be read: {cause}");
    Error::new(ErrorKind::BadWorkbook, message)
}
