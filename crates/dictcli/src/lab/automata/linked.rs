//! Aho-Corasick as in the textbook: a trie, failure links and output links.

use std::ops::Range;

use super::engine::{Engine, Keys};
use super::folded::Folded;
use super::selector::Selector;
use super::trie;

pub struct State {
    pub first_child: u32,
    pub children: u16,
    /// The length of the term that ends here, or 0.
    pub length: u16,
    pub term: u32,
    /// The longest proper suffix that is a state, and the longest that is a term. Else the root, 0.
    pub failure: u32,
    pub output: u32,
}

pub struct Linked {
    pub states: Vec<State>,
    /// The byte that leads to each state.
    pub labels: Vec<u8>,
}

impl Linked {
    pub fn new(keys: &Keys) -> Self {
        let nodes = trie::build(keys);
        let state = |node: &trie::Node| State {
            first_child: node.first_child,
            children: node.children,
            length: if node.ends_term { node.depth } else { 0 },
            term: node.first_key,
            failure: 0,
            output: 0,
        };
        let mut linked = Self {
            states: nodes.iter().map(state).collect(),
            labels: nodes.iter().map(|node| node.byte).collect(),
        };
        // Level order means that every shorter suffix already has its links.
        for (number, node) in nodes.iter().enumerate().filter(|(_, node)| node.depth > 1) {
            let failure = linked.next(linked.states[node.parent as usize].failure, node.byte);
            let suffix = &linked.states[failure as usize];
            let output = if suffix.length > 0 { failure } else { suffix.output };
            (linked.states[number].failure, linked.states[number].output) = (failure, output);
        }
        linked
    }

    pub fn children(&self, state: u32) -> Range<usize> {
        let state = &self.states[state as usize];
        state.first_child as usize..state.first_child as usize + usize::from(state.children)
    }

    #[inline(always)]
    fn next(&self, mut state: u32, byte: u8) -> u32 {
        loop {
            let children = self.children(state);
            match self.labels[children.clone()].binary_search(&byte) {
                Ok(place) => return (children.start + place) as u32,
                Err(_) if state == 0 => return 0,
                Err(_) => state = self.states[state as usize].failure,
            }
        }
    }
}

impl Engine for Linked {
    fn bytes(&self) -> usize {
        size_of_val(&self.states[..]) + size_of_val(&self.labels[..])
    }

    fn search(&self, text: &Folded, range: Range<usize>, selector: &mut Selector<'_>) {
        let mut state = 0;
        for (end, &byte) in (range.start + 1..).zip(&text.bytes[range]) {
            state = self.next(state, byte);
            // Terms are reported along output links alone; failure links would repeat them.
            let mut suffix = state;
            while suffix != 0 {
                let State { length, term, output, .. } = self.states[suffix as usize];
                if length > 0 {
                    selector.offer(end - usize::from(length), end, term);
                }
                suffix = output;
            }
        }
    }
}
