//! An open index: its two files, checked, and typed views of their sections.

mod array;
mod attribute_table;
mod file;
mod kept;
mod meanings;
mod opened;
mod recover;
mod remnants;
mod spellings;
mod stems;
mod verdict;
mod version1;

pub use file::IndexFile;
pub use meanings::Sort;
pub use opened::Index;
pub use spellings::{Spelled, SpellingReader};
pub use verdict::{Opening, Verdict, precedence};
