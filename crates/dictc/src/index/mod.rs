//! From terms to files. Entries are sorted into terms, whose endings become tails or shared nodes. Those
//! are laid out in an array, encoded and published.

mod attributes;
mod codes;
mod drafts;
mod encode;
mod entries;
mod filters;
mod graph;
mod keys;
mod layout;
mod lists;
mod lock;
mod publish;
mod rows;
mod shorter_keys;
mod sort;
mod stems;
mod styles;
mod tails;
mod terms;

pub use encode::{Contents, encode};
pub use entries::{Entries, Gift};
pub use keys::Keys;
pub use publish::{Publisher, save};
pub use stems::Stems;
pub use terms::Terms;
