//! The searched values of a record, decoded one at a time.

use std::ops::Range;

use super::value::{Spelling, Value};
use super::{Field, Record};
use crate::csv::{Quoting, undouble_quotes};
use crate::decode::Evidence;
use crate::doubt::Doubt;
use crate::position::{BOM, count_chars};
use crate::{Error, ErrorKind, json};

/// Where the values of the last record lie. One serves many records, to keep its buffers.
#[derive(Default)]
pub struct Values {
    spans: Vec<Range<u32>>,
    spelling: Spelling,
    decoded: Vec<u8>,
}

impl Values {
    /// Finds the values of a record, or says why it cannot be read.
    #[inline]
    pub fn read(&mut self, field: Field<'_>, record: &Record<'_>) -> Result<Option<Doubt>, Error> {
        self.spans.clear();
        let read = match field {
            Field::Line => {
                self.set(0..record.body.len(), Spelling::Line);
                Ok(None)
            }
            Field::Json(path) => self.read_json(record.body, path),
            Field::Cell(table) => table.cell(record.body).map(|(cell, doubt)| {
                match cell {
                    Some(cell) if cell.quoting == Quoting::Whole => {
                        self.set(cell.range(), Spelling::QuotedCell)
                    }
                    Some(cell) => self.set(cell.range(), Spelling::Cell(table.delimiter)),
                    None => {}
                }
                doubt
            }),
        };
        read.map_err(|error| error.on_line(record.line))
    }

    fn set(&mut self, range: Range<usize>, spelling: Spelling) {
        self.spans.push(range.start as u32..range.end as u32);
        self.spelling = spelling;
    }

    fn read_json(&mut self, body: &[u8], path: &str) -> Result<Option<Doubt>, Error> {
        if simdutf8::basic::from_utf8(body).is_err() {
            return Err(Error::new(
                Evidence::default().with(body).verdict(),
                "not JSON, as it is not UTF-8",
            ));
        }
        // Files joined with `cat` have a BOM in the middle.
        let start = body.chunks(BOM.len()).take_while(|&bytes| bytes == BOM).count() * BOM.len();
        let text = body.trim_ascii_end();
        if text.len() <= start {
            return Ok(None);
        }
        self.spelling = Spelling::Json;
        json::find_field(text, start, path, &mut self.spans).map_err(|fault| {
            let message = match fault {
                json::Fault::EndsEarly => "not JSON: the line ends inside a value".into(),
                json::Fault::At(what, at) => {
                    format!("not JSON: {what} at column {}", count_chars(&text[start..at]) + 1)
                }
            };
            Error::new(ErrorKind::NotJson, message)
        })?;
        Ok(self.spans.is_empty().then_some(Doubt::Lacking))
    }

    /// Whether the record has the field, be it only as `null`.
    pub(super) fn has_field(&self) -> bool {
        !self.spans.is_empty()
    }

    /// `body` is that of the record that was read. Values are decoded one at a time, so that a
    /// record of millions needs no room for them.
    #[inline]
    pub fn for_each(&mut self, body: &[u8], mut on_value: impl FnMut(Value<'_>)) {
        let (spelling, decoded) = (self.spelling, &mut self.decoded);
        for span in &self.spans {
            let range = span.start as usize..span.end as usize;
            let raw = &body[range.clone()];
            match spelling {
                Spelling::Json => json::scalars(body, range).for_each(|range| {
                    let text = match &body[range.clone()] {
                        [b'"', inside @ .., _] => json::decode(inside, decoded),
                        // As written, so that a long id or `1.10` keeps its digits.
                        number => number,
                    };
                    on_value(Value { text, range, body, spelling });
                }),
                Spelling::QuotedCell if memchr::memchr(b'"', raw).is_some() => {
                    decoded.clear();
                    undouble_quotes(raw, decoded);
                    on_value(Value { text: decoded, range, body, spelling });
                }
                _ => on_value(Value { text: raw, range, body, spelling }),
            }
        }
    }
}
