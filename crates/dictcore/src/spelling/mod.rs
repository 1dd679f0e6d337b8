//! A spell check: the words of a text that no hit covers, and the terms near them.

mod cover;
mod missing;
mod suggest;
mod uncovered;

pub use missing::{Checked, SpellCheck};
pub(crate) use uncovered::exact_missing;
