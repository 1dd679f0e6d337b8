//! Drops the lanes that the prefix filter rules out, for two gathers where a pass takes five.

use super::operations::{COUNTING, LaneOps};
use crate::format::filters::PrefixFilter;
use crate::kernel::block::{Block, FILLER, Lanes};
use crate::kernel::sifting::{SAMPLE, is_sampled, pays};

/// Packs those of `count` lanes that may find a hit, and says how many they are.
#[cfg_attr(optimised, inline(always))]
pub fn sift<S: LaneOps>(
    s: S,
    filter: &PrefixFilter,
    block: &Block,
    lanes: &mut Lanes,
    count: usize,
) -> usize {
    if is_sampled(count) {
        let mut kept = 0;
        for first in (0..SAMPLE).step_by(S::WIDTH) {
            kept += s.bits(may_hit(s, filter, block, s.load(&lanes.starts[first..]))).count_ones();
        }
        if !pays(kept as usize) {
            return count;
        }
    }
    let mut kept = 0;
    for first in (0..count).step_by(S::WIDTH) {
        let starts = s.load(&lanes.starts[first..]);
        let is_lane = s.less(s.load(&COUNTING), s.splat((count - first) as u32));
        let keep = s.bits(s.both(is_lane, may_hit(s, filter, block, starts)));
        s.store(s.compress(starts, keep), &mut lanes.starts[kept..]);
        if S::LISTS_TEXT {
            for listed in [&mut lanes.first_text, &mut lanes.live_ends] {
                s.store(s.compress(s.load(&listed[first..]), keep), &mut listed[kept..]);
            }
        }
        kept += keep.count_ones() as usize;
    }
    kept
}

/// [`crate::kernel::sifting::may_hit`], for a vector of starts.
#[cfg_attr(optimised, inline(always))]
fn may_hit<S: LaneOps>(s: S, filter: &PrefixFilter, block: &Block, starts: S::Vector) -> S::Mask {
    let [front, back] = s.gather_all_ptns(&block.bytes, starts, 8);
    let hash = s.multiply(front, s.splat(PrefixFilter::FACTOR));
    let cell = s.shift_right(hash, s.splat(filter.shift()));
    let cells = s.gather_bytes(filter.bytes(), s.shift_left(cell, s.splat(2)));
    let bit =
        s.shift_right(s.multiply(s.xor(hash, back), s.splat(PrefixFilter::FACTOR)), s.splat(27));
    let stand_ins = s.or(top_bits_of_stand_ins(s, front), top_bits_of_stand_ins(s, back));
    let has_stand_in = s.less(s.splat(0), s.shift_right(stand_ins, s.splat(1)));
    s.either(s.has_bit(s.shift_right(cells, bit), 0), has_stand_in)
}

#[cfg_attr(optimised, inline(always))]
fn top_bits_of_stand_ins<S: LaneOps>(s: S, bytes: S::Vector) -> S::Vector {
    let to_top = s.splat(u32::from_ne_bytes([FILLER.wrapping_neg(); 4]));
    let carried = s.add(s.and(bytes, s.splat(0x7F7F_7F7F)), to_top);
    s.and(s.and(carried, bytes), s.splat(0x8080_8080))
}
