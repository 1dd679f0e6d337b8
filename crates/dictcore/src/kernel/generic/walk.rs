//! The batch walk with vectors: many starts go down the trie together, a level at a time.
//!
//! ```text
//! lanes = one for each start
//! level 0: each lane jumps over its first bytes
//! while any lane is alive:                      the next level
//!     for each vector of live lanes:
//!         slot = link ^ byte; the lane dies unless the node there holds that byte
//!         leave a trace: the node's count, and whether a hit ends here
//!         pack the survivors to the front, and set aside the lanes that have come to a tail
//! compare each of those tails with the text
//! from the deepest level up: unpack the traces below, and add them to those of this level
//! ```
//!
//! With the terms `tea`, `teapot` and `teas`, the text `tea to teapots` has three lanes. The jump traces `tea`
//! for the first and kills the second. The third passes `tea` too, but no hit may end before `p`. Level 1
//! kills the first at its space. The third then runs alone, and dies with nothing.
//!
//! Loads are the cost, and packing at every level means that none is wasted on a dead lane. Nothing
//! branches on the text, and the loads of different lanes do not wait for each other.

use super::ascent;
use super::descent::Descent;
use super::operations::LaneOps;
use super::sift::VectorPrefilter;
use crate::format::node::LINK_SHIFT;
use crate::format::trie::Trie;
use crate::kernel::jumps::Jumps;
use crate::kernel::lanes::Trace;
use crate::kernel::plan::WalkPlan;
use crate::kernel::scratch::Scratch;
use crate::kernel::sifting::prefilter;

/// Whether a gather's eight bytes hold a PTN and its link is found in them, offsets reach them all, and
/// a trace holds an id. It takes 16 million terms to fail this, or ten megabytes of very long ones.
#[inline(always)]
pub fn suits(trie: &Trie<'_>) -> bool {
    let (width, front_holds_link) =
        (trie.shape.width(), trie.shape.link_mask() <= u32::MAX >> LINK_SHIFT);
    trie.slots > 0
        && width <= 8
        && trie.array.len() <= i32::MAX as usize
        && (width > 5 || front_holds_link)
        && trie.last_id < u32::MAX >> Trace::SUM_SHIFT
}

#[cfg_attr(optimised, inline(always))]
pub fn walk<S: LaneOps>(
    s: S,
    trie: &Trie<'_>,
    plan: &WalkPlan,
    jumps: &Jumps,
    scratch: &mut Scratch,
) -> usize {
    let Scratch { block, lanes, found, .. } = scratch;
    let listed = s.list_starts(block, lanes);
    let count = match &plan.prefix_filter {
        Some(filter) => prefilter(VectorPrefilter(s), filter, block, lanes, listed),
        None => listed,
    };
    let descent = Descent {
        s,
        trie: *trie,
        jumps,
        block,
        single_words: plan.single_words,
        stops: jumps.stops(plan),
    };
    if !S::LISTS_TEXT || count < listed {
        descent.fetch_first_text(lanes, count);
    }
    let deepest = match trie.last_id {
        0 => descent.run::<false>(lanes, count),
        _ => descent.run::<true>(lanes, count),
    };
    ascent::add_up_traces(s, &mut lanes.levels, deepest);
    ascent::pack_candidates(s, lanes, count, trie.last_id, found)
}
