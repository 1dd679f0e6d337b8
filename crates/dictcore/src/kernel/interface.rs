//! The trait between a search and its kernel.
//!
//! Its methods are the steps that vectors speed up. Those for preparing text each take one chunk of 64
//! bytes, and answer with masks: a `u64` with a bit for each byte, the first byte lowest.
//!
//! ```text
//! chunk     Tea, or milk
//! word      111..11.1111      the search finds the starts of words as `word & !(word << 1)`
//! ```
//!
//! The search then combines masks in plain code, which is the same for every kernel. A method that
//! packs or lists may write past the items that it means to, so that it needs no branch on their number.

use super::block::{AsciiMasks, BLOCK, CHUNK, CandidateList, LANES, LeadMasks};
use super::jumps::Jumps;
use super::plan::{AsciiPlan, CodeWindow, PlainLeads, WalkPlan};
use super::scratch::Scratch;
use crate::format::filters::SkipFilter;
use crate::format::trie::Trie;

/// What a kernel does for a search.
pub(crate) trait KernelOps: Copy {
    /// How many bytes of raw `text`, at most `most`, start no hit and are ASCII, as is the next.
    fn skip(self, filter: &SkipFilter, text: &[u8], most: usize) -> usize;

    /// Copies a chunk with its ASCII folded.
    fn fold_ascii(self, plan: &AsciiPlan, chunk: &[u8; CHUNK], out: &mut [u8; CHUNK])
    -> AsciiMasks;

    /// Classifies the lead bytes of a chunk, given with the two bytes after it.
    fn classify_leads(
        self,
        leads: &PlainLeads,
        text: &[u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks;

    /// The same for an index with codes. The lead of a plain letter in the window becomes its code, and
    /// any other byte of the chunk that is beyond ASCII becomes invalid.
    fn code_window(
        self,
        window: &CodeWindow,
        leads: &PlainLeads,
        text: &mut [u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks;

    /// For each of the eight bits, the bytes that have it.
    fn bit_planes(self, chunk: &[u8; CHUNK]) -> [u64; 8];

    /// Packs the bytes in `keep`, and their places counted from `origin`. Anything may follow them.
    fn keep_bytes(
        self,
        chunk: &[u8; CHUNK],
        keep: u64,
        origin: u16,
        bytes: &mut [u8; CHUNK + 8],
        origins: &mut [u16; CHUNK + 8],
    );

    /// Starts to bring the item at `place` into the cache, if the kernel can. A place past the end does no harm.
    #[inline(always)]
    fn fetch_early<T>(self, _table: &[T], _place: usize) {}

    /// Packs the bits in `keep`. Always `None` on CPUs that may have no fast instruction for it.
    #[inline(always)]
    fn keep_bits(self, _bits: u64, _keep: u64) -> Option<u64> {
        None
    }

    /// Lists `origin` plus the number of each set bit. Anything may follow them.
    #[inline(always)]
    fn list_bits(self, bits: u64, origin: u16, places: &mut [u16; CHUNK]) {
        list_bits_scalar(bits, origin, places);
    }

    /// Walks from every start of a block, level by level. Packs the candidates for
    /// resolving, and says how many there are.
    fn walk(self, trie: &Trie<'_>, plan: &WalkPlan, jumps: &Jumps, scratch: &mut Scratch) -> usize;

    /// The words that have this bit.
    #[inline(always)]
    fn lanes_with_bit(self, words: &[u32; CHUNK], bit: u32) -> u64 {
        words.iter().rfold(0, |all, word| all << 1 | u64::from(word >> bit & 1))
    }

    /// Packs those of `count` candidates whose words lack this bit, and says how many they are.
    #[inline(always)]
    fn drop_flagged(
        self,
        found: &mut CandidateList,
        words: &[u32; LANES],
        bit: u32,
        count: usize,
    ) -> usize {
        (0..count.min(BLOCK)).fold(0, |kept, at| {
            found.put(kept % BLOCK, found.get(at));
            kept + (!words[at] >> bit & 1) as usize
        })
    }
}

/// [`KernelOps::list_bits`], four at a time whether needed or not, so that the number of rounds is easy to predict.
#[inline(always)]
pub fn list_bits_scalar(mut bits: u64, origin: u16, places: &mut [u16; CHUNK]) {
    for four in places.as_chunks_mut::<4>().0 {
        for place in four {
            *place = origin + bits.trailing_zeros() as u16;
            bits &= bits.wrapping_sub(1);
        }
        if bits == 0 {
            return;
        }
    }
}

/// Work that is compiled once for each kernel, with that kernel's instructions.
pub(crate) trait Task {
    fn run(self, ops: impl KernelOps);
}
