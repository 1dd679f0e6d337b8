//! The searched values of a record, decoded one at a time.

use std::ops::Range;

use super::items::{self, ID};
use super::listing::Listing;
use super::value::{Spelling, Spot, Unescaper, Value};
use super::{Field, Layout, Record, Tagging};
use crate::csv::{Cell, Quoting, Table, undouble_quotes};
use crate::doubt::Doubt;
use crate::json::{self, FieldSearch};
use crate::position::{count_chars, past_boms};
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
    decoded: Vec<u8>,
    pub(super) unescaper: Unescaper,
}

impl Values {
    /// Finds the values of a record, or says why it cannot be read.
    #[inline]
    pub fn read(&mut self, layout: &Layout, record: &Record<'_>) -> Result<Option<Doubt>, Error> {
        self.read_and_list(layout, record, None)
    }

    /// With a `listing`, the values go there, and [`Self::for_each`] may not have them.
    #[inline(always)]
    pub(super) fn read_and_list<'a>(
        &mut self,
        layout: &Layout,
        record: &Record<'a>,
        mut listing: Option<&mut Listing<'a>>,
    ) -> Result<Option<Doubt>, Error> {
        self.unescaper.escapes = layout.handling.escapes;
        if let (Field::Cell(table), Some(listing)) = (layout.field, &mut listing)
            && layout.handling.escapes.is_empty()
            && let Some((range, spelling)) = self.plain_cell(layout, table, record)
        {
            let raw = &record.body[range.clone()];
            listing.push(raw, Spot::new(range, 0, spelling), |decoded| {
                if record.plain_row().is_some_and(|row| row.has_doubled_quote) {
                    decode(raw, spelling, decoded);
                }
            });
            return Ok(None);
        }
        let first = listing.as_ref().map_or(0, |listing| listing.len());
        self.spans.clear();
        self.spellings.clear();
        let body = record.body;
        let read = match layout.field {
            Field::Line => {
                self.add(0..body.len());
                Ok(None)
            }
            Field::Json => self.read_json(layout, body, listing.as_deref_mut()),
            Field::Cell(table) => self.read_cells(layout, table, record),
            Field::Row => {
                for item in items::items(body).filter(|item| item.kind != ID) {
                    let is_json = layout.json[item.kind as usize]
                        && json::check(&body[item.bytes.clone()]).is_ok();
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
        if let Some(listing) = listing {
            for_each_spot(&self.spans, &self.spellings, body, |raw, spot, spelling| {
                listing.push(raw, spot, |decoded| decode(raw, spelling, decoded));
            });
            if !layout.handling.escapes.is_empty() {
                listing.unescape(first, &mut self.unescaper);
            }
        }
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

    /// The one searched cell of a row that leaves no doubt.
    #[inline(always)]
    fn plain_cell(
        &mut self,
        layout: &Layout,
        table: Table,
        record: &Record<'_>,
    ) -> Option<(Range<usize>, Spelling)> {
        let row = record.plain_row().filter(|_| layout.places.len() == 1)?;
        let (range, is_quoted) = table.plain_cell(row, record.body)?;
        self.cells = row.cells.into();
        Some((range, Spelling::of_cell(table, is_quoted)))
    }

    #[inline]
    fn read_cells(
        &mut self,
        layout: &Layout,
        table: Table,
        record: &Record<'_>,
    ) -> Result<Option<Doubt>, Error> {
        let (split, doubt) = table.split(record.body)?;
        self.cells = split.cells;
        let mut add = |cell: Cell<'_>| {
            self.add(cell.range());
            self.spellings.push(Spelling::of_cell(table, cell.quoting == Quoting::Whole));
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

    #[inline]
    fn read_json<'a>(
        &mut self,
        layout: &Layout,
        body: &'a [u8],
        mut listing: Option<&mut Listing<'a>>,
    ) -> Result<Option<Doubt>, Error> {
        let is_utf8 = || body.is_ascii() || simdutf8::basic::from_utf8(body).is_ok();
        if !layout.handling.allows_invalid_bytes && !is_utf8() {
            return Err(Error::new(ErrorKind::WrongEncoding, "not JSON, as it is not UTF-8"));
        }
        let start = past_boms(body);
        let text = body.trim_ascii_end();
        if text.len() <= start {
            return Ok(None);
        }
        self.spellings.push(Spelling::Json);
        let added = layout.handling.tagging.as_ref().map(|tagging| tagging.name.as_str());
        self.found.clear();
        self.found.resize(layout.names.len(), false);
        let search = FieldSearch::new(&layout.names, added, |name, scanner| {
            self.found[name] = true;
            match &mut listing {
                Some(listing) => listing.push_json(scanner),
                None => scanner.span().map(|span| self.add(span)),
            }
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
            _ if !self.found.contains(&true) => Ok(Some(Doubt::Lacking)),
            _ => Ok((!layout.has_optional_fields && self.found.contains(&false))
                .then_some(Doubt::LackingSome)),
        }
    }

    /// `body` is that of the record that was read. Values are decoded one at a time, so that a
    /// record of millions needs no room for them.
    #[inline]
    pub fn for_each(&mut self, body: &[u8], mut on_value: impl FnMut(&Value<'_>)) {
        let Self { spans, spellings, decoded, unescaper, .. } = self;
        for_each_spot(spans, spellings, body, |raw, spot, spelling| {
            decoded.clear();
            decode(raw, spelling, decoded);
            on_value(&unescaper.value(if decoded.is_empty() { raw } else { decoded }, spot, body));
        });
    }
}

/// Gives each value's spelling, without a JSON string's quotes.
#[inline(always)]
fn for_each_spot<'a>(
    spans: &[Range<u32>],
    spellings: &[Spelling],
    body: &'a [u8],
    mut on_value: impl FnMut(&'a [u8], Spot, Spelling),
) {
    for (number, span) in spans.iter().enumerate() {
        let spelling = spellings.get(number).or(spellings.first()).copied().unwrap_or_default();
        let whole = span.start as usize..span.end as usize;
        if spelling != Spelling::Json {
            on_value(&body[whole.clone()], Spot::new(whole, number, spelling), spelling);
            continue;
        }
        for range in json::scalars(body, whole) {
            // A number stays as written, so that a long id or `1.10` keeps its digits.
            let raw = match &body[range.clone()] {
                [b'"', inside @ .., _] => inside,
                digits => digits,
            };
            on_value(raw, Spot::new(range, number, spelling), spelling);
        }
    }
}

/// Appends a value's stored text, unless that is `raw`.
#[inline(always)]
fn decode(raw: &[u8], spelling: Spelling, out: &mut Vec<u8>) {
    match spelling {
        Spelling::Json if memchr::memchr(b'\\', raw).is_some() => {
            out.reserve(raw.len() + 16);
            json::decode_start(raw, out);
        }
        Spelling::QuotedCell if memchr::memchr(b'"', raw).is_some() => undouble_quotes(raw, out),
        _ => {}
    }
}
