//! Sorts a dictionary's terms into the kinds of indicator, and searches for them through defanged spellings.
//!
//! A stretch of text with a mark such as `[.]` is searched as a copy with its marks undone, for the dictionary's own terms too. The
//! dictionary's hits that touch a mark are then ruled out, since `evil.example[.]org` is another host than `evil.example`.

use std::ops::Range;
use std::sync::Arc;

use dictc::indicators::{Indicator, Refanged, mark_at, mark_before, refanged, unusual};
use dictcore::{Dictionary, Hit};

use super::addresses::Listed;
use super::hashes::Hashes;
use super::respelled::{Respelled, spellings_of};
use super::urls::Urls;
use crate::find::{Finder, Query, Wanted};
use crate::patterns::anchors;
use crate::patterns::shape::{Anchored, is_gap, with_whole_words};
use crate::patterns::url;

/// The longest URL, were each of its characters a mark.
const LONGEST_WORD: usize = 5 * url::LONGEST;
/// A defanged name is longer than its term, and `surroundings` sees when it is longer than this.
const USUAL_WORD: usize = 192;

pub struct Indicators {
    dictionary: Dictionary,
    /// For text that has no marks.
    plain: Vec<Arc<dyn Finder>>,
}

fn has_marks(text: &[u8], range: Range<usize>) -> bool {
    let classes = |byte: anchors::Bytes| {
        [
            byte.is(b'[') | byte.is(b'(') | byte.is(b'{'),
            byte.is(b']') | byte.is(b')') | byte.is(b'}'),
        ]
    };
    let mut found = Vec::new();
    anchors::find(text, range, &mut found, classes, |[opens, closes]| {
        opens.at(0) & closes.any(2..5)
    });
    found.into_iter().any(|at| mark_at(&text[at..]).is_some() || text[at..].starts_with(b"(0)"))
}

impl Indicators {
    pub fn of(dictionary: &Dictionary) -> Self {
        let mut addresses = Listed::default();
        let mut urls = Urls::new(dictionary.settings().is_case_sensitive());
        let mut spellings = Vec::new();
        let mut has_hashes = false;
        let mut reader = dictionary.term_reader();
        for term in unusual(dictionary) {
            let listed = reader.text(term);
            let plain = refanged(listed);
            let mut respell = |all: Vec<String>| {
                spellings
                    .extend(all.into_iter().filter(|it| it != listed).map(|it| (it, term.id())));
            };
            let subdomains = plain.strip_prefix("*.").and_then(Indicator::of);
            match subdomains
                .filter(|it| matches!(it, Indicator::Host(_)))
                .or_else(|| Indicator::of(&plain))
            {
                // Where a star is no wildcard, the host stands for its subdomains as any does.
                Some(Indicator::Host(host))
                    if plain.starts_with('*') && dictionary.settings().has_wildcards() =>
                {
                    respell(spellings_of(host).iter().map(|host| format!("*.{host}")).collect())
                }
                Some(Indicator::Addresses(first, last)) => addresses.add(first, last, term.id()),
                Some(Indicator::Url(url)) => urls.add(&url, term.id()),
                Some(Indicator::Host(host)) => respell(spellings_of(host)),
                Some(Indicator::Hash) if plain == listed => has_hashes = true,
                _ => respell(vec![plain.into()]),
            }
        }
        // The URLs come first, to rule out only hits of the dictionary.
        let mut plain = Vec::<Arc<dyn Finder>>::from_iter(
            (!urls.is_empty()).then(|| Arc::new(Anchored(urls)) as _),
        );
        let addresses = addresses.finish(dictionary);
        plain.extend((!addresses.is_empty()).then(|| Arc::new(Anchored(addresses)) as _));
        plain.extend(Respelled::new(dictionary, &spellings).map(|it| Arc::new(it) as _));
        plain.extend(has_hashes.then(|| Arc::new(Anchored(Hashes(dictionary.clone()))) as _));
        Self { dictionary: dictionary.clone(), plain }
    }

    fn query(&self) -> Query<'_> {
        Query { others: &self.plain, ..self.dictionary.searcher().into() }
    }
}

impl Finder for Indicators {
    fn find(&self, text: &[u8], starts: Range<usize>, wanted: Wanted, hits: &mut Vec<Hit>) {
        let around = self.surroundings(text, starts.clone());
        let refanged = has_marks(text, around.clone()).then(|| Refanged::of(&text[around.clone()]));
        let Some(refanged) = refanged.flatten() else {
            return self.query().find_beside(Vec::new(), text, starts, wanted, hits);
        };
        let mut found = Vec::new();
        self.query().find(&refanged.text, 0..refanged.text.len(), wanted, &mut found);
        let as_written = found.into_iter().map(|hit| {
            let Range { start, end } = refanged.written(hit.range());
            hit.with_range(around.start + start..around.start + end)
        });
        hits.extend(as_written.filter(|hit| starts.contains(&hit.start())));
    }

    fn rule_out(&self, text: &[u8], wanted: Wanted, hits: &mut Vec<Hit>) {
        self.plain.iter().for_each(|finder| finder.rule_out(text, wanted, hits));
        hits.retain(|hit| {
            mark_at(&text[hit.end()..]).is_none() && !mark_before(&text[..hit.start()])
        });
    }

    fn reach(&self) -> usize {
        self.query().reach().max(USUAL_WORD)
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        if range == (0..text.len()) {
            return range;
        }
        // A mark makes a word longer, and is never parted from it.
        let words = with_whole_words(text, range, LONGEST_WORD);
        with_whole_words(text, self.query().surroundings(text, words), LONGEST_WORD)
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        let decided = self.query().decided_len(text);
        match text[..decided].last().is_none_or(is_gap) {
            true => decided,
            false => with_whole_words(text, decided..decided, LONGEST_WORD).start,
        }
    }

    fn has_phrases(&self) -> bool {
        false
    }

    fn finds_only_ascii_words(&self) -> bool {
        self.plain.iter().all(|finder| finder.finds_only_ascii_words())
    }
}
