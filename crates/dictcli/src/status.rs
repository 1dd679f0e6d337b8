//! How the process ends.

use crate::indexes;
use crate::output::{messages, progress};

/// The exit status, as grep's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    NothingFound = 1,
    Error = 2,
}

impl Status {
    pub fn found(found: bool) -> Self {
        if found { Self::Success } else { Self::NothingFound }
    }

    /// An error that was reported on the way outweighs what was found.
    pub fn unless_errors(self) -> Self {
        if messages::had_errors() { Self::Error } else { self }
    }

    /// Ends every thread at once, even one that waits on a pipe.
    pub fn exit(self) -> ! {
        progress::finish();
        let status = if indexes::are_unchanged() { self } else { Self::Error };
        std::process::exit(status as i32)
    }
}
