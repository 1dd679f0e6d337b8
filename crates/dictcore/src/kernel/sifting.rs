//! Before the batch walk, drops the starts that the prefix filter rules out, where that pays.

use super::block::{BLOCK, Block, FILLER, Lanes};
use crate::format::bytes_at;
use crate::format::filters::PrefixFilter;

/// The starts of a block that are tried first, to see whether it is worth sifting.
pub const SAMPLE: usize = 64;

#[inline(always)]
pub fn is_sampled(starts: usize) -> bool {
    starts >= 4 * SAMPLE
}

#[inline(always)]
pub fn pays(kept_of_sample: usize) -> bool {
    kept_of_sample <= SAMPLE * 5 / 8
}

/// Packs those of `count` starts that may have a hit, and says how many they are.
pub fn sift(filter: &PrefixFilter, block: &Block, lanes: &mut Lanes, count: usize) -> usize {
    let sample = lanes.starts[..SAMPLE].iter();
    if is_sampled(count) && !pays(sample.filter(|&&at| may_hit(filter, block, at)).count()) {
        return count;
    }
    let mut kept = 0;
    for lane in 0..count.min(BLOCK) {
        let start = lanes.starts[lane];
        lanes.starts[kept % BLOCK] = start;
        kept += usize::from(may_hit(filter, block, start));
    }
    kept
}

/// The filter knows nothing of bytes that hold a filler or a marker.
#[inline(always)]
pub fn may_hit(filter: &PrefixFilter, block: &Block, start: u32) -> bool {
    let prefix = bytes_at(&block.bytes, start as usize % BLOCK);
    let (bytes, each) = (u64::from_le_bytes(prefix), |byte| u64::from_ne_bytes([byte; 8]));
    let stand_ins = ((bytes & each(0x7F)) + each(FILLER.wrapping_neg())) & bytes & each(0x80);
    filter.allows(prefix) | (stand_ins != 0)
}
