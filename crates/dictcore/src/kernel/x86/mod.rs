//! The vector operations on x86-64.

mod avx2;
mod avx512;
mod loads;
mod shared;

pub use avx2::Avx2;
pub use avx512::Avx512;
