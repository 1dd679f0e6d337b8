//! Finds the hits of a dictionary in a text.
//!
//! Walking a trie from one word at a time waits on a load and an unpredictable branch at every byte.
//! But a whole-word search knows where hits can start, and the walks from different starts do not depend
//! on each other. So a text is taken in blocks of 16 KiB, and all the starts of a block walk together:
//!
//! ```text
//! text      Green  TEA, not tea bags      terms: `green tea`, `tea`; exception: `tea bags`
//! prepare   green tea, not tea bags       fold it, and note where hits may start and end
//! walk      green tea | tea | tea bags    the longest key at each start
//! verify    green tea | tea               from keys to terms; exceptions drop hits
//! resolve   Green  TEA                    back to the text's offsets, and drop overlaps
//! ```
//!
//! [`cursor`] runs those four stages, a block at a time. [`wildcards`], [`near`] and [`inflected`] add
//! candidates after the walk. [`stream`] cuts a stream into pieces for it, and [`batch`] joins short texts into one.
//!
//! None of that defines a hit. [`exact`] does, one start at a time, in plain code. A fast stage that
//! meets something rare, such as a very long term, leaves that start to it, and the property tests hold
//! the two to the same hits.

mod batch;
mod cursor;
pub(crate) mod exact;
mod inflected;
mod input;
mod near;
mod pool;
mod probe;
mod resolve;
mod seam;
mod searcher;
mod stream;
mod verify;
mod wildcards;
mod word_memo;

pub use batch::{BatchSearch, TextHits};
pub use cursor::Hits;
use input::{Input, Preceding};
pub(crate) use pool::Pooled;
pub use seam::Seam;
pub use searcher::{FuzzyError, MatchKind, Searcher};
pub use stream::{Piece, Pieces};
