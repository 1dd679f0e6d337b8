//! What a search asks of a kernel.

use super::block::{AsciiMasks, CHUNK, LeadMasks, Scratch};
use super::plan::{AsciiPlan, PlainLeads, Plan};
use crate::format::filters::SkipFilter;
use crate::format::trie::Trie;

/// What a kernel does for a search.
pub(crate) trait Steps: Copy {
    /// How many bytes of raw `text`, at most `most`, start no hit and are ASCII, as is the next.
    fn skip(self, filter: &SkipFilter, text: &[u8], most: usize) -> usize;

    /// Copies a chunk with its ASCII folded. White space after white space becomes a marker, or a filler.
    fn fold_ascii(
        self,
        plan: &AsciiPlan,
        chunk: &[u8; CHUNK],
        after_space: bool,
        out: &mut [u8; CHUNK],
    ) -> AsciiMasks;

    /// Sorts the lead bytes of a chunk, given with the two bytes after it.
    fn classify_leads(
        self,
        leads: &PlainLeads,
        window: &[u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks;

    /// Step 2: walks from every start of a block, level by level. Packs the candidates for
    /// resolving, and says how many there are.
    fn walk(self, trie: &Trie<'_>, plan: &Plan, scratch: &mut Scratch) -> usize;
}

/// Work that is compiled once for each kernel, with that kernel's instructions.
pub(crate) trait Task {
    fn run(self, steps: impl Steps);
}
