//! From offsets in decoded text to those in its spelling, and back.

use std::cell::Cell;
use std::ops::Range;

/// One escape, in the decoded text and in the raw text. Texts are short enough for 32 bits.
#[derive(Clone, Copy, Debug)]
pub struct Mark {
    text: u32,
    raw: u32,
    text_len: u16,
    raw_len: u16,
}

impl Mark {
    /// What it stands for in the decoded text. It is empty for a tag or a colour code.
    #[inline]
    pub fn text(self) -> Range<usize> {
        self.text as usize..self.text as usize + usize::from(self.text_len)
    }

    /// Its spelling.
    #[inline]
    pub fn raw(self) -> Range<usize> {
        self.raw as usize..self.raw as usize + usize::from(self.raw_len)
    }
}

/// The escapes of one text, in order.
#[derive(Debug, Default)]
pub struct Marks {
    marks: Vec<Mark>,
    /// Where the last look-up ended. The next is mostly close by.
    finger: Cell<usize>,
}

impl Marks {
    /// Leaves none.
    pub fn clear(&mut self) {
        self.marks.clear();
        self.finger.set(0);
    }

    /// Leaves the first `len`.
    pub fn truncate(&mut self, len: usize) {
        self.marks.truncate(len);
    }

    /// Adds the next escape, which is shorter than 64 KiB.
    #[inline]
    pub fn push(&mut self, text: Range<usize>, raw: Range<usize>) {
        self.marks.push(Mark {
            text: text.start as u32,
            raw: raw.start as u32,
            text_len: text.len() as u16,
            raw_len: raw.len() as u16,
        });
    }

    /// All of them.
    #[inline]
    pub fn all(&self) -> &[Mark] {
        &self.marks
    }

    /// How many come before the first that fails `is_before`.
    #[inline(always)]
    pub fn count_while(&self, is_before: impl Fn(&Mark) -> bool) -> usize {
        let mut count = self.finger.get();
        for _ in 0..4 {
            if self.marks.get(count).is_some_and(&is_before) {
                count += 1;
            } else if self.marks[..count].last().is_some_and(|mark| !is_before(mark)) {
                count -= 1;
            } else {
                self.finger.set(count);
                return count;
            }
        }
        self.finger.set(self.marks.partition_point(is_before));
        self.finger.get()
    }

    #[inline(always)]
    fn last(&self, is_before: impl Fn(&Mark) -> bool) -> Option<Mark> {
        self.marks[..self.count_while(is_before)].last().copied()
    }

    /// Where the text that starts at `at` is spelled. That is after any tag there, and never inside an escape.
    #[inline]
    pub fn raw_start(&self, at: usize) -> usize {
        match self.last(|mark| mark.text().start <= at) {
            Some(mark) if at < mark.text().end => mark.raw().start,
            Some(mark) => mark.raw().end + (at - mark.text().end),
            None => at,
        }
    }

    /// The spelling of a range. It never holds part of an escape, and is empty if `range` is.
    #[inline]
    pub fn raw_range(&self, range: Range<usize>) -> Range<usize> {
        let start = self.raw_start(range.start);
        if range.is_empty() {
            return start..start;
        }
        let last = self.last(|mark| mark.text().start < range.end);
        start..last.map_or(range.end, |it| it.raw().end + range.end.saturating_sub(it.text().end))
    }

    /// A place in the raw text, as one in the decoded text. One inside an escape moves to its start.
    #[inline]
    pub fn decoded(&self, at: usize) -> usize {
        match self.last(|mark| mark.raw().start <= at) {
            Some(mark) if at < mark.raw().end => mark.text().start,
            Some(mark) => mark.text().end + (at - mark.raw().end),
            None => at,
        }
    }
}
