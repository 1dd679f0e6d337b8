//! A search: a stream is cut into pieces, a slice into blocks, and each block is prepared, walked
//! and resolved. The exact walker defines the result and finishes what the batch walk cannot.

mod ascii_walk;
pub(crate) mod block;
mod byte_pairs;
pub(crate) mod exact;
mod hits;
mod pieces;
pub(crate) mod plan;
mod pool;
mod prepare;
mod prepare_unicode;
mod resolve;
mod seam;
mod searcher;
mod threads;

pub use hits::Hits;
pub use pieces::{Piece, Pieces};
pub(crate) use plan::Plan;
pub use searcher::Searcher;

use crate::text::Class;

/// Which of the hits whose ends hold are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    LeftmostLongest,
    /// Covers the same text as `Overlapping`, with at most one hit per start.
    LongestAtEachStart,
    Overlapping,
}

/// What a search must know of the text before the part that it is given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Entry {
    /// The class of the last character.
    pub before: Class,
    /// How many bytes of this part lie under hits that started earlier.
    pub covered: usize,
    /// Whether long hits covered most starts there. That changes only how fast a search is.
    pub crowded: bool,
}

/// A text, and how to search it.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'a> {
    pub searcher: Searcher<'a>,
    pub text: &'a [u8],
    /// Whether more may follow. If so, nothing that follows can change the text's last sequence.
    pub open_ended: bool,
}
