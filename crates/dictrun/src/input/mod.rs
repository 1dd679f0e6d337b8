//! From paths to open files.

mod source;
mod walk;

pub use source::{Input, Source};
pub use walk::{Listed, Walk};
