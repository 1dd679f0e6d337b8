//! grep's idea of a match: the same bytes, but perhaps for case, within one line.

mod characters;
mod folded;
mod literals;
mod matcher;
mod shadow;
#[cfg(test)]
mod tests;
mod wanted;

pub use matcher::{Extent, Matcher, Rules, Scratch};
