//! The batch walk with vectors: many starts go down the trie together, a level at a time.
//!
//! ```text
//! lanes = one for each start
//! level 0: each lane jumps over its first bytes
//! while any lane is alive:                      the next level
//!     for each vector of live lanes:
//!         slot = link ^ byte; the lane dies unless the node there holds that byte
//!         leave a trace: the node's count, and whether a hit ends here
//!         pack the survivors to the front, and set aside the lanes that have come to a tail
//! compare each of those tails with the text
//! from the deepest level up: unpack the traces below, and add them to those of this level
//! ```
//!
//! With the terms `tea`, `teapot` and `teas`, the text `tea to teapots` has three lanes. The jump traces `tea`
//! for the first and kills the second. The third passes `tea` too, but no hit may end before `p`. Level 1
//! kills the first at its space. The third then runs alone, and dies with nothing.
//!
//! Loads are the cost, and packing at every level means that none is wasted on a dead lane. Nothing
//! branches on the text, and the loads of different lanes do not wait for each other.
//!
//! Packing moves a lane away from the place of its start, and vectors cannot cheaply write back to
//! scattered places. Hence the traces: each level records which lanes survived, and the way back up
//! undoes the packing with those bits, one level at a time, until each result is beside its start.

use super::operations::{CACHED_BYTES, COUNTING, LaneOps, SET_LANES, ends_after};
use super::prefilter::VectorPrefilter;
use crate::format::node::{BYTE_MASK, CHILDLESS_BASE, END_BIT, LINK_SHIFT, ROW};
use crate::format::trie::Trie;
use crate::kernel::block::{
    BLOCK, Block, CHUNK, CandidateList, DEEPEST, ROOM, SENTINEL, UNFINISHED,
};
use crate::kernel::jumps::{JumpTarget, Jumps};
use crate::kernel::plan::WalkPlan;
use crate::kernel::prefilter::prefilter;
use crate::kernel::scratch::{Lanes, Levels, MOST_TRACES, Scratch, Trace, WIDEST};
use crate::kernel::tails::{self, TailMatch};

/// Whether a gather's eight bytes hold a PTN and its link is found in them, offsets reach them all, and
/// a trace holds an id. It takes 16 million terms to fail this, or ten megabytes of very long ones.
#[inline(always)]
pub fn suits(trie: &Trie<'_>) -> bool {
    let width = trie.shape.width();
    let front_holds_link = trie.shape.link_mask() <= u32::MAX >> LINK_SHIFT;
    trie.slots > 0
        && width <= 8
        && trie.array.len() <= i32::MAX as usize
        && (width > 5 || front_holds_link)
        && trie.last_id < u32::MAX >> Trace::SUM_SHIFT
}

#[cfg_attr(optimised, inline(always))]
pub fn walk<S: LaneOps>(
    s: S,
    trie: &Trie<'_>,
    plan: &WalkPlan,
    jumps: &Jumps,
    scratch: &mut Scratch,
) -> usize {
    let Scratch { block, lanes, found, .. } = scratch;
    let listed = s.list_starts(block, lanes);
    let count = match &plan.prefix_filter {
        Some(filter) => prefilter(VectorPrefilter(s), filter, block, lanes, listed),
        None => listed,
    };
    let descent = Descent {
        s,
        trie: *trie,
        jumps,
        block,
        single_words: plan.single_words,
        stops: jumps.stops(plan),
    };
    if !S::LISTS_TEXT || count < listed {
        descent.fetch_first_text(lanes, count);
    }
    let deepest = match trie.last_id {
        0 => descent.run::<false>(lanes, count),
        _ => descent.run::<true>(lanes, count),
    };
    add_up_traces(s, &mut lanes.levels, deepest);
    pack_candidates(s, lanes, count, trie.last_id, found)
}

/// With fewer starts in a chunk, listing them one at a time is faster.
const DENSE_CHUNK: usize = 3;

/// [`LaneOps::list_starts`] from a table, eight bytes of text at a time.
#[cfg_attr(optimised, inline(always))]
pub fn list_starts<S: LaneOps>(s: S, block: &Block, lanes: &mut Lanes) -> usize {
    let starts = &block.starts.0[..=block.len / CHUNK];
    let mut total = 0;
    for bits in starts {
        total += bits.count_ones() as usize;
    }
    if total < DENSE_CHUNK * starts.len() {
        return block.starts.list(block.len, &mut lanes.starts);
    }
    let mut count = 0;
    let mut origin = s.splat(0);
    for &starts in starts {
        let room: &mut [u32; CHUNK + 8] =
            lanes.starts[count.min(BLOCK)..].first_chunk_mut().expect("the lanes are padded");
        // Words are never next to each other, so eight bytes then hold at most four.
        let has_many = S::WIDTH < 8 && starts & starts >> 1 != 0;
        let mut listed = 0;
        for eighth in 0..8 {
            let bits = (starts >> (8 * eighth)) as u8;
            let places = &SET_LANES.0[usize::from(bits)];
            s.store(s.add(s.load(places), origin), &mut room[listed..]);
            if has_many {
                s.store(s.add(s.load(&places[4..]), origin), &mut room[listed + 4..]);
            }
            listed += bits.count_ones() as usize;
            origin = s.add(origin, s.splat(8));
        }
        count += listed;
    }
    count
}

/// A live lane's tag is the place of the last byte that it jumped over. Above that is a bit for each of
/// this many levels, set if an end holds after its byte.
const ENDS_AHEAD: u32 = 16;
const PLACE_MASK: u32 = (1 << ENDS_AHEAD) - 1;
/// The levels that one gather of text serves.
const TEXT_AHEAD: u32 = 4;

/// The way down: a jump, then a step for each level, with a trace left for each.
#[derive(Clone, Copy)]
struct Descent<'a, S> {
    s: S,
    trie: Trie<'a>,
    jumps: &'a Jumps,
    block: &'a Block,
    /// No end holds inside any term, so a lane stops at one.
    single_words: bool,
    /// [`Jumps::stops`].
    stops: u32,
}

/// A vector of lanes that has just moved.
struct Moved<S: LaneOps> {
    tags: S::Vector,
    /// The last byte that was tried is the lowest.
    text: S::Vector,
    matched: S::Mask,
    ends_term: S::Mask,
    links: S::Vector,
    counts: S::Vector,
}

/// How far a level has got.
#[derive(Default)]
struct Progress {
    level: u32,
    /// Where its traces start.
    origin: usize,
    survivors: usize,
    at_tails: usize,
    /// Whether so many lanes have come to tails that a branch on it would often be guessed wrong.
    expects_tails: bool,
}

impl<S: LaneOps> Descent<'_, S> {
    /// Walks the first `live` lanes, and gives the last level. Without `IDS`, no counts are traced.
    #[cfg_attr(optimised, inline(always))]
    fn run<const IDS: bool>(self, lanes: &mut Lanes, mut live: usize) -> usize {
        let expects_tails = 4 * self.trie.tails.len() > self.trie.slots as usize;
        let mut progress = Progress { expects_tails, ..Progress::default() };
        self.jump::<IDS>(lanes, live.min(BLOCK), &mut progress);
        while progress.survivors > 0 {
            progress.origin += live.next_multiple_of(S::WIDTH);
            (progress.level, live) = (progress.level + 1, std::mem::take(&mut progress.survivors));
            progress.expects_tails |= 32 * S::WIDTH * progress.at_tails > progress.origin;
            lanes.levels.origins[progress.level as usize] = progress.origin;
            if progress.level as usize == DEEPEST
                || progress.origin + 2 * live + WIDEST > MOST_TRACES
            {
                lanes.levels.traces[progress.origin..][..live].fill(Trace::UNFINISHED);
            } else {
                self.look_ahead(lanes, live, progress.level);
                self.step::<IDS>(lanes, live, &mut progress);
            }
        }
        self.finish_tails(lanes, progress.at_tails);
        progress.level as usize
    }

    /// For lanes whose first text and ends were not listed with them.
    #[cfg_attr(optimised, inline(always))]
    fn fetch_first_text(self, lanes: &mut Lanes, count: usize) {
        let s = self.s;
        for lane in (0..count.min(BLOCK)).step_by(S::WIDTH) {
            let starts = s.load(&lanes.starts[lane..]);
            s.store(s.gather_bytes(&self.block.bytes, starts), &mut lanes.first_text[lane..]);
            s.store(ends_after(s, self.block, starts), &mut lanes.first_ends[lane..]);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn jump<const IDS: bool>(self, lanes: &mut Lanes, count: usize, progress: &mut Progress) {
        let s = self.s;
        // Two short loops, as one long one would spend most of its time waiting for its own loads.
        for number in (0..count).step_by(S::WIDTH) {
            let text = s.load(&lanes.first_text[number..]);
            let ends = s.load(&lanes.first_ends[number..]);
            let (places, further) = self.find_jumps(text, s.and(ends, s.splat(self.stops)));
            let ends = s.shift_each_left(ends, s.sub(s.splat(ENDS_AHEAD), further));
            let last = s.add(s.load(&lanes.starts[number..]), further);
            s.store(s.shift_left(places, 3), &mut lanes.live_links[number..]);
            s.store(s.or(last, s.and(ends, s.splat(!PLACE_MASK))), &mut lanes.first_tags[number..]);
        }
        let targets = bytemuck::cast_slice(&self.jumps.targets);
        for number in (0..count).step_by(S::WIDTH) {
            let [links, counts] = s.gather_ptns(targets, s.load(&lanes.live_links[number..]), 8);
            let ends_term = s.has_bit(links, JumpTarget::END_BIT);
            let links = s.and(links, s.splat(JumpTarget::LINK_MASK));
            let is_lane = s.less(s.load(&COUNTING), s.splat((count - number) as u32));
            let matched = s.both(is_lane, s.less(s.splat(0), links));
            let tags = s.load(&lanes.first_tags[number..]);
            let text = s.load(&lanes.first_text[number..]);
            let moved = Moved { tags, text, matched, ends_term, links, counts };
            self.settle::<IDS, true>(moved, lanes, number, progress);
        }
    }

    /// [`Jumps::find`], with each length less one.
    #[cfg_attr(optimised, inline(always))]
    fn find_jumps(self, text: S::Vector, ends: S::Vector) -> (S::Vector, S::Vector) {
        let s = self.s;
        let jumps = self.jumps;
        let is_short = s.has_bit(ends, 1);
        let inside = s.select(is_short, s.splat(0xFFFF), s.splat(0xFF_FFFF));
        let places = s.sub(text, s.splat(jumps.lowest));
        let outside = s.or(places, s.add(places, s.splat(jumps.margins)));
        let outside = s.and(outside, s.and(inside, s.splat(Jumps::TOP_BITS)));
        let places = s.and(s.add(places, s.splat(1 << 16)), inside);
        let first = s.multiply(self.low_byte(places), s.splat(jumps.strides[0]));
        let second = s.multiply(self.low_byte(s.shift_right(places, 8)), s.splat(jumps.strides[1]));
        let place =
            s.add(s.add(first, second), s.add(s.shift_right(places, 16), s.splat(ROW as u32)));
        let is_several = s.equal(s.or(outside, s.and(ends, s.splat(1))), s.splat(0));
        (
            s.select(is_several, place, self.low_byte(text)),
            s.only(is_several, s.select(is_short, s.splat(1), s.splat(2))),
        )
    }

    /// Gives the live lanes the text and the ends that they have run out of.
    #[cfg_attr(optimised, inline(always))]
    fn look_ahead(self, lanes: &mut Lanes, live: usize, level: u32) {
        let s = self.s;
        let live = live.min(BLOCK);
        // The last vector is filled up with lanes that match nothing.
        s.store(s.splat(CHILDLESS_BASE), &mut lanes.live_links[live..]);
        if level % TEXT_AHEAD == 1 {
            let text = &self.block.bytes[level as usize..];
            for number in (0..live).step_by(S::WIDTH) {
                let places = s.and(s.load(&lanes.live_tags[number..]), s.splat(PLACE_MASK));
                s.store(s.gather_bytes(text, places), &mut lanes.live_text[number..]);
            }
        }
        if level.is_multiple_of(ENDS_AHEAD) {
            for number in (0..live).step_by(S::WIDTH) {
                let places = s.and(s.load(&lanes.live_tags[number..]), s.splat(PLACE_MASK));
                let ends = ends_after(s, self.block, s.add(places, s.splat(level)));
                s.store(
                    s.or(places, s.shift_left(ends, ENDS_AHEAD)),
                    &mut lanes.live_tags[number..],
                );
            }
        }
        if self.trie.array.len() > CACHED_BYTES {
            for (&link, &text) in lanes.live_links[..live].iter().zip(&lanes.live_text) {
                s.prefetch(
                    self.trie.array,
                    (link ^ text & BYTE_MASK) as usize * self.trie.shape.width(),
                );
            }
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn step<const IDS: bool>(self, lanes: &mut Lanes, live: usize, progress: &mut Progress) {
        let s = self.s;
        let shape = self.trie.shape;
        // Two loops here too.
        for number in (0..live.min(BLOCK)).step_by(S::WIDTH) {
            let text = s.load(&lanes.live_text[number..]);
            let slots = s.xor(s.load(&lanes.live_links[number..]), self.low_byte(text));
            let offsets = s.multiply(slots, s.splat(shape.width() as u32));
            let [fronts, backs] = s.gather_ptns(self.trie.array, offsets, shape.width());
            s.store(fronts, &mut lanes.fronts[number..]);
            s.store(backs, &mut lanes.backs[number..]);
        }
        for number in (0..live.min(BLOCK)).step_by(S::WIDTH) {
            let text = s.load(&lanes.live_text[number..]);
            let fronts = s.load(&lanes.fronts[number..]);
            let backs = s.load(&lanes.backs[number..]);
            // A wide link goes on from a PTN's front into its back.
            let back_starts_at = (8 * (shape.width() as u32 - 4)).wrapping_sub(LINK_SHIFT).min(32);
            let links =
                s.or(s.shift_right(fronts, LINK_SHIFT), s.shift_left(backs, back_starts_at));
            let moved = Moved {
                tags: s.load(&lanes.live_tags[number..]),
                text,
                matched: s.equal(self.low_byte(fronts), self.low_byte(text)),
                ends_term: s.has_bit(fronts, END_BIT),
                links: s.and(links, s.splat(shape.link_mask())),
                counts: s.shift_right(backs, shape.count_shift()),
            };
            self.settle::<IDS, false>(moved, lanes, number, progress);
        }
    }

    /// Leaves a trace for the lanes from `number` on, packs the survivors, and sets aside those at a tail.
    #[cfg_attr(optimised, inline(always))]
    fn settle<const IDS: bool, const JUMPED: bool>(
        self,
        Moved { tags, text, matched, ends_term, links, counts }: Moved<S>,
        lanes: &mut Lanes,
        number: usize,
        progress: &mut Progress,
    ) {
        let s = self.s;
        let level = if JUMPED { 0 } else { progress.level };
        let at_end = s.has_bit(tags, ENDS_AHEAD + level % ENDS_AHEAD);
        let traces =
            s.select(s.both(matched, s.both(ends_term, at_end)), s.splat(level + 1), s.splat(0));
        const { assert!(Trace::UNFINISHED == SENTINEL as u32) };
        let is_unfinished = s.equal(self.low_byte(text), s.splat(SENTINEL.into()));
        let traces = s.or(traces, s.only(is_unfinished, self.low_byte(text)));
        let traces =
            if IDS { s.or(traces, s.shift_left(counts, Trace::SUM_SHIFT)) } else { traces };
        let place = Levels::bounded(progress.origin) + number;
        s.store(traces, &mut lanes.levels.traces[place..]);

        // Where no end holds, even a lane at a leaf goes on, as a sentinel may come next.
        let compared = if self.single_words { 0 } else { u32::MAX };
        let is_last = s.equal(s.and(links, s.splat(compared)), s.splat(CHILDLESS_BASE & compared));
        let goes_on = s.except(matched, s.both(at_end, is_last));
        let has_row = s.less(links, s.splat(self.trie.slots));
        let alive = s.bits(s.both(goes_on, has_row));
        let at_tails = s.bits(s.except(goes_on, has_row));
        lanes.levels.survivors[place / S::WIDTH] = alive as u16;
        let packed = progress.survivors % BLOCK;
        s.store(s.compress(tags, alive), &mut lanes.live_tags[packed..]);
        s.store(s.compress(links, alive), &mut lanes.live_links[packed..]);
        if !JUMPED {
            s.store(s.compress(s.shift_right(text, 8), alive), &mut lanes.live_text[packed..]);
        }
        progress.survivors += alive.count_ones() as usize;

        if at_tails | u32::from(progress.expects_tails) != 0 {
            let packed = progress.at_tails % BLOCK;
            let tags = s.or(s.and(tags, s.splat(PLACE_MASK)), s.splat(level << ENDS_AHEAD));
            let places = s.add(s.load(&COUNTING), s.splat(place as u32));
            s.store(s.compress(tags, at_tails), &mut lanes.tail_tags[packed..]);
            s.store(s.compress(links, at_tails), &mut lanes.tail_links[packed..]);
            s.store(s.compress(places, at_tails), &mut lanes.tail_owners[packed..]);
            progress.at_tails += at_tails.count_ones() as usize;
        }
    }

    /// Lengthens the last trace of each lane whose tail is a hit.
    #[cfg_attr(optimised, inline(always))]
    fn finish_tails(self, lanes: &mut Lanes, count: usize) {
        for number in 0..count.min(BLOCK) {
            let tag = lanes.tail_tags[number];
            let link = lanes.tail_links[number];
            let last = tag as usize % ROOM;
            let taken = (tag >> ENDS_AHEAD) as usize + 1;
            let TailMatch { end, is_hit, is_unfinished } =
                tails::compare(&self.trie, self.block, link, last + taken, last + DEEPEST);
            let trace =
                &mut lanes.levels.traces[Levels::bounded(lanes.tail_owners[number] as usize)];
            let hit = (*trace | Trace::LEN_MASK).wrapping_add(1 + (end - last) as u32);
            let otherwise =
                std::hint::select_unpredictable(is_unfinished, Trace::UNFINISHED, *trace);
            *trace = std::hint::select_unpredictable(is_hit, hit, otherwise);
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn low_byte(self, words: S::Vector) -> S::Vector {
        self.s.and(words, self.s.splat(BYTE_MASK))
    }
}

/// The way back up. Leaves in each trace of level 0 the length of its lane's longest hit, and the sum of the counts down to that.
#[cfg_attr(optimised, inline(always))]
fn add_up_traces<S: LaneOps>(s: S, levels: &mut Levels, deepest: usize) {
    for level in (0..deepest).rev() {
        let origin = levels.origins[level];
        let end = Levels::bounded(levels.origins[level + 1]);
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
fn pack_candidates<S: LaneOps>(
    s: S,
    lanes: &mut Lanes,
    count: usize,
    last_id: u32,
    found: &mut CandidateList,
) -> usize {
    let count = count.min(BLOCK);
    let mut packed = 0;
    s.store(s.splat(0), &mut lanes.levels.traces[count..]);
    for number in (0..count).step_by(S::WIDTH) {
        let starts = s.load(&lanes.starts[number..]);
        let traces = s.load(&lanes.levels.traces[number..]);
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
