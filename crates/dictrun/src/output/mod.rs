//! Bytes and messages on their way out, in the order of the input.

mod file;
mod ledger;
mod ordered;
mod outputs;
mod troubles;

pub use file::OutputFile;
pub use ledger::Note;
pub use ordered::{Out, Sequencer};
pub use outputs::Outputs;
pub use troubles::Troubles;
