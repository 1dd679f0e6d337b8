//! The vector kernel, written once for every instruction set.
//!
//! An instruction set supplies the few [`operations`] on bytes and on lanes, and [`VectorKernel`] turns
//! those into all that a search asks for: [`prepare`] for the text, and [`walk`] for the trie. The logic
//! thus exists once, in safe code. A new instruction set is one file of single instructions, and a
//! 128-bit one needs only those of [`simd128`].

pub mod operations;
mod prefilter;
mod prepare;
pub mod simd128;
pub mod walk;

use operations::{ByteOps, COUNTING, LaneOps};

use super::block::{AsciiMasks, BLOCK, CHUNK, CandidateList, LANES, LeadMasks};
use super::interface::{KernelOps, list_bits_scalar};
use super::jumps::Jumps;
use super::plan::{AsciiPlan, CodeWindow, PlainLeads, WalkPlan};
use super::scalar_walk;
use super::scratch::Scratch;
use crate::format::filters::SkipFilter;
use crate::format::trie::Trie;

/// The kernel built on an instruction set.
#[derive(Clone, Copy)]
pub struct VectorKernel<S>(pub S);

impl<S: ByteOps + LaneOps> KernelOps for VectorKernel<S> {
    #[cfg_attr(optimised, inline(always))]
    fn fetch_early<T>(self, table: &[T], place: usize) {
        self.0.prefetch(table, place);
    }

    #[cfg_attr(optimised, inline(always))]
    fn skip(self, filter: &SkipFilter, text: &[u8], most: usize) -> usize {
        prepare::skip(self.0, filter, text, most)
    }

    #[cfg_attr(optimised, inline(always))]
    fn fold_ascii(
        self,
        plan: &AsciiPlan,
        chunk: &[u8; CHUNK],
        out: &mut [u8; CHUNK],
    ) -> AsciiMasks {
        prepare::fold_ascii(self.0, plan, chunk, out)
    }

    #[cfg_attr(optimised, inline(always))]
    fn classify_leads(
        self,
        leads: &PlainLeads,
        text: &[u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks {
        prepare::classify_leads(self.0, leads, text, beyond_ascii)
    }

    #[cfg_attr(optimised, inline(always))]
    fn code_window(
        self,
        window: &CodeWindow,
        leads: &PlainLeads,
        text: &mut [u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks {
        prepare::code_window(self.0, window, leads, text, beyond_ascii)
    }

    #[cfg_attr(optimised, inline(always))]
    fn bit_planes(self, chunk: &[u8; CHUNK]) -> [u64; 8] {
        prepare::bit_planes(self.0, chunk)
    }

    #[cfg_attr(optimised, inline(always))]
    fn keep_bytes(
        self,
        chunk: &[u8; CHUNK],
        keep: u64,
        origin: u16,
        bytes: &mut [u8; CHUNK + 8],
        origins: &mut [u16; CHUNK + 8],
    ) {
        prepare::keep_bytes(self.0, chunk, keep, origin, bytes, origins);
    }

    #[cfg_attr(optimised, inline(always))]
    fn keep_bits(self, bits: u64, keep: u64) -> Option<u64> {
        self.0.compress_bits(bits, keep)
    }

    #[cfg_attr(optimised, inline(always))]
    fn list_bits(self, bits: u64, origin: u16, places: &mut [u16; CHUNK]) {
        match self.0.compress_bytes(self.0.splat_byte(0), bits, origin) {
            Some((_, listed)) => *places = listed,
            None => list_bits_scalar(bits, origin, places),
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn walk(self, trie: &Trie<'_>, plan: &WalkPlan, jumps: &Jumps, scratch: &mut Scratch) -> usize {
        if !walk::suits(trie) {
            return scalar_walk::walk(trie, plan, jumps, scratch);
        }
        walk::walk(self.0, trie, plan, jumps, scratch)
    }

    #[cfg_attr(optimised, inline(always))]
    fn lanes_with_bit(self, words: &[u32; CHUNK], bit: u32) -> u64 {
        let s = self.0;
        let mut all = 0;
        for lane in (0..CHUNK).step_by(S::WIDTH) {
            all |= u64::from(s.bits(s.has_bit(s.load(&words[lane..]), bit))) << lane;
        }
        all
    }

    #[cfg_attr(optimised, inline(always))]
    fn drop_flagged(
        self,
        found: &mut CandidateList,
        words: &[u32; LANES],
        bit: u32,
        count: usize,
    ) -> usize {
        let s = self.0;
        let count = count.min(BLOCK);
        let mut kept = 0;
        for lane in (0..count).step_by(S::WIDTH) {
            let is_lane = s.less(s.load(&COUNTING), s.splat((count - lane) as u32));
            let keep = s.bits(s.except(is_lane, s.has_bit(s.load(&words[lane..]), bit)));
            for list in [&mut found.starts, &mut found.ends, &mut found.ids] {
                s.store(s.compress(s.load(&list[lane..]), keep), &mut list[kept % BLOCK..]);
            }
            kept += keep.count_ones() as usize;
        }
        kept
    }
}
