//! Keys within a few edits of a word.
//!
//! An edit adds, drops or changes a character, or swaps two neighbours, and no character is edited twice.
//! `walk` runs an automaton of the word down the trie: that of `rows`, or for up to two edits the same as a `table`.
//! Look-ups, suggestions and near hits differ only in the [`Guide`] that they give it.

mod lookup;
mod rows;
mod symbols;
mod table;
mod walk;

pub use lookup::Near;
pub(crate) use symbols::Symbols;
pub(crate) use walk::{Guide, Start, Walker};
