//! From the slot in which a term ends to its id, by its rank among such slots.

use super::packed::{self, Packed};

/// The slots that one entry of the rank section covers.
pub const SLOTS_PER_RANK: usize = 32;

#[derive(Clone, Copy)]
pub struct Ids<'a> {
    /// A bit for each slot that ends a term, then the number of such slots before these.
    pub(crate) ranks: &'a [[u32; 2]],
    pub(crate) ids: Packed<'a>,
    pub(crate) last_id: u32,
}

impl<'a> Ids<'a> {
    #[inline]
    pub fn new(ranks: &'a [u32], ids: &'a [u8], terms: u32) -> Self {
        Self { ranks: ranks.as_chunks().0, ids: Packed::new(ids), last_id: terms.saturating_sub(1) }
    }

    /// Always a valid id, whatever the sections hold.
    #[inline(always)]
    pub fn of(self, slot: u32) -> u32 {
        (self.ids.get(rank(self.ranks, slot)) as u32).min(self.last_id)
    }
}

#[inline(always)]
fn rank(ranks: &[[u32; 2]], slot: u32) -> usize {
    let entry = ranks.get(slot as usize / SLOTS_PER_RANK).unwrap_or(&[0; 2]);
    let [ends, before] = entry.map(u32::from_le);
    let earlier = ends & ((1 << (slot as usize % SLOTS_PER_RANK)) - 1);
    before as usize + earlier.count_ones() as usize
}

/// The rank section and the id section, from the slot of each term in the order of their ids.
pub fn encode(slots: usize, term_slots: &[u32]) -> [Vec<u8>; 2] {
    let mut ranks = vec![[0_u32; 2]; slots / SLOTS_PER_RANK];
    for &slot in term_slots {
        ranks[slot as usize / SLOTS_PER_RANK][0] |= 1 << (slot as usize % SLOTS_PER_RANK);
    }
    let mut before = 0;
    for entry in &mut ranks {
        *entry = [entry[0], before].map(u32::to_le);
        before += entry[0].count_ones();
    }
    let mut ids = vec![0_u32; term_slots.len()];
    for (id, &slot) in (0..).zip(term_slots) {
        ids[rank(&ranks, slot)] = id;
    }
    [bytemuck::cast_slice(&ranks).to_vec(), packed::encode(&ids)]
}
