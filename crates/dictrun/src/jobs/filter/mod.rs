//! The records with a hit, or those without, byte for byte.

mod job;
mod judge;
mod lines;
mod marks;
mod options;

pub use options::Filter;
