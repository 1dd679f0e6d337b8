//! The PTN array: a trie in which one step is one load, and whose equal branches are stored once.
//!
//! A PTN's link is the base of its children. The child for byte `c` is in slot `base ^ c`, if the PTN
//! there holds `c`; if it holds any other byte, no term goes on with `c`. These are the terms `cat`,
//! `cats`, `hat`, `hats` and `zebrafish`, with each PTN's count, and `*` where a term ends:
//!
//! ```text
//! root -- c 0 --+-- a 0 -- t* 1 -- s* 1      `c` and `h` have the same link
//!      |- h 2 --+
//!      `- z 4 -- "ebrafish"                  a tail: an ending that is kept as a string
//! ```
//!
//! The counts along a path add up to the number of terms that do not sort after it. So `hats` is the
//! 2 + 0 + 1 + 1 = 4th term, and has the id 3. The end of a tail adds 1.

use super::alphabet::Alphabet;
use super::codes::Codes;
use super::node::{Ptn, ROW, Shape};

/// Follows each tail. No key has it, and neither does prepared text.
pub const TAIL_END: u8 = 0xFD;
/// More of it after the last tail, so that eight bytes can be loaded anywhere in a tail.
pub const TAIL_PADDING: usize = 7;

/// A place in the trie, reached by one path.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub link: u32,
    /// The sum of the path's counts.
    pub sum: u32,
    pub ends_term: bool,
}

impl Node {
    /// The id of the first term that starts with its path.
    #[inline(always)]
    pub fn first_id(self) -> u32 {
        self.sum.wrapping_sub(self.ends_term.into())
    }

    #[inline(always)]
    pub fn followed_by(self, ptn: Ptn) -> Self {
        Self { link: ptn.link, sum: self.sum.wrapping_add(ptn.count), ends_term: ptn.ends_term }
    }
}

/// A view of the array and the tails that is safe whatever they hold.
#[derive(Clone, Copy)]
pub struct Trie<'a> {
    pub array: &'a [u8],
    pub tails: &'a [u8],
    pub codes: &'a Codes,
    pub shape: Shape,
    pub slots: u32,
    pub root: Node,
    pub last_id: u32,
}

impl<'a> Trie<'a> {
    #[inline(always)]
    pub fn ptn(&self, slot: u32) -> Ptn {
        self.shape.read(self.array, slot)
    }

    /// The number of the key that ends at `node`. It is in range, whatever the counts are.
    #[inline(always)]
    pub fn id(&self, node: Node) -> Option<u32> {
        node.ends_term.then_some(node.first_id().min(self.last_id))
    }

    /// If only a tail follows `link`: that tail, its end, and the later tails.
    #[inline(always)]
    pub fn tail(&self, link: u32) -> Option<&'a [u8]> {
        let start = link.checked_sub(self.slots)?;
        Some(self.tails.get(start as usize..).unwrap_or_default())
    }

    #[inline(always)]
    pub fn child(&self, node: Node, byte: u8) -> Option<Node> {
        let ptn = match self.tail(node.link) {
            None => self.ptn(node.link ^ u32::from(byte)),
            Some(&[byte, next, ..]) if byte != TAIL_END => {
                let ends_term = next == TAIL_END;
                Ptn { byte, ends_term, link: node.link + 1, count: ends_term.into() }
            }
            Some(_) => return None,
        };
        (ptn.byte == byte).then(|| node.followed_by(ptn))
    }

    /// Gives the children of `node` that `bytes` lead to, in that order, or else the one in its tail.
    #[inline(always)]
    pub fn for_each_child(&self, node: Node, bytes: &[u8], mut give: impl FnMut(u8, Node)) {
        let tail = self.tail(node.link);
        for bytes in
            tail.map_or(bytes, |tail| &tail[..tail.len().min(1)]).chunks(u64::BITS as usize)
        {
            let mut there = if tail.is_some() { 1 } else { self.children_among(node.link, bytes) };
            while there != 0 {
                let byte = bytes[there.trailing_zeros() as usize];
                there &= there - 1;
                if let Some(child) = self.child(node, byte) {
                    give(byte, child);
                }
            }
        }
    }

    /// A bit for each of up to 64 bytes, which says whether it leads to a PTN from `base`. Which do is
    /// hard to predict, so they are tried without a branch.
    #[inline(always)]
    pub fn children_among(&self, base: u32, bytes: &[u8]) -> u64 {
        let width = self.shape.width();
        let row = self.array.get(base as usize / ROW * ROW * width..).unwrap_or_default();
        let is_there = |byte: &u8| row.get(usize::from(base as u8 ^ byte) * width) == Some(byte);
        bytes.iter().rfold(0, |all, byte| all << 1 | u64::from(is_there(byte)))
    }

    /// The PTNs that `bytes` lead to from `base`, last first.
    #[inline(always)]
    pub fn ptns_backwards<'b>(
        &'b self,
        base: u32,
        bytes: &'b [u8],
    ) -> impl Iterator<Item = Ptn> + 'b {
        bytes.rchunks(u64::BITS as usize).flat_map(move |bytes| {
            let mut there = self.children_among(base, bytes);
            std::iter::from_fn(move || {
                let last = there.checked_ilog2()?;
                there ^= 1 << last;
                Some(self.ptn(base ^ u32::from(bytes[last as usize])))
            })
        })
    }

    /// The children of `node` that `bytes` lead to, in that order.
    #[inline]
    pub fn children<'b>(
        &'b self,
        node: Node,
        bytes: &'b [u8],
    ) -> impl DoubleEndedIterator<Item = (u8, Node)> + 'b {
        let bytes = self.tail(node.link).map_or(bytes, |tail| &tail[..tail.len().min(1)]);
        bytes.iter().filter_map(move |&byte| Some((byte, self.child(node, byte)?)))
    }

    /// The child of `node` with the least byte that is greater than `byte`.
    #[inline]
    pub fn child_after(&self, node: Node, byte: u8, alphabet: &Alphabet) -> Option<Node> {
        let bytes = alphabet.like(byte);
        let later = &bytes[bytes.partition_point(|&other| other <= byte)..];
        self.children(node, later).find(|child| child.0 > byte).map(|child| child.1)
    }

    #[inline]
    pub fn descend_key(&self, node: Node, key: &[u8]) -> Option<Node> {
        key.iter().try_fold(node, |node, &byte| self.child(node, byte))
    }

    /// Along a compared form.
    #[inline]
    pub fn descend(&self, node: Node, form: &[u8]) -> Option<Node> {
        if self.codes.is_empty() {
            return self.descend_key(node, form);
        }
        let mut characters = str::from_utf8(form).ok()?.chars();
        characters.try_fold(node, |node, c| self.descend_key(node, &self.codes.of(c)?))
    }
}
