//! Keys within a few edits of a word.
//!
//! An edit adds, drops or changes a character, or swaps two neighbours, and no character is edited twice.
//! `walk` makes an automaton of the word: that of `rows`, or for up to two edits the same as a `table`.
//! `descent` runs it down the trie.
//! Look-ups, suggestions and near hits differ only in the [`Visitor`] that they give it.
//! `shortcuts` keeps three tables that rule branches out early: `children`, `endings` and `scripts`.

mod children;
mod descent;
mod endings;
mod level;
mod lookup;
mod rows;
mod scripts;
mod shortcuts;
mod symbols;
mod table;
mod walk;

pub(crate) use descent::{Start, Visitor};
pub use lookup::Near;
pub(crate) use shortcuts::Shortcuts;
pub(crate) use symbols::{Symbol, Symbols, symbol_of};
pub(crate) use walk::EditSearch;
