//! Decoded values, kept for as long as their group is.

use std::ops::Range;

use super::value::{Spelling, Spot, Unescaper};
use crate::json::{Fault, Scanner};

#[derive(Default)]
pub struct Listing<'a> {
    values: Vec<Listed<'a>>,
    decoded: Vec<u8>,
}

struct Listed<'a> {
    /// What is stored, and what is searched. Where one is empty, it is as the one before.
    raw: &'a [u8],
    stored: Range<u32>,
    text: Range<u32>,
    spot: Spot,
}

impl<'a> Listing<'a> {
    pub fn clear(&mut self) {
        self.values.clear();
        self.decoded.clear();
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    pub fn truncate(&mut self, len: usize) {
        self.values.truncate(len);
    }

    /// `decode` appends the value's stored text, unless that is `raw`.
    #[inline(always)]
    pub(super) fn push(&mut self, raw: &'a [u8], spot: Spot, decode: impl FnOnce(&mut Vec<u8>)) {
        let start = self.decoded.len() as u32;
        decode(&mut self.decoded);
        self.values.push(Listed {
            raw,
            stored: start..self.decoded.len() as u32,
            text: 0..0,
            spot,
        });
    }

    /// Steps over a JSON value, and lists its strings and numbers as it checks them.
    #[inline(always)]
    pub(super) fn push_json(&mut self, scanner: &mut Scanner<'a>) -> Result<(), Fault> {
        scanner.for_each_scalar(
            #[inline(always)]
            |scanner| {
                let start = scanner.at;
                let decoded = self.decoded.len() as u32;
                let raw = match scanner.text[start] {
                    b'"' => scanner.decode_string(&mut self.decoded)?,
                    _ => scanner.number().map(|()| start..scanner.at)?,
                };
                let raw = &scanner.text[raw];
                let spot = Spot::new(start..scanner.at, 0, Spelling::Json);
                self.values.push(Listed {
                    raw,
                    stored: decoded..self.decoded.len() as u32,
                    text: 0..0,
                    spot,
                });
                Ok(())
            },
        )
    }

    /// Decodes the escapes of the values from `first` on.
    pub(super) fn unescape(&mut self, first: usize, unescaper: &mut Unescaper) {
        let mut text = Vec::new();
        for value in &mut self.values[first..] {
            let stored = or(&self.decoded, &value.stored, value.raw);
            text.clear();
            text.extend_from_slice(
                Some(unescaper.text(stored)).filter(|&text| text != stored).unwrap_or_default(),
            );
            value.text = self.decoded.len() as u32..(self.decoded.len() + text.len()) as u32;
            self.decoded.extend_from_slice(&text);
        }
    }

    /// A value's stored text.
    #[inline(always)]
    pub(super) fn get(&self, number: usize) -> (&[u8], Spot) {
        let value = &self.values[number];
        (or(&self.decoded, &value.stored, value.raw), value.spot)
    }

    pub fn texts(&self) -> Texts<'_> {
        Texts { values: self.values.iter(), decoded: &self.decoded }
    }
}

#[inline(always)]
fn or<'t>(decoded: &'t [u8], range: &Range<u32>, otherwise: &'t [u8]) -> &'t [u8] {
    if range.is_empty() { otherwise } else { &decoded[range.start as usize..range.end as usize] }
}

/// What is searched of each listed value.
pub struct Texts<'g> {
    values: std::slice::Iter<'g, Listed<'g>>,
    decoded: &'g [u8],
}

impl<'g> Iterator for Texts<'g> {
    type Item = &'g [u8];

    #[inline(always)]
    fn next(&mut self) -> Option<&'g [u8]> {
        let value = self.values.next()?;
        Some(or(self.decoded, &value.text, or(self.decoded, &value.stored, value.raw)))
    }
}
