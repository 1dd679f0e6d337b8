//! Leaves out the hits that must not be replaced, so that a second run changes nothing.
//!
//! A hit stays that is a part of what the replacement writes: `Name` in `[name]`, or `Acme` in `Acme Cloud`. And to
//! correct by label, the leftmost and longest hit takes in those that overlap it and have its label:
//!
//! ```text
//! Mary Ann Lee    one hit, if `Mary Ann` and `Ann Lee` have the same label
//! ```
//!
//! It also takes in the words with which its label would be a hit again, as the first `very` of `very very unique`
//! under `very unique → unique`.

use std::iter::Peekable;
use std::ops::Range;

use dictcore::{Dictionary, Hit, Seam};
use dictio::unescape::{Escapes, Readings};

use super::query::Query;
use super::zones::{Scratch, ZonedHits};

pub struct Sieve<'f> {
    query: Query<'f>,
    text: &'f [u8],
    escapes: Escapes,
    /// The hits of [`Query::spared`] that have not begun, and those that have and may not have ended.
    ahead: Option<Peekable<ZonedHits<'f>>>,
    begun: Vec<Hit>,
    /// The correction that later hits may yet lengthen, and where that or an earlier passage's ends.
    open: Option<Hit>,
    covered_to: usize,
    /// The part of the text that no earlier correction has, and no later passage.
    free: Range<usize>,
}

/// A quick test of whether some word of a hit starts as its label does.
#[inline]
fn may_be_a_part(label: &str, hit: &[u8]) -> bool {
    let start = &label.as_bytes()[..label.len().min(3)];
    let is_alike =
        |(a, b): (&u8, &u8)| a.eq_ignore_ascii_case(b) || !(a.is_ascii() || b.is_ascii());
    let words = hit.split(|byte| byte.is_ascii() && !byte.is_ascii_alphanumeric());
    label.len() < hit.len()
        && words.filter(|word| !word.is_empty()).any(|word| word.iter().zip(start).all(is_alike))
}

impl<'f> Sieve<'f> {
    pub fn new(
        query: Query<'f>,
        text: &'f [u8],
        escapes: Escapes,
        spared: Option<ZonedHits<'f>>,
        free: Range<usize>,
    ) -> Self {
        let ahead = spared.map(Iterator::peekable);
        Self {
            query,
            text,
            escapes,
            ahead,
            begun: Vec::new(),
            open: None,
            covered_to: free.start,
            free,
        }
    }

    /// Takes the hits in order, and gives those that count, each perhaps a call late.
    #[inline(always)]
    pub fn take(&mut self, hit: Hit) -> Option<Hit> {
        if self.query.spared.is_some_and(|spared| self.is_spared(spared, hit)) {
            return None;
        }
        if !self.query.corrects {
            return Some(hit);
        }
        if hit.start() >= self.covered_to {
            let done = self.finish();
            if hit.start() >= self.covered_to {
                self.covered_to = hit.end();
                self.open = Some(hit);
            }
            return done;
        }
        if let Some(open) =
            self.open.filter(|&open| hit.end() > open.end() && self.label(open) == self.label(hit))
        {
            self.open = Some(open.with_range(open.start()..hit.end()));
            self.covered_to = hit.end();
        }
        None
    }

    /// The last, if it is still held.
    #[inline(always)]
    pub fn finish(&mut self) -> Option<Hit> {
        let mut hit = self.open.take()?;
        if self.query.searcher.has_phrases() {
            hit = self.with_words_that_would_remain(hit);
            self.covered_to = hit.end();
            self.free.start = hit.end();
        }
        Some(hit)
    }

    fn with_words_that_would_remain(&self, mut hit: Hit) -> Hit {
        let Some(label) =
            self.label(hit).filter(|label| may_be_a_part(label, &self.text[hit.range()]))
        else {
            return hit;
        };
        let searcher = self.query.searcher.overlapping(true);
        let mut readings = Readings::default();
        let mut scratch = Scratch::default();
        loop {
            let before = &self.text[hit
                .start()
                .saturating_sub(searcher.reach())
                .max(self.free.start)
                .min(hit.start())..hit.start()];
            let after =
                &self.text[hit.end()..self.free.end.clamp(hit.end(), hit.end() + searcher.reach())];
            let corrected = [before, label.as_bytes(), after].concat();
            readings.decode(&corrected, self.escapes);
            let hits = ZonedHits::new(
                searcher.into(),
                &corrected,
                &readings,
                &mut scratch,
                Seam::default(),
                corrected.len(),
            );
            // How far a hit reaches beyond the label on each side.
            let beyond = |again: Hit| {
                Some([
                    before.len().checked_sub(again.start())?,
                    again.end().checked_sub(before.len() + label.len())?,
                ])
            };
            let own = hits.filter(|&again| self.label(again) == Some(label));
            let Some([left, right]) = own.filter_map(beyond).find(|&beyond| beyond != [0, 0])
            else {
                return hit;
            };
            hit = hit.with_range(hit.start() - left..hit.end() + right);
        }
    }

    fn label(&self, hit: Hit) -> Option<&'f str> {
        self.query.searcher.dictionary().term(hit.id())?.labels().next()
    }

    fn is_spared(&mut self, spared: &Dictionary, hit: Hit) -> bool {
        while let Some(next) =
            self.ahead.as_mut().and_then(|ahead| ahead.next_if(|next| next.start() <= hit.start()))
        {
            self.begun.extend((next.end() > hit.start()).then_some(next));
        }
        self.begun.retain(|written| written.end() > hit.start());
        let is_own = |written: &Hit| {
            let own = || spared.get(self.label(hit)?);
            !self.query.corrects || own().is_some_and(|own| own.id() == written.id())
        };
        // A hit that is all of one is replaced, which corrects its case or changes nothing.
        let holds = |written: &&Hit| hit.end() <= written.end() && hit.range() != written.range();
        self.begun.iter().filter(holds).any(is_own)
    }
}
