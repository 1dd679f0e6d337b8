//! What one thread searches with.

use std::ops::Range;

use dictcore::{Hit, MatchKind, Seam, TextHits};
use dictio::position::count_chars;
use dictio::unescape::{Escapes, Readings};

use super::apart::keep_patterns_apart;
use super::query::Query;
use super::sift::Sieve;
use super::zones::{Scratch, ZonedHits};
use crate::{Error, ErrorKind};

/// A longer value is searched only as far as its hits are taken.
const SHORT_VALUE: usize = 2048;

/// It keeps its buffers from one text to the next.
pub struct Scanner<'d> {
    pub(crate) query: Query<'d>,
    pub(crate) escapes: Escapes,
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
    pub(crate) fn new(query: impl Into<Query<'d>>, escapes: Escapes) -> Self {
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
        match self.read(text, may_have_escapes) && self.query.is_searcher_alone() {
            true => self.with(text, Hits::Plain(searcher.find_between(text, from, to))),
            false => self.in_zones(text, from, to),
        }
    }

    /// In a text of a batch, whose hits as it is written are at hand.
    #[inline(always)]
    pub fn find_in_batch<'f>(
        &'f mut self,
        text: &'f [u8],
        hits: TextHits<'f>,
    ) -> Found<'f, TextHits<'f>> {
        let may_have_escapes = self.escapes.may_be_in(text);
        let is_as_written = self.read(text, may_have_escapes);
        if is_as_written && self.query.is_searcher_alone() {
            return self.with(text, Hits::Plain(hits));
        }
        let is_simple = is_as_written && !self.query.needs_sifting() && text.len() <= SHORT_VALUE;
        match is_simple.then(|| self.if_unchanged(text, hits)).flatten() {
            Some(hits) => self.with(text, Hits::Listed(hits.into_iter())),
            None => self.in_zones(text, Seam::default(), text.len()),
        }
    }

    /// The searcher's hits, if the other finders add none and rule none out, as in most values.
    #[inline(never)]
    fn if_unchanged(&self, text: &[u8], hits: TextHits<'_>) -> Option<Vec<Hit>> {
        let own = Vec::from_iter(hits);
        let mut all = Vec::new();
        self.query.find_beside(own.clone(), text, 0..text.len(), self.query.wanted(true), &mut all);
        (all == own).then_some(own)
    }

    /// The first match since the last call that was too long for its expression: where it is written, and the error.
    #[inline]
    pub fn take_past_limit(&mut self) -> Option<(usize, Error)> {
        let hit = self.scratch[0].past_limit.take()?;
        let message = format!(
            "the expression {:?} has a match of over 1,024 bytes here, or 64 KiB of matches that overlap; \
             bound it, as with {{1,100}} in place of +",
            self.query.patterns?.past_limit(hit)?
        );
        Some((hit.start(), Error::saying(ErrorKind::LongMatch, None, message)))
    }

    /// The same, where the place does not matter.
    pub fn check_limit(&mut self) -> Result<(), Error> {
        self.take_past_limit().map_or(Ok(()), |(_, error)| Err(error))
    }

    /// Says whether it has just the one reading.
    #[inline(always)]
    fn read(&mut self, text: &[u8], may_have_escapes: bool) -> bool {
        match may_have_escapes {
            true => self.readings.decode(text, self.escapes),
            false => self.readings.clear(self.escapes),
        }
        self.readings.last() == 0
    }

    #[inline(always)]
    fn with<'f, P>(&'f self, text: &'f [u8], hits: Hits<'f, P>) -> Found<'f, P> {
        Found { text, readings: &self.readings, hits }
    }

    #[inline]
    fn in_zones<'f, P: Iterator<Item = Hit>>(
        &'f mut self,
        text: &'f [u8],
        from: Seam,
        to: usize,
    ) -> Found<'f, P> {
        let Self { query, escapes, readings, scratch } = self;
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
        // Those are the hits of a redaction.
        if query.patterns.is_some() && query.searcher.match_kind() == MatchKind::LongestAtEachStart
        {
            let mut all = Vec::from_iter(hits);
            keep_patterns_apart(&mut all, text, readings);
            return Found { text, readings, hits: Hits::Listed(all.into_iter()) };
        }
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
