//! The searched cells of each row, and how a row takes a tag.

use std::borrow::Cow;

use crate::csv::{Delimiter, Doubt, Table, Width, quote_cell};
use crate::document::{
    Edits, FieldNamer, Lack, Layout, Listing, Record, RecordId, Rest, Shape, Spelling, Spot, Tag,
    Tagging,
};
use crate::json::EVERY_FIELD;
use crate::{Error, Records};

pub struct Columns {
    pub table: Table,
    /// Those of the searched cells, in order. `None` is all of them.
    pub places: Option<Vec<usize>>,
    pub headings: Vec<String>,
    pub id: Option<usize>,
    pub is_required: bool,
    pub tagging: Option<Tagging>,
    pub shape: Shape,
}

impl Columns {
    /// Its heading, or else its number.
    pub fn name(&self, place: usize) -> Cow<'_, str> {
        let heading = self.headings.get(place).filter(|heading| !heading.is_empty());
        heading.map_or_else(|| (place + 1).to_string().into(), Cow::from)
    }

    /// Fills a short row with empty cells, so that added ones stand under their headings.
    fn pad(&self, cells: usize, out: &mut Vec<u8>) {
        let lacking = cells..self.table.width.full().unwrap_or(0);
        lacking.for_each(|_| out.extend_from_slice(self.table.delimiter.bytes()));
    }
}

/// The columns that a table gains.
pub fn added_headings(tagging: &Tagging) -> impl Iterator<Item = String> {
    tagging.members().iter().map(|member| format!("{}_{member}", tagging.name))
}

impl Layout for Columns {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline(always)]
    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a> {
        rest.take_row(self.table)
    }

    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error> {
        let delimiter = self.table.delimiter;
        let (split, doubt) = self.table.split(record.body)?;
        match (doubt, self.places.as_deref()) {
            (Some(Doubt::Lacking), _) if self.is_required => return Err(Records::lacking()),
            // Its cells may have moved.
            (Some(_), _) => on_value(Spot::new(0..record.body.len(), 0, Spelling::Row(delimiter))),
            (None, Some(&[only])) => {
                split
                    .searched
                    .iter()
                    .for_each(|cell| on_value(Spot::of_cell(cell, 0, only, delimiter)));
            }
            (None, places) => {
                let is_searched =
                    |place: &usize| places.is_none_or(|all| all.binary_search(place).is_ok());
                for (place, cell) in split.all.enumerate().filter(|(place, _)| is_searched(place)) {
                    on_value(Spot::of_cell(&cell, 0, place, delimiter));
                }
            }
        }
        Ok(Lack::None)
    }

    #[inline(always)]
    fn list<'a>(&self, record: &Record<'a>, listing: &mut Listing<'a>) -> Result<Lack, Error> {
        // Cutting a row that leaves no doubt has found its one searched cell.
        if let (Some(row), Some(&[place])) = (record.plain, self.places.as_deref())
            && let Some((range, is_quoted)) = self.table.plain_cell(row, record.body)
        {
            let spelling =
                if is_quoted { Spelling::QuotedCell } else { Spelling::Cell(self.table.delimiter) };
            match row.has_doubled_quote {
                true => listing.push(record.body, Spot::new(range, place, spelling)),
                false => listing.push_plain(record.body, Spot::new(range, place, spelling)),
            }
            return Ok(Lack::None);
        }
        self.values(record, &mut |spot| listing.push(record.body, spot))
    }

    fn id(&self, record: &Record<'_>) -> Option<RecordId> {
        let place = self.id?;
        let cell =
            self.table.split(record.body).ok().and_then(|(mut split, _)| split.all.nth(place));
        Some(cell.map_or(RecordId::Missing, |cell| RecordId::Text(cell.text().into())))
    }

    fn field_namer<'a>(&'a self, _: &Record<'a>) -> FieldNamer<'a> {
        Box::new(|spot, _, name| match spot.spelling {
            Spelling::Row(_) => name.push_str(EVERY_FIELD),
            _ => name.push_str(&self.name(spot.number as usize)),
        })
    }

    fn write(
        &self,
        record: &Record<'_>,
        edits: &Edits,
        tag: Option<&Tag<'_>>,
        added: &mut Vec<u8>,
        out: &mut dyn FnMut(&[u8]),
    ) -> Result<(), Error> {
        added.clear();
        if let (Some(tag), Some(tagging), false) = (tag, &self.tagging, record.is_blank) {
            let cells = match record.plain {
                Some(row) => row.cells.into(),
                None => self.table.split(record.body)?.0.cells,
            };
            self.pad(cells, added);
            let mut cell = Vec::new();
            for member in 0..tagging.members().len() {
                cell.clear();
                tag.push_member(member, &mut cell);
                push_cell(&cell, self.table.delimiter, added);
            }
        }
        edits.splice(record, (record.body.len(), added), out);
        Ok(())
    }

    fn frame<'b>(&self, bytes: &'b [u8]) -> Cow<'b, [u8]> {
        let (Some(tagging), Width::OfHeader { cells, .. }) = (&self.tagging, self.table.width)
        else {
            return bytes.into();
        };
        let row = bytes.strip_suffix(b"\n").unwrap_or(bytes);
        let mut header = row.strip_suffix(b"\r").unwrap_or(row).to_vec();
        let line_end = &bytes[header.len()..];
        self.pad(cells, &mut header);
        for heading in added_headings(tagging) {
            push_cell(heading.as_bytes(), self.table.delimiter, &mut header);
        }
        [&header, line_end].concat().into()
    }
}

/// Appends a delimiter and a cell. Many readers of TSV know no quotes, and all take inner ones as text.
fn push_cell(text: &[u8], delimiter: Delimiter, out: &mut Vec<u8>) {
    out.extend_from_slice(delimiter.bytes());
    let has_syntax = match delimiter {
        Delimiter::TAB => text.starts_with(b"\""),
        _ => text.contains(&b'"'),
    };
    if has_syntax || delimiter.find_in(text).or(memchr::memchr2(b'\n', b'\r', text)).is_some() {
        quote_cell(text, out);
    } else {
        out.extend_from_slice(text);
    }
}
