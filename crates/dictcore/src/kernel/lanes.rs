//! What the batch walk keeps of each start of a block.

use bytemuck::Zeroable;

use super::block::{BLOCK, DEEPEST, LANES};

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
