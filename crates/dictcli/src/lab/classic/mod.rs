//! The single-pattern algorithms. Each finds every occurrence in bytes, overlapping ones included.

mod boyer_moore;
mod brute_force;
mod command;
mod crcw;
mod crew;
mod edit_distance;
mod knuth_morris_pratt;
mod meter;
mod search;
mod shift_and;
mod sweep;
#[cfg(test)]
mod tests;

pub use command::{Args, run};
