//! The kernel for any CPU: plain code without unpredictable branches.

use super::block::{AsciiMasks, CHUNK, LeadMasks, MARKER, Scratch};
use super::plan::{AsciiPlan, PlainLeads, Plan};
use super::{Steps, Task, plain_walk};
use crate::format::filters::SkipFilter;
use crate::format::trie::Trie;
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
    fn walk(self, trie: &Trie<'_>, plan: &Plan, scratch: &mut Scratch) -> usize {
        plain_walk::walk(trie, plan, scratch)
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then_some(bits.trailing_zeros() as usize % CHUNK);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}
