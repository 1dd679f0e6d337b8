//! A spell check: the words of a text that no hit covers, and the terms near them.

mod missing;
mod suggest;

pub use missing::{Checked, SpellCheck};
