//! The `aho-corasick` crate's DFA and contiguous NFA.

use std::ops::Range;

use aho_corasick::automaton::{Automaton, OverlappingState};
use aho_corasick::{Input, dfa, nfa};
use anyhow::Result;

use super::engine::{Engine, Keys};
use super::folded::Folded;
use super::selector::Selector;

struct Crate<A>(A);

pub fn dfa(keys: &Keys) -> Result<Box<dyn Engine>> {
    Ok(Box::new(Crate(dfa::DFA::new(keys)?)))
}

pub fn contiguous_nfa(keys: &Keys) -> Result<Box<dyn Engine>> {
    Ok(Box::new(Crate(nfa::contiguous::NFA::new(keys)?)))
}

/// The DFA's transitions alone. It has a column for each byte in use and each gap between them,
/// rounded up to a power of two.
pub fn table_bytes(keys: &Keys, nodes: usize) -> usize {
    let mut used = [false; 256];
    keys.iter().flatten().for_each(|&byte| used[usize::from(byte)] = true);
    let columns = used.chunk_by(|a, b| !a && !b).count();
    nodes * columns.next_power_of_two() * size_of::<u32>()
}

impl<A: Automaton + Sync> Engine for Crate<A> {
    fn bytes(&self) -> usize {
        self.0.memory_usage()
    }

    /// A leftmost search would let a match whose end does not hold hide one whose end does.
    fn search(&self, text: &Folded, range: Range<usize>, selector: &mut Selector<'_>) {
        let input = Input::new(&text.bytes).range(range);
        let mut state = OverlappingState::start();
        while let Some(found) =
            self.0.try_find_overlapping(&input, &mut state).ok().and(state.get_match())
        {
            selector.offer(found.start(), found.end(), found.pattern().as_u32());
        }
    }
}
