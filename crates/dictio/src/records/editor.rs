//! Writes a record back, with changes. Every other byte stays.

use std::ops::Range;

use super::items::{self, Holder, Item, ROW};
use super::tag::push_cell;
use super::{Batch, Field, Layout, Record, Tag, Value};
use crate::csv::{Table, Width};
use crate::json;
use crate::position::past_boms;

/// Takes its changes in order. For Parquet it writes items that say what is to change.
pub struct Editor<'a, W> {
    layout: &'a Layout,
    record: &'a Record<'a>,
    write: W,
    copied: usize,
    holder: Holder,
    /// An item with JSON has many values, so its new bytes wait for the last.
    open: Option<(Item, Vec<u8>)>,
}

impl<'a, W: FnMut(&[u8])> Editor<'a, W> {
    #[inline]
    pub fn new(layout: &'a Layout, record: &'a Record<'a>, mut write: W) -> Self {
        if let Field::Row = layout.field {
            write(&items::head(ROW, 0, size_of::<u64>()));
            write(&(record.line - 1).to_le_bytes());
        }
        Self { layout, record, write, copied: 0, holder: Holder::default(), open: None }
    }

    /// Puts `new` in place of a range of the body of a record that is text.
    #[inline]
    pub fn splice(&mut self, range: Range<usize>, new: &[u8]) {
        (self.write)(&self.record.raw[self.copied..self.record.start + range.start]);
        (self.write)(new);
        self.copied = self.record.start + range.end;
    }

    /// `new` comes from the value's rewriter.
    #[inline]
    pub fn replace(&mut self, value: &Value<'_>, new: &[u8]) {
        let Field::Row = self.layout.field else { return self.splice(value.range.clone(), new) };
        let item = self.holder.of(self.record.body, &value.range);
        if self.open.as_ref().is_none_or(|(open, _)| open.bytes != item.bytes) {
            self.close_item();
            self.copied = item.bytes.start;
        }
        let (_, bytes) = self.open.get_or_insert((item, Vec::new()));
        bytes.extend_from_slice(&self.record.body[self.copied..value.range.start]);
        bytes.extend_from_slice(new);
        self.copied = value.range.end;
    }

    fn close_item(&mut self) {
        let Some((item, mut bytes)) = self.open.take() else { return };
        bytes.extend_from_slice(&self.record.body[self.copied..item.bytes.end]);
        (self.write)(&items::head(item.kind, item.detail, bytes.len()));
        (self.write)(&bytes);
    }

    /// Adds the layout's tag at the end, unless the record is a blank line. `scratch` is just room.
    pub fn tag(&mut self, tag: &Tag<'_>, cells: usize, scratch: &mut Vec<u8>) {
        let (Some(tagging), body) = (&self.layout.handling.tagging, self.record.body) else {
            return;
        };
        scratch.clear();
        match (self.layout.field, body.trim_ascii_end()) {
            (Field::Json, [members @ .., b'}']) => {
                let is_first = members[past_boms(members)..].trim_ascii() == b"{";
                scratch.extend((!is_first).then_some(b','));
                json::quote(&tagging.name, scratch);
                scratch.extend_from_slice(b":{");
                tag.push_json(tagging, scratch);
                scratch.push(b'}');
                self.splice(members.len()..members.len(), scratch);
            }
            (Field::Cell(table), _) if !body.is_empty() => {
                pad(table, cells, scratch);
                tag.push_cells(tagging, table.delimiter, scratch);
                self.splice(body.len()..body.len(), scratch);
            }
            (Field::Row, _) => {
                tag.push_items(tagging, scratch);
                (self.write)(scratch);
            }
            _ => {}
        }
    }

    #[inline]
    pub fn finish(mut self) {
        match self.layout.field {
            Field::Row => self.close_item(),
            _ => (self.write)(&self.record.raw[self.copied..]),
        }
    }
}

/// Fills a short row with empty cells, so that added ones stand under their headings.
fn pad(table: Table, cells: usize, out: &mut Vec<u8>) {
    (cells..table.width.full().unwrap_or(0))
        .for_each(|_| out.extend_from_slice(table.delimiter.bytes()));
}

impl Batch {
    /// The bytes of a header, with any tag's headings.
    pub fn header(&self) -> Vec<u8> {
        let layout = &self.layout;
        let bytes = &self.bytes[..];
        let (
            Some(tagging),
            Field::Cell(table @ Table { width: Width::OfHeader { cells, .. }, .. }),
        ) = (&layout.handling.tagging, layout.field)
        else {
            return bytes.to_vec();
        };
        let row = bytes.strip_suffix(b"\n").unwrap_or(bytes);
        let mut header = row.strip_suffix(b"\r").unwrap_or(row).to_vec();
        let line_end = &bytes[header.len()..];
        pad(table, cells, &mut header);
        tagging
            .headings()
            .for_each(|heading| push_cell(heading.as_bytes(), table.delimiter, &mut header));
        [&header, line_end].concat()
    }
}
