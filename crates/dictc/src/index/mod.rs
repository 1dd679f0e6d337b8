//! From terms to files: entries are sorted into terms, laid out as a trie, encoded and published.

mod drafts;
mod encode;
mod entries;
mod filters;
mod layout;
mod lock;
mod publish;
mod rows;
mod terms;

pub use encode::encode;
pub use entries::Entries;
pub use layout::lay_out;
pub use publish::save;
pub use terms::Terms;
