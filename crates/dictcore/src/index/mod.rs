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

pub use array::Array;
pub use file::{IndexFile, texts};
pub use meanings::KeyType;
pub use opened::Index;
pub use spellings::{Spelled, SpellingReader, Spellings};
pub use verdict::{KeyAction, LeadingCase, precedence};
