//! The PTN array: a trie in which one step is one load. PTN is short for pattern, and is one node.
//!
//! A PTN holds the byte that leads to it, an end-of-term bit, and a link. Its slot XOR its link is
//! its base. Its child for byte `c` is in slot `base ^ c`, if the PTN there holds `c`.
//!
//! So a node in slot 0x105 with the link 0x300 has the base 0x205. For `a` (0x61) a step loads slot
//! 0x264. If that holds `a` it is the child; if it holds any other byte, no term goes on with `a`.

pub const BYTE_MASK: u32 = 0xFF;
pub const END_BIT: u32 = 8;
/// Where set, the link counts rows and not slots.
pub const FAR_BIT: u32 = 9;
pub const LINK_SHIFT: u32 = 10;

/// All children of one node lie in one aligned row of this many slots.
pub const ROW: usize = 256;
/// An array of up to this many slots needs no far link.
pub const NEAR_SLOTS: usize = 1 << (32 - LINK_SHIFT);
pub const MOST_SLOTS: usize = NEAR_SLOTS * ROW;

/// The bits of a PTN in `slot` that lead to `base`, if a link can span that distance.
pub fn encode_link(slot: u32, base: u32) -> Option<u32> {
    let distance = slot ^ base;
    if (distance as usize) < NEAR_SLOTS {
        Some(distance << LINK_SHIFT)
    } else {
        (distance & BYTE_MASK == 0).then_some(distance >> 8 << LINK_SHIFT | 1 << FAR_BIT)
    }
}

/// A place in the trie.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub slot: u32,
    pub ptn: u32,
}

impl Node {
    #[inline(always)]
    pub fn ends_term(self) -> bool {
        self.ptn >> END_BIT & 1 != 0
    }

    #[inline(always)]
    pub fn base(self) -> u32 {
        self.slot ^ (self.ptn >> LINK_SHIFT) << (self.ptn >> (FAR_BIT - 3) & 8)
    }
}

/// A view of the array that is safe whatever it holds.
#[derive(Clone, Copy)]
pub struct Trie<'a>(pub &'a [u32]);

impl Trie<'_> {
    #[inline(always)]
    pub fn root(self) -> Node {
        Node { slot: 0, ptn: self.0.first().map_or(0, |&ptn| u32::from_le(ptn)) }
    }

    #[inline(always)]
    pub fn child(self, node: Node, byte: u8) -> Option<Node> {
        let slot = node.base() ^ u32::from(byte);
        let ptn = u32::from_le(*self.0.get(slot as usize)?);
        (ptn as u8 == byte).then_some(Node { slot, ptn })
    }

    /// In the order of their bytes.
    pub fn children(self, node: Node) -> impl Iterator<Item = Node> {
        let base = node.base() as usize;
        let row = self.0.as_chunks::<ROW>().0.get(base / ROW).map_or(&[][..], |row| row);
        // A child's byte XOR its slot is its parent's base. This loop compiles to vector code.
        let mut is_child = [0_u8; ROW];
        for (slot, (flag, &ptn)) in is_child.iter_mut().zip(row).enumerate() {
            *flag = u8::from(u32::from_le(ptn) as u8 ^ slot as u8 == base as u8);
        }
        let mut bytes = [0_u64; 4];
        for slot in memchr::memchr_iter(1, &is_child) {
            let byte = (slot ^ base) % ROW;
            bytes[byte / 64] |= 1 << (byte % 64);
        }
        std::iter::from_fn(move || {
            let word = bytes.iter().position(|&bits| bits != 0)?;
            let byte = 64 * word as u8 + bytes[word].trailing_zeros() as u8;
            bytes[word] &= bytes[word] - 1;
            self.child(node, byte)
        })
    }

    #[inline]
    pub fn descend(self, node: Node, bytes: &[u8]) -> Option<Node> {
        bytes.iter().try_fold(node, |node, &byte| self.child(node, byte))
    }
}
