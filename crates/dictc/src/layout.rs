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

/// Depth first, so that the tail of a word lies in few cache lines.
pub fn lay_out(keys: &Lists<u8>) -> Result<Array, Error> {
    let mut rows = Rows::new();
    let mut term_slots = vec![0; keys.len()];
    let mut nodes = 1;
    let mut waiting = vec![Waiting { slot: 0, first: 0, end: keys.len(), depth: 0 }];
    let (mut bytes, mut firsts) = (Vec::new(), Vec::new());
    while let Some(Waiting { slot, mut first, end, depth }) = waiting.pop() {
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
        nodes += bytes.len() as u32;
        let mut end = end;
        for (&byte, &first) in bytes.iter().zip(&firsts).rev() {
            waiting.push(Waiting { slot: base ^ u32::from(byte), first, end, depth: depth + 1 });
            end = first;
        }
    }
    Ok(Array { ptns: rows.ptns, term_slots, nodes })
}
