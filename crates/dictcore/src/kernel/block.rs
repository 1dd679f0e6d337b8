//! The plain buffers between the stages of a search.

use bytemuck::Zeroable;

/// The most text that is prepared and walked at once.
pub const BLOCK: usize = 16384;
/// Text is classified this many bytes at a time, one bit of a mask each.
pub const CHUNK: usize = 64;
/// A lane still alive after this many bytes is left to the exact walker, which skips starts that a
/// hit covers. That keeps a list of long repetitive terms from costing its depth at every byte.
pub const DEEPEST: usize = 128;

/// Stands where the prepared text is not the compared form, and after an unfinished block. UTF-8
/// never uses it, so no term does.
pub const MARKER: u8 = 0xFF;
/// Stands for a plain space after other white space. A lane may pass over it, or take it for a marker.
pub const FILLER: u8 = MARKER - 1;
/// The length of a lane that the exact walker must finish.
pub const UNFINISHED: u32 = 0xFFFF;

/// Room for a bit at the block's end, and for lanes that read ahead.
pub const CHUNKS: usize = (BLOCK + DEEPEST) / CHUNK + 2;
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

    /// Lists the set bits in a block of `len` bytes, and says how many there are.
    #[inline(always)]
    pub fn list(&self, len: usize, places: &mut [u32; LANES]) -> usize {
        let mut count = 0;
        for (chunk, &bits) in self.0[..=len / CHUNK].iter().enumerate() {
            let (mut bits, end) = (bits, count + bits.count_ones() as usize);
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

    /// Sets the `len` bits from `at`, at most 64, to the low bits of `bits`.
    #[inline(always)]
    pub fn put(&mut self, at: usize, len: usize, bits: u64) {
        let field = ((1_u128 << len) - 1) << (at % CHUNK);
        let bits = u128::from(bits) << (at % CHUNK) & field;
        let (low, high) = (at / CHUNK, at / CHUNK + 1);
        self.0[low] = self.0[low] & !field as u64 | bits as u64;
        self.0[high] = self.0[high] & !(field >> 64) as u64 | (bits >> 64) as u64;
    }
}

/// What a kernel finds in a chunk, looking at its ASCII bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct AsciiMasks {
    pub word: u64,
    pub first: u64,
    pub space: u64,
    pub beyond_ascii: u64,
}

/// What a kernel finds in a chunk, looking at its lead bytes. Each bit is at a lead byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LeadMasks {
    /// Characters in a plain range, and those of them that have three bytes.
    pub plain: u64,
    pub three_bytes: u64,
    pub word: u64,
    pub unspaced: u64,
    pub first: u64,
    /// Leads, valid or not, of anything else.
    pub others: u64,
}

/// A prepared stretch of text. Byte `i` stands for byte `i` of the original.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub struct Block {
    pub bytes: [u8; CHUNKS * CHUNK],
    /// Where a hit may start, and where one may end.
    pub starts: Bitmap,
    pub ends: Bitmap,
    /// These two are right for the first and the last byte of each unit.
    pub word: Bitmap,
    pub unspaced: Bitmap,
    /// The first byte of a mark.
    pub mark: Bitmap,
    /// Every byte of a unit but its first.
    pub inner: Bitmap,
    /// Bytes that a later step of preparing has yet to look at.
    pub todo: Bitmap,
    pub len: usize,
}

/// The batch walk's lanes, one for each start in a block.
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub struct Lanes {
    /// By lane: where it starts, and the length and the id of its longest hit so far.
    pub starts: [u32; LANES],
    pub lengths: [u32; LANES],
    pub ids: [u32; LANES],
    /// By lane: its first four bytes, where the kernel lists them.
    pub first_text: [u32; LANES],
    /// The live lanes, packed: `lane << 16 | start`, its node's link, the id of the last term that
    /// does not sort after its path, and the ends ahead.
    pub live_tags: [u32; LANES],
    pub live_links: [u32; LANES],
    pub live_ids: [u32; LANES],
    pub live_ends: [u32; LANES],
    /// The lanes that one pass found a longer hit for: `lane << 16 | length`, and the id.
    pub update_tags: [u32; LANES],
    pub update_ids: [u32; LANES],
    /// The lanes that have come to a tail. They are as they were when live, but a tag has the place
    /// that the lane has reached.
    pub tail_tags: [u32; LANES],
    pub tail_links: [u32; LANES],
    pub tail_ids: [u32; LANES],
}

/// A lane's id at the root, where no term is behind it.
pub const BEFORE_FIRST_ID: u32 = u32::MAX;

impl Lanes {
    /// Files the first `count` updates under their lanes.
    #[inline(always)]
    pub fn record_updates(&mut self, count: usize) {
        for (&tag, &id) in self.update_tags[..count].iter().zip(&self.update_ids[..count]) {
            let lane = (tag >> 16) as usize % BLOCK;
            self.lengths[lane] = tag & 0xFFFF;
            self.ids[lane] = id;
        }
    }

    /// Leaves the first `count` live lanes to the exact walker.
    pub fn abandon(&mut self, count: usize) {
        for &tag in &self.live_tags[..count] {
            self.lengths[(tag >> 16) as usize] = UNFINISHED;
        }
    }
}

/// Hits in text order, with offsets from the start of their block.
///
/// The walk leaves its candidates here: lanes with a hit, and lanes that the exact walker must
/// finish, whose length is [`UNFINISHED`].
#[derive(Clone, Copy, Zeroable)]
#[repr(C, align(64))]
pub struct Found {
    pub starts: [u32; LANES],
    pub ends: [u32; LANES],
    pub ids: [u32; LANES],
}

impl Found {
    #[inline(always)]
    pub fn get(&self, at: usize) -> Candidate {
        Candidate { start: self.starts[at], end: self.ends[at], id: self.ids[at] }
    }

    #[inline(always)]
    pub fn put(&mut self, at: usize, hit: Candidate) {
        (self.starts[at], self.ends[at], self.ids[at]) = (hit.start, hit.end, hit.id);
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
    pub fn is_unfinished(self) -> bool {
        self.end - self.start == UNFINISHED
    }
}

#[derive(Clone, Copy, Zeroable)]
pub struct Scratch {
    pub block: Block,
    pub lanes: Lanes,
    pub found: Found,
    /// Where an overlapping search keeps the candidates while `found` takes their hits.
    pub candidates: Found,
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
