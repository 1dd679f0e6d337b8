//! Widens the array of a version 1 index into today's, in memory, with its slots where they are.
//!
//! There a PTN has four bytes and no count. Nothing is shared, so each term ends in a slot of its own,
//! and a table gives the ids of those slots. Climbing from each of them in the order of the ids finds
//! the first term under every node, and a count is the difference of two of those.

use super::sections::{IDS, RANKS};
use crate::Error;
use crate::format::alphabet::Alphabet;
use crate::format::codes::Codes;
use crate::format::node::{END_BIT, Ptn, ROW, Shape};
use crate::format::packed::Packed;
use crate::format::ptn;
use crate::index::{Array, IndexFile};

/// The bytes of a PTN.
const WIDTH: usize = 4;
const MOST_SLOTS: usize = 1 << 30;
/// The rank section has eight bytes for this many slots.
const SLOTS_PER_RANK: usize = 32;
/// Where set, the link counts rows and not slots.
const FAR_BIT: u32 = 9;
const LINK_SHIFT: u32 = 10;

pub fn read(ptn: &IndexFile, lens: &IndexFile) -> Result<Array, Error> {
    let header = ptn.container.header;
    let array = ptn.section(ptn::NODES);
    let slots = array.len() / WIDTH;
    let whole_rows = array.len().is_multiple_of(ROW * WIDTH) && (1..=MOST_SLOTS).contains(&slots);
    ptn.require(whole_rows, "its PTNs are not whole rows")?;
    let counts_fit = header.terms < header.nodes && header.nodes as usize <= slots;
    ptn.require(counts_fit, "its counts do not fit its PTNs")?;

    let ids = lens.section(IDS);
    let ids_fit = lens.section(RANKS).len() == slots / SLOTS_PER_RANK * 8
        && Packed::checked_len(ids) == Some(header.terms.into());
    lens.require(ids_fit, "its ids do not fit the PTNs")?;

    let (array, shape, alphabet) = widen(array, Packed::new(ids), header.terms);
    Array::new(ptn, Some(array), shape, Codes::default(), alphabet, header.terms)
}

#[derive(Clone, Copy)]
struct OldArray<'a>(&'a [[u8; WIDTH]]);

impl OldArray<'_> {
    #[inline]
    fn ptn(self, slot: u32) -> Ptn {
        let bits = u32::from_le_bytes(self.0[slot as usize]);
        let base = slot ^ (bits >> LINK_SHIFT) << (8 * (bits >> FAR_BIT & 1));
        // Only a forged link is out of range.
        let link = base.min(self.0.len() as u32 - 1);
        Ptn { byte: bits as u8, ends_term: bits >> END_BIT & 1 != 0, link, count: 0 }
    }

    #[inline]
    fn parents_base(self, slot: u32) -> usize {
        slot as usize ^ usize::from(self.0[slot as usize][0])
    }
}

/// `array` must be whole rows, with more slots than there are terms.
fn widen(array: &[u8], ids: Packed<'_>, terms: u32) -> (Vec<u8>, Shape, Alphabet) {
    let old = OldArray(array.as_chunks().0);
    let slots = old.0.len() as u32;
    let shape = Shape::fitting(slots - 1, terms);
    let mut array = vec![0; shape.array_len(slots as usize)];

    // By base, the slot that links to it. By id, the slot where the term ends.
    let mut parents = vec![0; slots as usize];
    let mut ends = vec![0; terms as usize];
    let mut rank = 0;
    for slot in 0..slots {
        let ptn = old.ptn(slot);
        parents[ptn.link as usize] =
            if is_vacant(slot, ptn) { parents[ptn.link as usize] } else { slot };
        if ptn.ends_term {
            ends.get_mut(ids.get(rank) as usize).into_iter().for_each(|end| *end = slot);
            rank += 1;
        }
    }

    // For now a count holds one more than the id of the first term under its node.
    for (count, mut slot) in (1..).zip(ends) {
        while slot != 0 && shape.read(&array, slot).count == 0 {
            shape.write(&mut array, slot, Ptn { count, ..Ptn::default() });
            slot = parents[old.parents_base(slot)];
        }
    }
    let sum = |array: &[u8], slot| {
        (shape.read(array, slot).count + u32::from(old.ptn(slot).ends_term)).saturating_sub(1)
    };
    let mut parents_sums = parents;
    parents_sums.iter_mut().for_each(|parent| *parent = sum(&array, *parent));

    let mut is_used = [false; ROW];
    for slot in 0..slots {
        let ptn = old.ptn(slot);
        let count = sum(&array, slot).saturating_sub(parents_sums[old.parents_base(slot)]);
        is_used[usize::from(ptn.byte)] |= !is_vacant(slot, ptn);
        shape.write(&mut array, slot, Ptn { count, ..ptn });
    }
    (array, shape, Alphabet::of(&Codes::default(), |byte| is_used[usize::from(byte)]))
}

/// A vacant slot claims the base that has its row's number as its low byte. So does the root.
#[inline]
fn is_vacant(slot: u32, ptn: Ptn) -> bool {
    slot as u8 ^ ptn.byte == (slot as usize / ROW) as u8
}
