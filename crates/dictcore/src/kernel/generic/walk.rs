//! The batch walk with vectors: every start of a block goes down the trie together.
//!
//! ```text
//! lanes = one for each start, at the root
//! while any lane is alive:                      one pass
//!     for each vector of live lanes:
//!         gather four bytes of text for each lane
//!         four times: slot = link ^ byte; the lane dies unless the node there holds that byte,
//!                     and adds the node's count to its id if it does.
//!         note the longest term that was passed where a hit may end
//!         pack the survivors to the front, and set aside the lanes that have come to a tail
//! compare each of those tails with the text
//! ```
//!
//! With the terms `tea`, `teapot` and `teas`, the text `tea to teapots` has three lanes. The first pass notes
//! `tea` for the first, whose next byte kills it, and kills the second at `o`. The third passes `tea`
//! too, but no hit may end before `p`. In the second pass it runs alone, and dies with nothing.
//!
//! A dead lane still takes the rest of its four steps. In return there is no branch on the text, and
//! the loads of different lanes do not wait for each other.

use super::operations::{CACHED_BYTES, COUNTING, LaneOps, ends_after};
use super::sift::ByVectors;
use super::stepper::{STEPS, Stepper, Walkers, unrolled};
use crate::format::trie::Trie;
use crate::kernel::block::{
    BEFORE_FIRST_ID, BLOCK, Block, DEEPEST, Found, Lanes, MARKER, ROOM, Scratch, UNFINISHED,
};
use crate::kernel::plan::Plan;
use crate::kernel::sifting::sift;
use crate::kernel::tails;

/// Four bytes of a bitmap hold at least this many whole steps' bits from any bit on.
const ENDS_AHEAD: u32 = 24;

#[cfg_attr(optimised, inline(always))]
pub fn walk<S: LaneOps>(s: S, trie: &Trie<'_>, plan: &Plan, scratch: &mut Scratch) -> usize {
    let Scratch { block, lanes, found, .. } = scratch;
    let listed = s.list_starts(block, lanes);
    let count = match &plan.prefix_filter {
        Some(filter) => sift(ByVectors(s), filter, block, lanes, listed),
        None => listed,
    };
    let start = Start { live: count, is_listed: S::LISTS_TEXT && count == listed };
    let at_tails = match (plan.single_words, trie.last_id > 0) {
        (true, true) => Pass::<S, true, true>::repeat(s, trie, plan, block, lanes, start),
        (true, false) => Pass::<S, true, false>::repeat(s, trie, plan, block, lanes, start),
        (false, true) => Pass::<S, false, true>::repeat(s, trie, plan, block, lanes, start),
        (false, false) => Pass::<S, false, false>::repeat(s, trie, plan, block, lanes, start),
    };
    tails::compare(trie, block, lanes, at_tails);
    pack_candidates(s, lanes, count, trie.last_id, found)
}

#[cfg_attr(optimised, inline(always))]
fn pack_candidates<S: LaneOps>(
    s: S,
    lanes: &mut Lanes,
    count: usize,
    last_id: u32,
    found: &mut Found,
) -> usize {
    s.store(s.splat(0), &mut lanes.lengths[count..]);
    let mut candidates = 0;
    for first in (0..count).step_by(S::WIDTH) {
        let (starts, lengths) = (s.load(&lanes.starts[first..]), s.load(&lanes.lengths[first..]));
        let ids = s.min(s.load(&lanes.ids[first..]), s.splat(last_id));
        let keep = s.bits(s.less(s.splat(0), lengths));
        s.store(s.compress(starts, keep), &mut found.starts[candidates..]);
        s.store(s.compress(s.add(starts, lengths), keep), &mut found.ends[candidates..]);
        s.store(s.compress(ids, keep), &mut found.ids[candidates..]);
        candidates += keep.count_ones() as usize;
    }
    candidates
}

struct Start {
    live: usize,
    /// Whether each lane's first text and ends were listed with it.
    is_listed: bool,
}

struct Pass<'a, S, const SINGLE_WORDS: bool, const IDS: bool> {
    stepper: Stepper<'a, S, SINGLE_WORDS, IDS>,
    is_listed: bool,
    block: &'a Block,
    lanes: &'a mut Lanes,
    live: usize,
    survivors: usize,
    updates: usize,
    at_tails: usize,
}

impl<'a, S: LaneOps, const SINGLE_WORDS: bool, const IDS: bool> Pass<'a, S, SINGLE_WORDS, IDS> {
    /// Makes passes until none of `live` lanes is alive, and says how many came to a tail.
    #[cfg_attr(optimised, inline(always))]
    fn repeat(
        s: S,
        trie: &Trie<'a>,
        plan: &'a Plan,
        block: &'a Block,
        lanes: &'a mut Lanes,
        Start { live, is_listed }: Start,
    ) -> usize {
        let stepper = Stepper { s, trie: *trie, first_steps: &plan.first_steps, depth: 0 };
        let mut pass =
            Self { stepper, is_listed, block, lanes, live, survivors: 0, updates: 0, at_tails: 0 };
        pass.advance_all::<true>();
        while pass.live > 0 && (pass.stepper.depth as usize) < DEEPEST {
            if trie.array.len() > CACHED_BYTES {
                pass.prefetch_next_step();
            }
            pass.advance_all::<false>();
        }
        pass.lanes.abandon(pass.live);
        pass.at_tails
    }

    #[cfg_attr(optimised, inline(always))]
    fn prefetch_next_step(&self) {
        let Stepper { s, trie, depth, .. } = self.stepper;
        let text = &self.block.bytes[depth as usize..][..ROOM];
        for (&tag, &link) in self.lanes.live_tags[..self.live].iter().zip(&self.lanes.live_links) {
            let slot = link ^ u32::from(text[tag as usize % ROOM]);
            s.prefetch(trie.array, slot as usize * trie.shape.width());
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn advance_all<const FIRST: bool>(&mut self) {
        // This tells the compiler that no load or store of lanes is out of bounds.
        let (mut first, live) = (0, self.live.min(BLOCK));
        while first + S::IN_FLIGHT / 2 * S::WIDTH < live {
            match S::IN_FLIGHT {
                3 => self.advance::<FIRST, 3>(first),
                _ => self.advance::<FIRST, 4>(first),
            }
            first += S::IN_FLIGHT * S::WIDTH;
        }
        while first < live {
            self.advance::<FIRST, 1>(first);
            first += S::WIDTH;
        }
        self.lanes.record_updates(self.updates);
        (self.live, self.survivors, self.updates) = (self.survivors, 0, 0);
        self.stepper.depth += STEPS;
    }

    /// Advances `N` vectors of lanes, from lane `first`.
    #[cfg_attr(optimised, inline(always))]
    fn advance<const FIRST: bool, const N: usize>(&mut self, first: usize) {
        let mut group = [self.begin::<FIRST>(first); N];
        unrolled!(vector in 1..N, group[vector] = self.begin::<FIRST>(first + vector * S::WIDTH));
        let stepper = self.stepper;
        if SINGLE_WORDS && !S::MASKS_ARE_FREE {
            stepper.to_first_end(&mut group);
        } else {
            stepper.through_ends::<FIRST, N>(&mut group);
        }
        unrolled!(vector in 0..N, self.end::<FIRST>(&group[vector], first + vector * S::WIDTH));
    }

    #[cfg_attr(optimised, inline(always))]
    fn begin<const FIRST: bool>(&self, first: usize) -> Walkers<S> {
        let (s, lanes) = (self.stepper.s, &*self.lanes);
        let numbers = s.add(s.load(&COUNTING), s.splat(first as u32));
        let (tags, links, ids, at);
        if FIRST {
            at = s.load(&lanes.starts[first..]);
            tags = s.or(s.shift_left(numbers, 16), at);
            (links, ids) = (s.splat(self.stepper.trie.root.link), s.splat(BEFORE_FIRST_ID));
        } else {
            tags = s.load(&lanes.live_tags[first..]);
            (links, ids) = (s.load(&lanes.live_links[first..]), s.load(&lanes.live_ids[first..]));
            at = s.add(s.and(tags, s.splat(0xFFFF)), s.splat(self.stepper.depth));
        }
        let listed = FIRST && S::LISTS_TEXT && self.is_listed;
        let ends = if !listed && (FIRST || self.stepper.depth.is_multiple_of(ENDS_AHEAD)) {
            ends_after(s, self.block, at)
        } else {
            s.load(&lanes.live_ends[first..])
        };
        let text = if listed {
            s.load(&lanes.first_text[first..])
        } else {
            s.gather_bytes(&self.block.bytes, at)
        };
        let zero = s.splat(0);
        // Lanes past the last hold whatever an earlier block left, which must not look stuck or at a tail.
        let alive = s.less(numbers, s.splat(self.live as u32));
        Walkers {
            alive,
            text: s.only(alive, text),
            tags,
            links: s.only(alive, links),
            ids,
            ends,
            taken: zero,
            lengths: zero,
            hit_ids: zero,
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn end<const FIRST: bool>(&mut self, w: &Walkers<S>, first: usize) {
        let (Stepper { s, trie, depth, .. }, lanes) = (self.stepper, &mut *self.lanes);
        let next_on_top = s.shift_each_left(w.text, s.xor(s.shift_left(w.taken, 3), s.splat(24)));
        let stuck = s.equal(s.splat(MARKER.into()), s.shift_right(next_on_top, 24));
        let lengths = s.select(stuck, s.splat(UNFINISHED), w.lengths);
        if FIRST {
            // Nothing has been packed yet, so the lanes are still in their own order.
            s.store(lengths, &mut lanes.lengths[first..]);
            if IDS {
                s.store(w.hit_ids, &mut lanes.ids[first..]);
            }
        } else {
            let updates = s.bits(s.less(s.splat(0), lengths));
            let tags = s.or(s.and(w.tags, s.splat(!0xFFFF)), lengths);
            s.store(s.compress(tags, updates), &mut lanes.update_tags[self.updates.min(BLOCK)..]);
            if IDS {
                s.store(
                    s.compress(w.hit_ids, updates),
                    &mut lanes.update_ids[self.updates.min(BLOCK)..],
                );
            }
            self.updates += updates.count_ones() as usize;
        }
        let alive = s.bits(w.alive);
        let ends = s.shift_right(w.ends, STEPS);
        s.store(s.compress(w.tags, alive), &mut lanes.live_tags[self.survivors.min(BLOCK)..]);
        s.store(s.compress(w.links, alive), &mut lanes.live_links[self.survivors.min(BLOCK)..]);
        if IDS {
            s.store(s.compress(w.ids, alive), &mut lanes.live_ids[self.survivors.min(BLOCK)..]);
        }
        s.store(s.compress(ends, alive), &mut lanes.live_ends[self.survivors.min(BLOCK)..]);
        self.survivors += alive.count_ones() as usize;

        let at_tails = s.bits(s.less(s.splat(trie.slots - 1), w.links));
        if at_tails == 0 {
            return;
        }
        let tags = s.add(s.add(w.tags, s.splat(depth)), w.taken);
        s.store(s.compress(tags, at_tails), &mut lanes.tail_tags[self.at_tails.min(BLOCK)..]);
        s.store(s.compress(w.links, at_tails), &mut lanes.tail_links[self.at_tails.min(BLOCK)..]);
        if IDS {
            s.store(s.compress(w.ids, at_tails), &mut lanes.tail_ids[self.at_tails.min(BLOCK)..]);
        }
        self.at_tails += at_tails.count_ones() as usize;
    }
}
