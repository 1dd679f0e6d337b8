//! A row's values among its items, and the items that say what is to change.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Write;
use std::ops::Range;

use super::added::push_tag;
use super::columns::{Columns, Described};
use super::items::{self, FIXED, HEAD, ID, Item, ROW};
use crate::document::{
    Edits, FieldNamer, Lack, Layout, Record, RecordId, Rest, Shape, Spelling, Spot, Tag, Tagging,
    json_values,
};
use crate::white_space::trimmed;
use crate::{Error, ErrorKind, json};

/// A value's number is where its item starts in the row.
pub struct RowLayout {
    pub columns: Columns,
    pub has_id: bool,
    pub searches_keys: bool,
    pub tagging: Option<Tagging>,
    pub shape: Shape,
}

impl RowLayout {
    #[inline]
    fn values_of(
        &self,
        row: &[u8],
        item: Item,
        starts_record: bool,
        on_value: &mut dyn FnMut(Spot),
    ) {
        let Item { kind, bytes, .. } = item;
        let column = &self.columns.0[kind as usize];
        let number = bytes.start - HEAD;
        let value = &row[bytes.clone()];
        if !column.is_json {
            let mut spot = Spot::new(bytes, number, Spelling::Plain);
            spot.is_map_key = column.is_key;
            spot.starts_record = starts_record;
            return on_value(spot);
        }
        let in_row = |range: Range<usize>| bytes.start + range.start..bytes.start + range.end;
        json_values(value, self.searches_keys, |spot| {
            on_value(Spot::new(in_row(spot.range()), number, spot.spelling))
        });
    }

    fn item_at(&self, row: &[u8], start: u32) -> (Item, &Described) {
        let start = start as usize;
        let item = items::items(&row[start..]).next().expect("a value lies in an item");
        let column = &self.columns.0[item.kind as usize];
        (Item { bytes: start + item.bytes.start..start + item.bytes.end, ..item }, column)
    }
}

impl Layout for RowLayout {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    #[inline(always)]
    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a> {
        let row = items::items(rest.text).next().map(|row| (row.bytes.end, row.bytes.end));
        let record = rest.take(row);
        Record { body: &record.raw[HEAD..], start: HEAD, ..record }
    }

    #[inline]
    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error> {
        let row = record.body;
        let mut items = items::items(row).filter(|item| item.kind != ID).peekable();
        let first_field = |item: &Item| self.columns.0[item.kind as usize].first_field;
        while let Some(item) = items.next() {
            let Some(list) = first_field(&item) else {
                self.values_of(row, item, false, on_value);
                continue;
            };
            // A list of structs is stored a field at a time, and is read a struct at a time.
            let rest = std::iter::from_fn(|| items.next_if(|next| first_field(next) == Some(list)));
            let mut fields = Vec::from_iter([item].into_iter().chain(rest));
            fields.sort_by_key(|field| field.detail & !FIXED);
            let mut last_place = fields[0].detail & !FIXED;
            for field in fields {
                let place = field.detail & !FIXED;
                self.values_of(
                    row,
                    field,
                    std::mem::replace(&mut last_place, place) != place,
                    on_value,
                );
            }
        }
        Ok(Lack::None)
    }

    fn id(&self, record: &Record<'_>) -> Option<RecordId> {
        let id = items::items(record.body).find(|item| item.kind == ID).map(|id| {
            let text = String::from_utf8_lossy(&record.body[id.bytes]).into_owned();
            [RecordId::Text, RecordId::Number][id.detail as usize](text)
        });
        self.has_id.then(|| id.unwrap_or(RecordId::Missing))
    }

    fn field_namer<'a>(&'a self, &Record { body, .. }: &Record<'a>) -> FieldNamer<'a> {
        Box::new(move |spot, with_places, name| {
            let (item, column) = self.item_at(body, spot.number);
            *name += &column.name;
            if with_places && column.is_list {
                _ = write!(name, "[{}]", item.detail & !FIXED);
            }
        })
    }

    fn write(
        &self,
        record: &Record<'_>,
        edits: &Edits,
        tag: Option<&Tag<'_>>,
        out_items: &mut Vec<u8>,
        out: &mut dyn FnMut(&[u8]),
    ) -> Result<(), Error> {
        let row = record.body;
        out_items.clear();
        items::push(ROW, 0, &(record.line - 1).to_le_bytes(), out_items);
        let mut edits = edits.iter().peekable();
        let mut new = Vec::new();
        // The keys of the column in hand, and the last number that one was given.
        let mut keys = (ROW, HashSet::new(), 1);
        while let Some(number) = edits.peek().map(|edit| edit.number) {
            let (item, column) = self.item_at(row, number);
            if item.detail & FIXED != 0 {
                let message = format!(
                    "the column \"{}\" has a hit, and cannot hold the text that would replace it",
                    column.name
                );
                return Err(Error::new(ErrorKind::NoPlaceForText, message).on_line(record.line));
            }
            // An item with JSON has many values.
            let mut copied = item.bytes.start;
            new.clear();
            while let Some(edit) = edits.next_if(|edit| edit.number == number) {
                new.extend_from_slice(&row[copied..edit.range.start]);
                new.extend_from_slice(edit.new);
                copied = edit.range.end;
            }
            new.extend_from_slice(&row[copied..item.bytes.end]);
            if column.is_json && self.searches_keys && json::check(&new).is_ok() {
                new = with_distinct_keys(&row[item.bytes.clone()], &new);
            }
            if column.is_key {
                if keys.0 != item.kind {
                    let old = items::items(row).filter(|other| other.kind == item.kind);
                    keys = (item.kind, old.map(|old| row[old.bytes].to_vec()).collect(), 1);
                }
                distinct_key(&mut new, &mut keys.1, &mut keys.2);
            }
            items::push(item.kind, item.detail, &new, out_items);
        }
        if let (Some(tag), Some(tagging)) = (tag, &self.tagging) {
            push_tag(tag, tagging, out_items);
        }
        out(out_items);
        Ok(())
    }
}

/// Both are one value of JSON, with the same syntax.
fn with_distinct_keys(old: &[u8], new: &[u8]) -> Vec<u8> {
    let [old_tokens, tokens] =
        [old, new].map(|text| Vec::from_iter(json::scalars(text, trimmed(text), true)));
    let read = |place: usize, key: &mut Vec<u8>| {
        let spelled = &new[tokens[place].clone()];
        key.extend_from_slice(json::decode(&spelled[1..spelled.len() - 1], &mut Vec::new()));
        old_tokens.get(place).is_none_or(|token| old[token.clone()] != *spelled)
    };
    let mut suffixes = BTreeMap::new();
    json::OpenObjects::default().pass(
        new,
        0..new.len(),
        tokens.iter().cloned(),
        read,
        |place, suffix| {
            suffixes.insert(tokens[place].end - 1, suffix.to_vec());
        },
    );
    let mut distinct = Vec::new();
    let mut copied = 0;
    for (quote, suffix) in suffixes {
        distinct.extend_from_slice(&new[std::mem::replace(&mut copied, quote)..quote]);
        distinct.extend(suffix);
    }
    distinct.extend_from_slice(&new[copied..]);
    distinct
}

/// Keys of a map that have become equal are told apart, as readers refuse a map with one twice.
fn distinct_key(key: &mut Vec<u8>, taken: &mut HashSet<Vec<u8>>, tried: &mut usize) {
    let len = key.len();
    while taken.contains(key) {
        *tried += 1;
        key.truncate(len);
        key.extend(format!("-{tried}").bytes());
    }
    taken.insert(key.clone());
}
