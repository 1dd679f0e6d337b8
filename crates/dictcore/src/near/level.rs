//! The branches of one depth that a descent has yet to follow.

use super::symbols::FirstBytes;
use crate::format::trie::Node;

/// Its fields are all as wide as their loads, or those would wait for the stores.
#[derive(Clone, Copy, Default)]
pub struct Branch {
    pub link: u32,
    pub sum: u32,
    pub state: u32,
    pub tag: u32,
}

impl Branch {
    #[inline(always)]
    pub fn node(self, ends_term: bool) -> Node {
        Node { link: self.link, sum: self.sum, ends_term }
    }
}

#[derive(Default)]
pub struct Level {
    /// The first `len` count. Each has the children that are yet to be taken.
    room: Vec<(Branch, FirstBytes)>,
    pub len: usize,
}

impl Level {
    /// One that has nowhere to go is not kept.
    #[inline(always)]
    pub fn push(&mut self, branch: Branch, firsts: FirstBytes) {
        if self.len == self.room.len() {
            self.grow();
        }
        self.room[self.len] = (branch, firsts);
        self.len += usize::from(firsts != 0);
    }

    #[cold]
    fn grow(&mut self) {
        self.room.push(Default::default());
    }

    /// Takes up to `most` children off its branches, and gives each as the number of its bit.
    #[inline(always)]
    pub fn pop_children(&mut self, most: usize, mut give: impl FnMut(Branch, usize)) {
        let room = &mut self.room[..];
        let mut len = self.len;
        for _ in 0..most {
            let Some((branch, firsts)) = room.get_mut(len.wrapping_sub(1)) else { break };
            let bit = firsts.trailing_zeros() as usize;
            *firsts &= firsts.wrapping_sub(1);
            len -= usize::from(*firsts == 0);
            give(*branch, bit);
        }
        self.len = len;
    }
}
