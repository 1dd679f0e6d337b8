//! The vector operations on x86-64.

mod avx2;
mod avx512;
mod loads;
mod shared;
mod sse4;

pub use avx2::Avx2;
pub use avx512::Avx512;
pub use sse4::Sse4;
