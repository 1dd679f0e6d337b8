//! Drops the lanes that the prefix filter rules out, with vectors.

use super::operations::{COUNTING, LaneOps, ends_after};
use crate::format::filters::PrefixFilter;
use crate::kernel::block::{BLOCK, Block};
use crate::kernel::prefilter::Prefilter;
use crate::kernel::scratch::Lanes;

/// The same as [`ScalarPrefilter`](crate::kernel::prefilter::ScalarPrefilter).
#[derive(Clone, Copy)]
pub struct VectorPrefilter<S>(pub S);

impl<S: LaneOps> Prefilter for VectorPrefilter<S> {
    /// Three short loops, as one long one would spend most of its time waiting for its own loads.
    #[cfg_attr(optimised, inline(always))]
    fn keep(
        self,
        filter: &PrefixFilter,
        block: &Block,
        lanes: &mut Lanes,
        [first, end]: [usize; 2],
        mut kept: usize,
    ) -> usize {
        let s = self.0;
        let end = end.min(BLOCK);
        // The lanes are idle until the walk.
        let Lanes {
            starts,
            first_ends,
            live_tags: insides,
            live_links: hashes,
            live_text: first_hashes,
            ..
        } = lanes;
        for lane in (first..end).step_by(S::WIDTH) {
            let mut ends = if S::LISTS_TEXT {
                s.load(&first_ends[lane..])
            } else {
                ends_after(s, block, s.load(&starts[lane..]))
            };
            if filter.has_single_words() {
                s.store(to_first(s, ends), &mut first_hashes[lane..]);
            }
            for _ in 1..filter.ends() {
                ends = s.and(ends, s.add(ends, s.splat(u32::MAX)));
            }
            s.store(to_first(s, ends), &mut insides[lane..]);
        }
        for lane in (first..end).step_by(S::WIDTH) {
            let starts = s.load(&starts[lane..]);
            let [first, second] = s.gather_ptns(&block.bytes, starts, 8);
            let text = [first, second, s.gather_bytes(&block.bytes, s.add(starts, s.splat(8)))];
            s.store(hash(s, text, s.load(&insides[lane..])), &mut hashes[lane..]);
            if filter.has_single_words() {
                s.store(hash(s, text, s.load(&first_hashes[lane..])), &mut first_hashes[lane..]);
            }
        }
        for lane in (first..end).step_by(S::WIDTH) {
            let is_lane = s.less(s.load(&COUNTING), s.splat((end - lane) as u32));
            let mut keep = s.bits(s.both(is_lane, allows(s, filter, s.load(&hashes[lane..]))));
            if filter.has_single_words() {
                keep |= s.bits(s.both(is_lane, allows(s, filter, s.load(&first_hashes[lane..]))));
            }
            s.store(s.compress(s.load(&starts[lane..]), keep), &mut starts[kept % BLOCK..]);
            kept += keep.count_ones() as usize;
        }
        kept
    }
}

/// A bit for each byte up to the first that an end holds after.
#[cfg_attr(optimised, inline(always))]
fn to_first<S: LaneOps>(s: S, ends: S::Vector) -> S::Vector {
    s.xor(ends, s.add(ends, s.splat(u32::MAX)))
}

/// [`PrefixFilter::hash`]. `inside` has a bit for each byte of the prefix.
#[cfg_attr(optimised, inline(always))]
fn hash<S: LaneOps>(s: S, text: [S::Vector; 3], inside: S::Vector) -> S::Vector {
    let mut sum = s.splat(0);
    for (number, four) in text.into_iter().enumerate() {
        // The first product moves each of four bits to a byte of its own, and the second fills those bytes.
        let bits = s.and(s.shift_right(inside, 4 * number as u32), s.splat(15));
        let bytes = s.multiply(
            s.and(s.multiply(bits, s.splat(0x0020_4081)), s.splat(0x0101_0101)),
            s.splat(0xFF),
        );
        sum = s.add(sum, s.multiply(s.and(four, bytes), s.splat(PrefixFilter::FACTORS[number])));
    }
    s.multiply(s.xor(sum, s.shift_right(sum, 15)), s.splat(PrefixFilter::FACTORS[0]))
}

/// [`PrefixFilter::allows`].
#[cfg_attr(optimised, inline(always))]
fn allows<S: LaneOps>(s: S, filter: &PrefixFilter, hashes: S::Vector) -> S::Mask {
    let cells = s.multiply(s.shift_right(hashes, 16), s.splat(filter.bytes().len() as u32 / 4));
    let cells = s.gather_bytes(filter.bytes(), s.shift_left(s.shift_right(cells, 16), 2));
    let first = s.shift_each_left(cells, s.and(s.shift_right(hashes, 6), s.splat(31)));
    let second = s.shift_each_left(cells, s.and(s.shift_right(hashes, 11), s.splat(31)));
    s.has_bit(s.and(first, second), 31)
}
