//! The inner loops, once for plain code and once for vectors, and the choice between them.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx2_loads;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
#[cfg(target_arch = "x86_64")]
mod simd;
#[cfg(target_arch = "x86_64")]
mod simd_ids;
#[cfg(target_arch = "x86_64")]
mod simd_prepare;
#[cfg(target_arch = "x86_64")]
mod simd_steps;
#[cfg(target_arch = "x86_64")]
mod simd_walk;

use crate::Error;
use crate::format::filters::SkipFilter;
use crate::format::ids::Ids;
use crate::format::node::Trie;
use crate::search::block::{AsciiMasks, CHUNK, LeadMasks, Scratch};
use crate::search::plan::{AsciiPlan, PlainLeads};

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

/// A kernel that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub struct Kernel(Instructions);

#[derive(Clone, Copy, Debug)]
enum Instructions {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(avx2::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl Kernel {
    const NAMES: [&str; 3] = ["portable", "avx2", "avx512"];

    /// Slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let detected = [
            Some(Instructions::Portable),
            #[cfg(target_arch = "x86_64")]
            avx2::Avx2::detect().map(Instructions::Avx2),
            #[cfg(target_arch = "x86_64")]
            avx512::Avx512::detect().map(Instructions::Avx512),
        ];
        detected.into_iter().flatten().map(Self)
    }

    pub(crate) fn from_environment() -> Result<Self, Error> {
        let Some(requested) = std::env::var_os("DICT_KERNEL").filter(|name| !name.is_empty())
        else {
            return Ok(Self::available().last().unwrap_or(Self(Instructions::Portable)));
        };
        Self::available().find(|kernel| requested == kernel.name()).ok_or_else(|| Error::Kernel {
            requested: requested.display().to_string(),
            known: Self::NAMES.iter().any(|&name| requested == name),
            available: Self::available().map(Self::name).collect::<Vec<_>>().join(", "),
        })
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            Instructions::Portable => Self::NAMES[0],
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(_) => Self::NAMES[1],
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512(_) => Self::NAMES[2],
        }
    }

    #[inline]
    pub(crate) fn run(self, task: impl Task) {
        match self.0 {
            Instructions::Portable => portable::run(task),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx2(kernel) => kernel.run(task),
            #[cfg(target_arch = "x86_64")]
            Instructions::Avx512(kernel) => kernel.run(task),
        }
    }
}

#[inline(always)]
fn look_up_ids_singly(ids: Ids<'_>, slots: &mut [u32]) {
    for slot in slots {
        *slot = ids.of(*slot);
    }
}
