//! The layout that rng_search describes, from which the PTN array descends: 16 bytes a node, a
//! direct row for first bytes only, and siblings scanned one by one.

use std::ops::Range;

use super::engine::{Engine, Keys};
use super::folded::Folded;
use super::selector::Selector;
use super::trie;

const FIRST_ROW: usize = 256;

#[derive(Clone, Copy, Default)]
struct Ptn {
    ch: u8,
    /// The parent, and the first child.
    prv: u32,
    nxt: u32,
    /// The first term with this prefix, counting from 1. It ends here if its length says so.
    sta: u32,
}

pub struct Ranges {
    ptns: Vec<Ptn>,
    lengths: Vec<u32>,
}

impl Ranges {
    pub fn new(keys: &Keys) -> Self {
        let nodes = trie::build(keys);
        let shallow = 1 + usize::from(nodes[0].children);
        let place = |number: usize| match number.checked_sub(shallow) {
            Some(deeper) => FIRST_ROW + deeper,
            None => nodes[number].byte.into(),
        };
        let mut ptns = vec![Ptn::default(); FIRST_ROW + nodes.len() - shallow];
        for (number, node) in nodes.iter().enumerate().skip(1) {
            let nxt = if node.children > 0 { place(node.first_child as usize) } else { 0 };
            let prv = place(node.parent as usize);
            ptns[place(number)] =
                Ptn { ch: node.byte, prv: prv as u32, nxt: nxt as u32, sta: node.first_key + 1 };
        }
        Self {
            ptns,
            lengths: [0].into_iter().chain(keys.iter().map(|key| key.len() as u32)).collect(),
        }
    }

    #[inline(always)]
    fn child(&self, parent: usize, byte: u8) -> Option<usize> {
        let first = self.ptns[parent].nxt as usize;
        let mut siblings = self.ptns[first..].iter().take_while(|ptn| ptn.prv as usize == parent);
        siblings.position(|ptn| ptn.ch == byte).map(|place| first + place)
    }
}

impl Engine for Ranges {
    fn bytes(&self) -> usize {
        size_of_val(&self.ptns[..]) + size_of_val(&self.lengths[..])
    }

    /// Walks from each start, so it chooses the longest itself.
    fn search(&self, text: &Folded, range: Range<usize>, selector: &mut Selector<'_>) {
        let bytes = &text.bytes[..range.end];
        let mut start = range.start;
        while let Some(&first) = bytes.get(start) {
            let mut node = Some(usize::from(first))
                .filter(|&node| text.start_holds(start) && self.ptns[node].sta > 0);
            let mut end = start + 1;
            let mut longest = None;
            while let Some(here) = node {
                let sta = self.ptns[here].sta;
                if self.lengths[sta as usize] as usize == end - start && text.end_holds(end) {
                    if selector.is_overlapping() {
                        selector.offer(start, end, sta - 1);
                    } else {
                        longest = Some((end, sta - 1));
                    }
                }
                node = bytes.get(end).and_then(|&byte| self.child(here, byte));
                end += 1;
            }
            if let Some((end, id)) = longest {
                selector.offer(start, end, id);
            }
            start = longest.map_or(start + 1, |(end, _)| end);
        }
    }
}
