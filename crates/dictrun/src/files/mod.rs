//! A file of output for each input: where it goes, and how it appears whole or not at all.

mod draft;
mod options;
mod plan;
mod target;
mod writers;

pub use draft::remove_left_over;
pub use options::Files;
pub use plan::Plan;
pub use target::Target;
pub use writers::Writers;
