//! The array again, with the first bytes of each node's children. The array itself can only try each byte.

use std::hint::select_unpredictable;

use super::symbols::{FirstBytes, Symbols};
use crate::format::node::Ptn;
use crate::format::trie::{Node, TAIL_END, Trie};

/// All that a step needs, in one cache line.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Slot {
    firsts: FirstBytes,
    link: u32,
    /// Above a bit that says whether a term ends.
    count: u32,
}

pub struct Children {
    by_base: Box<[FirstBytes]>,
    slots: Box<[Slot]>,
}

impl Children {
    /// A larger array would need over 48 MiB.
    pub const MOST_SLOTS: u32 = 1 << 21;

    pub fn new(trie: &Trie<'_>, symbols: &Symbols) -> Self {
        let mut by_base = vec![0; trie.slots as usize];
        for slot in 0..trie.slots {
            let byte = trie.ptn(slot).byte;
            by_base[(slot ^ u32::from(byte)) as usize] |= symbols.bit_of(byte);
        }
        let mut children = Self { by_base: by_base.into(), slots: Box::default() };
        let slots = (0..trie.slots).map(|slot| {
            let Ptn { ends_term, link, count, .. } = trie.ptn(slot);
            let firsts = children.of(trie, symbols, link);
            Slot { firsts, link, count: count << 1 | u32::from(ends_term) }
        });
        children.slots = slots.collect();
        children
    }

    #[inline(always)]
    pub fn of(&self, trie: &Trie<'_>, symbols: &Symbols, link: u32) -> FirstBytes {
        let (is_tail, base, tail) = sides(trie, link);
        let of_tail = trie.tails.get(tail).map_or(0, |&byte| symbols.bit_of(byte));
        select_unpredictable(is_tail, of_tail, self.by_base.get(base).copied().unwrap_or(0))
    }

    /// A child that `node` is known to have, and that one's children.
    #[inline(always)]
    pub fn child(
        &self,
        trie: &Trie<'_>,
        symbols: &Symbols,
        node: Node,
        byte: u8,
    ) -> (Node, FirstBytes) {
        let (is_tail, base, tail) = sides(trie, node.link);
        let next = trie.tails.get(tail + 1).copied().unwrap_or(TAIL_END);
        let in_tail = Slot {
            firsts: symbols.bit_of(next),
            link: node.link.wrapping_add(1),
            count: if next == TAIL_END { 0b11 } else { 0 },
        };
        let in_array = self.slots.get(base ^ usize::from(byte)).unwrap_or(&in_tail);
        let link = select_unpredictable(is_tail, in_tail.link, in_array.link);
        let count = select_unpredictable(is_tail, in_tail.count, in_array.count);
        let child =
            node.followed_by(Ptn { byte, ends_term: count & 1 != 0, link, count: count >> 1 });
        (child, select_unpredictable(is_tail, in_tail.firsts, in_array.firsts))
    }
}

/// Whether a link is to a tail is hard to predict, so both a base and a tail are read. The false one is 0.
#[inline(always)]
fn sides(trie: &Trie<'_>, link: u32) -> (bool, usize, usize) {
    let is_tail = link >= trie.slots;
    let base = select_unpredictable(is_tail, 0, link);
    (is_tail, base as usize, link.saturating_sub(trie.slots) as usize)
}

/// Without the table: at least those of `wanted` that lead on from `link`.
#[inline(always)]
pub fn by_trying(trie: &Trie<'_>, symbols: &Symbols, link: u32, wanted: FirstBytes) -> FirstBytes {
    match trie.tail(link) {
        Some(tail) => tail.first().map_or(0, |&byte| symbols.bit_of(byte)),
        None if wanted == FirstBytes::MAX => {
            let chunks = symbols.firsts.chunks(FirstBytes::BITS as usize);
            chunks.fold(0, |all, bytes| all | trie.children_among(link, bytes))
        }
        None => wanted,
    }
}
