//! The seam between finding and reading.
//!
//! A [`Finder`] gives hits in a text as it stands, and knows nothing of files, escapes or jobs. The rest of this
//! module reads for it: it decodes, cuts streams where no hit is lost, and chooses among the hits of all finders.
//! One that finds each `@` as the term with id 0 would be:
//!
//! ```text
//! fn find(&self, text, starts, _, hits) { for each `@` in text[starts], push a hit }
//! fn reach(&self) -> usize { 1 }
//! ```
//!
//! Each call covers thousands of bytes, so none is made for a single hit.

use std::cmp::Reverse;
use std::ops::Range;

use dictc::{Refusal, Twin};
use dictcore::{Hit, MatchKind, Seam, Searcher};

/// Which hits a finder is asked for.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// Otherwise the longest at each start will do.
    pub every_length: bool,
    pub within_lines: bool,
}

/// Something that has hits. None may hold a NUL, which parts the values that are searched together.
pub trait Finder: Send + Sync {
    /// Adds those that start in a range of `text`, by start and then longest first. The text must hold the
    /// [surroundings](Self::surroundings) of that range.
    fn find(&self, text: &[u8], starts: Range<usize>, wanted: Wanted, hits: &mut Vec<Hit>);

    /// Drops those of the earlier finders' hits that it knows to be none.
    fn rule_out(&self, _text: &[u8], _wanted: Wanted, _hits: &mut Vec<Hit>) {}

    /// The bytes that a hit can have, with all around it that decides it.
    fn reach(&self) -> usize;

    /// The part of `text` that decides every hit which overlaps or touches `range`.
    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        range.start.saturating_sub(self.reach())..text.len().min(range.end + self.reach())
    }

    /// No text after `text` can change the hits that start before here. The later that is, the sooner a slow pipe
    /// has its output.
    fn decided_len(&self, text: &[u8]) -> usize {
        text.len().saturating_sub(self.reach())
    }

    /// Whether a hit may lie over neighbouring values, as a phrase may.
    fn has_phrases(&self) -> bool;

    /// Whether it finds all its hits in text whose encoding is not known.
    fn finds_only_ascii_words(&self) -> bool {
        false
    }
}

/// Gives the hits of both in order. Of two with one range, it is the `preferred`.
#[inline(always)]
pub fn merge(
    mut preferred: &[Hit],
    others: impl Iterator<Item = Hit>,
    mut on_hit: impl FnMut(Hit),
) {
    let order = |hit: &Hit| (hit.start(), Reverse(hit.end()));
    others.for_each(|hit| {
        let mut is_repeated = false;
        while let Some((first, rest)) = preferred.split_first()
            && order(first) <= order(&hit)
        {
            is_repeated |= first.range() == hit.range();
            on_hit(*first);
            preferred = rest;
        }
        if !is_repeated {
            on_hit(hit);
        }
    });
    preferred.iter().copied().for_each(on_hit);
}

impl Finder for Searcher<'_> {
    fn find(&self, text: &[u8], starts: Range<usize>, wanted: Wanted, hits: &mut Vec<Hit>) {
        if self.dictionary().is_empty() {
            return;
        }
        let kind = if wanted.every_length {
            MatchKind::Overlapping
        } else {
            MatchKind::LongestAtEachStart
        };
        let searcher = self.with_match_kind(kind).within_lines(wanted.within_lines);
        // The range may part a sequence under this searcher's rules.
        let end = searcher.seam_after(text, starts.end);
        let found = searcher.find_between(text, searcher.seam_at(text, starts.start, 0), end);
        found.filter(|hit| starts.contains(&hit.start())).for_each(|hit| hits.push(hit));
    }

    fn reach(&self) -> usize {
        Searcher::reach(*self)
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        Searcher::surroundings(*self, text, range)
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        // It only asks where hits are, so no chain of them holds it back.
        let scout = self.with_match_kind(MatchKind::LongestAtEachStart).without_ids();
        scout.last_seam(text, Seam::default()).at()
    }

    fn has_phrases(&self) -> bool {
        Searcher::has_phrases(*self)
    }

    fn finds_only_ascii_words(&self) -> bool {
        Searcher::finds_only_ascii_words(*self)
    }
}

impl Finder for Twin {
    fn find(&self, text: &[u8], starts: Range<usize>, wanted: Wanted, hits: &mut Vec<Hit>) {
        let mut found = Vec::new();
        self.searcher().find(text, starts, wanted, &mut found);
        let mut shorter = Vec::new();
        for hit in found {
            match self.admit(text, hit) {
                Ok(hit) => hits.push(hit),
                Err(Refusal::Gap) if !wanted.every_length => {
                    let wanted = Wanted { every_length: true, ..wanted };
                    self.searcher().find(text, hit.start()..hit.start() + 1, wanted, &mut shorter);
                    hits.extend(shorter.drain(..).find_map(|hit| self.admit(text, hit).ok()));
                }
                Err(_) => {}
            }
        }
    }

    fn reach(&self) -> usize {
        self.searcher().reach() + Self::CONTEXT
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        let Range { start, end } = self.searcher().surroundings(text, range);
        start.saturating_sub(Self::CONTEXT)..text.len().min(end + Self::CONTEXT)
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        self.searcher().decided_len(text).min(Self::settled_len(text))
    }

    fn has_phrases(&self) -> bool {
        self.searcher().has_phrases()
    }
}
