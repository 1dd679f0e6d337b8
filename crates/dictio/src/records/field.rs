//! Where the records of one document end.

use super::items;
use crate::csv::{PlainRow, Table};
use crate::position::{Position, line_end};

/// What a record is.
#[derive(Clone, Copy, Debug)]
pub enum Field {
    Line,
    Json,
    Cell(Table),
    /// A row of Parquet, as an item.
    Row,
}

pub struct Record<'a> {
    /// With its line end, and any BOM.
    pub raw: &'a [u8],
    /// Without them.
    pub body: &'a [u8],
    /// Where `body` starts in `raw`.
    pub start: usize,
    /// The line that it starts on.
    pub line: u64,
    /// What cutting a row found out about its cells.
    plain: Option<PlainRow>,
}

impl<'a> Record<'a> {
    pub fn new(raw: &'a [u8], body: &'a [u8], line: u64) -> Self {
        Self { raw, body, start: 0, line, plain: None }
    }

    #[inline(always)]
    pub(super) fn plain_row(&self) -> Option<PlainRow> {
        self.plain
    }
}

impl Field {
    /// Where the first record of `text` ends, before and after its line end. With `is_whole`,
    /// nothing that follows `text` could change that.
    #[inline]
    pub fn record_end(self, text: &[u8], is_whole: bool) -> Option<(usize, usize)> {
        match self {
            Self::Cell(table) => table.record_end(text, is_whole),
            Self::Row => items::items(text).next().map(|row| (row.bytes.end, row.bytes.end)),
            Self::Line | Self::Json => line_end(text),
        }
    }

    /// The length of the records in `text` that have ended.
    pub(super) fn whole_records(self, text: &[u8], is_whole: bool) -> usize {
        let table = match self {
            Self::Cell(table) if memchr::memchr(b'"', text).is_some() => table,
            _ => return memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1),
        };
        let mut len = 0;
        loop {
            len += PlainRow::skip(&text[len..], table.delimiter);
            let Some((_, next)) = table.doubtful_record_end(&text[len..], is_whole) else {
                return len;
            };
            len += next;
        }
    }

    /// The records of `text`, which starts on `line`. The first `bom` bytes are no part of a body.
    #[inline]
    pub fn records(
        self,
        mut text: &[u8],
        mut line: u64,
        mut bom: usize,
    ) -> impl Iterator<Item = Record<'_>> {
        std::iter::from_fn(
            #[inline(always)]
            move || {
                let rest = text.get(bom..).filter(|_| !text.is_empty())?;
                let plain = if let Self::Cell(table) = self { table.plain_row(rest) } else { None };
                let ends = match (plain, self) {
                    (Some(row), _) => Some(row.ends(rest)),
                    (None, Self::Cell(table)) => table.doubtful_record_end(rest, true),
                    _ => self.record_end(rest, true),
                };
                let (end, next) = ends.unwrap_or((rest.len(), rest.len()));
                let start = if matches!(self, Self::Row) { items::HEAD } else { bom };
                let record = Record {
                    raw: &text[..bom + next],
                    body: &text[start..bom + end],
                    start,
                    line,
                    plain,
                };
                line = match self {
                    Self::Cell(_)
                        if plain.is_none()
                            && memchr::memchr2(b'\n', b'\r', record.body).is_some() =>
                    {
                        Position::line_start(line).after(record.body).line + 1
                    }
                    _ => line + 1,
                };
                (text, bom) = (&rest[next..], 0);
                Some(record)
            },
        )
    }
}
