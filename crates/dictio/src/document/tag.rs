//! What is added to a record to say what was found in it.

use std::io::Write;

use crate::{Error, ErrorKind, json};

/// A tag's members, in order. The last is there only if asked for.
const MEMBERS: [&str; 5] = ["hits", "share", "terms", "labels", "spans"];

/// Which tag is to be added.
#[derive(Clone, Debug, Hash)]
pub struct Tagging {
    /// That of the added field.
    pub name: String,
    /// Whether it lists each hit.
    pub has_spans: bool,
}

impl Tagging {
    /// The names of the tag's members, in order.
    pub fn members(&self) -> &'static [&'static str] {
        &MEMBERS[..MEMBERS.len() - usize::from(!self.has_spans)]
    }

    /// The error for a record that has such a field or column already.
    pub fn taken(what: &str, name: &str) -> Error {
        Error::new(ErrorKind::NameTaken, format!("there is a {what} {name:?} already"))
    }
}

/// A term or a label. It is spelled as JSON once, since most of a tag is the same few over again.
#[derive(Clone, Copy)]
pub struct Key<'a> {
    /// As it is.
    pub text: &'a str,
    /// With its quotes and colon, if that fits. Otherwise `len` is 0.
    json: [u8; 23],
    len: u8,
}

impl<'a> Key<'a> {
    /// Spells it.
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

/// What was found in a record.
#[derive(Clone, Default)]
pub struct Tag<'a> {
    /// How many hits.
    pub hits: u64,
    /// The part of the searched characters that they cover.
    pub share: f64,
    /// Each term that has hits, with their number.
    pub terms: Vec<(Key<'a>, u64)>,
    /// The same for labels.
    pub labels: Vec<(Key<'a>, u64)>,
    /// Each hit, if they were asked for.
    pub spans: Vec<Span<'a>>,
    /// What the spans' `field`s refer to.
    pub fields: Vec<String>,
}

/// A hit in a tag.
#[derive(Clone)]
pub struct Span<'a> {
    /// In characters.
    pub start: u64,
    /// In characters.
    pub end: u64,
    /// Its term.
    pub term: &'a str,
    /// A place in [`Tag::fields`].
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

    /// Appends one member as JSON, by its place among [`Tagging::members`].
    pub fn push_member(&self, number: usize, out: &mut Vec<u8>) {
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

    /// The field that a span is in, unless that goes without saying.
    pub fn field_of(&self, span: &Span<'_>) -> Option<&str> {
        span.field.map(|field| self.fields[field as usize].as_str())
    }
}
