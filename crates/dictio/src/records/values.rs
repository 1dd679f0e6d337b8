//! The searched values of a record, decoded one at a time.

use std::ops::Range;

use super::items::{self, ID};
use super::value::{Spelling, Value};
use super::{Field, Layout, Record, Tagging};
use crate::csv::{Cell, Quoting, Table, undouble_quotes};
use crate::decode::Evidence;
use crate::doubt::Doubt;
use crate::json::{self, FieldSearch};
use crate::position::{count_chars, past_boms};
use crate::unescape::{Escapes, Layers, Offsets};
use crate::white_space::trimmed;
use crate::{Error, ErrorKind};

/// Where the values of the last record lie. One serves many records, to keep its buffers.
#[derive(Default)]
pub struct Values {
    /// Records are short enough for 32 bits, which keeps these smaller than the record.
    spans: Vec<Range<u32>>,
    /// Which of several JSON fields are there.
    found: Vec<bool>,
    /// For a table or Parquet, that of each span. Otherwise one for all.
    spellings: Vec<Spelling>,
    /// The cells of a table's row.
    pub(super) cells: usize,
    escapes: Escapes,
    decoded: Vec<u8>,
    layers: Layers,
    offsets: Offsets,
}

impl Values {
    /// Finds the values of a record, or says why it cannot be read.
    #[inline]
    pub fn read(&mut self, layout: &Layout, record: &Record<'_>) -> Result<Option<Doubt>, Error> {
        self.spans.clear();
        self.spellings.clear();
        self.escapes = layout.handling.escapes;
        let body = record.body;
        let read = match layout.field {
            Field::Line => {
                self.add(0..body.len());
                Ok(None)
            }
            Field::Json => self.read_json(layout, body),
            Field::Cell(table) => self.read_cells(layout, table, body),
            Field::Row => {
                for item in items::items(body).filter(|item| item.kind != ID) {
                    let is_json =
                        layout.json[item.kind as usize] && is_json(&body[item.bytes.clone()]);
                    self.spellings.push(if is_json { Spelling::Json } else { Spelling::Plain });
                    let inside = if is_json {
                        trimmed(&body[item.bytes.clone()])
                    } else {
                        0..item.bytes.len()
                    };
                    self.add(item.bytes.start + inside.start..item.bytes.start + inside.end);
                }
                Ok(None)
            }
        };
        match read {
            Ok(Some(Doubt::Lacking | Doubt::LackingSome)) if layout.is_required => {
                let message = "the record lacks a field or column that is required";
                Err(Error::new(ErrorKind::MissingField, message).on_line(record.line))
            }
            read => read.map_err(|error| error.on_line(record.line)),
        }
    }

    #[inline]
    fn add(&mut self, range: Range<usize>) {
        self.spans.push(range.start as u32..range.end as u32);
    }

    #[inline]
    fn read_cells(
        &mut self,
        layout: &Layout,
        table: Table,
        row: &[u8],
    ) -> Result<Option<Doubt>, Error> {
        let (split, doubt) = table.split(row)?;
        self.cells = split.cells;
        let mut add = |cell: Cell<'_>| {
            self.add(cell.range());
            let is_quoted = cell.quoting == Quoting::Whole;
            self.spellings.push(if is_quoted {
                Spelling::QuotedCell
            } else {
                Spelling::Cell(table.delimiter)
            });
        };
        if layout.places.len() == 1 {
            split.searched.into_iter().for_each(add);
            return Ok(doubt);
        }
        let mut cells = split.all.enumerate();
        for &place in &layout.places {
            cells.find(|&(at, _)| at == place).into_iter().for_each(|(_, cell)| add(cell));
        }
        let has_some = !self.spans.is_empty();
        Ok(doubt.map(
            |doubt| if doubt == Doubt::Lacking && has_some { Doubt::LackingSome } else { doubt },
        ))
    }

    fn read_json(&mut self, layout: &Layout, body: &[u8]) -> Result<Option<Doubt>, Error> {
        if simdutf8::basic::from_utf8(body).is_err() {
            return Err(Error::new(
                Evidence::default().with(body).verdict(),
                "not JSON, as it is not UTF-8",
            ));
        }
        let (start, text) = (past_boms(body), body.trim_ascii_end());
        if text.len() <= start {
            return Ok(None);
        }
        self.spellings.push(Spelling::Json);
        let added = layout.handling.tagging.as_ref().map(|tagging| tagging.name.as_str());
        self.found.clear();
        self.found.resize(layout.names.len(), false);
        let search = FieldSearch::new(&layout.names, added, |name, span| {
            self.found[name] = true;
            self.add(span);
        });
        let has_added = search.run(text, start).map_err(|fault| {
            let message = match fault {
                json::Fault::EndsEarly => "not JSON: the line ends inside a value".into(),
                json::Fault::At(what, at) => {
                    format!("not JSON: {what} at column {}", count_chars(&text[start..at]) + 1)
                }
            };
            Error::new(ErrorKind::NotJson, message)
        })?;
        match added {
            Some(name) if has_added => Err(Tagging::taken("field", name)),
            Some(_) if !text.ends_with(b"}") => Err(Error::new(
                ErrorKind::NotAnObject,
                "the record is no object, so it cannot take a field",
            )),
            _ if self.spans.is_empty() => Ok(Some(Doubt::Lacking)),
            _ => Ok((!layout.has_optional_fields && self.found.contains(&false))
                .then_some(Doubt::LackingSome)),
        }
    }

    /// `body` is that of the record that was read. Values are decoded one at a time, so that a
    /// record of millions needs no room for them.
    #[inline]
    pub fn for_each(&mut self, body: &[u8], mut on_value: impl FnMut(&Value<'_>)) {
        let Self { spans, spellings, escapes, decoded, layers, offsets, .. } = self;
        for (number, span) in spans.iter().enumerate() {
            let spelling = spellings.get(number).or(spellings.first()).copied().unwrap_or_default();
            let whole = span.start as usize..span.end as usize;
            let mut scalars = json::scalars(body, whole.clone());
            let mut whole = Some(whole);
            while let Some(range) =
                if spelling == Spelling::Json { scalars.next() } else { whole.take() }
            {
                let stored = match (spelling, &body[range.clone()]) {
                    (Spelling::Json, [b'"', inside @ .., _]) => json::decode(inside, decoded),
                    (Spelling::QuotedCell, raw) if memchr::memchr(b'"', raw).is_some() => {
                        decoded.clear();
                        undouble_quotes(raw, decoded);
                        &decoded[..]
                    }
                    // A number too stays as written, so that a long id or `1.10` keeps its digits.
                    (_, raw) => raw,
                };
                let text = if escapes.is_empty() {
                    stored
                } else {
                    layers.decode(*escapes, stored, offsets)
                };
                let escapes = *escapes;
                on_value(&Value { text, stored, range, number, body, spelling, escapes, offsets });
            }
        }
    }
}

fn is_json(text: &[u8]) -> bool {
    FieldSearch::new(&[], None, |_, _| {}).run(text, 0).is_ok()
}
