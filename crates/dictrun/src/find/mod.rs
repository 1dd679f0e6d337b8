//! Finds hits in a text both as it is written and with its escapes decoded.
//!
//! A [`Finder`] takes a text as it stands, and `dictio` gives its other [readings](dictio::unescape).
//! Those differ only near an escape, so that is the only place where more than one is searched:
//!
//! ```text
//! to Ann, Bob and Cy: "Hi,\nOra" or Jos&eacute;, said Dee to Eve
//! ╰── plain search ──╯╰─────── a zone ─────────╯╰─ plain search ─╯
//! ```
//!
//! In a zone, the longest hit at each start of each reading is a candidate. The rules in [`candidates`]
//! drop those that take markup for words, and the leftmost and longest of the rest are the hits. Their
//! ranges are always those of the text as it is written.

mod apart;
mod candidates;
mod exceptions;
mod finder;
mod query;
mod scanner;
mod seams;
mod sift;
#[cfg(test)]
mod tests;
mod zones;

pub use exceptions::Exceptions;
pub use finder::{Finder, Wanted};
pub use query::Query;
pub use scanner::{Found, Hits, Scanner, characters};
pub use seams::{Start, TextSeams};
