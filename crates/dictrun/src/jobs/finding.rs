//! What a hit is of.

use dictcore::{Dictionary, Hit, Term};

use crate::{PatternHit, Patterns, Place, Sink};

/// What a hit is of. [`Run::search_all`](crate::Run::search_all) has an example.
#[derive(Clone, Debug)]
pub enum Finding<'d> {
    /// A term of the dictionary.
    Term(Term<'d>),
    /// A pattern.
    Pattern(PatternHit<'d>),
}

impl<'d> Finding<'d> {
    /// `hit` is in `text`.
    #[inline(always)]
    pub(super) fn of(
        dictionary: &'d Dictionary,
        patterns: Option<&'d Patterns>,
        hit: Hit,
        text: &[u8],
    ) -> Option<Self> {
        match dictionary.term(hit.id()) {
            Some(term) => Some(Self::Term(term)),
            None => patterns?.hit(hit, text).map(Self::Pattern),
        }
    }

    #[inline(always)]
    pub(super) fn tell(self, sink: &mut impl Sink, place: &Place<'_>, out: &mut Vec<u8>) {
        match self {
            Self::Term(term) => sink.hit(place, term, out),
            Self::Pattern(hit) => sink.pattern(place, &hit, out),
        }
    }
}
