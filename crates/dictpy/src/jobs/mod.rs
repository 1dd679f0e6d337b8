//! What can be asked of texts. Each job searches a share of them without the GIL.

mod arena;
pub mod columns;
mod counting;
mod fields;
mod finding;
mod found;
mod job;
mod rewriting;
mod search;
mod spelling;
mod structs;
mod totals;
mod views;

pub use arena::Arena;
pub use counting::{Containing, Counting};
pub use fields::Wanted;
pub use finding::Finding;
pub use job::{Job, Objects};
pub use rewriting::{Calling, Rewriting};
pub use search::Search;
pub use spelling::missing;
pub use totals::totals;
