//! The vector kernel, written once for every instruction set.

pub mod operations;
mod prepare;
mod sift;
mod stepper;
mod walk;

use operations::{ByteOps, LaneOps};

use super::block::{AsciiMasks, CHUNK, LeadMasks, Scratch};
use super::plan::{AsciiPlan, PlainLeads, Plan};
use super::{Steps, plain_walk};
use crate::format::filters::SkipFilter;
use crate::format::trie::Trie;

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
    fn walk(self, trie: &Trie<'_>, plan: &Plan, scratch: &mut Scratch) -> usize {
        if !stepper::can_gather(trie) {
            return plain_walk::walk(trie, plan, scratch);
        }
        walk::walk(self.0, trie, plan, scratch)
    }
}
