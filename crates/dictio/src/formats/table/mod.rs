//! CSV and TSV: some columns of each row, or every cell.

mod cells;
mod columns;
mod survey;

use std::sync::Arc;

use self::cells::{CellSplitter, Cells};
use self::survey::ColumnSplitter;
use crate::Error;
use crate::csv::{Delimiter, Table};
use crate::document::{Format, Opened, Record, Request, Rest, Source, TextDocument};

pub struct TableFormat {
    name: &'static str,
    extensions: &'static [&'static str],
    delimiters: &'static [Delimiter],
}

pub static CSV: TableFormat =
    TableFormat { name: "csv", extensions: &["csv"], delimiters: &Delimiter::USUAL };
pub static TSV: TableFormat =
    TableFormat { name: "tsv", extensions: &["tsv", "tab"], delimiters: &[Delimiter::TAB] };

impl Format for TableFormat {
    fn name(&self) -> &'static str {
        self.name
    }

    fn extensions(&self) -> &'static [&'static str] {
        self.extensions
    }

    fn open<'a>(&self, source: Source<'a>, request: Request<'a>) -> Result<Opened<'a>, Error> {
        let given = request.fields.and_then(|fields| fields.delimiter).or(request.delimiter);
        let given = given.map(Delimiter::new).transpose()?;
        let usual = self.delimiters;
        if let Some(fields) = request.fields {
            let splitter = ColumnSplitter::new(fields, request.tagging, given, usual);
            return Ok(TextDocument::of_records(source, splitter));
        }
        Ok(if request.by_records {
            TextDocument::of_records(source, CellSplitter::new(given, usual))
        } else {
            TextDocument::with_syntax(source, request, move |unread| {
                Some(Arc::new(Cells::settle(unread, given, usual)?))
            })
        })
    }
}

/// The rows of `rest`, as `table` cuts them.
pub fn rows(table: Table, mut rest: Rest<'_>) -> impl Iterator<Item = Record<'_>> {
    std::iter::from_fn(move || (!rest.text.is_empty()).then(|| rest.take_row(table)))
}
