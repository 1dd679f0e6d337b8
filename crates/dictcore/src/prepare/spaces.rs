//! Shortens each run of white space to the one space that a term has for it.
//!
//! A second line break is kept too. No term has two spaces in a row, so that stops a lane.

use super::draft::Draft;
use crate::kernel::block::{Block, CHUNK, MARKER};
use crate::text::LONGEST_SPACE_RUN;

/// A run that is too long to match covers more whole chunks than this.
const SURELY_SHORT_CHUNKS: usize = LONGEST_SPACE_RUN / CHUNK - 2;

#[inline(always)]
pub fn shorten_runs(draft: &mut Draft, block: &mut Block) {
    let (mut after_space, mut after_break, mut whole_chunks, mut all_dropped) = (0, 0, 0, 0);
    for at in 0..=block.len / CHUNK {
        let (space, breaks) = (draft.space.0[at], draft.breaks.0[at] & draft.space.0[at]);
        // Adding carries each break along the rest of its run.
        let behind_break = (breaks << 1 | after_break) & space;
        let past_break = (space.wrapping_add(behind_break) ^ space) & space | behind_break;
        let mut dropped = space & (space << 1 | after_space) & !(breaks & past_break);
        (after_space, after_break) = (space >> 63, (past_break | breaks) >> 63);
        if !draft.is_ascii {
            dropped |= draft.dropped.0[at];
        }
        whole_chunks = if space == u64::MAX { whole_chunks + 1 } else { 0 };
        if whole_chunks == SURELY_SHORT_CHUNKS + 1 {
            (block.bytes[at * CHUNK], block.shows_all) = (MARKER, false);
            dropped &= !1;
        }
        draft.dropped.0[at] = dropped;
        all_dropped |= dropped;
    }
    draft.has_dropped = all_dropped != 0;
}
