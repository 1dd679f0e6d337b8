//! From paths to open files.

mod by_glob;
mod source;
mod walk;

pub use by_glob::{ByGlob, Choices};
pub use source::Input;
pub use walk::{Listed, Walk};
