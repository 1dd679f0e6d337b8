//! A file of output for each input: where it goes, and how it appears whole or not at all.

mod diff;
mod draft;
mod in_place;
mod manifest;
mod names;
mod options;
mod origin;
mod plan;
mod publisher;
mod spared;
mod target;
mod ways;
mod writers;

pub use diff::SharedDiff;
pub use draft::{Draft, Mirrored, remove_left_over};
pub use names::{Name, NamesWithHits};
pub use options::Files;
pub use origin::Origin;
pub use plan::Plan;
pub use publisher::sync_folder;
pub use spared::Spared;
pub use target::Target;
pub use writers::{OpenWriter, Writers};
