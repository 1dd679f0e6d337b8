//! The kernel for any CPU: plain code without unpredictable branches.

use super::{Steps, Task};
use crate::format::filters::SkipFilter;
use crate::format::node::{Node, Trie};
use crate::kernel::block::{
    AsciiMasks, BLOCK, Block, CHUNK, Candidate, DEEPEST, Lanes, LeadMasks, MARKER, Scratch,
    UNFINISHED,
};
use crate::kernel::plan::{AsciiPlan, PlainLeads};
use crate::text::flags::{FIRST_LEAD, LEADS};
use crate::text::utf8::is_continuation;

#[derive(Clone, Copy)]
pub struct Portable;

#[inline(never)]
pub fn run(task: impl Task) {
    task.run(Portable);
}

impl Steps for Portable {
    /// Without byte shuffles, skipping is no faster than preparing.
    fn skip(self, _: &SkipFilter, _: &[u8], _: usize) -> usize {
        0
    }

    #[inline(always)]
    fn fold_ascii(
        self,
        plan: &AsciiPlan,
        chunk: &[u8; CHUNK],
        after_space: bool,
        out: &mut [u8; CHUNK],
    ) -> AsciiMasks {
        let mut masks = [[0; 8]; 4];
        let eights = chunk.as_chunks::<8>().0.iter().zip(out.as_chunks_mut::<8>().0);
        for (eighth, (bytes, out)) in eights.enumerate() {
            let mut flags = 0;
            for at in (0..8).rev() {
                out[at] = plan.folded[usize::from(bytes[at])];
                flags = flags << 1 | plan.flags[usize::from(bytes[at])];
            }
            for (mask, bits) in masks.iter_mut().zip(flags.to_le_bytes()) {
                mask[eighth] = bits;
            }
        }
        let [word, first, space, beyond_ascii] = masks.map(u64::from_le_bytes);
        // A lane stops at the first marker of a run, so the rest need none.
        let repeated = space & (space << 1 | u64::from(after_space));
        for at in set_bits(repeated & !(repeated << 1)) {
            out[at] = MARKER;
        }
        AsciiMasks { word, first, space, beyond_ascii }
    }

    #[inline(always)]
    fn classify_leads(
        self,
        leads: &PlainLeads,
        window: &[u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks {
        let mut lead_bytes = 0;
        for (eighth, &bytes) in window.as_chunks::<8>().0.iter().enumerate() {
            let sixth_bits = u64::from_le_bytes(bytes) >> 6 & 0x0101_0101_0101_0101;
            lead_bytes |= sixth_bits.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * eighth);
        }
        lead_bytes &= beyond_ascii;
        let mut masks = LeadMasks::default();
        for at in set_bits(lead_bytes) {
            let lead = usize::from(window[at] - FIRST_LEAD);
            if lead >= LEADS {
                continue;
            }
            let (first_second, seconds) = (leads.first_second[lead], leads.seconds[lead]);
            let three_bytes = window[at] >= 0xE0;
            let in_range = window[at + 1].wrapping_sub(0x80 | first_second & 0x3F) < seconds & 0x7F;
            let plain = in_range & (!three_bytes | is_continuation(window[at + 2]));
            let bit = |set: bool| u64::from(plain & set) << at;
            masks.plain |= bit(true);
            masks.three_bytes |= bit(three_bytes);
            masks.word |= bit(first_second & PlainLeads::WORD != 0);
            masks.unspaced |= bit(first_second & PlainLeads::UNSPACED != 0);
            masks.first |= bit(seconds & PlainLeads::STARTS_TERM != 0);
        }
        LeadMasks { others: lead_bytes & !masks.plain, ..masks }
    }

    #[inline(always)]
    fn walk(self, trie: Trie<'_>, single_words: bool, scratch: &mut Scratch) -> usize {
        let Scratch { block, lanes, found, .. } = scratch;
        let count = block.starts.list(block.len, &mut lanes.starts);
        lanes.lengths[..count].fill(0);
        lanes.live_bases[..count].fill(trie.root().base());
        for (lane, (tag, start)) in
            lanes.live_tags.iter_mut().zip(&lanes.starts[..count]).enumerate()
        {
            *tag = (lane as u32) << 16 | start;
        }
        let (mut live, mut depth) = (count, 0);
        while live > 0 && depth < DEEPEST {
            live = advance(trie, single_words, block, lanes, live, depth);
            depth += 1;
        }
        lanes.abandon(live);

        let mut candidates = 0;
        for lane in 0..count {
            let (start, len) = (lanes.starts[lane], lanes.lengths[lane]);
            found.put(
                candidates % BLOCK,
                Candidate { start, end: start + len, slot: lanes.slots[lane] },
            );
            candidates += usize::from(len != 0);
        }
        candidates
    }
}

/// Advances every live lane by one byte, and says how many survive.
#[inline(never)]
fn advance(
    trie: Trie<'_>,
    single_words: bool,
    block: &Block,
    lanes: &mut Lanes,
    live: usize,
    depth: usize,
) -> usize {
    let Some(last_slot) = trie.0.len().checked_sub(1) else { return 0 };
    let (mut survivors, mut updates, depth) = (0, 0, depth % DEEPEST);
    for lane in 0..live.min(BLOCK) {
        let tag = lanes.live_tags[lane];
        let at = tag as usize % BLOCK + depth;
        let byte = block.bytes[at];
        let slot = ((lanes.live_bases[lane] ^ u32::from(byte)) as usize).min(last_slot);
        let node = Node { slot: slot as u32, ptn: u32::from_le(trie.0[slot]) };
        let (alive, at_end, stuck) =
            (node.ptn as u8 == byte, block.ends.get(at + 1), byte == MARKER);

        lanes.update_tags[updates % BLOCK] =
            tag & !0xFFFF | if stuck { UNFINISHED } else { depth as u32 + 1 };
        lanes.update_slots[updates % BLOCK] = node.slot;
        updates += usize::from(alive & node.ends_term() & at_end | stuck);
        lanes.live_tags[survivors % BLOCK] = tag;
        lanes.live_bases[survivors % BLOCK] = node.base();
        survivors += usize::from(alive & !(single_words & at_end));
    }
    lanes.record_updates(updates);
    survivors
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize % CHUNK);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
