//! Spells one value of a record with changes.
//!
//! A change is a range of the decoded text. It is mapped back to the value's spelling, so the escapes
//! around it stay as they were. Replacing `José` by `"X"` in JSON:
//!
//! ```text
//! "\u00a1Hola,\nJos\u00e9!"    becomes    "\u00a1Hola,\n\"X\"!"
//! ```

use std::ops::Range;

use super::locator::Locator;
use super::syntax::needs_quotes;
use super::{Respeller, Spelling, Spot, Value, append_first};
use crate::csv::{likeliest_cells, quote_cell};
use crate::json;

/// Takes the changes to one value.
pub struct Rewriter<'r> {
    value: &'r Value<'r>,
    raw: &'r [u8],
    locator: Locator<'r>,
    new: &'r mut Vec<u8>,
    /// How far it has got, in the value's text and in `raw`.
    passed: usize,
    copied: usize,
    has_changes: bool,
    adds_syntax: bool,
    /// A row's changes wait until its cells are known.
    in_row: Vec<(Range<usize>, Vec<u8>)>,
}

impl<'r> Rewriter<'r> {
    /// `new` is emptied, and gets what is to stand in place of the value's whole spelling.
    #[inline]
    pub fn new(value: &'r Value<'r>, new: &'r mut Vec<u8>) -> Self {
        new.clear();
        new.extend((value.spot.spelling == Spelling::Json).then_some(b'"'));
        Self {
            value,
            raw: &value.body[value.spot.inside(value.body)],
            locator: value.locator(),
            new,
            passed: 0,
            copied: 0,
            has_changes: false,
            adds_syntax: false,
            in_row: Vec::new(),
        }
    }

    /// Puts the first `len` bytes of `onward` for `range`. Changes must come in order.
    #[inline(always)]
    pub fn change(&mut self, Range { start, end }: Range<usize>, onward: &[u8], len: usize) {
        // Two hits may share an escape.
        let gap = self.locator.raw_offset(start.max(self.passed)) - self.copied;
        let start = self.copied + gap;
        append_first(&self.raw[self.copied..], gap, self.new);
        self.passed = self.passed.max(end);
        self.copied = self.locator.raw_offset(self.passed);
        self.has_changes = true;
        match self.value.spot.spelling {
            Spelling::Json => json::escape_first(onward, len, self.new),
            Spelling::Row(_) => self.in_row.push((start..self.copied, onward[..len].into())),
            spelling => self.adds_syntax |= spelling.append(&onward[..len], self.new),
        }
    }

    /// Says whether there were changes. If not, nothing has been spelled.
    #[inline]
    pub fn finish(self) -> bool {
        if !self.has_changes {
            return false;
        }
        self.new.extend_from_slice(&self.raw[self.copied..]);
        let is_alone = self.raw.len() == self.value.body.len();
        match self.value.spot.spelling {
            Spelling::Json => self.new.push(b'"'),
            Spelling::Cell(delimiter)
                if self.adds_syntax || needs_quotes(self.raw, self.new, delimiter, is_alone) =>
            {
                quote_cell(&std::mem::take(self.new), self.new);
            }
            Spelling::Row(delimiter) => {
                let cells = likeliest_cells(self.raw, delimiter);
                let spots = Vec::from_iter(cells.map(|cell| Spot::of_cell(&cell, 0, 0, delimiter)));
                let mut respeller = Respeller::new(self.raw, &spots, 0);
                self.new.clear();
                for (range, text) in self.in_row {
                    respeller.change(range, &text, self.new);
                }
                respeller.finish(self.raw.len(), self.new);
            }
            _ => {}
        }
        true
    }
}
