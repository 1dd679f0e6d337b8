//! What is added to a record to say what was found in it, and how each format spells that.

use std::io::Write;

use super::items::{self, ADDED};
use crate::csv::{Delimiter, quote_cell};
use crate::{Error, ErrorKind, json};

/// A tag's members, in order. The last is there only if asked for.
pub const MEMBERS: [&str; 5] = ["hits", "share", "terms", "labels", "spans"];

#[derive(Clone, Debug)]
pub struct Tagging {
    pub name: String,
    pub has_spans: bool,
}

impl Tagging {
    pub(crate) fn members(&self) -> &'static [&'static str] {
        &MEMBERS[..MEMBERS.len() - usize::from(!self.has_spans)]
    }

    /// The columns that a table gains.
    pub(super) fn headings(&self) -> impl Iterator<Item = String> {
        self.members().iter().map(|member| format!("{}_{member}", self.name))
    }

    pub(crate) fn taken(what: &str, name: &str) -> Error {
        Error::new(ErrorKind::NameTaken, format!("there is a {what} {name:?} already"))
    }
}

/// A term or a label. It is spelled as JSON once, since most of a tag is the same few over again.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    pub text: &'a str,
    /// With its quotes and colon, if that fits. Otherwise `len` is 0.
    json: [u8; 23],
    len: u8,
}

impl<'a> Key<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut key = Self { text, json: [0; 23], len: 0 };
        let mut json = Vec::new();
        key.push_json(&mut json);
        if let Some(room) = key.json.get_mut(..json.len()) {
            room.copy_from_slice(&json);
            key.len = json.len() as u8;
        }
        key
    }

    #[inline(always)]
    fn push_json(&self, out: &mut Vec<u8>) {
        if self.len == 0 {
            json::quote(self.text, out);
            return out.push(b':');
        }
        out.extend_from_slice(&self.json);
        out.truncate(out.len() - self.json.len() + usize::from(self.len));
    }
}

#[derive(Default)]
pub struct Tag<'a> {
    pub hits: u64,
    pub share: f64,
    pub terms: Vec<(Key<'a>, u64)>,
    pub labels: Vec<(Key<'a>, u64)>,
    pub spans: Vec<Span<'a>>,
    /// What the spans' `field`s refer to.
    pub fields: Vec<String>,
}

pub struct Span<'a> {
    pub start: u64,
    pub end: u64,
    pub term: &'a str,
    pub field: Option<u32>,
}

#[inline]
fn push_number(number: u64, out: &mut Vec<u8>) {
    match number {
        ..10 => out.push(b'0' + number as u8),
        _ => out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
    }
}

/// Appends the items with commas between, and then `closer`.
#[inline]
fn push_all<T>(
    items: &[T],
    [opener, closer]: [u8; 2],
    out: &mut Vec<u8>,
    push: impl Fn(&T, &mut Vec<u8>),
) {
    out.push(opener);
    for item in items {
        push(item, out);
        out.push(b',');
    }
    out.truncate(out.len() - usize::from(!items.is_empty()));
    out.push(closer);
}

impl Tag<'_> {
    /// Appends its members as they stand in a JSON object, without the braces.
    pub fn push_json(&self, tagging: &Tagging, out: &mut Vec<u8>) {
        for (number, member) in tagging.members().iter().enumerate() {
            out.extend((number > 0).then_some(b','));
            json::quote(member, out);
            out.push(b':');
            self.push_member(number, out);
        }
    }

    /// Appends a delimiter and a cell for each member.
    pub(super) fn push_cells(&self, tagging: &Tagging, delimiter: Delimiter, out: &mut Vec<u8>) {
        let mut cell = Vec::new();
        for number in 0..tagging.members().len() {
            cell.clear();
            self.push_member(number, &mut cell);
            push_cell(&cell, delimiter, out);
        }
    }

    fn push_member(&self, number: usize, out: &mut Vec<u8>) {
        let push_counts = |counts: &[(Key<'_>, u64)], out: &mut Vec<u8>| {
            push_all(counts, *b"{}", out, |(key, count), out| {
                key.push_json(out);
                push_number(*count, out);
            });
        };
        match number {
            0 => push_number(self.hits, out),
            // With its point, so that readers take the whole column for fractions.
            1 => _ = write!(out, "{:?}", self.share),
            2 => push_counts(&self.terms, out),
            3 => push_counts(&self.labels, out),
            _ => push_all(&self.spans, *b"[]", out, |span, out| {
                for (opener, offset) in [(b'[', span.start), (b',', span.end)] {
                    out.push(opener);
                    push_number(offset, out);
                }
                for text in [span.term].into_iter().chain(self.field_of(span)) {
                    out.push(b',');
                    json::quote(text, out);
                }
                out.push(b']');
            }),
        }
    }

    fn field_of(&self, span: &Span<'_>) -> Option<&str> {
        span.field.map(|field| self.fields[field as usize].as_str())
    }

    /// Appends its values for the leaves of Parquet's struct, in which nothing is null.
    pub(super) fn push_items(&self, tagging: &Tagging, out: &mut Vec<u8>) {
        // The first level says that a value is there, and the second that it goes on with a list.
        let mut push = |leaf: u32, place: Option<usize>, value: &[u8]| {
            let levels = place.map_or(0, |place| 1 | u32::from(place > 0) << 16);
            items::push(ADDED + leaf, levels, value, out);
        };
        push(0, None, &self.hits.to_le_bytes());
        push(1, None, &self.share.to_le_bytes());
        for (leaf, counts) in [(2, &self.terms), (4, &self.labels)] {
            for (place, (name, count)) in counts.iter().enumerate() {
                push(leaf, Some(place), name.text.as_bytes());
                push(leaf + 1, Some(place), &count.to_le_bytes());
            }
            if counts.is_empty() {
                (leaf..leaf + 2).for_each(|leaf| push(leaf, None, &[]));
            }
        }
        for (place, span) in self.spans.iter().enumerate() {
            push(6, Some(place), &span.start.to_le_bytes());
            push(7, Some(place), &span.end.to_le_bytes());
            push(8, Some(place), span.term.as_bytes());
            push(9, Some(place), self.field_of(span).unwrap_or_default().as_bytes());
        }
        if tagging.has_spans && self.spans.is_empty() {
            (6..10).for_each(|leaf| push(leaf, None, &[]));
        }
    }
}

/// Appends a delimiter and a cell. Many readers of TSV know no quotes, and all take inner ones as text.
pub(super) fn push_cell(text: &[u8], delimiter: Delimiter, out: &mut Vec<u8>) {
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
