//! What one thread searches with.

use std::ops::Range;

use dictcore::{Hit, Seam, Searcher, TextHits};
use dictio::position::count_chars;
use dictio::unescape::{Escapes, Readings};

use super::zones::{Scratch, ZonedHits};

pub struct Finder<'d> {
    pub searcher: Searcher<'d>,
    pub escapes: Escapes,
    readings: Readings,
    scratch: Scratch,
}

/// A text, its readings and its hits.
pub struct Found<'f, P> {
    pub text: &'f [u8],
    pub readings: &'f Readings,
    pub hits: Hits<'f, P>,
}

pub enum Hits<'f, P> {
    /// The text has no escapes.
    Plain(P),
    Zoned(Box<ZonedHits<'f>>),
}

impl<'d> Finder<'d> {
    pub fn new(searcher: Searcher<'d>, escapes: Escapes) -> Self {
        Self { searcher, escapes, readings: Readings::default(), scratch: Scratch::default() }
    }

    /// In a whole text.
    pub fn find<'f>(&'f mut self, text: &'f [u8]) -> Found<'f, dictcore::Hits<'f>> {
        self.find_between(text, Seam::default(), text.len(), true)
    }

    /// As [`Searcher::find_between`]. Without `may_have_escapes`, they are not looked for.
    #[inline]
    pub fn find_between<'f>(
        &'f mut self,
        text: &'f [u8],
        from: Seam,
        to: usize,
        may_have_escapes: bool,
    ) -> Found<'f, dictcore::Hits<'f>> {
        let searcher = self.searcher;
        self.found(text, from, to, may_have_escapes, || searcher.find_between(text, from, to))
    }

    /// In a text of a batch, whose hits as it is written are at hand.
    #[inline(always)]
    pub fn find_in_batch<'f>(
        &'f mut self,
        text: &'f [u8],
        hits: TextHits<'f>,
    ) -> Found<'f, TextHits<'f>> {
        let may_have_escapes = self.escapes.may_be_in(text);
        self.found(text, Seam::default(), text.len(), may_have_escapes, || hits)
    }

    #[inline(always)]
    fn found<'f, P>(
        &'f mut self,
        text: &'f [u8],
        from: Seam,
        to: usize,
        may_have_escapes: bool,
        plain: impl FnOnce() -> P,
    ) -> Found<'f, P> {
        let Self { searcher, escapes, readings, scratch } = self;
        if may_have_escapes {
            readings.decode(text, *escapes)
        } else {
            readings.clear(*escapes)
        }
        let hits = match readings.last() {
            0 => Hits::Plain(plain()),
            _ => Hits::Zoned(ZonedHits::new(*searcher, text, readings, scratch, from, to).into()),
        };
        Found { text, readings, hits }
    }
}

/// The characters of a range of `text`, in the first of its readings that is searched.
#[inline]
pub fn characters(readings: &Readings, text: &[u8], range: Range<usize>) -> u64 {
    let first = readings.first();
    count_chars(&readings.text(first, text)[readings.read_range(first, range)])
}

impl<P: Iterator<Item = Hit>> Iterator for Hits<'_, P> {
    type Item = Hit;

    #[inline(always)]
    fn next(&mut self) -> Option<Hit> {
        match self {
            Self::Plain(hits) => hits.next(),
            Self::Zoned(hits) => hits.next(),
        }
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, Hit) -> B>(self, folded: B, f: F) -> B {
        match self {
            Self::Plain(hits) => hits.fold(folded, f),
            Self::Zoned(hits) => (*hits).fold(folded, f),
        }
    }

    #[inline(always)]
    fn count(self) -> usize {
        match self {
            Self::Plain(hits) => hits.count(),
            Self::Zoned(hits) => (*hits).count(),
        }
    }
}
