//! The trie of the sorted keys, with each distinct family of children stored once.
//!
//! The families along the last key are open. When the next key branches off, those below the branch can
//! gain no more children, so they are closed from the deepest up: one that equals an earlier family is
//! dropped, and its parent links to that. After `cat`, `cats`, `hat` and `hats`, closing finds that the
//! children of `hat` equal those of `cat`, then those of `ha` and of `h` too.

use dictcore::internal::format::node::MOST_LINKS;
use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use xxhash_rust::xxh3::xxh3_64;

use super::lists::Lists;
use super::tails::Cut;
use crate::Error;
use crate::error::Cause;

/// The number of the family without children.
pub const CHILDLESS: u32 = 0;

/// A byte, whether a term ends with it, and what follows it.
#[derive(Clone, Copy, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Child {
    pub byte: u8,
    ends_term: u8,
    has_tail: u16,
    /// A family's number, or where a tail starts.
    next: u32,
}

pub enum Next {
    Family(u32),
    Tail(u32),
}

impl Child {
    #[inline]
    pub fn ends_term(self) -> bool {
        self.ends_term != 0
    }

    #[inline]
    pub fn next(self) -> Next {
        if self.has_tail != 0 { Next::Tail(self.next) } else { Next::Family(self.next) }
    }
}

pub struct Graph {
    /// The root's is the last.
    pub families: Lists<Child>,
    /// By family, the terms at or under its children.
    terms: Vec<u32>,
}

impl Graph {
    pub fn of(keys: &Lists<u8>, cuts: &[Cut]) -> Result<Self, Error> {
        let graph = Self { families: Lists::with_capacity(0), terms: Vec::new() };
        let mut open =
            Open { graph, known: HashTable::new(), children: Vec::new(), starts: Vec::new() };
        open.graph.push(&[]);
        for (key, cut) in keys.iter().zip(cuts) {
            let shared = usize::from(cut.shared);
            let in_nodes = usize::from(cut.in_nodes);
            open.close_below(shared + 1);
            for (depth, &byte) in key.iter().enumerate().take(in_nodes).skip(shared) {
                if depth == open.starts.len() {
                    open.starts.push(open.children.len());
                }
                open.children.push(Child { byte, ends_term: 0, has_tail: 0, next: CHILDLESS });
            }
            let last = open.children.last_mut().expect("nodes hold a key's first byte");
            if in_nodes == key.len() {
                last.ends_term = 1;
            } else {
                (last.has_tail, last.next) = (1, cut.tail);
            }
            if open.graph.families.items.len().max(keys.len()) >= MOST_LINKS {
                return Err(Cause::TooLarge.into());
            }
        }
        open.close_below(1);
        open.graph.push(&open.children);
        Ok(open.graph)
    }

    /// The terms that go on past `child`.
    #[inline]
    pub fn terms_under(&self, child: Child) -> u32 {
        match child.next() {
            Next::Family(family) => self.terms[family as usize],
            Next::Tail(_) => 1,
        }
    }

    fn push(&mut self, family: &[Child]) -> u32 {
        let terms =
            family.iter().map(|&child| u32::from(child.ends_term) + self.terms_under(child));
        self.terms.push(terms.sum());
        self.families.push(family);
        self.families.len() as u32 - 1
    }
}

struct Open {
    graph: Graph,
    /// Each closed family's hash and number.
    known: HashTable<(u32, u32)>,
    /// The open families end to end, the root's first, and where each starts.
    children: Vec<Child>,
    starts: Vec<usize>,
}

impl Open {
    /// Leaves at most `depth` families open, which is at least 1.
    #[inline]
    fn close_below(&mut self, depth: usize) {
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        for start in self.starts.drain(depth.min(self.starts.len())..).rev() {
            let family = &self.children[start..];
            let hash = xxh3_64(bytemuck::cast_slice(family)) as u32;
            let is_same = |known: &(u32, u32)| {
                known.0 == hash && self.graph.families.get(known.1 as usize) == family
            };
            let number = match self.known.entry(spread(hash), is_same, |known| spread(known.0)) {
                Entry::Occupied(known) => known.get().1,
                Entry::Vacant(room) => room.insert((hash, self.graph.push(family))).get().1,
            };
            self.children.truncate(start);
            self.children[start - 1].next = number;
        }
    }
}
