//! All that a job looks for, as one finder.

use std::ops::Range;
use std::sync::Arc;

use dictcore::{Dictionary, Hit, Searcher};

use super::finder::{Finder, Wanted, merge};
use crate::Patterns;

#[derive(Clone, Copy)]
pub struct Query<'d> {
    /// It says which of all the hits are chosen, and its own win on the same span.
    pub searcher: Searcher<'d>,
    pub others: &'d [Arc<dyn Finder>],
    /// Those whose finders are among the others.
    pub patterns: Option<&'d Patterns>,
    /// The texts in which a hit does not count, since a replacement wrote them.
    pub spared: Option<&'d Dictionary>,
    /// Whether the hits are [those to correct](super::sift) by their labels.
    pub corrects: bool,
}

impl<'d> From<Searcher<'d>> for Query<'d> {
    fn from(searcher: Searcher<'d>) -> Self {
        Self { searcher, others: &[], patterns: None, spared: None, corrects: false }
    }
}

impl Query<'_> {
    /// Whether the searcher's own seams are all that a stream needs.
    pub fn is_searcher_alone(&self) -> bool {
        self.others.is_empty() && !self.needs_sifting()
    }

    pub fn needs_sifting(&self) -> bool {
        self.spared.is_some() || (self.corrects && self.searcher.may_straddle())
    }

    pub fn wanted(&self, every_length: bool) -> Wanted {
        Wanted { every_length, within_lines: self.searcher.is_within_lines() }
    }

    /// Adds the other finders' hits together with `own`, which stand for the searcher's.
    pub fn find_beside(
        &self,
        own: Vec<Hit>,
        text: &[u8],
        starts: Range<usize>,
        wanted: Wanted,
        hits: &mut Vec<Hit>,
    ) {
        let mut all = own;
        let mut more = Vec::new();
        for finder in self.others {
            finder.rule_out(text, wanted, &mut all);
            finder.find(text, starts.clone(), wanted, &mut more);
            if !more.is_empty() {
                let room = Vec::with_capacity(all.len() + more.len());
                let so_far = std::mem::replace(&mut all, room);
                merge(&so_far, more.drain(..), |hit| all.push(hit));
            }
        }
        if !wanted.every_length {
            all.dedup_by_key(|hit| hit.start());
        }
        hits.append(&mut all);
    }

    /// Combines an answer of each finder, and of that for what is spared.
    fn of_all<T>(&self, ask: impl Fn(&dyn Finder) -> T, combine: impl Fn(T, T) -> T) -> T {
        let others = self.others.iter().map(|finder| ask(&**finder));
        let spared = self.spared.map(|spared| ask(&spared.searcher()));
        others.chain(spared).fold(ask(&self.searcher), combine)
    }
}

impl Finder for Query<'_> {
    fn find(&self, text: &[u8], starts: Range<usize>, wanted: Wanted, hits: &mut Vec<Hit>) {
        if self.others.is_empty() {
            return self.searcher.find(text, starts, wanted, hits);
        }
        let mut own = Vec::new();
        self.searcher.find(text, starts.clone(), wanted, &mut own);
        self.find_beside(own, text, starts, wanted, hits);
    }

    fn reach(&self) -> usize {
        self.of_all(|finder| finder.reach(), usize::max)
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        self.of_all(
            |finder| finder.surroundings(text, range.clone()),
            |a, b| a.start.min(b.start)..a.end.max(b.end),
        )
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        self.of_all(|finder| finder.decided_len(text), usize::min)
    }

    fn has_phrases(&self) -> bool {
        self.searcher.has_phrases() || self.others.iter().any(|finder| finder.has_phrases())
    }

    fn finds_only_ascii_words(&self) -> bool {
        self.searcher.finds_only_ascii_words()
            && self.others.iter().all(|finder| finder.finds_only_ascii_words())
    }
}
