//! A search: a stream is cut into pieces, a slice into blocks, and each block is prepared, walked
//! and resolved. The exact walker defines the result and finishes what the batch walk cannot.

mod batch;
mod cursor;
pub(crate) mod exact;
mod glance;
mod hits;
mod judge;
mod near;
mod pieces;
mod pool;
mod resolve;
mod scan;
mod seam;
mod searcher;
mod wildcards;

pub use batch::{BatchSearch, TextHits};
pub use hits::Hits;
pub use pieces::{Piece, Pieces};
pub(crate) use pool::Pooled;
use scan::{Input, Preceding};
pub(crate) use searcher::MatchKind;
pub use searcher::{FuzzyError, Searcher};
