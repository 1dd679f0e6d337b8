//! What the stages of a search are given.

use crate::Searcher;
use crate::text::signs::Signs;
use crate::text::{Class, Rules};

/// What a search must know of the text before the part that it is given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Preceding {
    /// The class of the last character.
    pub before: Class,
    /// Under `domain`, the last few characters.
    pub signs: Signs,
    /// How many bytes of this part lie under hits that started earlier.
    pub covered: usize,
    /// The same for exceptions.
    pub spared: usize,
    /// Whether long hits covered most starts there. That changes only how fast a search is.
    pub crowded: bool,
}

impl Preceding {
    /// The characters before `position`, where a sequence starts in the text that this precedes.
    pub fn characters_before(self, rules: &Rules, text: &[u8], position: usize) -> Self {
        let before =
            if position == 0 { self.before } else { rules.class_before(text, 0, position) };
        let signs = if rules.is_for_domains() {
            self.signs.before(rules, text, position)
        } else {
            self.signs
        };
        Self { before, signs, ..Self::default() }
    }
}

/// A text, and how to search it.
#[derive(Clone, Copy)]
pub(crate) struct Scan<'a> {
    pub searcher: Searcher<'a>,
    pub text: &'a [u8],
    /// Whether more may follow. If so, nothing that follows can change the text's last sequence.
    pub open_ended: bool,
    /// Those of [`Preceding`].
    pub signs: Signs,
}

impl<'a> Scan<'a> {
    /// Of a text with nothing before or after it.
    #[inline(always)]
    pub fn whole(searcher: Searcher<'a>, text: &'a [u8]) -> Self {
        Self { searcher, text, open_ended: false, signs: Signs::default() }
    }
}
