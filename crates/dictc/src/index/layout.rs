//! Lays the trie of the sorted keys out in one flat array.

use dictcore::internal::format::node::{CHILDLESS_BASE, MOST_LINKS, Ptn, Shape};

use super::graph::{CHILDLESS, Graph, Next};
use super::lists::Lists;
use super::rows::{Rows, vacant};
use super::tails::Tails;
use crate::Error;
use crate::error::Cause;

pub struct Array {
    pub ptns: Vec<u8>,
    pub tails: Vec<u8>,
    pub shape: Shape,
    /// Those of the trie, as if it shared none.
    pub nodes: u32,
}

/// The levels at which the first three bands end.
const BANDS: [usize; 3] = [4, 8, 12];

pub fn lay_out(keys: &Lists<u8>) -> Result<Array, Error> {
    let Tails { bytes: tails, cuts } = Tails::of(keys)?;
    let graph = Graph::of(keys, &cuts)?;
    let new_bytes = keys.iter().zip(cuts).map(|(key, cut)| key.len() - usize::from(cut.shared));
    let nodes = u32::try_from(1 + new_bytes.sum::<usize>()).unwrap_or(u32::MAX);
    let (bases, slots) = place(&graph)?;
    if slots + tails.len() > MOST_LINKS {
        return Err(Cause::TooLarge.into());
    }

    let ptns_of = |family: usize| {
        let graph = &graph;
        let bases = &bases;
        graph.families.get(family).iter().scan(0, move |terms, &child| {
            let link = match child.next() {
                Next::Family(family) => bases[family as usize],
                Next::Tail(start) => slots as u32 + start,
            };
            let count = *terms + u32::from(child.ends_term());
            *terms = count + graph.terms_under(child);
            Some(Ptn { byte: child.byte, ends_term: child.ends_term(), link, count })
        })
    };
    let families = 0..graph.families.len();
    let largest_count =
        families.clone().filter_map(|family| Some(ptns_of(family).last()?.count)).max();
    let shape = Shape::fitting((slots + tails.len() - 1) as u32, largest_count.unwrap_or(0));

    let mut ptns = vec![0; shape.array_len(slots)];
    (0..slots as u32).for_each(|slot| shape.write(&mut ptns, slot, vacant(slot)));
    shape.write(&mut ptns, 0, Ptn { link: bases[bases.len() - 1], ..vacant(0) });
    for family in families {
        for ptn in ptns_of(family) {
            shape.write(&mut ptns, bases[family] ^ u32::from(ptn.byte), ptn);
        }
    }
    Ok(Array { ptns, tails, shape, nodes })
}

/// The base of each family, and the number of slots.
///
/// The levels that most lanes reach lie together, to share cache lines and pages. Within a band the
/// order is depth first, so that one lane's steps lie in few cache lines.
fn place(graph: &Graph) -> Result<(Vec<u32>, usize), Error> {
    const UNPLACED: u32 = u32::MAX;
    let mut rows = Rows::new();
    let mut bases = vec![UNPLACED; graph.families.len()];
    bases[CHILDLESS as usize] = CHILDLESS_BASE;
    let mut waiting = vec![(graph.families.len() - 1, 0)];
    let mut bytes = Vec::new();
    for limit in BANDS.into_iter().chain([usize::MAX]) {
        let mut next_band = Vec::new();
        while let Some((family, depth)) = waiting.pop() {
            if bases[family] != UNPLACED {
                continue;
            }
            if depth == limit {
                next_band.push((family, depth));
                continue;
            }
            let children = graph.families.get(family);
            bytes.clear();
            bytes.extend(children.iter().map(|child| child.byte));
            bases[family] = rows.place(&bytes)?;
            for child in children.iter().rev() {
                if let Next::Family(family) = child.next() {
                    waiting.push((family as usize, depth + 1));
                }
            }
        }
        next_band.reverse();
        waiting = next_band;
    }
    Ok((bases, rows.slots()))
}
