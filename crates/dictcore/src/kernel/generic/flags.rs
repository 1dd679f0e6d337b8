//! Picking lanes by one bit of a word for each.

use super::operations::{COUNTING, LaneOps};
use crate::kernel::block::{BLOCK, CHUNK, CandidateList, LANES};

#[cfg_attr(optimised, inline(always))]
pub fn lanes_with_bit<S: LaneOps>(s: S, words: &[u32; CHUNK], bit: u32) -> u64 {
    let mut all = 0;
    for lane in (0..CHUNK).step_by(S::WIDTH) {
        all |= u64::from(s.bits(s.has_bit(s.load(&words[lane..]), bit))) << lane;
    }
    all
}

#[cfg_attr(optimised, inline(always))]
pub fn drop_flagged<S: LaneOps>(
    s: S,
    found: &mut CandidateList,
    words: &[u32; LANES],
    bit: u32,
    count: usize,
) -> usize {
    let (count, mut kept) = (count.min(BLOCK), 0);
    for lane in (0..count).step_by(S::WIDTH) {
        let is_lane = s.less(s.load(&COUNTING), s.splat((count - lane) as u32));
        let keep = s.bits(s.except(is_lane, s.has_bit(s.load(&words[lane..]), bit)));
        for list in [&mut found.starts, &mut found.ends, &mut found.ids] {
            s.store(s.compress(s.load(&list[lane..]), keep), &mut list[kept % BLOCK..]);
        }
        kept += keep.count_ones() as usize;
    }
    kept
}
