//! One searched value, and how it is spelled with changes.
//!
//! A change is a range of the decoded text. It is mapped back to the value's spelling, so the escapes
//! around it stay as they were. Replacing `José` by `"X"` in JSON:
//!
//! ```text
//! "\u00a1Hola,\nJos\u00e9!"    becomes    "\u00a1Hola,\n\"X\"!"
//! ```

use std::ops::Range;

use super::locator::Locator;
use crate::csv::{Delimiter, Table, double_quotes, quote_cell};
use crate::json;
use crate::unescape::{Escapes, Layers, Offsets};
use crate::white_space::trimmed;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Spelling {
    #[default]
    Plain,
    Json,
    Cell(Delimiter),
    QuotedCell,
}

impl Spelling {
    #[inline(always)]
    pub fn of_cell(table: Table, is_quoted: bool) -> Self {
        if is_quoted { Self::QuotedCell } else { Self::Cell(table.delimiter) }
    }
}

/// Where and how a value is spelled. Records are short enough for 32 bits.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    start: u32,
    end: u32,
    number: u32,
    spelling: Spelling,
}

impl Spot {
    #[inline(always)]
    pub fn new(range: Range<usize>, number: usize, spelling: Spelling) -> Self {
        Self { start: range.start as u32, end: range.end as u32, number: number as u32, spelling }
    }
}

/// Decodes the [`Escapes`] of one value after another.
#[derive(Default)]
pub(super) struct Unescaper {
    pub escapes: Escapes,
    layers: Layers,
    offsets: Offsets,
}

impl Unescaper {
    pub fn text<'a>(&'a mut self, stored: &'a [u8]) -> &'a [u8] {
        self.layers.decode(self.escapes, stored, &mut self.offsets)
    }

    #[inline(always)]
    pub fn value<'a>(&'a mut self, stored: &'a [u8], spot: Spot, body: &'a [u8]) -> Value<'a> {
        let Self { escapes, layers, offsets } = self;
        let Spot { start, end, number, spelling } = spot;
        let text =
            if escapes.is_empty() { stored } else { layers.decode(*escapes, stored, offsets) };
        let range = start as usize..end as usize;
        let number = number as usize;
        Value { text, stored, range, number, body, spelling, escapes: *escapes, offsets }
    }
}

pub struct Value<'a> {
    /// What is searched.
    pub text: &'a [u8],
    /// The same before any [`Escapes`] were decoded. A hit's offsets count in this.
    pub stored: &'a [u8],
    /// Where it is spelled in the record's body.
    pub range: Range<usize>,
    /// Among a table's searched cells.
    pub(super) number: usize,
    pub(super) body: &'a [u8],
    pub(super) spelling: Spelling,
    pub(super) escapes: Escapes,
    pub(super) offsets: &'a Offsets,
}

impl<'a> Value<'a> {
    /// A range of `text`, as one of `stored`.
    #[inline(always)]
    pub fn in_stored(&self, range: Range<usize>) -> Range<usize> {
        if self.escapes.is_empty() {
            return range;
        }
        let Range { start, end } = self.offsets.raw_range(range.start as u64..range.end as u64);
        start as usize..end as usize
    }

    /// Gives ranges of `text`, which must come in order, as ranges of the record's body.
    pub fn in_body(&self) -> impl FnMut(Range<usize>) -> Range<usize> {
        let inside = self.inside();
        let mut passed = 0;
        let mut locator = self.locator();
        move |range| {
            let Range { start, end } = self.in_stored(range);
            let start = inside.start + locator.raw_offset(start.max(passed));
            passed = passed.max(end);
            start..inside.start + locator.raw_offset(passed)
        }
    }

    /// `new` is emptied, and gets what is to stand in place of [`Self::range`].
    #[inline]
    pub fn rewriter<'r>(&'r self, new: &'r mut Vec<u8>) -> Rewriter<'r> {
        new.clear();
        new.extend((self.spelling == Spelling::Json).then_some(b'"'));
        let raw = &self.body[self.inside()];
        let locator = self.locator();
        Rewriter {
            value: self,
            raw,
            locator,
            new,
            passed: 0,
            copied: 0,
            has_changes: false,
            adds_syntax: false,
        }
    }

    /// Its spelling, without a JSON string's quotes.
    #[inline]
    fn inside(&self) -> Range<usize> {
        let is_string = self.spelling == Spelling::Json && self.body[self.range.start] == b'"';
        self.range.start + usize::from(is_string)..self.range.end - usize::from(is_string)
    }

    #[inline]
    fn locator(&self) -> Locator<'a> {
        let raw = &self.body[self.inside()];
        let opener = if self.spelling == Spelling::Json { b'\\' } else { b'"' };
        // Every escape is longer than its text.
        Locator::new(raw, (raw.len() > self.stored.len()).then_some(opener))
    }
}

/// Spells a value with a job's changes, as a [`Rewriter`] does, and says whether it has any.
pub type Rewrite<'a> = &'a dyn Fn(&Value<'_>, &mut Vec<u8>) -> bool;

pub struct Rewriter<'r> {
    value: &'r Value<'r>,
    raw: &'r [u8],
    locator: Locator<'r>,
    new: &'r mut Vec<u8>,
    /// How far it has got, in the stored text and in `raw`.
    passed: usize,
    copied: usize,
    has_changes: bool,
    adds_syntax: bool,
}

impl Rewriter<'_> {
    /// Puts the first `len` bytes of `onward` for `range`. Changes must come in order.
    #[inline(always)]
    pub fn change(&mut self, range: Range<usize>, onward: &[u8], len: usize) {
        const SHORT: usize = 32;
        // Two hits may share an escape.
        let Range { start, end } = self.value.in_stored(range);
        let gap = self.locator.raw_offset(start.max(self.passed)) - self.copied;
        match self.raw[self.copied..].first_chunk::<SHORT>() {
            // A copy of a fixed length needs no call.
            Some(chunk) if gap <= SHORT => {
                self.new.extend_from_slice(chunk);
                self.new.truncate(self.new.len() - SHORT + gap);
            }
            _ => self.new.extend_from_slice(&self.raw[self.copied..][..gap]),
        }
        self.passed = self.passed.max(end);
        self.copied = self.locator.raw_offset(self.passed);
        self.has_changes = true;
        if self.value.spelling == Spelling::Json && self.value.escapes.is_empty() {
            return json::escape_first(onward, len, self.new);
        }
        self.spell(&onward[..len]);
    }

    fn spell(&mut self, new: &[u8]) {
        let mut escaped = Vec::new();
        let new = if self.value.escapes.is_empty() {
            new
        } else {
            self.value.escapes.write(new, &mut escaped);
            &escaped
        };
        match self.value.spelling {
            Spelling::Json => json::escape(new, self.new),
            Spelling::QuotedCell => double_quotes(new, self.new),
            Spelling::Plain => self.new.extend_from_slice(new),
            Spelling::Cell(_) => {
                // A table of one column shows no delimiter, but others will read it with commas.
                self.adds_syntax |= memchr::memchr3(b'"', b'\n', b'\r', new).is_some()
                    || (self.is_whole_row() && new.contains(&b','));
                self.new.extend_from_slice(new);
            }
        }
    }

    fn is_whole_row(&self) -> bool {
        self.value.range.len() == self.value.body.len()
    }

    /// Says whether there were changes. If not, nothing has been spelled.
    #[inline]
    pub fn finish(self) -> bool {
        if !self.has_changes {
            return false;
        }
        self.new.extend_from_slice(&self.raw[self.copied..]);
        match self.value.spelling {
            Spelling::Json => self.new.push(b'"'),
            Spelling::Cell(delimiter) if self.needs_quotes(delimiter) => {
                quote_cell(&std::mem::take(self.new), self.new);
            }
            _ => {}
        }
        true
    }

    fn needs_quotes(&self, delimiter: Delimiter) -> bool {
        // A row of one empty cell would be a blank line.
        let empties_row = self.new.is_empty() && self.is_whole_row();
        // A quote that the cell opened with was taken as text, and stays so.
        let opens = |text: &[u8]| text[trimmed(text)].starts_with(b"\"");
        let opens_quote = opens(self.new) && !opens(self.raw);
        self.adds_syntax || empties_row || opens_quote || delimiter.find_in(self.new).is_some()
    }
}
