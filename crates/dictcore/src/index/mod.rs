//! An open index: its two files, checked, and typed views of their sections.

mod array;
mod attribute_table;
mod file;
mod key_action;
mod list_extras;
mod opened;
mod sense_table;
mod spelling_cache;
mod spellings;
mod stem_table;
mod stems;
mod trait_table;

pub use array::Array;
pub use file::{IndexFile, texts};
pub use key_action::{KeyAction, LeadingCase, precedence};
pub use opened::Index;
pub use sense_table::KeyType;
pub use spellings::{Spelled, SpellingReader, Spellings};
pub use stems::{Distance, StemScratch, Stems};
