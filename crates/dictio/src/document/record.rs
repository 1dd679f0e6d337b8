//! A record as a slice of its batch.

use crate::csv::{PlainRow, Table};
use crate::position::Position;

/// A line, a row or a value of JSON.
#[derive(Clone, Copy)]
pub struct Record<'a> {
    /// With its line end, and any BOM. An element of an array has its white space, but no comma.
    pub raw: &'a [u8],
    /// Without those.
    pub body: &'a [u8],
    /// Where `body` starts in `raw`.
    pub start: usize,
    /// The line that it starts on.
    pub line: u64,
    /// Whether it is only an empty line among records.
    pub is_blank: bool,
    /// What cutting a row found out about its cells.
    pub(crate) plain: Option<PlainRow>,
}

impl<'a> Record<'a> {
    /// One that is all body.
    pub fn new(body: &'a [u8], line: u64) -> Self {
        Self { raw: body, body, start: 0, line, is_blank: false, plain: None }
    }
}

/// The whole records that are left of a batch.
#[derive(Clone, Copy)]
pub struct Rest<'a> {
    /// They are in this.
    pub text: &'a [u8],
    /// The line that the first starts on.
    pub line: u64,
    /// The length of the BOM that `text` starts with, which is no part of a body.
    pub bom: usize,
}

impl<'a> Rest<'a> {
    /// The text in which the first body starts.
    #[inline(always)]
    pub fn onward(&self) -> &'a [u8] {
        &self.text[self.bom..]
    }

    /// Takes a record of one line. `ends` are in [`Self::onward`], before and after its line end. Without
    /// them it is all that is left.
    #[inline(always)]
    pub fn take(&mut self, ends: Option<(usize, usize)>) -> Record<'a> {
        let start = std::mem::take(&mut self.bom);
        let len = self.text.len() - start;
        let (end, next) = ends.unwrap_or((len, len));
        let body = &self.text[start..start + end];
        let raw;
        (raw, self.text) = self.text.split_at(start + next);
        self.line += 1;
        Record { raw, start, ..Record::new(body, self.line - 1) }
    }

    /// The same for a row of a table.
    #[inline(always)]
    pub fn take_row(&mut self, table: Table) -> Record<'a> {
        self.take_row_or(table, |text| table.doubtful_record_end(text, true))
    }

    /// The same, where `row_end` cuts a row that is not plain.
    #[inline(always)]
    pub(crate) fn take_row_or(
        &mut self,
        table: Table,
        row_end: impl FnOnce(&[u8]) -> Option<(usize, usize)>,
    ) -> Record<'a> {
        let record = match table.plain_row(self.onward()) {
            Some(row) => Record { plain: Some(row), ..self.take(Some(row.ends(self.onward()))) },
            None => self.take_lines(row_end(self.onward())),
        };
        Record { is_blank: record.body.is_empty(), ..record }
    }

    /// The same for a record that may have several lines.
    #[inline]
    pub fn take_lines(&mut self, ends: Option<(usize, usize)>) -> Record<'a> {
        let record = self.take(ends);
        if memchr::memchr2(b'\n', b'\r', record.body).is_some() {
            self.line = Position::line_start(record.line).after(record.body).line + 1;
        }
        record
    }
}
