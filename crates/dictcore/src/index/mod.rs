//! An open index: its two files, checked, and typed views of their sections.

mod array;
mod file;
mod kept;
mod opened;
mod recover;
mod spellings;

pub use file::IndexFile;
pub use opened::Index;
pub use spellings::{Spelled, SpellingReader};
