//! From offsets in decoded text to those in the raw text.

use std::ops::Range;

use super::escape::Escape;

/// One escape, in a layer's output and in its input.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub text: u64,
    pub raw: u64,
    pub text_len: u8,
    pub raw_len: u8,
}

impl Mark {
    /// For an offset at or past its end.
    fn onward(self, at: u64) -> u64 {
        self.raw + u64::from(self.raw_len) + (at - self.text).saturating_sub(self.text_len.into())
    }
}

/// An offset inside an escape moves to its start.
fn start(marks: &[Mark], at: u64) -> u64 {
    match marks[..marks.partition_point(|mark| mark.text <= at)].last() {
        Some(mark) if at - mark.text < mark.text_len.into() => mark.raw,
        mark => mark.map_or(at, |mark| mark.onward(at)),
    }
}

/// An offset inside an escape moves to its end.
fn end(marks: &[Mark], at: u64) -> u64 {
    marks[..marks.partition_point(|mark| mark.text < at)].last().map_or(at, |mark| mark.onward(at))
}

/// The marks of each layer, in order.
#[derive(Clone, Default)]
pub struct Offsets(pub(super) [Vec<Mark>; Escape::ALL.len()]);

impl Offsets {
    pub fn raw_start(&self, at: u64) -> u64 {
        self.0.iter().rfold(at, |at, marks| start(marks, at))
    }

    /// It never holds part of an escape, and is empty if `range` is.
    pub fn raw_range(&self, range: Range<u64>) -> Range<u64> {
        let start = self.raw_start(range.start);
        if range.is_empty() {
            return start..start;
        }
        start..self.0.iter().rfold(range.end, |at, marks| end(marks, at))
    }

    /// Drops the marks that no offset from `at` on needs.
    pub(super) fn forget_before(&mut self, mut at: u64) {
        for marks in self.0.iter_mut().rev() {
            let passed = marks.partition_point(|mark| mark.text <= at);
            at = start(marks, at);
            marks.drain(..passed.saturating_sub(1));
        }
    }

    /// Adds those of a later stretch, which may overlap this one.
    pub(super) fn extend(&mut self, later: &Self) {
        for (marks, later) in self.0.iter_mut().zip(&later.0) {
            let last = marks.last().map(|mark| mark.text);
            marks.extend(later.iter().filter(|mark| Some(mark.text) > last));
        }
    }
}
