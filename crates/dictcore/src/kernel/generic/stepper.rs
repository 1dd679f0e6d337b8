//! Four steps down the trie, for several vectors of lanes.
//!
//! The vectors take each step together, so that their gathers are in flight at once.

use super::operations::LaneOps;
use crate::format::node::{BYTE_MASK, END_BIT, FAR_BIT, LINK_SHIFT, Trie};

pub const STEPS: u32 = 4;
pub const IN_FLIGHT: usize = 4;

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
const _: () = assert!(STEPS == 4 && IN_FLIGHT <= 4);

/// A vector of lanes during a pass.
#[derive(Clone, Copy)]
pub struct Walkers<S: LaneOps> {
    pub alive: S::Mask,
    pub tags: S::Vector,
    pub bases: S::Vector,
    /// The next four bytes of text, and a bit for each place ahead where an end holds.
    pub text: S::Vector,
    pub ends: S::Vector,
    /// The last byte that each lane met while alive.
    pub met: S::Vector,
    /// The longest hit in this pass. Its length is 0 if there is none.
    pub lengths: S::Vector,
    pub slots: S::Vector,
}

/// `FAR` is whether the array is big enough to have far links.
#[derive(Clone, Copy)]
pub struct Stepper<'a, S, const FAR: bool> {
    pub s: S,
    pub trie: Trie<'a>,
    /// The steps that earlier passes took.
    pub depth: u32,
    /// No end holds inside any term, so a lane stops at one.
    pub single_words: bool,
}

impl<S: LaneOps, const FAR: bool> Stepper<'_, S, FAR> {
    /// Looks for a hit after every step. `FIRST` is whether the lanes are at the root.
    #[cfg_attr(optimised, inline(always))]
    pub fn through_ends<const FIRST: bool, const N: usize>(self, group: &mut [Walkers<S>; N]) {
        let s = self.s;
        unrolled!(step in 0..STEPS as usize, {
            unrolled!(vector in 0..N, self.step::<FIRST>(&mut group[vector], step as u32));
        });
        if S::MASKS_ARE_FREE {
            unrolled!(vector in 0..N, {
                let w = &mut group[vector];
                let ended = s.and(w.ends, s.splat(u32::from(self.single_words) << (STEPS - 1)));
                w.alive = s.except(w.alive, s.has_bit(ended, STEPS - 1));
            });
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn step<const FIRST: bool>(self, w: &mut Walkers<S>, step: u32) {
        let (s, bytes) = (self.s, self.byte(w.text, step));
        let slots = s.xor(w.bases, bytes);
        let ptns = if FIRST && step == 0 {
            // The first bytes of one script are neighbours, and so are their slots.
            s.gather_neighbours(self.trie.0, slots, w.alive)
        } else {
            s.gather(self.trie.0, slots, w.alive)
        };
        w.met = s.select(w.alive, bytes, w.met);
        w.alive = s.both(w.alive, s.equal(self.byte(ptns, 0), bytes));
        let hit = s.both(w.alive, s.both(s.has_bit(ptns, END_BIT), s.has_bit(w.ends, step)));
        w.lengths = s.select(hit, s.splat(self.depth + step + 1), w.lengths);
        w.slots = s.select(hit, slots, w.slots);
        w.bases = s.xor(slots, self.links(ptns));
    }

    /// Only for single words. A lane that mismatches or reaches an end stays on its slot, so one
    /// look for a hit serves all four steps.
    #[cfg_attr(optimised, inline(always))]
    pub fn to_first_end<const N: usize>(self, group: &mut [Walkers<S>; N]) {
        let s = self.s;
        let zero = s.splat(0);
        // `wanted` has a low bit set for each step up to the end, or five if that is further off.
        let (mut ptns, mut wanted) = ([zero; N], [zero; N]);
        unrolled!(vector in 0..N, {
            let w = &mut group[vector];
            let ends = s.or(w.ends, s.splat(1 << STEPS));
            wanted[vector] = s.xor(ends, s.add(ends, s.splat(u32::MAX)));
            w.met = self.byte(w.text, 0);
            w.slots = s.xor(w.bases, w.met);
            ptns[vector] = s.gather_all(self.trie.0, w.slots);
        });
        unrolled!(step in 1..STEPS as usize, {
            unrolled!(vector in 0..N, {
                let w = &mut group[vector];
                let matched = s.equal(self.byte(ptns[vector], 0), w.met);
                let moves = s.both(matched, s.less(s.splat((1 << step) - 1), wanted[vector]));
                let bytes = self.byte(w.text, step as u32);
                let distances = s.xor(self.links(ptns[vector]), bytes);
                w.slots = s.xor(w.slots, s.only(moves, distances));
                w.met = s.select(moves, bytes, w.met);
                ptns[vector] = s.gather_all(self.trie.0, w.slots);
            });
        });
        unrolled!(vector in 0..N, self.look_for_hit(&mut group[vector], ptns[vector], wanted[vector]));
    }

    #[cfg_attr(optimised, inline(always))]
    fn look_for_hit(self, w: &mut Walkers<S>, ptns: S::Vector, wanted: S::Vector) {
        /// From bit `2 * wanted` on, two bits hold the number of steps after the first.
        const LATER_STEPS: u32 = 1 << (2 * 0b11) | 2 << (2 * 0b111) | 3 << (2 * 0b1111);
        let (s, zero) = (self.s, self.s.splat(0));
        let matched = s.both(w.alive, s.equal(self.byte(ptns, 0), w.met));
        let goes_on = s.less(s.splat((1 << STEPS) - 1), wanted);
        let hit = s.except(s.both(matched, s.has_bit(ptns, END_BIT)), goes_on);
        let later = s.and(s.shift_right(s.splat(LATER_STEPS), s.add(wanted, wanted)), s.splat(3));
        w.lengths = s.select(hit, s.add(later, s.splat(self.depth + 1)), zero);
        w.met = s.only(w.alive, w.met);
        w.alive = s.both(matched, goes_on);
        w.bases = s.xor(w.slots, self.links(ptns));
    }

    #[cfg_attr(optimised, inline(always))]
    fn byte(self, words: S::Vector, number: u32) -> S::Vector {
        let s = self.s;
        s.and(s.shift_right(words, s.splat(8 * number)), s.splat(BYTE_MASK))
    }

    #[cfg_attr(optimised, inline(always))]
    fn links(self, ptns: S::Vector) -> S::Vector {
        let s = self.s;
        let links = s.shift_right(ptns, s.splat(LINK_SHIFT));
        if !FAR {
            return links;
        }
        s.shift_left(links, s.and(s.shift_right(ptns, s.splat(FAR_BIT - 3)), s.splat(8)))
    }
}
