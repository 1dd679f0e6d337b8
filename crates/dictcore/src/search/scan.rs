//! What the stages of a search are given.

use crate::Searcher;
use crate::text::Class;

/// What a search must know of the text before the part that it is given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Preceding {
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
