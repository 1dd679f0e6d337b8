//! The batch walk without vectors, a byte at a time: for any CPU, and for an array of any size.

use std::hint::select_unpredictable;

use super::block::{
    BEFORE_FIRST_ID, BLOCK, Block, Candidate, DEEPEST, Lanes, MARKER, ROOM, Scratch, UNFINISHED,
};
use super::plan::Plan;
use super::sifting::{Singly, sift};
use super::tails;
use crate::format::trie::Trie;

#[inline(never)]
pub fn walk(trie: &Trie<'_>, plan: &Plan, scratch: &mut Scratch) -> usize {
    let Scratch { block, lanes, found, .. } = scratch;
    if trie.slots == 0 {
        return 0;
    }
    let mut count = block.starts.list(block.len, &mut lanes.starts);
    if let Some(filter) = &plan.prefix_filter {
        count = sift(Singly, filter, block, lanes, count);
    }
    let mut walk = Walk { trie, block, live: count, at_tails: 0, depth: 0 };
    if plan.single_words {
        walk.repeat::<true>(lanes);
    } else {
        walk.repeat::<false>(lanes);
    }
    tails::compare(trie, block, lanes, walk.at_tails);

    let mut candidates = 0;
    for lane in 0..count.min(BLOCK) {
        let (start, len) = (lanes.starts[lane], lanes.lengths[lane]);
        let id = lanes.ids[lane].min(trie.last_id);
        found.put(candidates % BLOCK, Candidate { start, end: start + len, id });
        candidates += usize::from(len != 0);
    }
    candidates
}

struct Walk<'a> {
    trie: &'a Trie<'a>,
    block: &'a Block,
    live: usize,
    at_tails: usize,
    depth: u32,
}

impl Walk<'_> {
    fn repeat<const SINGLE_WORDS: bool>(&mut self, lanes: &mut Lanes) {
        self.advance::<true, SINGLE_WORDS>(lanes);
        while self.live > 0 && (self.depth as usize) < DEEPEST {
            self.advance::<false, SINGLE_WORDS>(lanes);
        }
        lanes.abandon(self.live);
    }

    /// Advances every live lane by one byte.
    ///
    /// With `SINGLE_WORDS` only a lane's last step can be a hit, so each step overwrites its result.
    #[inline(never)]
    fn advance<const FIRST: bool, const SINGLE_WORDS: bool>(&mut self, lanes: &mut Lanes) {
        let (trie, block, depth) = (*self.trie, self.block, self.depth % DEEPEST as u32);
        let (mut survivors, mut updates) = (0, 0);
        for number in 0..self.live.min(BLOCK) {
            let (tag, link) = if FIRST {
                ((number as u32) << 16 | lanes.starts[number], trie.root.link)
            } else {
                (lanes.live_tags[number], lanes.live_links[number])
            };
            let (lane, at) = ((tag >> 16) as usize % BLOCK, tag as usize % ROOM + depth as usize);
            let byte = block.bytes[at];
            let ptn = trie.ptn(link ^ u32::from(byte));
            let id = match (FIRST, SINGLE_WORDS) {
                (true, _) => BEFORE_FIRST_ID,
                (false, true) => lanes.ids[lane],
                (false, false) => lanes.live_ids[number],
            }
            .wrapping_add(ptn.count);
            let (matched, at_end) = (ptn.byte == byte, block.ends.get(at + 1));
            let (is_hit, is_stuck) = (matched & ptn.ends_term & at_end, byte == MARKER);
            let length = select_unpredictable(is_stuck, UNFINISHED, depth + 1);
            if FIRST || SINGLE_WORDS {
                lanes.lengths[lane] = select_unpredictable(is_hit | is_stuck, length, 0);
                lanes.ids[lane] = id;
            } else {
                lanes.update_tags[updates % BLOCK] = tag & !0xFFFF | length;
                lanes.update_ids[updates % BLOCK] = id;
                updates += usize::from(is_hit | is_stuck);
            }

            let goes_on = matched & !(SINGLE_WORDS & at_end);
            let next_link = select_unpredictable(goes_on, ptn.link, 0);
            if next_link >= trie.slots {
                let place = self.at_tails % BLOCK;
                lanes.tail_tags[place] = tag + depth + 1;
                (lanes.tail_links[place], lanes.tail_ids[place]) = (next_link, id);
                self.at_tails += 1;
                continue;
            }
            lanes.live_tags[survivors % BLOCK] = tag;
            lanes.live_links[survivors % BLOCK] = next_link;
            if !SINGLE_WORDS {
                lanes.live_ids[survivors % BLOCK] = id;
            }
            survivors += usize::from(goes_on);
        }
        lanes.record_updates(updates);
        (self.live, self.depth) = (survivors, depth + 1);
    }
}
