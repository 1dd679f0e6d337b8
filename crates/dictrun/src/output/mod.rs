//! Bytes and messages on their way out, in the order of the input.

mod ledger;
mod ordered;
mod outputs;
mod rejected;
mod troubles;

pub use ledger::{Fate, Note, Outcome};
pub use ordered::{Out, Sequencer};
pub use outputs::Outputs;
pub use rejected::RejectedFile;
pub use troubles::Troubles;
