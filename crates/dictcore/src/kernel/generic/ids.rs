//! [`Ids::of`], a vector of slots at a time.

use super::operations::{CACHED_SLOTS, LaneOps};
use crate::format::ids::{Ids, SLOTS_PER_RANK};
use crate::kernel::steps::look_up_ids_singly;

/// Four bytes hold a value this wide wherever in the first it starts.
const WIDEST: usize = 25;

#[cfg_attr(optimised, inline(always))]
pub fn look_up<S: LaneOps>(s: S, ids: Ids<'_>, slots: &mut [u32], count: usize) {
    let (bits, width) = ids.ids.parts();
    if width > WIDEST || ids.ranks.is_empty() || bits.len() < 4 {
        return look_up_ids_singly(ids, &mut slots[..count]);
    }
    // Two loops, so that each has its cache misses in flight together.
    let slots = &mut slots[..count.next_multiple_of(S::WIDTH)];
    let is_big = ids.ranks.len() * SLOTS_PER_RANK > CACHED_SLOTS;
    if is_big {
        slots.iter().for_each(|&slot| s.prefetch(ids.ranks, slot as usize / SLOTS_PER_RANK));
    }
    for vector in slots.chunks_exact_mut(S::WIDTH) {
        let slots = s.load(vector);
        let [ends, before] =
            s.gather_pairs(ids.ranks, s.shift_right(slots, s.splat(SLOTS_PER_RANK.ilog2())));
        // Shifts out the slot's own bit and those after it.
        let others = s.add(s.and(s.xor(slots, s.splat(31)), s.splat(31)), s.splat(1));
        let ranks = s.add(before, s.count_ones(s.shift_left(ends, others)));
        s.store(s.multiply(ranks, s.splat(width as u32)), vector);
    }
    if is_big {
        slots.iter().for_each(|&first_bit| s.prefetch(bits, first_bit as usize / 8));
    }
    for vector in slots.chunks_exact_mut(S::WIDTH) {
        let first_bits = s.load(vector);
        let bytes = s.gather_bytes(bits, s.shift_right(first_bits, s.splat(3)));
        let values =
            s.and(s.shift_right(bytes, s.and(first_bits, s.splat(7))), s.splat((1 << width) - 1));
        s.store(s.min(values, s.splat(ids.last_id)), vector);
    }
}
