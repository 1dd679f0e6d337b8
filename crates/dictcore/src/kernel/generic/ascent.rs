//! The way back up: each lane's traces become its longest hit, with that term's id.

use super::descent::PLACE_MASK;
use super::operations::LaneOps;
use crate::kernel::block::{BLOCK, CandidateList, UNFINISHED};
use crate::kernel::lanes::{Lanes, Levels, Trace};

/// Leaves in each trace of level 0 the length of its lane's longest hit, and the sum of the counts down to that.
#[cfg_attr(optimised, inline(always))]
pub fn add_up_traces<S: LaneOps>(s: S, levels: &mut Levels, deepest: usize) {
    for level in (0..deepest).rev() {
        let (origin, end) = (levels.origins[level], Levels::bounded(levels.origins[level + 1]));
        let mut below = end;
        for place in (origin..end).step_by(S::WIDTH) {
            let survivors = u32::from(levels.survivors[place / S::WIDTH]);
            let deeper = s.expand(s.load(&levels.traces[Levels::bounded(below)..]), survivors);
            below += survivors.count_ones() as usize;
            let own = s.load(&levels.traces[place..]);
            let has_none = s.equal(s.and(deeper, s.splat(Trace::LEN_MASK)), s.splat(0));
            let added = s.add(deeper, s.and(own, s.splat(!Trace::LEN_MASK)));
            s.store(s.select(has_none, own, added), &mut levels.traces[place..]);
        }
    }
}

/// Packs those of `count` lanes that have a hit or are unfinished, and says how many they are.
#[cfg_attr(optimised, inline(always))]
pub fn pack_candidates<S: LaneOps>(
    s: S,
    lanes: &mut Lanes,
    count: usize,
    last_id: u32,
    found: &mut CandidateList,
) -> usize {
    let (count, mut packed) = (count.min(BLOCK), 0);
    s.store(s.splat(0), &mut lanes.levels.traces[count..]);
    for number in (0..count).step_by(S::WIDTH) {
        let (starts, traces) =
            (s.load(&lanes.starts[number..]), s.load(&lanes.levels.traces[number..]));
        let lengths = s.and(traces, s.splat(Trace::LEN_MASK));
        let ends = s.add(s.and(s.load(&lanes.first_tags[number..]), s.splat(PLACE_MASK)), lengths);
        let is_unfinished = s.equal(lengths, s.splat(Trace::UNFINISHED));
        let ends = s.select(is_unfinished, s.add(starts, s.splat(UNFINISHED)), ends);
        let keep = s.bits(s.less(s.splat(0), lengths));
        let ids = s.sub(s.shift_right(traces, Trace::SUM_SHIFT), s.splat(1));
        s.store(s.compress(starts, keep), &mut found.starts[packed % BLOCK..]);
        s.store(s.compress(ends, keep), &mut found.ends[packed % BLOCK..]);
        s.store(s.compress(s.min(ids, s.splat(last_id)), keep), &mut found.ids[packed % BLOCK..]);
        packed += keep.count_ones() as usize;
    }
    packed
}
