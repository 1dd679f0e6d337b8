//! The exact walker: the definition of a hit, one start and one unit at a time.
//!
//! `walker` finds every match at a start, with the help of `capitals`, `ends` and `domain`, and `near` adds
//! the near ones. `choose` then applies the exceptions, and picks one term for each span.

mod capitals;
mod choose;
pub(crate) mod domain;
mod ends;
mod near;
mod place;
mod walker;

pub use capitals::has_capitals;
pub use choose::{ExceptionEnd, find_all, hits_at};
pub use ends::LONGEST_EXTENSION;
pub use place::{Pending, Place};
pub use walker::Matches;
