//! The raw text behind a stretch of a decoded stream.

use std::ops::Range;

use super::marks::Offsets;

/// Offsets that it takes count in the decoded stream.
#[derive(Clone, Default)]
pub struct Original {
    pub(super) raw: Vec<u8>,
    /// Where `raw` starts in the raw stream.
    start: u64,
    pub(super) offsets: Offsets,
}

impl Original {
    /// Where it starts in the raw stream.
    pub fn start(&self) -> u64 {
        self.start
    }

    /// All that has been read from there on.
    pub fn raw(&self) -> &[u8] {
        &self.raw
    }

    /// A cut in the decoded stream, as one in [`Self::raw`].
    pub fn cut(&self, at: u64) -> usize {
        (self.offsets.raw_start(at) - self.start) as usize
    }

    /// The part of [`Self::raw`] that spells `range`.
    pub fn range(&self, range: Range<u64>) -> Range<usize> {
        let Range { start, end } = self.offsets.raw_range(range);
        (start - self.start) as usize..(end - self.start) as usize
    }

    pub fn forget_before(&mut self, at: u64) {
        let len = self.cut(at);
        self.raw.drain(..len);
        self.start += len as u64;
        self.offsets.forget_before(at);
    }

    /// Adds the next stretch.
    pub fn extend(&mut self, later: &Self) {
        self.raw.truncate((later.start - self.start) as usize);
        self.raw.extend_from_slice(&later.raw);
        self.offsets.extend(&later.offsets);
    }
}
