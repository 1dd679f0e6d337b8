//! Finds the endings that are kept as strings.
//!
//! Past some byte, no other key branches off a key or ends inside it. What follows is its ending: of
//! `walk`, `walking` and `wombat`, the last two have the endings `ing` and `mbat`. A long one becomes a
//! tail, at a byte for each byte. A tail that another ends with takes no room.

use dictcore::internal::format::node::MOST_LINKS;
use dictcore::internal::format::trie::{TAIL_END, TAIL_PADDING};

use super::lists::Lists;
use super::sort::{Item, last_eight, sort};
use crate::Error;
use crate::error::Cause;

/// Shorter endings are mostly shared, so nodes for them take little room, and a lane walks them faster
/// than it is set aside for a tail.
const SHORTEST_TAIL: usize = 7;

pub struct Tails {
    pub bytes: Vec<u8>,
    /// By key.
    pub cuts: Vec<Cut>,
}

/// How a key is divided.
#[derive(Clone, Copy, Default)]
pub struct Cut {
    /// The bytes that it shares with the key before it.
    pub shared: u16,
    /// The bytes that nodes hold. Any others are its tail.
    pub in_nodes: u16,
    /// Where its tail starts among them all.
    pub tail: u32,
}

impl Tails {
    pub fn of(keys: &Lists<u8>) -> Result<Self, Error> {
        let mut cuts = cuts(keys);
        let tail = |cuts: &[Cut], key: usize| &keys.get(key)[cuts[key].in_nodes.into()..];
        let with_tails = (0..keys.len()).filter(|&key| !tail(&cuts, key).is_empty());
        let mut order: Vec<_> =
            with_tails.map(|key| Item::new(last_eight(tail(&cuts, key)), key)).collect();
        sort(&mut order, |key, depth| {
            let tail = tail(&cuts, key);
            last_eight(&tail[..tail.len() - depth])
        });

        // Sorted from their ends, a tail comes just before those that end with it.
        let mut bytes = Vec::new();
        for key in order.iter().rev().map(|item| item.number()) {
            let tail = tail(&cuts, key);
            if !bytes.split_last().is_some_and(|(_, last)| <[u8]>::ends_with(last, tail)) {
                bytes.extend_from_slice(tail);
                bytes.push(TAIL_END);
            }
            if bytes.len() >= MOST_LINKS {
                return Err(Cause::TooLarge.into());
            }
            cuts[key].tail = (bytes.len() - 1 - tail.len()) as u32;
        }
        if !bytes.is_empty() {
            bytes.extend([TAIL_END; TAIL_PADDING]);
        }
        Ok(Self { bytes, cuts })
    }
}

fn cuts(keys: &Lists<u8>) -> Vec<Cut> {
    let mut shared = 0;
    let mut previous_len = 0;
    let cut = |number: usize| {
        let key = keys.get(number);
        let next = if number + 1 < keys.len() { keys.get(number + 1) } else { &[] };
        let shared_with_next = key.iter().zip(next).take_while(|(a, b)| a == b).count();
        // Where this alone goes on from the key before, the tail can hang from that key's last node.
        let is_only_heir = shared == previous_len && shared > shared_with_next;
        let ending = if is_only_heir { shared } else { shared.max(shared_with_next) + 1 };
        let in_nodes = if key.len() >= ending + SHORTEST_TAIL { ending } else { key.len() };
        let cut = Cut { shared: shared as u16, in_nodes: in_nodes as u16, tail: 0 };
        (shared, previous_len) = (shared_with_next, key.len());
        cut
    };
    (0..keys.len()).map(cut).collect()
}
