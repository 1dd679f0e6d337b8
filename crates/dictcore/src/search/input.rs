//! What the stages of a search are given.

use crate::Searcher;
use crate::text::signs::DomainContext;
use crate::text::{Class, Rules};

/// What a search must know of the text before the part that it is given.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Preceding {
    /// The class of the last character.
    pub before: Class,
    /// Under `domain`, the last few characters.
    pub domain_context: DomainContext,
    /// How many bytes of this part lie under hits that started earlier.
    pub covered: usize,
    /// The same for exceptions.
    pub exception_end: usize,
    /// Whether long hits covered most starts there. That changes only how fast a search is.
    pub mostly_covered: bool,
}

impl Preceding {
    /// The characters before `position`, where a sequence starts in the text that this precedes.
    pub fn characters_before(self, rules: &Rules, text: &[u8], position: usize) -> Self {
        let before =
            if position == 0 { self.before } else { rules.class_before(text, 0, position) };
        let domain_context = if rules.is_for_domains() {
            self.domain_context.before(rules, text, position)
        } else {
            self.domain_context
        };
        Self { before, domain_context, ..Self::default() }
    }
}

/// A text, and how to search it.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub searcher: Searcher<'a>,
    pub text: &'a [u8],
    /// Whether more may follow. If so, nothing that follows can change the text's last sequence.
    pub open_ended: bool,
    /// Those of [`Preceding`].
    pub domain_context: DomainContext,
}

impl<'a> Input<'a> {
    /// Of a text with nothing before or after it.
    #[inline(always)]
    pub fn whole(searcher: Searcher<'a>, text: &'a [u8]) -> Self {
        Self { searcher, text, open_ended: false, domain_context: DomainContext::default() }
    }
}
