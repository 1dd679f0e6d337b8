//! Python's terms, lists and keywords, on their way to the compiler.

mod compiler;
mod options;
mod terms;

pub use compiler::{from_dictionary, from_file, from_terms};
