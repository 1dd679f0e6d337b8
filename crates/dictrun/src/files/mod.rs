//! A file of output for each input: where it goes, and how it appears whole or not at all.

mod diff;
mod draft;
mod names;
mod options;
mod plan;
mod spared;
mod target;
mod writers;

pub use diff::SharedDiff;
pub use draft::remove_left_over;
pub use names::{Name, NamesWithHits};
pub use options::Files;
pub use plan::Plan;
pub use spared::Spared;
pub use target::Target;
pub use writers::Writers;
