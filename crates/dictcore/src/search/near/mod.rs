//! Near hits. A text's words repeat, so what each does to a near walk is worked out once.
//!
//! `prefixes` says which beginnings of keys a text is near, and `memo` keeps that for each word. `filter` runs a block
//! through the memo to find the few starts that have a near hit, and leaves those to the exact walker.

mod filter;
mod memo;
mod prefixes;

pub use filter::NearFilter;
pub use memo::{Memo, MemoState};
