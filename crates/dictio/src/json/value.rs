//! JSON that is held whole: checked once, and then looked into as needed.

use std::borrow::Cow;

use super::cell::{Cell, without_zero_fraction};
use super::scan::{Fault, Scanner};
use super::strings::{decode_start, unescape};
use crate::{Error, ErrorKind};

/// Text that is known to be one JSON value.
#[derive(Clone, Copy)]
pub struct JsonValue<'a> {
    raw: &'a str,
    /// Where it is in the text that it was read from.
    pub start: usize,
}

impl<'a> JsonValue<'a> {
    /// The values that follow each other in `text`. A fault ends them, and has its offset.
    pub fn all_in(text: &'a str) -> impl Iterator<Item = Result<Self, (usize, Error)>> {
        let mut scanner = Scanner::new(text.as_bytes());
        std::iter::from_fn(move || {
            scanner.peek().ok()?;
            let value = scanner.span().map(|span| Self { start: span.start, raw: &text[span] });
            Some(value.map_err(|fault| {
                scanner.at = text.len();
                let (cause, at) = match fault {
                    Fault::EndsEarly => ("it ends too early", text.trim_ascii_end().len()),
                    Fault::At(cause, at) => (cause, at),
                };
                (at, Error::new(ErrorKind::NotJson, format!("not JSON: {cause}")))
            }))
        })
    }

    /// Whether it is an object.
    pub fn is_object(self) -> bool {
        self.raw.starts_with('{')
    }

    /// Whether it is an array.
    pub fn is_array(self) -> bool {
        self.raw.starts_with('[')
    }

    /// Whether a string in it has an escape for half of a surrogate pair, which is no character.
    pub fn has_half_pair(self) -> bool {
        let mut rest = self.raw.as_bytes();
        while let Some(at) = memchr::memchr(b'\\', rest) {
            let (len, bytes, count) = unescape(&rest[at..]);
            if str::from_utf8(&bytes[..count]).is_err() {
                return true;
            }
            rest = &rest[at + len..];
        }
        false
    }

    /// Each key with its value. In an array the key is empty, and anything else has no members.
    pub fn members(self) -> impl Iterator<Item = (Cow<'a, str>, Self)> {
        let mut scanner = Scanner::new(self.raw.as_bytes());
        let mut closer = (self.is_object() || self.is_array()).then(|| scanner.open());
        let mut is_first = true;
        std::iter::from_fn(move || {
            let key = scanner.next_member(closer?, std::mem::take(&mut is_first)).ok().flatten();
            closer = closer.filter(|_| key.is_some());
            let key = decoded(&self.raw[key?]);
            let span = scanner.span().ok()?;
            Some((key, Self { start: self.start + span.start, raw: &self.raw[span] }))
        })
    }

    /// As a cell of a list.
    pub fn cell(self) -> Cell<'a> {
        let other = || Cell::Other(self.raw.into());
        if !self.is_array() {
            return self.scalar().map_or_else(other, Cell::One);
        }
        let values = self.members().map(|(_, value)| value.scalar());
        let values = values.filter(|value| value.as_ref().is_none_or(|value| !value.is_empty()));
        values.collect::<Option<_>>().map_or_else(other, Cell::Several)
    }

    fn scalar(self) -> Option<Cow<'a, str>> {
        match self.raw.as_bytes() {
            [b'"', ..] => Some(decoded(&self.raw[1..self.raw.len() - 1])),
            // pandas writes the second for a missing value.
            b"null" | b"NaN" => Some("".into()),
            [b'-' | b'0'..=b'9', ..] => Some(without_zero_fraction(self.raw).into()),
            _ => None,
        }
    }
}

/// Half of a surrogate pair is replaced. [`JsonValue::has_half_pair`] tells of one.
fn decoded(inside: &str) -> Cow<'_, str> {
    if !inside.contains('\\') {
        return inside.into();
    }
    let mut bytes = Vec::with_capacity(inside.len() + 16);
    decode_start(inside.as_bytes(), &mut bytes);
    String::from_utf8_lossy(&bytes).into_owned().into()
}
