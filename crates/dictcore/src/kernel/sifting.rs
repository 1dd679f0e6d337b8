//! Before the batch walk, drops the starts that the prefix filter rules out, where that pays.

use super::block::{BLOCK, Block, Lanes, ROOM};
use crate::format::bytes_at;
use crate::format::filters::PrefixFilter;

/// The starts of a block that are tried first, to see whether it is worth sifting.
const SAMPLE: usize = 64;
const MOST_KEPT_OF_SAMPLE: usize = SAMPLE * 5 / 8;

/// Packs those of `count` starts that may have a hit, and says how many they are.
#[inline(always)]
pub fn sift(filter: &PrefixFilter, block: &Block, lanes: &mut Lanes, count: usize) -> usize {
    match filter.ends() {
        _ if !block.shows_all => count,
        1 => sift_by(filter, 1, block, lanes, count),
        2 => sift_by(filter, 2, block, lanes, count),
        ends => sift_by(filter, ends, block, lanes, count),
    }
}

#[inline(always)]
fn sift_by(
    filter: &PrefixFilter,
    ends: u8,
    block: &Block,
    lanes: &mut Lanes,
    count: usize,
) -> usize {
    // The prefix of a later start may go on past the block.
    let whole = lanes.starts[..count]
        .iter()
        .rposition(|&at| at as usize + PrefixFilter::LONGEST < block.len);
    let whole = if block.ends.get(block.len) { count } else { whole.map_or(0, |last| last + 1) };
    let mut kept = 0;
    let mut done = 0;
    for stop in [SAMPLE.min(whole), whole] {
        for lane in done..stop.min(BLOCK) {
            let start = lanes.starts[lane];
            lanes.starts[kept % BLOCK] = start;
            kept += usize::from(may_hit(filter, ends, block, start as usize % ROOM));
        }
        done = stop;
        if kept > MOST_KEPT_OF_SAMPLE {
            break;
        }
    }
    lanes.starts.copy_within(done..count, kept);
    kept + count - done
}

#[inline(always)]
fn may_hit(filter: &PrefixFilter, ends: u8, block: &Block, start: usize) -> bool {
    let mut ahead = block.ends.bits_from(start + 1);
    for _ in 1..ends {
        ahead &= ahead.wrapping_sub(1);
    }
    let len = (ahead | 1 << (PrefixFilter::LONGEST - 1)).trailing_zeros() as usize + 1;
    filter.allows(bytes_at(&block.bytes, start), len)
}
