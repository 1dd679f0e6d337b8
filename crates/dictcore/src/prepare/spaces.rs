//! Shortens each run of white space to the one space that a term has for it.
//!
//! A second line break is kept too. No term has two spaces in a row, so that stops a lane.

use super::scratch::PrepareScratch;
use crate::kernel::block::{Block, CHUNK, SENTINEL};
use crate::text::LONGEST_SPACE_RUN;

/// A run that is too long to match covers more whole chunks than this.
const SURELY_SHORT_CHUNKS: usize = LONGEST_SPACE_RUN / CHUNK - 2;

#[inline(always)]
pub fn shorten_runs(work: &mut PrepareScratch, block: &mut Block) {
    let mut after_space = 0;
    let mut after_break = 0;
    let mut whole_chunks = 0;
    let mut all_dropped = 0;
    for at in 0..=block.len / CHUNK {
        let space = work.space.0[at];
        let breaks = work.breaks.0[at] & work.space.0[at];
        // Adding carries each break along the rest of its run.
        let behind_break = (breaks << 1 | after_break) & space;
        let past_break = (space.wrapping_add(behind_break) ^ space) & space | behind_break;
        let mut dropped = space & (space << 1 | after_space) & !(breaks & past_break);
        (after_space, after_break) = (space >> 63, (past_break | breaks) >> 63);
        if !work.is_ascii {
            dropped |= work.dropped.0[at];
        }
        whole_chunks = if space == u64::MAX { whole_chunks + 1 } else { 0 };
        if whole_chunks == SURELY_SHORT_CHUNKS + 1 {
            (block.bytes[at * CHUNK], block.filters_apply) = (SENTINEL, false);
            dropped &= !1;
        }
        work.dropped.0[at] = dropped;
        all_dropped |= dropped;
    }
    work.has_dropped = all_dropped != 0;
}
