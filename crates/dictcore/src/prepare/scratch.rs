//! What is known of a block while it is prepared. Here place `i` is byte `i` of the text.

use bytemuck::Zeroable;

use super::clusters::Clusters;
use super::forms::Expansion;
use crate::kernel::block::{BLOCK, Bitmap, CHUNK, LANES, ROOM};
use crate::text::Class;

/// The text of one block. Sequences start at both of its ends.
#[derive(Clone, Copy)]
pub struct RawBlock<'a> {
    /// It may go on past the block.
    pub onward: &'a [u8],
    pub len: usize,
    /// The class of what precedes it.
    pub before: Class,
    /// Whether nothing follows it.
    pub ends_text: bool,
}

/// With more in a block, the rest become sentinels.
const MOST_EXPANSIONS: usize = 2048;
const _: () = assert!(BLOCK + MOST_EXPANSIONS * Expansion::LONGEST < ROOM);

#[derive(Clone, Copy, Zeroable)]
pub struct PrepareScratch {
    /// If so, `unspaced`, `mark` and `inner` are not filled in.
    pub is_ascii: bool,
    /// If not, `dropped` may not be filled in.
    pub has_dropped: bool,
    /// These two are right for the first and the last byte of each unit.
    pub word: Bitmap,
    pub unspaced: Bitmap,
    /// The first byte of a mark.
    pub mark: Bitmap,
    /// Every byte of a unit but its first.
    pub inner: Bitmap,
    pub dropped: Bitmap,
    /// The white space that a space in a term matches, and the first byte of each line break in that.
    pub space: Bitmap,
    pub breaks: Bitmap,
    /// Under `letters`, the places inside a run of digits or of Hangul.
    pub inside_other_run: Bitmap,
    /// Bytes that a later step has yet to look at, and the same as a list.
    pub todo: Bitmap,
    pub leads: [u16; LANES],
    pub lead_count: usize,
    /// Of the leads that vectors took: all, the coded, those of three bytes, of words and of unspaced scripts.
    /// Each starts with a chunk of zeros.
    pub taken: [Bitmap; 5],
    /// Flags for each byte that was rewritten singly. All are 0 between blocks.
    pub byte_flags: [u8; BLOCK + 2 * CHUNK],
    pub expansions: Expansions,
    pub clusters: Clusters,
}

/// In text order.
#[derive(Clone, Copy, Zeroable)]
pub struct Expansions {
    pub all: [Expansion; MOST_EXPANSIONS],
    pub len: usize,
}

impl Expansions {
    pub fn has_room(&self) -> bool {
        self.len < MOST_EXPANSIONS
    }

    /// Says whether there was room. The expansion's place counts from `origin`.
    pub fn push(&mut self, origin: usize, expansion: Expansion) -> bool {
        let Some(room) = self.all.get_mut(self.len) else { return false };
        *room = Expansion { before: origin as u16 + expansion.before, ..expansion };
        self.len += 1;
        true
    }
}

/// The bits of the last chunk that lie inside a block of `len` bytes.
#[inline(always)]
pub fn low_bits(len: usize) -> u64 {
    (1 << (len % CHUNK)) - 1
}
