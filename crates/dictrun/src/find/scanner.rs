//! What one thread searches with.

use std::ops::Range;

use dictcore::{Hit, Seam, TextHits};
use dictio::position::count_chars;
use dictio::unescape::{Escapes, Readings};

use super::query::Query;
use super::sift::Sieve;
use super::zones::{Scratch, ZonedHits};

pub struct Scanner<'d> {
    pub query: Query<'d>,
    pub escapes: Escapes,
    readings: Readings,
    /// For the hits, and for what is spared.
    scratch: [Scratch; 2],
}

/// A text, its readings and its hits.
pub struct Found<'f, P> {
    pub text: &'f [u8],
    pub readings: &'f Readings,
    pub hits: Hits<'f, P>,
}

pub enum Hits<'f, P> {
    /// The searcher's own, in a text without escapes.
    Plain(P),
    Zoned(Box<ZonedHits<'f>>),
    Sifted(Box<(ZonedHits<'f>, Sieve<'f>)>),
    /// Some of those, or all in another order.
    Listed(std::vec::IntoIter<Hit>),
}

impl<'d> Scanner<'d> {
    pub fn new(query: impl Into<Query<'d>>, escapes: Escapes) -> Self {
        Self {
            query: query.into(),
            escapes,
            readings: Readings::default(),
            scratch: Default::default(),
        }
    }

    /// In a whole text.
    pub fn find<'f>(&'f mut self, text: &'f [u8]) -> Found<'f, dictcore::Hits<'f>> {
        self.find_between(text, Seam::default(), text.len(), true)
    }

    /// As [`dictcore::Searcher::find_between`]. Without `may_have_escapes`, they are not looked for.
    #[inline]
    pub fn find_between<'f>(
        &'f mut self,
        text: &'f [u8],
        from: Seam,
        to: usize,
        may_have_escapes: bool,
    ) -> Found<'f, dictcore::Hits<'f>> {
        let searcher = self.query.searcher;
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
        let Self { query, escapes, readings, scratch } = self;
        if may_have_escapes {
            readings.decode(text, *escapes)
        } else {
            readings.clear(*escapes)
        }
        if readings.last() == 0 && query.is_searcher_alone() {
            return Found { text, readings, hits: Hits::Plain(plain()) };
        }
        let [scratch, for_spared] = scratch;
        let hits = ZonedHits::new(*query, text, readings, scratch, from, to);
        let hits = if query.needs_sifting() {
            let spared = query.spared.map(|spared| {
                let searcher = spared.searcher().overlapping(true);
                let [from, to] = [from.at(), to].map(|at| searcher.seam_at(text, at, 0));
                ZonedHits::new(searcher.into(), text, readings, for_spared, from, to.at())
            });
            Hits::Sifted(Box::new((
                hits,
                Sieve::new(*query, text, *escapes, spared, from.covered().end..to),
            )))
        } else {
            Hits::Zoned(hits.into())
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
            Self::Listed(hits) => hits.next(),
            Self::Sifted(sifted) => {
                let (hits, sieve) = &mut **sifted;
                hits.find_map(|hit| sieve.take(hit)).or_else(|| sieve.finish())
            }
        }
    }

    #[inline(always)]
    fn fold<B, F: FnMut(B, Hit) -> B>(self, folded: B, mut f: F) -> B {
        match self {
            Self::Plain(hits) => hits.fold(folded, f),
            Self::Zoned(hits) => (*hits).fold(folded, f),
            Self::Listed(hits) => hits.fold(folded, f),
            Self::Sifted(sifted) => {
                let (hits, mut sieve) = *sifted;
                let folded = hits.filter_map(|hit| sieve.take(hit)).fold(folded, &mut f);
                sieve.finish().into_iter().fold(folded, f)
            }
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        if let Self::Listed(hits) = self { hits.size_hint() } else { (0, None) }
    }

    #[inline(always)]
    fn count(self) -> usize {
        match self {
            Self::Plain(hits) => hits.count(),
            Self::Zoned(hits) => (*hits).count(),
            Self::Listed(hits) => hits.len(),
            sifted => sifted.fold(0, |count, _| count + 1),
        }
    }
}
