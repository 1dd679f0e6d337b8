//! The way down: a jump, then a step for each level, with a trace left for each.

use super::operations::{CACHED_BYTES, COUNTING, LaneOps, ends_after};
use crate::format::node::{BYTE_MASK, CHILDLESS_BASE, END_BIT, LINK_SHIFT, ROW};
use crate::format::trie::Trie;
use crate::kernel::block::{BLOCK, Block, DEEPEST, ROOM, SENTINEL};
use crate::kernel::jumps::{JumpTarget, Jumps};
use crate::kernel::lanes::{Lanes, Levels, MOST_TRACES, Trace, WIDEST};
use crate::kernel::tails::{self, TailMatch};

/// A live lane's tag is the place of the last byte that it jumped over. Above that is a bit for each of
/// this many levels, set if an end holds after its byte.
const ENDS_AHEAD: u32 = 16;
pub const PLACE_MASK: u32 = (1 << ENDS_AHEAD) - 1;
/// The levels that one gather of text serves.
const TEXT_AHEAD: u32 = 4;

#[derive(Clone, Copy)]
pub struct Descent<'a, S> {
    pub s: S,
    pub trie: Trie<'a>,
    pub jumps: &'a Jumps,
    pub block: &'a Block,
    /// No end holds inside any term, so a lane stops at one.
    pub single_words: bool,
    /// [`Jumps::stops`].
    pub stops: u32,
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
    pub fn run<const IDS: bool>(self, lanes: &mut Lanes, mut live: usize) -> usize {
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
    pub fn fetch_first_text(self, lanes: &mut Lanes, count: usize) {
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
            let (text, ends) =
                (s.load(&lanes.first_text[number..]), s.load(&lanes.first_ends[number..]));
            let (places, further) = self.find_jumps(text, s.and(ends, s.splat(self.stops)));
            let ends = s.shift_each_left(ends, s.sub(s.splat(ENDS_AHEAD), further));
            let last = s.add(s.load(&lanes.starts[number..]), further);
            s.store(s.shift_left(places, 3), &mut lanes.live_links[number..]);
            s.store(s.or(last, s.and(ends, s.splat(!PLACE_MASK))), &mut lanes.first_tags[number..]);
        }
        let targets = bytemuck::cast_slice(&self.jumps.targets);
        for number in (0..count).step_by(S::WIDTH) {
            let [links, counts] = s.gather_ptns(targets, s.load(&lanes.live_links[number..]), 8);
            let (ends_term, links) = (
                s.has_bit(links, JumpTarget::END_BIT),
                s.and(links, s.splat(JumpTarget::LINK_MASK)),
            );
            let is_lane = s.less(s.load(&COUNTING), s.splat((count - number) as u32));
            let matched = s.both(is_lane, s.less(s.splat(0), links));
            let (tags, text) =
                (s.load(&lanes.first_tags[number..]), s.load(&lanes.first_text[number..]));
            let moved = Moved { tags, text, matched, ends_term, links, counts };
            self.settle::<IDS, true>(moved, lanes, number, progress);
        }
    }

    /// [`Jumps::find`], with each length less one.
    #[cfg_attr(optimised, inline(always))]
    fn find_jumps(self, text: S::Vector, ends: S::Vector) -> (S::Vector, S::Vector) {
        let (s, jumps) = (self.s, self.jumps);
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
        let (s, live) = (self.s, live.min(BLOCK));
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
        let (s, shape) = (self.s, self.trie.shape);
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
            let (fronts, backs) = (s.load(&lanes.fronts[number..]), s.load(&lanes.backs[number..]));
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
        let (s, level) = (self.s, if JUMPED { 0 } else { progress.level });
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
        let (alive, at_tails) =
            (s.bits(s.both(goes_on, has_row)), s.bits(s.except(goes_on, has_row)));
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
            let (tag, link) = (lanes.tail_tags[number], lanes.tail_links[number]);
            let (last, taken) = (tag as usize % ROOM, (tag >> ENDS_AHEAD) as usize + 1);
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
