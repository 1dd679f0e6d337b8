//! The end of the batch walk: each lane that has come to a tail compares it with the text.
//!
//! No text holds the byte that ends a tail, so the two always differ somewhere. If the first difference
//! is at that byte, the whole tail is there. Gathers would be no faster than a plain loop of this.

use super::block::{Block, SENTINEL};
use crate::format::bytes_at;
use crate::format::trie::{TAIL_END, Trie};

pub struct TailMatch {
    /// Where the text differs from it.
    pub end: usize,
    pub is_hit: bool,
    /// Unless it is a hit, the exact walker must finish the lane.
    pub is_unfinished: bool,
}

/// Compares the tail at `link` with the text from `at`. It gives up a little after `limit`.
#[inline(always)]
pub fn compare(
    trie: &Trie<'_>,
    block: &Block,
    link: u32,
    mut at: usize,
    limit: usize,
) -> TailMatch {
    let eight = |bytes, at| u64::from_le_bytes(bytes_at(bytes, at));
    let mut tail = link.wrapping_sub(trie.slots) as usize;
    let mut text = eight(&block.bytes, at);
    let mut wanted = eight(trie.tails, tail);
    while text == wanted && at < limit {
        (at, tail) = (at + 8, tail + 8);
        (text, wanted) = (eight(&block.bytes, at), eight(trie.tails, tail));
    }
    let same_bits = (text ^ wanted).trailing_zeros() & 56;
    let end = at + same_bits as usize / 8;
    TailMatch {
        end,
        is_hit: ((wanted >> same_bits) as u8 == TAIL_END) & block.ends.get(end),
        is_unfinished: ((text >> same_bits) as u8 == SENTINEL) | (text == wanted),
    }
}
