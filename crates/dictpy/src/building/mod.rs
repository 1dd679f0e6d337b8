//! Python's terms, lists and keywords, on their way to the compiler.

mod advice;
mod compiler;
mod flags;
mod keywords;
mod lists;
mod options;
mod terms;

pub use advice::compiling;
pub use compiler::{from_file, from_terms};
