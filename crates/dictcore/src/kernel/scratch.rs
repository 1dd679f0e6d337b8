//! All that a thread needs to walk a block.

use std::ops::Range;

use bytemuck::Zeroable;

use super::block::{Bitmap, Block, CandidateList, LANES, UNFINISHED};
use super::lanes::Lanes;

#[derive(Clone, Copy, Zeroable)]
pub struct Scratch {
    pub block: Block,
    pub lanes: Lanes,
    pub found: CandidateList,
    /// Where the candidates are kept while `found` takes their hits, if that cannot be done in place.
    pub candidates: CandidateList,
    pub edits: Edits,
}

/// Those of the hits in [`Scratch::found`]. They are 0 unless they are put, so an exact search never writes them.
#[derive(Clone, Copy, Zeroable)]
pub struct Edits {
    by_hit: [u8; LANES],
    used: usize,
}

impl Edits {
    #[inline(always)]
    pub fn get(&self, at: usize) -> u8 {
        self.by_hit[at]
    }

    #[inline(always)]
    pub fn put(&mut self, at: usize, edits: u8) {
        if edits > 0 {
            (self.by_hit[at], self.used) = (edits, at + 1);
        }
    }

    /// For the last hits.
    #[inline(always)]
    pub fn reverse(&mut self, range: Range<usize>) {
        if self.used > range.start {
            self.used = range.end;
            self.by_hit[range].reverse();
        }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        if self.used > 0 {
            self.by_hit[..std::mem::take(&mut self.used)].fill(0);
        }
    }
}

/// What the walks of a block for wildcards need besides.
#[derive(Clone, Copy, Zeroable)]
pub struct WildcardScratch {
    /// The block's own boundaries, and the bytes that a key may begin with.
    pub starts: Bitmap,
    pub ends: Bitmap,
    pub first_bytes: Bitmap,
    /// The candidates of the walks so far.
    pub merged: CandidateList,
}

impl Scratch {
    /// In place of the batch walk, makes each start a candidate for the exact walker.
    #[cold]
    pub fn leave_all_unfinished(&mut self) -> usize {
        let count = self.block.starts.list(self.block.len, &mut self.found.starts);
        for (end, start) in self.found.ends.iter_mut().zip(&self.found.starts[..count]) {
            *end = start + UNFINISHED;
        }
        count
    }
}
