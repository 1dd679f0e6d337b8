//! Aho-Corasick as a deterministic finite state machine: the failure links folded into one dense
//! table, with a column for each byte and three more.

use std::ops::Range;

use super::engine::{Engine, Keys};
use super::folded::Folded;
use super::linked::Linked;
use super::selector::Selector;

/// The length of the term that ends in a state, its id, and the output link.
const LENGTH: usize = 256;
const TERM: usize = 257;
const OUTPUT: usize = 258;

type Row = [u32; 256 + 3];

pub struct Dfsm(Vec<Row>);

pub fn table_bytes(_: &Keys, nodes: usize) -> usize {
    nodes * size_of::<Row>()
}

impl Dfsm {
    pub fn new(keys: &Keys) -> Self {
        let linked = Linked::new(keys);
        let mut rows: Vec<Row> = Vec::with_capacity(linked.states.len());
        for (number, state) in (0..).zip(&linked.states) {
            let mut row = rows.get(state.failure as usize).copied().unwrap_or([0; _]);
            for child in linked.children(number) {
                row[usize::from(linked.labels[child])] = child as u32;
            }
            (row[LENGTH], row[TERM], row[OUTPUT]) = (state.length.into(), state.term, state.output);
            rows.push(row);
        }
        Self(rows)
    }
}

impl Engine for Dfsm {
    fn bytes(&self) -> usize {
        size_of_val(&self.0[..])
    }

    fn search(&self, text: &Folded, range: Range<usize>, selector: &mut Selector<'_>) {
        let mut state = 0;
        for (end, &byte) in (range.start + 1..).zip(&text.bytes[range]) {
            state = self.0[state as usize][usize::from(byte)];
            let mut suffix = state;
            while suffix != 0 {
                let row = &self.0[suffix as usize];
                if row[LENGTH] > 0 {
                    selector.offer(end - row[LENGTH] as usize, end, row[TERM]);
                }
                suffix = row[OUTPUT];
            }
        }
    }
}
