//! What a search asks of a kernel.

use super::block::{AsciiMasks, CHUNK, LeadMasks, Scratch};
use super::plan::{AsciiPlan, PlainLeads};
use crate::format::filters::SkipFilter;
use crate::format::ids::Ids;
use crate::format::node::Trie;

/// What a kernel does for a search.
pub(crate) trait Steps: Copy {
    /// How many bytes of raw `text`, at most `most`, start no hit and are ASCII, as is the next.
    fn skip(self, filter: &SkipFilter, text: &[u8], most: usize) -> usize;

    /// Copies a chunk with its ASCII folded. White space after white space becomes a marker.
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
    /// resolving, and says how many there are. With `single_words`, a lane stops at an end.
    fn walk(self, trie: Trie<'_>, single_words: bool, scratch: &mut Scratch) -> usize;

    /// Turns the first `count` slots into ids. It may overwrite the rest of their last vector.
    #[inline(always)]
    fn look_up_ids(self, ids: Ids<'_>, slots: &mut [u32], count: usize) {
        look_up_ids_singly(ids, &mut slots[..count]);
    }
}

/// Work that is compiled once for each kernel, with that kernel's instructions.
pub(crate) trait Task {
    fn run(self, steps: impl Steps);
}

#[inline(always)]
pub(super) fn look_up_ids_singly(ids: Ids<'_>, slots: &mut [u32]) {
    for slot in slots {
        *slot = ids.of(*slot);
    }
}
