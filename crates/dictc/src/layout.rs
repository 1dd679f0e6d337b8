//! Lays the trie of the sorted keys out in one flat array.

use dictcore::internal::format::node::{END_BIT, encode_link};

use crate::Error;
use crate::rows::Rows;
use crate::terms::Lists;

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

/// Every start walks these levels, in the first pass of a search.
const HOT_LEVELS: usize = 4;

/// The hot levels go first, to share cache lines and pages. Below them the order is depth first,
/// so that the tail of a word lies in few cache lines.
pub fn lay_out(keys: &Lists<u8>) -> Result<Array, Error> {
    let mut layout = Layout { keys, rows: Rows::new(), term_slots: vec![0; keys.len()], nodes: 1 };
    let root = Waiting { slot: 0, first: 0, end: keys.len(), depth: 0 };
    let mut below = layout.place_down_to(HOT_LEVELS, vec![root])?;
    below.reverse();
    layout.place_down_to(usize::MAX, below)?;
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
