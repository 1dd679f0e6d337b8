//! Before the batch walk, drops the starts that cannot have a hit, where that pays.
//!
//! With a list of names, nearly every word of a text starts no term, yet its lane takes several loads
//! to die. The index has a Bloom filter of its terms' first words, or first two words, which says so
//! in one load. The filter has false positives and no false negatives, so it changes no result.
//!
//! With a list of common words most starts pass, and hashing them is wasted. So each block is sampled
//! first, and is filtered only if the sample loses two thirds of its starts.

use super::block::{BLOCK, Block, LANES, ROOM};
use super::scratch::{Lanes, WIDEST};
use crate::format::bytes_at;
use crate::format::filters::PrefixFilter;

/// The starts of a block that are tried first, to see whether it is worth filtering. It is whole vectors.
const SAMPLE: usize = 48;
/// A lane that is ruled out would mostly have died within a few levels, which cost little more than filtering it.
const MOST_KEPT_OF_SAMPLE: usize = SAMPLE / 3;

pub trait Prefilter: Copy {
    /// Packs the lanes in a range that the filter allows, after `kept` others, and says how many there
    /// then are. It may write over a vector of lanes past the range.
    fn keep(
        self,
        filter: &PrefixFilter,
        block: &Block,
        lanes: &mut Lanes,
        range: [usize; 2],
        kept: usize,
    ) -> usize;
}

/// Packs those of `count` starts that may have a hit, and says how many they are.
#[inline(always)]
pub fn prefilter(
    test: impl Prefilter,
    filter: &PrefixFilter,
    block: &Block,
    lanes: &mut Lanes,
    count: usize,
) -> usize {
    // The prefix of a later start may go on past the block.
    let is_whole =
        |&at: &u32| block.ends.get(block.len) || at as usize + PrefixFilter::LONGEST < block.len;
    let whole = lanes.starts[..count].iter().rposition(is_whole).map_or(0, |last| last + 1);
    if !block.filters_apply || whole < WIDEST {
        return count;
    }
    // Filtering writes over these. If it is not worth it, the lanes are left just as they were listed.
    let sample: [u32; SAMPLE + WIDEST] = *lanes.starts.first_chunk().expect("the lanes are padded");
    let cut: [u32; PrefixFilter::LONGEST] =
        *lanes.starts[whole..].first_chunk().expect("the lanes are padded");
    let mut kept = 0;
    let mut done = 0;
    for end in [SAMPLE.min(whole), whole] {
        if kept > MOST_KEPT_OF_SAMPLE {
            lanes.starts[..sample.len()].copy_from_slice(&sample);
            return count;
        }
        (kept, done) = (test.keep(filter, block, lanes, [done, end], kept), end);
    }
    lanes.starts[kept..][..cut.len()].copy_from_slice(&cut);
    kept + count - whole
}

#[derive(Clone, Copy)]
pub struct ScalarPrefilter;

impl Prefilter for ScalarPrefilter {
    #[inline(always)]
    fn keep(
        self,
        filter: &PrefixFilter,
        block: &Block,
        lanes: &mut Lanes,
        [first, end]: [usize; 2],
        mut kept: usize,
    ) -> usize {
        // The lanes are idle until the walk.
        let Lanes { starts, live_links: hashes, live_text: first_hashes, .. } = lanes;
        let hash_to = |nth_end: u8, hashes: &mut [u32; LANES]| {
            for lane in first..end.min(BLOCK) {
                let start = starts[lane] as usize % ROOM;
                let ends = (1..nth_end)
                    .fold(block.ends.bits_from(start + 1), |ends, _| ends & ends.wrapping_sub(1));
                hashes[lane] = PrefixFilter::hash(
                    bytes_at(&block.bytes, start),
                    ends.trailing_zeros() as usize + 1,
                );
            }
        };
        hash_to(filter.ends(), hashes);
        if filter.has_single_words() {
            hash_to(1, first_hashes);
        }
        for lane in first..end.min(BLOCK) {
            starts[kept % BLOCK] = starts[lane];
            let is_single_word = filter.has_single_words() && filter.allows(first_hashes[lane]);
            kept += usize::from(filter.allows(hashes[lane]) | is_single_word);
        }
        kept
    }
}
