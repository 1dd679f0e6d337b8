//! How many matches a search for patterns has to give.

use std::ops::Range;

use crate::grep::found::line_end;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    OneInEachLine,
    LeftmostLongest,
    /// To be weighed against those of another search.
    Overlapping,
}

/// Takes matches by start and then longest first, and keeps those that are wanted.
pub struct Keeper<'a> {
    pub wanted: Wanted,
    text: &'a [u8],
    kept: &'a mut Vec<Range<usize>>,
    /// No match that starts before this is of use.
    pub from: usize,
}

impl<'a> Keeper<'a> {
    pub fn new(wanted: Wanted, text: &'a [u8], kept: &'a mut Vec<Range<usize>>) -> Self {
        Self { wanted, text, kept, from: 0 }
    }

    #[inline]
    pub fn offer(&mut self, found: Range<usize>) {
        if found.start < self.from {
            return;
        }
        self.from = match self.wanted {
            Wanted::OneInEachLine => line_end(self.text, found.end),
            Wanted::LeftmostLongest => found.end,
            Wanted::Overlapping => found.start,
        };
        self.kept.push(found);
    }
}
