//! The kernel for any CPU: plain code without unpredictable branches.

use super::block::{AsciiMasks, CHUNK, LeadMasks};
use super::jumps::Jumps;
use super::plan::{AsciiPlan, CodeWindow, PlainLeads, WalkPlan};
use super::scratch::Scratch;
use super::{KernelOps, Task, scalar_walk};
use crate::format::filters::SkipFilter;
use crate::format::trie::Trie;
use crate::text::Units;

#[derive(Clone, Copy)]
pub struct Portable;

#[inline(never)]
pub fn run(task: impl Task) {
    task.run(Portable);
}

impl KernelOps for Portable {
    /// Without byte shuffles, skipping is no faster than preparing.
    fn skip(self, _: &SkipFilter, _: &[u8], _: usize) -> usize {
        0
    }

    #[inline(always)]
    fn fold_ascii(
        self,
        plan: &AsciiPlan,
        chunk: &[u8; CHUNK],
        out: &mut [u8; CHUNK],
    ) -> AsciiMasks {
        let mut masks = [[0; 8]; 6];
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
        let [word, first, space, line_feeds, returns, beyond_ascii] = masks.map(u64::from_le_bytes);
        AsciiMasks { word, first, space, line_feeds, returns, beyond_ascii }
    }

    /// One at a time, a plain range is no faster than the table of characters.
    #[inline(always)]
    fn classify_leads(
        self,
        _: &PlainLeads,
        text: &[u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks {
        let chunk = text.first_chunk().expect("it is longer");
        LeadMasks { others: beyond_ascii & bit_plane(chunk, 6), ..LeadMasks::default() }
    }

    #[inline(always)]
    fn code_window(
        self,
        _: &CodeWindow,
        leads: &PlainLeads,
        text: &mut [u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks {
        let masks = self.classify_leads(leads, text, beyond_ascii);
        for byte in &mut text[..CHUNK] {
            *byte = if byte.is_ascii() { *byte } else { Units::INVALID };
        }
        masks
    }

    #[inline(always)]
    fn bit_planes(self, chunk: &[u8; CHUNK]) -> [u64; 8] {
        std::array::from_fn(|bit| bit_plane(chunk, bit))
    }

    #[inline(always)]
    fn keep_bytes(
        self,
        chunk: &[u8; CHUNK],
        keep: u64,
        origin: u16,
        bytes: &mut [u8; CHUNK + 8],
        origins: &mut [u16; CHUNK + 8],
    ) {
        let mut count = 0;
        for (at, &byte) in chunk.iter().enumerate() {
            (bytes[count % CHUNK], origins[count % CHUNK]) = (byte, origin + at as u16);
            count += (keep >> at & 1) as usize;
        }
    }

    #[inline(always)]
    fn walk(self, trie: &Trie<'_>, plan: &WalkPlan, jumps: &Jumps, scratch: &mut Scratch) -> usize {
        scalar_walk::walk(trie, plan, jumps, scratch)
    }
}

/// The bytes that have this bit. The product gathers the lowest bits of eight bytes in its top byte.
#[inline(always)]
fn bit_plane(chunk: &[u8; CHUNK], bit: usize) -> u64 {
    let mut plane = 0;
    for (eighth, &bytes) in chunk.as_chunks::<8>().0.iter().enumerate() {
        let bits = u64::from_le_bytes(bytes) >> bit & 0x0101_0101_0101_0101;
        plane |= bits.wrapping_mul(0x0102_0408_1020_4080) >> 56 << (8 * eighth);
    }
    plane
}
