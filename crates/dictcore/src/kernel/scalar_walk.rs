//! The batch walk without vectors: for any CPU, and for an array of any size.
//!
//! It has the levels of `generic/walk.rs`, which explains them. Most of that walk's gain comes from
//! loads that do not wait for each other and from having no branch on the text, and plain code can have
//! both. A lane here writes its longest hit so far straight to its own place, which a vector cannot
//! do cheaply, so it leaves no traces and there is no way back up.

use std::hint::select_unpredictable;

use super::block::{BLOCK, Block, Candidate, DEEPEST, ROOM, SENTINEL, UNFINISHED};
use super::jumps::{JumpTarget, Jumps};
use super::plan::WalkPlan;
use super::prefilter::{ScalarPrefilter, prefilter};
use super::scratch::Lanes;
use super::scratch::Scratch;
use super::tails::{self, TailMatch};
use crate::format::bytes_at;
use crate::format::node::{CHILDLESS_BASE, Ptn};
use crate::format::trie::Trie;

/// In place of the end of a lane's longest hit: the exact walker must finish it.
const UNFINISHED_END: u32 = u32::MAX;

#[inline(never)]
pub fn walk(trie: &Trie<'_>, plan: &WalkPlan, jumps: &Jumps, scratch: &mut Scratch) -> usize {
    let Scratch { block, lanes, found, .. } = scratch;
    if trie.slots == 0 {
        return 0;
    }
    let mut count = block.starts.list(block.len, &mut lanes.starts);
    if let Some(filter) = &plan.prefix_filter {
        count = prefilter(ScalarPrefilter, filter, block, lanes, count);
    }
    let mut walk =
        ScalarWalk { trie: *trie, block, stops: jumps.stops(plan), live: 0, at_tails: 0 };
    if plan.single_words {
        walk.repeat::<true>(jumps, lanes, count);
    } else {
        walk.repeat::<false>(jumps, lanes, count);
    }
    walk.finish_tails(lanes);

    let mut candidates = 0;
    for lane in 0..count.min(BLOCK) {
        let start = lanes.starts[lane];
        let end = lanes.ends[lane];
        let id = lanes.sums[lane].wrapping_sub(1).min(trie.last_id);
        let candidate = Candidate { start, end: end.min(start + UNFINISHED), id };
        found.put(candidates % BLOCK, candidate);
        candidates += usize::from(end != 0);
    }
    candidates
}

/// A live lane's tag is its number, and below that the place of its next byte.
#[derive(Clone, Copy)]
struct ScalarWalk<'a> {
    trie: Trie<'a>,
    block: &'a Block,
    stops: u32,
    live: usize,
    at_tails: usize,
}

impl ScalarWalk<'_> {
    fn repeat<const SINGLE_WORDS: bool>(&mut self, jumps: &Jumps, lanes: &mut Lanes, count: usize) {
        *self = self.jump::<SINGLE_WORDS>(jumps, lanes, count);
        for _ in 1..DEEPEST {
            if self.live == 0 {
                return;
            }
            *self = self.step::<SINGLE_WORDS>(lanes);
        }
        for &tag in &lanes.live_tags[..self.live] {
            lanes.ends[(tag >> 16) as usize] = UNFINISHED_END;
        }
    }

    #[inline(never)]
    fn jump<const SINGLE_WORDS: bool>(
        mut self,
        jumps: &Jumps,
        lanes: &mut Lanes,
        count: usize,
    ) -> Self {
        // Two short loops, as one long one would spend most of its time waiting for its own loads.
        for lane in 0..count.min(BLOCK) {
            let start = lanes.starts[lane] as usize % ROOM;
            let text = u32::from_le_bytes(bytes_at(&self.block.bytes, start));
            let (place, len) = jumps.find(text, self.block.ends.bits_from(start + 1) & self.stops);
            (lanes.first_text[lane], lanes.first_ends[lane]) = (place as u32, start as u32 + len);
        }
        for lane in 0..count.min(BLOCK) {
            let JumpTarget { link, sum } = jumps.targets[lanes.first_text[lane] as usize];
            let next = lanes.first_ends[lane];
            let byte = self.block.bytes[(next as usize - 1) % ROOM];
            let ends_term = link >> JumpTarget::END_BIT != 0;
            let ptn = Ptn { byte, ends_term, link: link & JumpTarget::LINK_MASK, count: sum };
            self.settle::<SINGLE_WORDS, true>(lanes, (lane as u32) << 16 | next, ptn, link != 0);
        }
        self
    }

    /// Advances every live lane by one byte.
    #[inline(never)]
    fn step<const SINGLE_WORDS: bool>(mut self, lanes: &mut Lanes) -> Self {
        for number in 0..std::mem::take(&mut self.live).min(BLOCK) {
            let tag = lanes.live_tags[number];
            let byte = self.block.bytes[tag as usize % ROOM];
            let ptn = self.trie.ptn(lanes.live_links[number] ^ u32::from(byte));
            let count = lanes.live_sums[number].wrapping_add(ptn.count);
            self.settle::<SINGLE_WORDS, false>(
                lanes,
                tag + 1,
                Ptn { byte, count, ..ptn },
                ptn.byte == byte,
            );
        }
        self
    }

    /// Notes a hit, and packs the lane if it goes on. `ptn` has the byte that was tried, and the lane's sum.
    #[inline(always)]
    fn settle<const SINGLE_WORDS: bool, const JUMPED: bool>(
        &mut self,
        lanes: &mut Lanes,
        tag: u32,
        Ptn { byte, ends_term, link, count: sum }: Ptn,
        matched: bool,
    ) {
        let lane = (tag >> 16) as usize % BLOCK;
        let next = tag as usize % ROOM;
        let at_end = self.block.ends.get(next);
        let is_hit = matched & ends_term & at_end;
        // With single words, only a lane's last step can be a hit.
        if JUMPED || SINGLE_WORDS {
            (lanes.ends[lane], lanes.sums[lane]) =
                (select_unpredictable(is_hit, next as u32, 0), sum);
        } else {
            let noted = select_unpredictable(is_hit, lane, BLOCK);
            (lanes.ends[noted], lanes.sums[noted]) = (next as u32, sum);
        }
        if byte == SENTINEL {
            lanes.ends[lane] = UNFINISHED_END;
        }

        // Where no end holds, even a lane at a leaf goes on, as a sentinel may come next.
        let goes_on = matched & !(at_end & (SINGLE_WORDS | (link == CHILDLESS_BASE)));
        let link = select_unpredictable(goes_on, link, 0);
        if link >= self.trie.slots {
            let place = self.at_tails % BLOCK;
            (lanes.tail_tags[place], lanes.tail_links[place], lanes.tail_owners[place]) =
                (tag, link, sum);
            self.at_tails += 1;
            return;
        }
        let place = self.live % BLOCK;
        (lanes.live_tags[place], lanes.live_links[place], lanes.live_sums[place]) =
            (tag, link, sum);
        self.live += usize::from(goes_on);
    }

    fn finish_tails(&self, lanes: &mut Lanes) {
        for number in 0..self.at_tails.min(BLOCK) {
            let tag = lanes.tail_tags[number];
            let link = lanes.tail_links[number];
            let lane = (tag >> 16) as usize % BLOCK;
            let at = tag as usize % ROOM;
            let limit = lanes.starts[lane] as usize + DEEPEST;
            let TailMatch { end, is_hit, is_unfinished } =
                tails::compare(&self.trie, self.block, link, at, limit);
            let otherwise = select_unpredictable(is_unfinished, UNFINISHED_END, lanes.ends[lane]);
            lanes.ends[lane] = select_unpredictable(is_hit, end as u32, otherwise);
            let sum = lanes.tail_owners[number].wrapping_add(1);
            lanes.sums[lane] = select_unpredictable(is_hit, sum, lanes.sums[lane]);
        }
    }
}
