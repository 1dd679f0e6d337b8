//! Four steps down the trie, for several vectors of lanes.
//!
//! The vectors take each step together, so that their gathers are in flight at once.

use super::operations::LaneOps;
use crate::format::node::{BYTE_MASK, END_BIT, LINK_SHIFT};
use crate::format::trie::Trie;
use crate::kernel::plan::FirstSteps;

pub const STEPS: u32 = 4;

/// A loop over at most four numbers that is always unrolled. As a real loop it would keep the lanes
/// in memory, where each `select` becomes a masked store, which is slow on AMD.
macro_rules! unrolled {
    ($number:ident in $range:expr, $body:expr) => {
        unrolled!($number, $range, $body, 0 1 2 3)
    };
    ($number:ident, $range:expr, $body:expr, $($value:literal)*) => {$({
        let $number: usize = $value;
        if $range.contains(&$number) {
            $body
        }
    })*};
}
pub(super) use unrolled;
const _: () = assert!(STEPS == 4);

/// Whether a gather's eight bytes hold a PTN, its offsets reach them all, and [`Stepper::links`] finds
/// their links. It takes about a hundred million terms to fail this, or ten megabytes of very long ones.
#[inline(always)]
pub fn can_gather(trie: &Trie<'_>) -> bool {
    let (width, front_holds_link) =
        (trie.shape.width(), trie.shape.link_mask() <= u32::MAX >> LINK_SHIFT);
    trie.slots > 0
        && width <= 8
        && trie.array.len() <= i32::MAX as usize
        && (width > 5 || front_holds_link)
}

/// A vector of lanes during a pass.
#[derive(Clone, Copy)]
pub struct Walkers<S: LaneOps> {
    pub alive: S::Mask,
    pub tags: S::Vector,
    /// The link of each lane's last node, and the id of the last term that does not sort after it.
    pub links: S::Vector,
    pub ids: S::Vector,
    /// The next four bytes of text, and a bit for each place ahead where an end holds.
    pub text: S::Vector,
    pub ends: S::Vector,
    /// The steps that each lane took in this pass. One that died took none on the byte that killed it.
    pub taken: S::Vector,
    /// The longest hit in this pass. Its length is 0 if there is none.
    pub lengths: S::Vector,
    pub hit_ids: S::Vector,
}

/// With `SINGLE_WORDS`, no end holds inside any term, so a lane stops at one. Without `IDS`, no counts are added up.
#[derive(Clone, Copy)]
pub struct Stepper<'a, S, const SINGLE_WORDS: bool, const IDS: bool> {
    pub s: S,
    pub trie: Trie<'a>,
    pub first_steps: &'a FirstSteps,
    /// The steps that earlier passes took.
    pub depth: u32,
}

impl<S: LaneOps, const SINGLE_WORDS: bool, const IDS: bool> Stepper<'_, S, SINGLE_WORDS, IDS> {
    /// Looks for a hit after every step. `FIRST` is whether the lanes are at the root.
    #[cfg_attr(optimised, inline(always))]
    pub fn through_ends<const FIRST: bool, const N: usize>(self, group: &mut [Walkers<S>; N]) {
        let s = self.s;
        unrolled!(step in 0..STEPS as usize, {
            unrolled!(vector in 0..N, self.step::<FIRST>(&mut group[vector], step as u32));
        });
        if SINGLE_WORDS {
            unrolled!(vector in 0..N, {
                let w = &mut group[vector];
                w.alive = s.except(w.alive, s.has_bit(w.ends, STEPS - 1));
            });
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn step<const FIRST: bool>(self, w: &mut Walkers<S>, step: u32) {
        let (s, bytes) = (self.s, self.byte(w.text, step));
        let picked = if FIRST && step == 0 {
            s.pick_first_steps(self.first_steps, bytes, w.alive)
        } else {
            None
        };
        let ptns = match picked {
            Some(ptns) => ptns,
            None => {
                let offsets = self.offsets(s.xor(w.links, bytes));
                // Dead lanes read slot 0, which is always in the cache.
                s.gather_ptns(self.trie.array, s.only(w.alive, offsets), self.trie.shape.width())
            }
        };
        let matched = s.both(w.alive, s.equal(self.byte(ptns[0], 0), bytes));
        w.links = s.select(matched, self.links(ptns), w.links);
        w.ids = s.select(matched, s.add(w.ids, self.counts(ptns)), w.ids);
        let hit = s.both(matched, s.both(s.has_bit(ptns[0], END_BIT), s.has_bit(w.ends, step)));
        w.lengths = s.select(hit, s.splat(self.depth + step + 1), w.lengths);
        w.hit_ids = s.select(hit, w.ids, w.hit_ids);
        w.taken = s.select(matched, s.splat(step + 1), w.taken);
        w.alive = s.both(matched, s.less(w.links, s.splat(self.trie.slots)));
    }

    /// Only for single words. A lane that mismatches, or reaches an end or a tail, stays on its slot,
    /// so one look for a hit serves all four steps.
    #[cfg_attr(optimised, inline(always))]
    pub fn to_first_end<const N: usize>(self, group: &mut [Walkers<S>; N]) {
        let s = self.s;
        let zero = s.splat(0);
        // `wanted` has a low bit set for each step up to the end, or five if that is further off.
        let (mut ptns, mut wanted, mut slots, mut met) =
            ([[zero; 2]; N], [zero; N], [zero; N], [zero; N]);
        unrolled!(vector in 0..N, {
            let w = &mut group[vector];
            let ends = s.or(w.ends, s.splat(1 << STEPS));
            wanted[vector] = s.xor(ends, s.add(ends, s.splat(u32::MAX)));
            met[vector] = self.byte(w.text, 0);
            slots[vector] = s.xor(w.links, met[vector]);
            ptns[vector] = self.gather_all(slots[vector]);
        });
        unrolled!(step in 1..STEPS as usize, {
            unrolled!(vector in 0..N, {
                let (w, links) = (&mut group[vector], self.links(ptns[vector]));
                let matched = s.equal(self.byte(ptns[vector][0], 0), met[vector]);
                let has_row = s.less(links, s.splat(self.trie.slots));
                let goes_on = s.less(s.splat((1 << step) - 1), wanted[vector]);
                let (moves, bytes) = (s.both(matched, s.both(has_row, goes_on)), self.byte(w.text, step as u32));
                slots[vector] = s.select(moves, s.xor(links, bytes), slots[vector]);
                met[vector] = s.select(moves, bytes, met[vector]);
                w.ids = s.add(w.ids, s.only(moves, self.counts(ptns[vector])));
                w.taken = s.add(w.taken, s.only(moves, s.splat(1)));
                ptns[vector] = self.gather_all(slots[vector]);
            });
        });
        unrolled!(vector in 0..N, self.look_for_hit(&mut group[vector], ptns[vector], met[vector]));
    }

    #[cfg_attr(optimised, inline(always))]
    fn look_for_hit(self, w: &mut Walkers<S>, ptns: [S::Vector; 2], met: S::Vector) {
        let (s, zero) = (self.s, self.s.splat(0));
        let matched = s.both(w.alive, s.equal(self.byte(ptns[0], 0), met));
        let at_end = s.has_bit(s.shift_each_left(w.ends, s.xor(w.taken, s.splat(31))), 31);
        let hit = s.both(matched, s.both(s.has_bit(ptns[0], END_BIT), at_end));
        w.taken = s.add(w.taken, s.only(matched, s.splat(1)));
        w.lengths = s.select(hit, s.add(w.taken, s.splat(self.depth)), zero);
        w.ids = s.add(w.ids, self.counts(ptns));
        w.hit_ids = w.ids;
        let goes_on = s.except(matched, at_end);
        w.links = s.select(goes_on, self.links(ptns), zero);
        w.alive = s.both(goes_on, s.less(w.links, s.splat(self.trie.slots)));
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_all(self, slots: S::Vector) -> [S::Vector; 2] {
        self.s.gather_ptns(self.trie.array, self.offsets(slots), self.trie.shape.width())
    }

    #[cfg_attr(optimised, inline(always))]
    fn offsets(self, slots: S::Vector) -> S::Vector {
        self.s.multiply(slots, self.s.splat(self.trie.shape.width() as u32))
    }

    #[cfg_attr(optimised, inline(always))]
    fn byte(self, words: S::Vector, number: u32) -> S::Vector {
        let s = self.s;
        s.and(s.shift_right(words, 8 * number), s.splat(BYTE_MASK))
    }

    /// A wide link goes on from a PTN's front into its back.
    #[cfg_attr(optimised, inline(always))]
    fn links(self, [fronts, backs]: [S::Vector; 2]) -> S::Vector {
        let (s, shape) = (self.s, self.trie.shape);
        let back_starts_at = (8 * (shape.width() as u32 - 4)).wrapping_sub(LINK_SHIFT).min(32);
        let low = s.shift_right(fronts, LINK_SHIFT);
        s.and(s.or(low, s.shift_left(backs, back_starts_at)), s.splat(shape.link_mask()))
    }

    #[cfg_attr(optimised, inline(always))]
    fn counts(self, [_, backs]: [S::Vector; 2]) -> S::Vector {
        if IDS { self.s.shift_right(backs, self.trie.shape.count_shift()) } else { self.s.splat(0) }
    }
}
