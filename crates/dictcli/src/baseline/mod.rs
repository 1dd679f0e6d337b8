//! The algorithms that the index is compared with: automata for a list, classics for one pattern.

pub mod classic;
pub mod contest;
mod crate_automata;
mod dfsm;
mod folded;
mod linked;
mod rng_search;
mod selector;
pub mod timing;
mod trie;

use std::ops::Range;

use anyhow::Result;

use folded::Folded;
use selector::Selector;

/// A matcher for a whole list of compared forms.
pub trait Engine: Sync {
    /// Measured from the built structure.
    fn bytes(&self) -> usize;

    /// Offers every match that lies in `range` of the text, in the order of their ends.
    fn search(&self, text: &Folded, range: Range<usize>, selector: &mut Selector<'_>);
}

/// The terms' compared forms: sorted, distinct, and in the order of their ids.
pub type Keys = [Vec<u8>];

pub struct Baseline {
    pub name: &'static str,
    /// For a dense table: its size, from the keys and the number of trie nodes, without building it.
    pub table_bytes: Option<fn(&Keys, usize) -> usize>,
    pub build: fn(&Keys) -> Result<Box<dyn Engine>>,
}

pub const BASELINES: [Baseline; 5] = [
    Baseline {
        name: "dfsm",
        table_bytes: Some(dfsm::table_bytes),
        build: |keys| Ok(Box::new(dfsm::Dfsm::new(keys))),
    },
    Baseline {
        name: "linked",
        table_bytes: None,
        build: |keys| Ok(Box::new(linked::Linked::new(keys))),
    },
    Baseline {
        name: "rng_search",
        table_bytes: None,
        build: |keys| Ok(Box::new(rng_search::Ranges::new(keys))),
    },
    Baseline {
        name: "aho-corasick-dfa",
        table_bytes: Some(crate_automata::table_bytes),
        build: crate_automata::dfa,
    },
    Baseline { name: "aho-corasick-nfa", table_bytes: None, build: crate_automata::contiguous_nfa },
];

#[cfg(test)]
fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
