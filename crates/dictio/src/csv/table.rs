//! The searched cell of each row of a document.

use super::Delimiter;
use super::split::{self, Cell, Quoting, bad_quotes, cells};
use crate::position::line_end;
use crate::{Error, ErrorKind};

#[derive(Clone, Copy, Debug)]
pub struct Table {
    pub delimiter: Delimiter,
    /// The searched cell's, from 0.
    pub place: usize,
    /// The number of headings, if the column was named.
    pub width: Option<usize>,
}

impl Table {
    /// For cutting records by their quotes alone.
    pub fn strict(delimiter: Delimiter) -> Self {
        Self { delimiter, place: 0, width: None }
    }

    pub fn record_end(self, text: &[u8], _is_whole: bool) -> Option<(usize, usize)> {
        split::record_end(text, self.delimiter)
    }

    pub fn cell(self, row: &[u8]) -> Result<Option<Cell<'_>>, Error> {
        let (mut count, mut searched) = (0, None);
        for cell in cells(row, self.delimiter) {
            cell.fault().filter(|_| cell.quoting == Quoting::Open).map_or(Ok(()), Err)?;
            count += 1;
            if let Some(width) = self.width.filter(|&width| count > width && !cell.is_blank()) {
                let message = format!(
                    "more cells than the header's {width}, so the columns may have shifted; put a \
                     cell that holds {:?} in quotes",
                    self.delimiter
                );
                return Err(Error::new(ErrorKind::WideRow, message));
            }
            searched = searched.or((count == self.place + 1).then_some(cell));
        }
        let width = self.width.unwrap_or(count);
        let is_row = |line: &[u8]| self.delimiter.count_in(line) + 1 == width;
        let joins_rows = self.delimiter == Delimiter::TAB && width > 1 && line_end(row).is_some();
        if joins_rows && row.split(|&byte| byte == b'\n').all(is_row) {
            return Err(bad_quotes("a stray quote joins this row to those below"));
        }
        Ok(searched)
    }
}
