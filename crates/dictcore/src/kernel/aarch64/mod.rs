//! The vector operations on 64-bit Arm.

mod neon;

pub use neon::Neon;
