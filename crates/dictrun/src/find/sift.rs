//! Leaves out the hits that must not be replaced, so that a second run changes nothing.
//!
//! A hit stays that is a part of what the replacement writes: `Name` in `[name]`, or `Acme` in `Acme Cloud`. And to
//! correct by label, the leftmost and longest hit takes in those that overlap it and have its label:
//!
//! ```text
//! Mary Ann Lee    one hit, if `Mary Ann` and `Ann Lee` have the same label
//! ```

use std::iter::Peekable;

use dictcore::{Dictionary, Hit};

use super::query::Query;
use super::zones::ZonedHits;

pub struct Sieve<'f> {
    query: Query<'f>,
    text: &'f [u8],
    minds_backslashes: bool,
    /// The hits of [`Query::spared`] that have not begun, and those that have and may not have ended.
    ahead: Option<Peekable<ZonedHits<'f>>>,
    begun: Vec<Hit>,
    /// The correction that later hits may yet lengthen, and where that or an earlier passage's ends.
    open: Option<Hit>,
    covered_to: usize,
}

impl<'f> Sieve<'f> {
    pub fn new(
        query: Query<'f>,
        text: &'f [u8],
        minds_backslashes: bool,
        spared: Option<ZonedHits<'f>>,
        covered_to: usize,
    ) -> Self {
        let ahead = spared.map(Iterator::peekable);
        Self { query, text, minds_backslashes, ahead, begun: Vec::new(), open: None, covered_to }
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
        if self.minds_backslashes && self.starts_in_an_escape(hit) {
            return None;
        }
        if hit.start() >= self.covered_to {
            self.covered_to = hit.end();
            return self.open.replace(hit);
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
    pub fn finish(&mut self) -> Option<Hit> {
        self.open.take()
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

    /// As `teh` does in `\teh`, which a search takes for a word and a program for a tab.
    #[inline]
    fn starts_in_an_escape(&self, hit: Hit) -> bool {
        let backslashes = self.text[..hit.start()].iter().rev().take_while(|&&byte| byte == b'\\');
        backslashes.count() % 2 == 1 && b"bfnrt".contains(&self.text[hit.start()])
    }
}
