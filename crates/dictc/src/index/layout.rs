//! Lays the trie of the sorted keys out in one flat array.

use dictcore::internal::format::node::{END_BIT, NEAR_SLOTS, encode_link};

use super::rows::Rows;
use super::terms::Lists;
use crate::Error;

pub struct Array {
    pub ptns: Vec<u32>,
    /// The slot in which each term ends, by id.
    pub term_slots: Vec<u32>,
    pub nodes: u32,
}

/// A node without a base yet: the keys from `first` up to `end` share its `depth` bytes.
#[derive(Clone, Copy)]
struct Waiting {
    slot: u32,
    first: usize,
    end: usize,
    depth: usize,
}

/// The levels at which a search's first three passes end.
const BANDS: [usize; 3] = [4, 8, 12];
/// With more bytes of keys, links between the later bands could be far ones, which waste slots.
const MOST_BANDED_BYTES: usize = 2 * NEAR_SLOTS;

/// The levels that one pass walks lie together, to share cache lines and pages. Within a band the
/// order is depth first, so that one lane's steps lie in few cache lines.
pub fn lay_out(keys: &Lists<u8>) -> Result<Array, Error> {
    let mut layout = Layout { keys, rows: Rows::new(), term_slots: vec![0; keys.len()], nodes: 1 };
    let mut waiting = vec![Waiting { slot: 0, first: 0, end: keys.len(), depth: 0 }];
    let bands = if keys.items.len() <= MOST_BANDED_BYTES { &BANDS[..] } else { &BANDS[..1] };
    for &limit in bands.iter().chain(&[usize::MAX]) {
        waiting = layout.place_down_to(limit, waiting)?;
        waiting.reverse();
    }
    Ok(Array { ptns: layout.rows.ptns, term_slots: layout.term_slots, nodes: layout.nodes })
}

struct Layout<'a> {
    keys: &'a Lists<u8>,
    rows: Rows,
    term_slots: Vec<u32>,
    nodes: u32,
}

impl Layout<'_> {
    /// Works through a stack of nodes, and gives those at `limit`, which still wait.
    fn place_down_to(
        &mut self,
        limit: usize,
        mut waiting: Vec<Waiting>,
    ) -> Result<Vec<Waiting>, Error> {
        let Self { keys, rows, term_slots, nodes } = self;
        let (mut bytes, mut firsts, mut at_limit) = (Vec::new(), Vec::new(), Vec::new());
        while let Some(node @ Waiting { slot, mut first, end, depth }) = waiting.pop() {
            if depth == limit {
                at_limit.push(node);
                continue;
            }
            if first < end && keys.get(first).len() == depth {
                rows.ptns[slot as usize] |= 1 << END_BIT;
                term_slots[first] = slot;
                first += 1;
            }
            bytes.clear();
            firsts.clear();
            for key in first..end {
                let byte = keys.get(key)[depth];
                if bytes.last() != Some(&byte) {
                    bytes.push(byte);
                    firsts.push(key);
                }
            }
            let base = rows.place(slot, &bytes)?;
            rows.ptns[slot as usize] |= encode_link(slot, base).expect("rows place within reach");
            *nodes += bytes.len() as u32;
            let mut end = end;
            for (&byte, &first) in bytes.iter().zip(&firsts).rev() {
                waiting.push(Waiting {
                    slot: base ^ u32::from(byte),
                    first,
                    end,
                    depth: depth + 1,
                });
                end = first;
            }
        }
        Ok(at_limit)
    }
}
