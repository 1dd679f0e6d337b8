//! The Aho-Corasick automata that the index is compared with.

pub mod contest;
mod crate_automata;
mod dfsm;
mod engine;
mod folded;
mod linked;
mod rng_search;
mod selector;
mod trie;

use anyhow::Result;

use engine::{Engine, Keys};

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
