//! The way back up: each lane's marks become its longest hit, with that term's id.

use super::descent::PLACE_MASK;
use super::operations::LaneOps;
use crate::kernel::block::{BLOCK, Found, UNFINISHED};
use crate::kernel::lanes::{Lanes, Levels, Mark};

/// Leaves in each mark of level 0 the length of its lane's longest hit, and the sum of the counts down to that.
#[cfg_attr(optimised, inline(always))]
pub fn add_up_marks<S: LaneOps>(s: S, levels: &mut Levels, deepest: usize) {
    for level in (0..deepest).rev() {
        let (origin, end) = (levels.origins[level], Levels::bounded(levels.origins[level + 1]));
        let mut below = end;
        for place in (origin..end).step_by(S::WIDTH) {
            let survivors = u32::from(levels.survivors[place / S::WIDTH]);
            let deeper = s.expand(s.load(&levels.marks[Levels::bounded(below)..]), survivors);
            below += survivors.count_ones() as usize;
            let own = s.load(&levels.marks[place..]);
            let has_none = s.equal(s.and(deeper, s.splat(Mark::LEN_MASK)), s.splat(0));
            let added = s.add(deeper, s.and(own, s.splat(!Mark::LEN_MASK)));
            s.store(s.select(has_none, own, added), &mut levels.marks[place..]);
        }
    }
}

/// Packs those of `count` lanes that have a hit or are stuck, and says how many they are.
#[cfg_attr(optimised, inline(always))]
pub fn pack_candidates<S: LaneOps>(
    s: S,
    lanes: &mut Lanes,
    count: usize,
    last_id: u32,
    found: &mut Found,
) -> usize {
    let (count, mut packed) = (count.min(BLOCK), 0);
    s.store(s.splat(0), &mut lanes.levels.marks[count..]);
    for number in (0..count).step_by(S::WIDTH) {
        let (starts, marks) =
            (s.load(&lanes.starts[number..]), s.load(&lanes.levels.marks[number..]));
        let lengths = s.and(marks, s.splat(Mark::LEN_MASK));
        let ends = s.add(s.and(s.load(&lanes.first_tags[number..]), s.splat(PLACE_MASK)), lengths);
        let is_stuck = s.equal(lengths, s.splat(Mark::STUCK));
        let ends = s.select(is_stuck, s.add(starts, s.splat(UNFINISHED)), ends);
        let keep = s.bits(s.less(s.splat(0), lengths));
        let ids = s.sub(s.shift_right(marks, Mark::SUM_SHIFT), s.splat(1));
        s.store(s.compress(starts, keep), &mut found.starts[packed % BLOCK..]);
        s.store(s.compress(ends, keep), &mut found.ends[packed % BLOCK..]);
        s.store(s.compress(s.min(ids, s.splat(last_id)), keep), &mut found.ids[packed % BLOCK..]);
        packed += keep.count_ones() as usize;
    }
    packed
}
