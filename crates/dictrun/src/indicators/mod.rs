//! The other spellings of indicators, for a dictionary with the `domain` boundary.
//!
//! The dictionary finds each term as it is listed. This adds what only the meaning of a term shows:
//!
//! ```text
//! evil.example           evil[.]example
//! bücher.example         xn--bcher-kva.example
//! 192.0.2.0/24           192.0.2.77
//! evil.example/kit/      hxxps://evil.example/kit/a.js
//! ```

mod addresses;
mod finder;
mod hashes;
mod ranges;
mod respelled;
#[cfg(test)]
pub mod tests;
mod urls;

pub use finder::Indicators;
