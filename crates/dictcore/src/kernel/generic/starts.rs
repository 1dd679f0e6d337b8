//! Lists the starts of a block from a table, eight bytes of text at a time.

use super::operations::{LaneOps, SET_LANES};
use crate::kernel::block::{BLOCK, Block, CHUNK};
use crate::kernel::lanes::Lanes;

/// With fewer starts in a chunk, listing them one at a time is faster.
const DENSE_CHUNK: usize = 3;

#[cfg_attr(optimised, inline(always))]
pub fn list<S: LaneOps>(s: S, block: &Block, lanes: &mut Lanes) -> usize {
    let starts = &block.starts.0[..=block.len / CHUNK];
    let mut total = 0;
    for bits in starts {
        total += bits.count_ones() as usize;
    }
    if total < DENSE_CHUNK * starts.len() {
        return block.starts.list(block.len, &mut lanes.starts);
    }
    let (mut count, mut origin) = (0, s.splat(0));
    for &starts in starts {
        let room: &mut [u32; CHUNK + 8] =
            lanes.starts[count.min(BLOCK)..].first_chunk_mut().expect("the lanes are padded");
        // Words are never next to each other, so eight bytes then hold at most four.
        let (has_many, mut listed) = (S::WIDTH < 8 && starts & starts >> 1 != 0, 0);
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
