//! The inner loops, once for plain code and once for vectors, and the choice between them.

#[cfg(neon)]
mod aarch64;
pub(crate) mod block;
#[cfg(any(target_arch = "x86_64", neon))]
mod generic;
pub(crate) mod jumps;
mod lanes;
mod plain_walk;
pub(crate) mod plan;
mod portable;
pub(crate) mod scratch;
mod sifting;
mod steps;
mod tails;
#[cfg(target_arch = "x86_64")]
mod x86;

pub(crate) use steps::{KernelOps, Task};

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
