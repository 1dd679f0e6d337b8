//! What `dictcli grep` is made of. It shares the index with the other commands, but not their way of
//! reading and printing: its every default and byte is GNU grep's.
//!
//! `inputs` lists files, `reader` makes batches of their lines, `matching` searches those, and
//! `reporting` prints them in order.

mod batch;
mod found;
mod globs;
mod inputs;
mod layout;
mod locale;
mod matching;
mod options;
mod patterns;
mod reader;
mod reporting;
mod selecting;
mod threads;
mod words;

pub use globs::Globs;
pub use inputs::{Recursion, Selection};
pub use layout::Layout;
pub use locale::Locale;
pub use matching::{Extent, Matcher, Rules};
pub use options::{BinaryFiles, Options, Report};
pub use patterns::Patterns;
pub use threads::run;
pub use words::{is_greps, spell_out};
