//! The end of the batch walk: each lane that has come to a tail compares it with the text.
//!
//! No text holds the byte that ends a tail, so the two always differ somewhere. If the first difference
//! is at that byte, the whole tail is there. Gathers would be no faster than this plain loop.

use std::hint::select_unpredictable;

use super::block::{BLOCK, Block, DEEPEST, Lanes, MARKER, UNFINISHED};
use crate::format::bytes_at;
use crate::format::trie::{TAIL_END, Trie};

/// Finishes the first `count` lanes at tails, after every update.
#[inline(always)]
pub fn compare(trie: &Trie<'_>, block: &Block, lanes: &mut Lanes, count: usize) {
    let eight = |bytes, at| u64::from_le_bytes(bytes_at(bytes, at));
    for number in 0..count.min(BLOCK) {
        let tag = lanes.tail_tags[number];
        let (lane, mut at) = ((tag >> 16) as usize % BLOCK, tag as usize & 0xFFFF);
        let start = lanes.starts[lane] as usize;
        let mut tail = lanes.tail_links[number].wrapping_sub(trie.slots) as usize;
        let (mut text, mut wanted) = (eight(&block.bytes, at), eight(trie.tails, tail));
        while text == wanted && at < start + DEEPEST {
            (at, tail) = (at + 8, tail + 8);
            (text, wanted) = (eight(&block.bytes, at), eight(trie.tails, tail));
        }
        let same_bits = (text ^ wanted).trailing_zeros() & 56;
        let end = at + same_bits as usize / 8;
        let is_hit = ((wanted >> same_bits) as u8 == TAIL_END) & block.ends.get(end);
        let is_stuck = ((text >> same_bits) as u8 == MARKER) | (text == wanted);

        let otherwise = select_unpredictable(is_stuck, UNFINISHED, lanes.lengths[lane]);
        lanes.lengths[lane] = select_unpredictable(is_hit, (end - start) as u32, otherwise);
        let id = lanes.tail_ids[number].wrapping_add(1);
        lanes.ids[lane] = select_unpredictable(is_hit, id, lanes.ids[lane]);
    }
}
