//! Decoded values, kept for as long as their group is.

use std::ops::Range;

use super::{Spelling, Spot};
use crate::json::{Fault, Scanner};

/// The values of some records.
#[derive(Default)]
pub struct Listing<'a> {
    values: Vec<Listed<'a>>,
    decoded: Vec<u8>,
}

struct Listed<'a> {
    raw: &'a [u8],
    /// Its text, unless this is empty.
    decoded: Range<u32>,
    spot: Spot,
}

impl<'a> Listing<'a> {
    pub(super) fn clear(&mut self) {
        self.values.clear();
        self.decoded.clear();
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.values.truncate(len);
    }

    /// Adds a value of the record with this body.
    #[inline(always)]
    pub fn push(&mut self, body: &'a [u8], spot: Spot) {
        let raw = &body[spot.inside(body)];
        let start = self.decoded.len() as u32;
        spot.spelling.decode(raw, &mut self.decoded);
        self.values.push(Listed { raw, decoded: start..self.decoded.len() as u32, spot });
    }

    /// The same for one that is known to have nothing to decode.
    #[inline(always)]
    pub fn push_plain(&mut self, body: &'a [u8], spot: Spot) {
        self.values.push(Listed { raw: &body[spot.range()], decoded: 0..0, spot });
    }

    /// Steps over a JSON value, and lists its strings and numbers as it checks them.
    #[inline(always)]
    pub(crate) fn push_json(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Fault> {
        scanner.for_each_scalar(
            #[inline(always)]
            |scanner| {
                let start = scanner.at;
                let decoded = self.decoded.len() as u32;
                let raw = match scanner.text[start] {
                    b'"' => scanner.decode_string(&mut self.decoded)?,
                    _ => scanner.number().map(|()| start..scanner.at)?,
                };
                self.values.push(Listed {
                    raw: &scanner.text[raw],
                    decoded: decoded..self.decoded.len() as u32,
                    spot: Spot::new(start..scanner.at, 0, Spelling::Json),
                });
                Ok(())
            },
        )
    }

    #[inline(always)]
    pub(super) fn get(&self, number: usize) -> (&[u8], Spot) {
        let value = &self.values[number];
        (value.text(&self.decoded), value.spot)
    }

    pub(super) fn texts(&self) -> Texts<'_> {
        Texts { values: self.values.iter(), decoded: &self.decoded }
    }
}

impl<'a> Listed<'a> {
    #[inline(always)]
    fn text(&self, decoded: &'a [u8]) -> &'a [u8] {
        let Range { start, end } = self.decoded;
        if start == end { self.raw } else { &decoded[start as usize..end as usize] }
    }
}

/// The text of each listed value.
pub struct Texts<'g> {
    values: std::slice::Iter<'g, Listed<'g>>,
    decoded: &'g [u8],
}

impl<'g> Iterator for Texts<'g> {
    type Item = &'g [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'g [u8]> {
        Some(self.values.next()?.text(self.decoded))
    }
}
