//! The batch walk without vectors, a byte at a time: for any CPU, and for an array of any size.

use super::block::{
    BEFORE_FIRST_ID, BLOCK, Block, Candidate, DEEPEST, FILLER, Lanes, Scratch, UNFINISHED,
};
use super::plan::Plan;
use super::tails;
use crate::format::trie::Trie;

#[inline(never)]
pub fn walk(trie: &Trie<'_>, plan: &Plan, scratch: &mut Scratch) -> usize {
    let Scratch { block, lanes, found, .. } = scratch;
    if trie.slots == 0 {
        return 0;
    }
    let count = block.starts.list(block.len, &mut lanes.starts);
    lanes.lengths[..count].fill(0);
    lanes.live_links[..count].fill(trie.root.link);
    lanes.live_ids[..count].fill(BEFORE_FIRST_ID);
    for (lane, (tag, start)) in lanes.live_tags.iter_mut().zip(&lanes.starts[..count]).enumerate() {
        *tag = (lane as u32) << 16 | start;
    }
    let (mut live, mut at_tails, mut depth) = (count, 0, 0);
    while live > 0 && depth < DEEPEST {
        let single_words = plan.start_filter.single_words;
        live = advance(trie, single_words, block, lanes, live, &mut at_tails, depth);
        depth += 1;
    }
    lanes.abandon(live);
    tails::compare(trie, block, lanes, at_tails);

    let mut candidates = 0;
    for lane in 0..count {
        let (start, len) = (lanes.starts[lane], lanes.lengths[lane]);
        let id = lanes.ids[lane].min(trie.last_id);
        found.put(candidates % BLOCK, Candidate { start, end: start + len, id });
        candidates += usize::from(len != 0);
    }
    candidates
}

/// Advances every live lane by one byte, and says how many survive.
#[inline(never)]
fn advance(
    trie: &Trie<'_>,
    single_words: bool,
    block: &Block,
    lanes: &mut Lanes,
    live: usize,
    at_tails: &mut usize,
    depth: usize,
) -> usize {
    let (mut survivors, mut updates, mut tails, depth) = (0, 0, *at_tails, depth % DEEPEST);
    for lane in 0..live.min(BLOCK) {
        let tag = lanes.live_tags[lane];
        let at = tag as usize % BLOCK + depth;
        let byte = block.bytes[at];
        let ptn = trie.ptn(lanes.live_links[lane] ^ u32::from(byte));
        let id = lanes.live_ids[lane].wrapping_add(ptn.count);
        let (alive, at_end, stuck) = (ptn.byte == byte, block.ends.get(at + 1), byte >= FILLER);
        let (goes_on, has_tail) = (alive & !(single_words & at_end), ptn.link >= trie.slots);

        lanes.update_tags[updates % BLOCK] =
            tag & !0xFFFF | if stuck { UNFINISHED } else { depth as u32 + 1 };
        lanes.update_ids[updates % BLOCK] = id;
        updates += usize::from(alive & ptn.ends_term & at_end | stuck);
        lanes.live_tags[survivors % BLOCK] = tag;
        lanes.live_links[survivors % BLOCK] = ptn.link;
        lanes.live_ids[survivors % BLOCK] = id;
        survivors += usize::from(goes_on & !has_tail);
        lanes.tail_tags[tails % BLOCK] = tag + depth as u32 + 1;
        lanes.tail_links[tails % BLOCK] = ptn.link;
        lanes.tail_ids[tails % BLOCK] = id;
        tails += usize::from(goes_on & has_tail);
    }
    lanes.record_updates(updates);
    *at_tails = tails;
    survivors
}
