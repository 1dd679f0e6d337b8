//! The memory that a thread walks a block in.
//!
//! It has room for the worst case, a start at every byte, so that no inner loop allocates or asks
//! whether a list is full. That is a few megabytes of address space, but it comes zeroed from the
//! system, and only the pages that a text touches take memory.
//!
//! A *lane* is the walk from one start. Lanes are stored as one array for each of their fields, so that
//! a vector loads one field of 4, 8 or 16 lanes at once. Most lanes die early, and the survivors are
//! packed to the front of the `live_` arrays at each level:
//!
//! ```text
//! starts       0   4   7   15      by lane, for the whole walk
//! level 1      0       7   15      live lanes, packed
//! level 2              7
//! ```
//!
//! The stages before and after the walk borrow these arrays while they are idle, as they are in the cache.

use std::ops::Range;

use bytemuck::Zeroable;

use super::block::{BLOCK, Bitmap, Block, CandidateList, DEEPEST, LANES, UNFINISHED};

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

/// The most lanes in a vector, and the fewest.
pub const WIDEST: usize = 16;
const NARROWEST: usize = 4;

#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub struct Lanes {
    /// By lane: where it starts, its first four bytes, and a bit for each byte that an end holds after.
    pub starts: [u32; LANES],
    pub first_text: [u32; LANES],
    pub first_ends: [u32; LANES],
    /// With vectors: each lane's tag after its jump, and the PTNs that a level has loaded.
    pub first_tags: [u32; LANES],
    pub fronts: [u32; LANES],
    pub backs: [u32; LANES],
    /// Without them: each lane's longest hit so far.
    pub ends: [u32; LANES],
    pub sums: [u32; LANES],
    /// The live lanes, packed. A tag says where in the text a lane is.
    pub live_tags: [u32; LANES],
    pub live_links: [u32; LANES],
    pub live_text: [u32; LANES],
    pub live_sums: [u32; LANES],
    /// The lanes that have come to a tail. An owner is the lane's last trace, or in the scalar walk its sum.
    pub tail_tags: [u32; LANES],
    pub tail_links: [u32; LANES],
    pub tail_owners: [u32; LANES],
    pub levels: Levels,
}

/// What a lane leaves at a level: the count of its node, above the levels that a hit there took, or else 0.
pub struct Trace;

impl Trace {
    pub const SUM_SHIFT: u32 = 8;
    pub const LEN_MASK: u32 = (1 << Self::SUM_SHIFT) - 1;
    /// In place of a length: the exact walker must finish this lane.
    pub const UNFINISHED: u32 = Self::LEN_MASK;
}

/// Only a text that repeats a long term needs more. Its live lanes are then left to the exact walker.
pub const MOST_TRACES: usize = 24 * BLOCK;

/// The traces of a block, level after level. Only what is used takes memory.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub struct Levels {
    pub traces: [u32; MOST_TRACES + LANES],
    /// For each vector of traces, a bit for each lane that is in the next level.
    pub survivors: [u16; (MOST_TRACES + LANES) / NARROWEST],
    /// Where each level starts.
    pub origins: [usize; DEEPEST + 1],
}

impl Levels {
    /// The same place. This tells the compiler that a level from there is in bounds.
    #[inline(always)]
    pub fn bounded(place: usize) -> usize {
        place.min(MOST_TRACES)
    }
}
