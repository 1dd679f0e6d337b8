//! The batch walk with vectors: every start of a block goes down the trie together.
//!
//! ```text
//! lanes = one for each start, at the root
//! while any lane is alive:                      one pass
//!     for each vector of live lanes:
//!         gather four bytes of text for each lane
//!         four times: slot = base ^ byte; the lane dies unless the node there holds that byte
//!         note the longest term that was passed where a hit may end
//!         pack the survivors to the front
//! ```
//!
//! With the terms `tea` and `teapot`, the text `tea to teapots` has three lanes. The first pass notes
//! `tea` for the first, whose next byte kills it, and kills the second at `o`. The third passes `tea`
//! too, but no hit may end before `p`. In the second pass it runs alone, and dies with nothing.
//!
//! A dead lane still takes the rest of its four steps. In return there is no branch on the text, and
//! the loads of different lanes do not wait for each other.

use super::operations::{CACHED_SLOTS, COUNTING, LaneOps};
use super::stepper::{IN_FLIGHT, STEPS, Stepper, Walkers, unrolled};
use crate::format::node::{NEAR_SLOTS, Trie};
use crate::kernel::block::{BLOCK, Block, DEEPEST, Found, Lanes, MARKER, Scratch, UNFINISHED};

/// Four bytes of a bitmap hold at least this many whole steps' bits from any bit on.
const ENDS_AHEAD: u32 = 24;

#[cfg_attr(optimised, inline(always))]
pub fn walk<S: LaneOps>(s: S, trie: Trie<'_>, single_words: bool, scratch: &mut Scratch) -> usize {
    let Scratch { block, lanes, found, .. } = scratch;
    if trie.0.is_empty() {
        return 0;
    }
    let count = s.list_starts(block, lanes);
    let mut pass = Pass {
        s,
        trie,
        single_words,
        block,
        lanes,
        depth: 0,
        live: count,
        survivors: 0,
        updates: 0,
    };
    match (trie.0.len() > NEAR_SLOTS, single_words && !S::MASKS_ARE_FREE) {
        (false, false) => pass.repeat::<false, false>(),
        (false, true) => pass.repeat::<false, true>(),
        (true, false) => pass.repeat::<true, false>(),
        (true, true) => pass.repeat::<true, true>(),
    }
    pack_candidates(s, lanes, count, found)
}

#[cfg_attr(optimised, inline(always))]
fn pack_candidates<S: LaneOps>(s: S, lanes: &mut Lanes, count: usize, found: &mut Found) -> usize {
    s.store(s.splat(0), &mut lanes.lengths[count..]);
    let mut candidates = 0;
    for first in (0..count).step_by(S::WIDTH) {
        let lengths = s.load(&lanes.lengths[first..]);
        let (starts, slots) = (s.load(&lanes.starts[first..]), s.load(&lanes.slots[first..]));
        let keep = s.bits(s.less(s.splat(0), lengths));
        s.store(s.compress(starts, keep), &mut found.starts[candidates..]);
        s.store(s.compress(s.add(starts, lengths), keep), &mut found.ends[candidates..]);
        s.store(s.compress(slots, keep), &mut found.ids[candidates..]);
        candidates += keep.count_ones() as usize;
    }
    candidates
}

struct Pass<'a, S> {
    s: S,
    trie: Trie<'a>,
    single_words: bool,
    block: &'a Block,
    lanes: &'a mut Lanes,
    depth: u32,
    live: usize,
    survivors: usize,
    updates: usize,
}

impl<S: LaneOps> Pass<'_, S> {
    /// `FAR` is whether the array has far links, and `TO_END` picks the way of stepping.
    #[cfg_attr(optimised, inline(always))]
    fn repeat<const FAR: bool, const TO_END: bool>(&mut self) {
        self.advance_all::<FAR, TO_END, true>();
        while self.live > 0 && (self.depth as usize) < DEEPEST {
            if self.trie.0.len() > CACHED_SLOTS {
                self.prefetch_next_step();
            }
            self.advance_all::<FAR, TO_END, false>();
        }
        self.lanes.abandon(self.live);
    }

    #[cfg_attr(optimised, inline(always))]
    fn prefetch_next_step(&self) {
        let text = &self.block.bytes[self.depth as usize..][..BLOCK];
        for (&tag, &base) in self.lanes.live_tags[..self.live].iter().zip(&self.lanes.live_bases) {
            self.s.prefetch(self.trie.0, (base ^ u32::from(text[tag as usize % BLOCK])) as usize);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn advance_all<const FAR: bool, const TO_END: bool, const FIRST: bool>(&mut self) {
        let mut first = 0;
        while first + IN_FLIGHT / 2 * S::WIDTH < self.live {
            self.advance::<FAR, TO_END, FIRST, IN_FLIGHT>(first);
            first += IN_FLIGHT * S::WIDTH;
        }
        while first < self.live {
            self.advance::<FAR, TO_END, FIRST, 1>(first);
            first += S::WIDTH;
        }
        self.lanes.record_updates(self.updates);
        (self.live, self.survivors, self.updates) = (self.survivors, 0, 0);
        self.depth += STEPS;
    }

    /// Advances `N` vectors of lanes, from lane `first`.
    #[cfg_attr(optimised, inline(always))]
    fn advance<const FAR: bool, const TO_END: bool, const FIRST: bool, const N: usize>(
        &mut self,
        first: usize,
    ) {
        let mut group = [self.begin::<FIRST>(first); N];
        unrolled!(vector in 1..N, group[vector] = self.begin::<FIRST>(first + vector * S::WIDTH));
        let Self { s, trie, depth, single_words, .. } = *self;
        let stepper = Stepper::<S, FAR> { s, trie, depth, single_words };
        if TO_END {
            stepper.to_first_end(&mut group);
        } else {
            stepper.through_ends::<FIRST, N>(&mut group);
        }
        unrolled!(vector in 0..N, self.end::<FIRST>(&group[vector], first + vector * S::WIDTH));
    }

    #[cfg_attr(optimised, inline(always))]
    fn begin<const FIRST: bool>(&self, first: usize) -> Walkers<S> {
        let (s, lanes) = (self.s, &*self.lanes);
        let numbers = s.add(s.load(&COUNTING), s.splat(first as u32));
        let (tags, bases, at);
        if FIRST {
            at = s.load(&lanes.starts[first..]);
            tags = s.or(s.shift_left(numbers, s.splat(16)), at);
            bases = s.splat(self.trie.root().base());
        } else {
            tags = s.load(&lanes.live_tags[first..]);
            bases = s.load(&lanes.live_bases[first..]);
            at = s.add(s.and(tags, s.splat(0xFFFF)), s.splat(self.depth));
        }
        let listed = FIRST && S::LISTS_TEXT;
        let ends = if !listed && (FIRST || self.depth.is_multiple_of(ENDS_AHEAD)) {
            let next = s.add(at, s.splat(1));
            let bitmap = bytemuck::cast_slice(&self.block.ends.0);
            let ends = s.gather_bytes(bitmap, s.shift_right(next, s.splat(3)));
            s.shift_right(ends, s.and(next, s.splat(7)))
        } else {
            s.load(&lanes.live_ends[first..])
        };
        let text = if listed {
            s.load(&lanes.first_text[first..])
        } else {
            s.gather_bytes(&self.block.bytes, at)
        };
        let zero = s.splat(0);
        Walkers {
            alive: s.less(numbers, s.splat(self.live as u32)),
            text,
            tags,
            bases,
            ends,
            met: zero,
            lengths: zero,
            slots: zero,
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn end<const FIRST: bool>(&mut self, w: &Walkers<S>, first: usize) {
        let (s, lanes) = (self.s, &mut *self.lanes);
        let stuck = s.equal(w.met, s.splat(MARKER.into()));
        let lengths = s.select(stuck, s.splat(UNFINISHED), w.lengths);
        if FIRST {
            // Nothing has been packed yet, so the lanes are still in their own order.
            s.store(lengths, &mut lanes.lengths[first..]);
            s.store(w.slots, &mut lanes.slots[first..]);
        } else {
            let updates = s.bits(s.less(s.splat(0), lengths));
            let tags = s.or(s.and(w.tags, s.splat(!0xFFFF)), lengths);
            s.store(s.compress(tags, updates), &mut lanes.update_tags[self.updates..]);
            s.store(s.compress(w.slots, updates), &mut lanes.update_slots[self.updates..]);
            self.updates += updates.count_ones() as usize;
        }
        let alive = s.bits(w.alive);
        let ends = s.shift_right(w.ends, s.splat(STEPS));
        s.store(s.compress(w.tags, alive), &mut lanes.live_tags[self.survivors..]);
        s.store(s.compress(w.bases, alive), &mut lanes.live_bases[self.survivors..]);
        s.store(s.compress(ends, alive), &mut lanes.live_ends[self.survivors..]);
        self.survivors += alive.count_ones() as usize;
    }
}
