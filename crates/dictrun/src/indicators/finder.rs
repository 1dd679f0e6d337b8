//! Sorts a dictionary's terms into the kinds of indicator, and searches for them through defanged spellings.
//!
//! A stretch of text with a mark such as `[.]` is searched as a copy with its marks undone, for the dictionary's own terms too. The
//! dictionary's hits that touch a mark are then ruled out, since `evil.example[.]org` is another host than `evil.example`.

use std::ops::Range;
use std::sync::Arc;

use dictc::indicators::{Indicator, Refanged, is_hash, mark_at, mark_before, refanged};
use dictcore::{Dictionary, Hit};

use super::addresses::Listed;
use super::hashes::Hashes;
use super::respelled::{Respelled, spellings_of};
use super::urls::Urls;
use crate::find::{Finder, Query, Wanted};
use crate::patterns::anchors::{self, Around, Places};
use crate::patterns::shape::{Anchored, is_gap, with_whole_words};
use crate::patterns::url;

/// The longest URL, were each of its characters a mark.
const LONGEST_WORD: usize = 5 * url::LONGEST;

pub struct Indicators {
    dictionary: Dictionary,
    /// For text that has no marks.
    plain: Vec<Arc<dyn Finder>>,
}

/// Whether a term can have no other spelling than the ones that the dictionary finds, as nearly all hosts and addresses have none.
#[inline]
fn is_plain(term: &[u8]) -> bool {
    let is_usual = |byte: &u8| byte.is_ascii_alphanumeric() | (*byte == b'.') | (*byte == b'_');
    let is_name = || {
        term.iter().any(u8::is_ascii_alphabetic)
            && term.split(|&byte| byte == b'-').all(|it| !it.is_empty() && it.iter().all(is_usual))
    };
    !term.starts_with(b".")
        && !term.ends_with(b".")
        && (term.iter().fold(true, |all, byte| all & is_usual(byte)) || is_name())
}

/// Where a mark may start.
#[inline(always)]
fn marks(around: Around<'_>) -> Places {
    let first = around.byte(0);
    let closes = |byte: anchors::Bytes| byte.is(b']') | byte.is(b')') | byte.is(b'}');
    around.any(first.is(b'[') | first.is(b'(') | first.is(b'{'), 2..5, closes)
}

fn has_marks(text: &[u8], range: Range<usize>) -> bool {
    let mut has_one = false;
    anchors::for_each(text, range, marks, |at| {
        has_one |= mark_at(&text[at..]).is_some() || text[at..].starts_with(b"(0)");
    });
    has_one
}

impl Indicators {
    pub fn of(dictionary: &Dictionary) -> Self {
        let mut addresses = Listed::default();
        let mut urls = Urls::new(dictionary.settings().is_case_sensitive());
        let mut spellings = Vec::new();
        let mut has_hashes = false;
        let mut reader = dictionary.term_reader();
        for term in dictionary.terms() {
            let listed = reader.text(term);
            has_hashes = has_hashes || is_hash(listed.as_bytes());
            if is_plain(listed.as_bytes()) {
                continue;
            }
            let plain = refanged(listed);
            let mut respell = |all: Vec<String>| {
                spellings
                    .extend(all.into_iter().filter(|it| it != listed).map(|it| (it, term.id())));
            };
            match Indicator::of(&plain) {
                Some(Indicator::Addresses(first, last)) => addresses.add(first, last, term.id()),
                Some(Indicator::Url(url)) => urls.add(&url, term.id()),
                Some(Indicator::Host(host)) => respell(spellings_of(host)),
                _ => respell(vec![plain.into()]),
            }
        }
        let mut plain: Vec<Arc<dyn Finder>> =
            vec![Arc::new(Anchored(addresses.finish(dictionary)))];
        plain.extend(Respelled::new(dictionary, &spellings).map(|it| Arc::new(it) as _));
        plain.extend((!urls.is_empty()).then(|| Arc::new(Anchored(urls)) as _));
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

    fn rule_out(&self, text: &[u8], _: Wanted, hits: &mut Vec<Hit>) {
        hits.retain(|hit| {
            mark_at(&text[hit.end()..]).is_none() && !mark_before(&text[..hit.start()])
        });
    }

    fn reach(&self) -> usize {
        self.query().reach()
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
