//! The vector kernel, written once for every instruction set.

mod ids;
pub mod operations;
mod prepare;
mod stepper;
mod walk;

use operations::{ByteOps, LaneOps};

use super::Steps;
use super::block::{AsciiMasks, CHUNK, LeadMasks, Scratch};
use super::plan::{AsciiPlan, PlainLeads};
use crate::format::filters::SkipFilter;
use crate::format::ids::Ids;
use crate::format::node::Trie;

/// The kernel built on an instruction set.
#[derive(Clone, Copy)]
pub struct Vectors<S>(pub S);

impl<S: ByteOps + LaneOps> Steps for Vectors<S> {
    #[cfg_attr(optimised, inline(always))]
    fn skip(self, filter: &SkipFilter, text: &[u8], most: usize) -> usize {
        prepare::skip(self.0, filter, text, most)
    }

    #[cfg_attr(optimised, inline(always))]
    fn fold_ascii(
        self,
        plan: &AsciiPlan,
        chunk: &[u8; CHUNK],
        after_space: bool,
        out: &mut [u8; CHUNK],
    ) -> AsciiMasks {
        prepare::fold_ascii(self.0, plan, chunk, after_space, out)
    }

    #[cfg_attr(optimised, inline(always))]
    fn classify_leads(
        self,
        leads: &PlainLeads,
        window: &[u8; CHUNK + 2],
        beyond_ascii: u64,
    ) -> LeadMasks {
        prepare::classify_leads(self.0, leads, window, beyond_ascii)
    }

    #[cfg_attr(optimised, inline(always))]
    fn walk(self, trie: Trie<'_>, single_words: bool, scratch: &mut Scratch) -> usize {
        walk::walk(self.0, trie, single_words, scratch)
    }

    #[cfg_attr(optimised, inline(always))]
    fn look_up_ids(self, ids: Ids<'_>, slots: &mut [u32], count: usize) {
        ids::look_up(self.0, ids, slots, count);
    }
}
