//! The inner loops of a search, compiled once for each instruction set, and the choice between them.
//!
//! A search spends its time on two things: classifying text, 64 bytes at a time, and walking the trie
//! from every start of a block. Both gain severalfold from vectors, but a program must run on CPUs that
//! lack them. So the search is written against one trait, [`KernelOps`], and [`Kernel::run`] enters the
//! copy of it that was compiled for this CPU. That happens a few times for each block, so the choice
//! costs nothing, and everything under it is inlined with that CPU's instructions.
//!
//! ```text
//! search ─► Kernel::run(task) ─► task.run(ops)
//!                                         ├─ portable.rs, scalar_walk.rs    plain code, for any CPU
//!                                         └─ generic/                       safe code over vectors
//!                                                ├─ x86/                    SSE4.1, AVX2, AVX-512
//!                                                └─ aarch64/                NEON
//! ```
//!
//! The kernels share the rest. [`block`] is the prepared text and [`scratch`] the room to walk it in.
//! [`plan`] holds the index's rules as small tables. [`prefilter`], [`jumps`] and [`tails`] shorten a
//! walk before its start, at its start and at its end. To learn the walk, read `generic/walk.rs`.

#[cfg(neon)]
mod aarch64;
pub(crate) mod block;
#[cfg(any(target_arch = "x86_64", neon))]
mod generic;
mod interface;
pub(crate) mod jumps;
pub(crate) mod plan;
pub(crate) mod portable;
mod prefilter;
mod scalar_walk;
pub(crate) mod scratch;
mod tails;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use interface::{KernelOps, Task};

use crate::Error;

/// A kernel that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub struct Kernel(InstructionSet);

#[derive(Clone, Copy, Debug)]
enum InstructionSet {
    Portable,
    #[cfg(neon)]
    Neon(aarch64::Neon),
    #[cfg(target_arch = "x86_64")]
    Sse4(x86::Sse4),
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Kernel {
    /// Those of every CPU.
    pub const NAMES: [&str; 5] = ["portable", "neon", "sse4", "avx2", "avx512"];

    /// Slowest first.
    pub fn available() -> impl Iterator<Item = Self> {
        let detected = [
            Some(InstructionSet::Portable),
            #[cfg(neon)]
            Some(InstructionSet::Neon(aarch64::Neon)),
            #[cfg(target_arch = "x86_64")]
            x86::Sse4::detect().map(InstructionSet::Sse4),
            #[cfg(target_arch = "x86_64")]
            x86::Avx2::detect().map(InstructionSet::Avx2),
            #[cfg(target_arch = "x86_64")]
            x86::Avx512::detect().map(InstructionSet::Avx512),
        ];
        detected.into_iter().flatten().map(Self)
    }

    pub(crate) fn from_environment() -> Result<Self, Error> {
        let Some(requested) = std::env::var_os("DICT_KERNEL").filter(|name| !name.is_empty())
        else {
            return Ok(Self::available().last().unwrap_or(Self(InstructionSet::Portable)));
        };
        Self::available().find(|kernel| requested == kernel.name()).ok_or_else(|| Error::Kernel {
            requested: requested.display().to_string(),
            known: Self::NAMES.iter().any(|&name| requested == name),
            available: Self::available().map(Self::name).collect::<Vec<_>>().join(", "),
        })
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            InstructionSet::Portable => Self::NAMES[0],
            #[cfg(neon)]
            InstructionSet::Neon(_) => Self::NAMES[1],
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Sse4(_) => Self::NAMES[2],
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2(_) => Self::NAMES[3],
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512(_) => Self::NAMES[4],
        }
    }

    #[inline]
    pub(crate) fn run(self, task: impl Task) {
        match self.0 {
            InstructionSet::Portable => portable::run(task),
            #[cfg(neon)]
            InstructionSet::Neon(kernel) => kernel.run(task),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Sse4(kernel) => kernel.run(task),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2(kernel) => kernel.run(task),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512(kernel) => kernel.run(task),
        }
    }
}
