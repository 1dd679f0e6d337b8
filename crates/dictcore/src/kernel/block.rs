//! The plain buffers between the stages of a search.
//!
//! Preparing a stretch of text fills a [`Block`]: the text as key bytes, and a bit for each place where a
//! hit may start or end. The walk then needs no rule of case or of boundaries, only bytes and bits:
//!
//! ```text
//! text     Green TEA, hot
//! bytes    green tea, hot
//! starts   ^     ^    ^
//! ends          ^   ^    ^
//! ```
//!
//! The walk leaves a [`Candidate`] for each start that has a key. Their starts, ends and ids lie in three
//! arrays, a [`CandidateList`], so that a kernel stores a whole vector of each at once.

use std::ops::Range;

use bytemuck::Zeroable;

use crate::format::bytes_at;

/// The most text that is prepared and walked at once.
pub const BLOCK: usize = 16384;
/// Prepared text is shorter than this. It can be longer than the text.
pub const ROOM: usize = 2 * BLOCK;
/// Text is classified this many bytes at a time, one bit of a mask each.
pub const CHUNK: usize = 64;
/// A lane still alive after this many bytes is left to the exact walker, which skips starts that a
/// hit covers. That keeps a list of long repetitive terms from costing its depth at every byte.
pub const DEEPEST: usize = 128;

/// Stands for what only the exact walker can decide, and after an unfinished block. No key has it.
pub const SENTINEL: u8 = 0xFF;
/// The length of a lane that the exact walker must finish.
pub const UNFINISHED: u32 = 0xFFFF;

/// Room for a bit at the block's end, and for lanes that read ahead.
pub const CHUNKS: usize = (ROOM + DEEPEST) / CHUNK + 6;
/// Room for whole vectors past the last lane.
pub const LANES: usize = BLOCK + 2 * CHUNK;

/// A bit for each byte of a block.
#[derive(Clone, Copy, Zeroable)]
pub struct Bitmap(pub [u64; CHUNKS]);

impl Bitmap {
    #[inline(always)]
    pub fn get(&self, at: usize) -> bool {
        self.0[at / CHUNK] >> (at % CHUNK) & 1 != 0
    }

    /// At least 25 bits, from `at` on.
    #[inline(always)]
    pub fn bits_from(&self, at: usize) -> u32 {
        if cfg!(target_endian = "big") {
            let [low, high] = [0, 1].map(|next| u128::from(self.0[at / CHUNK + next]));
            return ((low | high << CHUNK) >> (at % CHUNK)) as u32;
        }
        u32::from_le_bytes(bytes_at(bytemuck::bytes_of(&self.0), at / 8)) >> (at % 8)
    }

    /// The first place from `start` and before `end` whose bit is as wanted.
    #[inline(always)]
    pub fn next_from(&self, start: usize, end: usize, is_set: bool) -> Option<usize> {
        let flip = if is_set { 0 } else { u64::MAX };
        let mut chunk = start / CHUNK;
        let mut bits = (self.0[chunk] ^ flip) & u64::MAX << (start % CHUNK);
        while bits == 0 && (chunk + 1) * CHUNK < end {
            chunk += 1;
            bits = self.0[chunk] ^ flip;
        }
        Some(chunk * CHUNK + bits.trailing_zeros() as usize).filter(|&at| at < end)
    }

    /// The last set bit that is not past `at`.
    #[inline(always)]
    pub fn last_up_to(&self, at: usize) -> Option<usize> {
        let mut chunk = at / CHUNK;
        let mut bits = self.0[chunk] & u64::MAX >> (CHUNK - 1 - at % CHUNK);
        while bits == 0 {
            chunk = chunk.checked_sub(1)?;
            bits = self.0[chunk];
        }
        Some(chunk * CHUNK + bits.ilog2() as usize)
    }

    /// Where the run of set bits starts that holds `at`.
    #[inline(always)]
    pub fn run_start(&self, at: usize) -> usize {
        let mut chunk = at / CHUNK;
        let mut clear = !self.0[chunk] & !(u64::MAX << (at % CHUNK));
        while clear == 0 && chunk > 0 {
            chunk -= 1;
            clear = !self.0[chunk];
        }
        (chunk + 1) * CHUNK - clear.leading_zeros() as usize
    }

    /// Makes these the only set bits in a block of `len` bytes.
    #[inline(always)]
    pub fn set_only(&mut self, places: &[u32], len: usize) {
        self.0[..=len / CHUNK].fill(0);
        // Neighbours share a chunk, so four far apart are set together, and none waits for the last.
        let quarter = places.len() / 4;
        let mut set = |at: u32| self.0[at as usize % ROOM / CHUNK] |= 1 << (at as usize % CHUNK);
        for at in 0..quarter {
            (0..4).for_each(|part| set(places[part * quarter + at]));
        }
        places[4 * quarter..].iter().copied().for_each(set);
    }

    /// Lists the set bits in a block of `len` bytes, and says how many there are.
    #[inline(always)]
    pub fn list(&self, len: usize, places: &mut [u32; LANES]) -> usize {
        let mut count = 0;
        for (chunk, &bits) in self.0[..=len / CHUNK].iter().enumerate() {
            let end = count + bits.count_ones() as usize;
            let mut bits = bits;
            // Four at a time, needed or not, so that the number of rounds is easy to predict.
            loop {
                for place in &mut places[count..count + 4] {
                    *place = (chunk * CHUNK) as u32 + bits.trailing_zeros();
                    bits &= bits.wrapping_sub(1);
                }
                count += 4;
                if count >= end {
                    break;
                }
            }
            count = end;
        }
        count
    }
}

/// What a kernel finds in a chunk, looking at its ASCII bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AsciiMasks {
    pub word: u64,
    pub first: u64,
    /// These three are 0 where no term has a space.
    pub space: u64,
    pub line_feeds: u64,
    pub returns: u64,
    pub beyond_ascii: u64,
}

/// What a kernel finds in a chunk, looking at its lead bytes. Each bit is at a lead byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LeadMasks {
    /// Characters that need no closer look, those of them that now have a code, and those of three bytes.
    pub known: u64,
    pub coded: u64,
    pub three_bytes: u64,
    pub word: u64,
    pub unspaced: u64,
    pub mark: u64,
    pub first: u64,
    /// Leads, valid or not, of anything else.
    pub others: u64,
}

/// A prepared stretch of text.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub struct Block {
    pub bytes: [u8; CHUNKS * CHUNK],
    /// Where each byte's unit starts in the text. Unless the block is compacted, that is its own place.
    pub origins: [u16; CHUNKS * CHUNK],
    /// Where a hit may start, and where one may end.
    pub starts: Bitmap,
    pub ends: Bitmap,
    pub len: usize,
    pub is_compacted: bool,
    /// Whether every hit looks here as its term's key does, with the same ends inside. Filters rely on that.
    pub filters_apply: bool,
    /// If not, no unit of it has several characters.
    pub has_clusters: bool,
}

impl Block {
    #[inline(always)]
    pub fn place_in_text(&self, at: u32) -> u32 {
        if self.is_compacted { self.origins[at as usize % ROOM].into() } else { at }
    }

    /// A candidate with its places in the text.
    #[inline(always)]
    pub fn in_text(&self, found: Candidate) -> Candidate {
        if !self.is_compacted {
            return found;
        }
        let [start, end] = [found.start, found.end].map(|at| self.place_in_text(at));
        Candidate {
            start,
            end: if found.is_unfinished() { start + UNFINISHED } else { end },
            ..found
        }
    }
}

/// Hits in text order, with offsets from the start of their block.
///
/// The walk leaves its candidates here: lanes with a hit, and lanes that the exact walker must
/// finish, whose length is [`UNFINISHED`].
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub struct CandidateList {
    pub starts: [u32; LANES],
    pub ends: [u32; LANES],
    pub ids: [u32; LANES],
}

impl CandidateList {
    #[inline(always)]
    pub fn get(&self, at: usize) -> Candidate {
        Candidate { start: self.starts[at], end: self.ends[at], id: self.ids[at] }
    }

    #[inline(always)]
    pub fn put(&mut self, at: usize, hit: Candidate) {
        (self.starts[at], self.ends[at], self.ids[at]) = (hit.start, hit.end, hit.id);
    }

    #[inline]
    pub fn copy_from(&mut self, other: &Self, count: usize) {
        self.append(0, other, 0..count);
    }

    /// Copies a range of `other` after `len` of these, and says how many there then are.
    #[inline]
    pub fn append(&mut self, len: usize, other: &Self, range: Range<usize>) -> usize {
        let lists = [&mut self.starts, &mut self.ends, &mut self.ids];
        for (list, from) in lists.into_iter().zip([&other.starts, &other.ends, &other.ids]) {
            list[len..len + range.len()].copy_from_slice(&from[range.clone()]);
        }
        len + range.len()
    }

    /// The same for a range that is mostly short. It may write past the last.
    #[inline(always)]
    pub fn append_few(&mut self, len: usize, other: &Self, range: Range<usize>) -> usize {
        const AT_ONCE: usize = 16;
        let mut copied = 0;
        loop {
            let [to, from] = [len, range.start].map(|at| (at + copied).min(BLOCK));
            let lists = [&mut self.starts, &mut self.ends, &mut self.ids];
            for (list, other) in lists.into_iter().zip([&other.starts, &other.ends, &other.ids]) {
                list[to..to + AT_ONCE].copy_from_slice(&other[from..from + AT_ONCE]);
            }
            copied += AT_ONCE;
            if copied >= range.len() {
                return len + range.len();
            }
        }
    }

    /// For hits with the same start.
    #[inline]
    pub fn reverse(&mut self, range: Range<usize>) {
        self.ends[range.clone()].reverse();
        self.ids[range].reverse();
    }
}

#[derive(Clone, Copy)]
pub struct Candidate {
    pub start: u32,
    pub end: u32,
    pub id: u32,
}

impl Candidate {
    #[inline(always)]
    pub fn unfinished(start: u32) -> Self {
        Self { start, end: start + UNFINISHED, id: 0 }
    }

    #[inline(always)]
    pub fn is_unfinished(self) -> bool {
        self.end.wrapping_sub(self.start) == UNFINISHED
    }
}
