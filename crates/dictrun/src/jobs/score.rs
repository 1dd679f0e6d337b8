//! What a record or a document holds: its hits, their terms, and how much of it they cover.

use std::borrow::Cow;
use std::cmp::Reverse;

use dictcore::Hit;
use dictio::document::{Naming, Span, Tag, Value};
use dictio::position::{BOM, count_chars};
use dictio::unescape::Readings;

use super::keys::Keys;
use super::plain_forms::PlainForms;
use crate::Search;
use crate::drive::SearchedPassage;
use crate::find::{Found, characters};
use crate::input::Input;
use dictio::wording::shown;

/// The terms that have hits, in the order of their first ones.
struct Terms {
    /// By id. Memory that is never touched costs nothing, so a huge list is no burden.
    counts: Vec<u64>,
    /// With room for one more than all.
    ids: Vec<u32>,
    len: usize,
}

impl Terms {
    /// Gives the new length. Whether a term is new defeats prediction, so it is written either way.
    #[inline(always)]
    fn add(counts: &mut [u64], ids: &mut [u32], len: usize, id: u32, hits: u64) -> usize {
        let count = &mut counts[id as usize];
        *count += hits;
        ids[len] = id;
        len + usize::from(*count == hits)
    }

    fn each(&self) -> impl Iterator<Item = (u32, u64)> + Clone {
        self.ids[..self.len].iter().map(|&id| (id, self.counts[id as usize]))
    }
}

pub struct Score<'d> {
    has_spans: bool,
    terms: Terms,
    forms: PlainForms<'d>,
    is_sorted: bool,
    hits: u64,
    covered: u64,
    searched: u64,
    /// The characters of a document before the passage in hand, as it is written.
    passed: u64,
    /// Where records are parts of one document, the place of the one in hand.
    pub row: Option<u64>,
    keys: Keys<'d>,
    tag: Tag<'d>,
}

/// The characters of a hit in `text`.
#[inline]
fn covered_by(hit: Hit, readings: &Readings, text: &[u8]) -> u64 {
    match readings.first() {
        // A hit is valid UTF-8.
        0 => text[hit.range()].iter().filter(|&&byte| byte as i8 >= -0x40).count() as u64,
        _ => characters(readings, text, hit.range()),
    }
}

impl<'d> Score<'d> {
    pub fn new(search: &Search<'d>, has_spans: bool) -> Self {
        let dictionary = search.dictionary();
        Self {
            has_spans,
            terms: Terms {
                counts: vec![0; dictionary.len()],
                ids: vec![0; dictionary.len() + 1],
                len: 0,
            },
            forms: PlainForms::new(search.patterns),
            is_sorted: false,
            hits: 0,
            covered: 0,
            searched: 0,
            passed: 0,
            row: None,
            keys: Keys::new(dictionary),
            tag: Tag::default(),
        }
    }

    pub fn clear(&mut self) {
        let Terms { counts, ids, len } = &mut self.terms;
        ids[..std::mem::take(len)].iter().for_each(|&id| counts[id as usize] = 0);
        (self.hits, self.covered, self.searched, self.passed) = (0, 0, 0, 0);
        self.forms.clear();
        self.tag.spans.clear();
        self.tag.fields.clear();
    }

    pub fn hits(&self) -> u64 {
        self.hits
    }

    pub fn distinct_terms(&self) -> usize {
        self.terms.len + self.forms.len()
    }

    pub fn share(&self) -> f64 {
        self.covered as f64 / self.searched.max(1) as f64
    }

    fn push_span(&mut self, start: u64, written: &[u8], hit: Hit, field: Option<u32>) {
        let term = if hit.pattern().is_some() { "" } else { self.keys.text(hit.id()) };
        self.tag.spans.push(Span { start, end: start + count_chars(written), term, field });
    }

    #[inline]
    pub fn add_value(
        &mut self,
        value: &Value<'_>,
        readings: &Readings,
        hits: impl Iterator<Item = Hit>,
        naming: &mut Naming<'_>,
    ) {
        let text = value.text;
        let is_ascii = text.is_ascii() && readings.last() == 0;
        self.searched +=
            if is_ascii { text.len() as u64 } else { characters(readings, text, 0..text.len()) };
        let len = |hit: Hit| {
            if is_ascii { hit.range().len() as u64 } else { covered_by(hit, readings, text) }
        };
        if !self.has_spans {
            return self.add_hits(text, hits, len);
        }
        let mut at = 0;
        let mut passed = 0;
        let mut field = None;
        for hit in hits {
            self.add_hits(text, [hit].into_iter(), len);
            let field = *field.get_or_insert_with(|| {
                let field = naming.exactly(value)?;
                self.tag
                    .fields
                    .push(self.row.map_or_else(|| field.into(), |row| format!("[{row}].{field}")));
                Some(self.tag.fields.len() as u32 - 1)
            });
            let range = hit.range();
            passed += count_chars(&text[std::mem::replace(&mut at, range.start)..range.start]);
            self.push_span(passed, &text[range], hit, field);
        }
    }

    #[inline(always)]
    fn add_hits(&mut self, text: &[u8], hits: impl Iterator<Item = Hit>, len: impl Fn(Hit) -> u64) {
        if !self.forms.may_have_any() {
            return self.add_hits_of_terms(hits, len);
        }
        for hit in hits {
            if self.forms.add(hit, text, self.has_spans.then_some(self.tag.spans.len())) {
                self.hits += 1;
                self.covered += len(hit);
            } else {
                self.add_hits_of_terms([hit].into_iter(), &len);
            }
        }
    }

    /// The totals stay in registers, as text may have a hit in every word.
    #[inline(always)]
    fn add_hits_of_terms(&mut self, hits: impl Iterator<Item = Hit>, len: impl Fn(Hit) -> u64) {
        let counts = &mut self.terms.counts[..];
        let ids = &mut self.terms.ids[..];
        (self.hits, self.covered, self.terms.len) = hits.fold(
            (self.hits, self.covered, self.terms.len),
            #[inline(always)]
            |(hits, covered, terms), hit| {
                (hits + 1, covered + len(hit), Terms::add(counts, ids, terms, hit.id(), 1))
            },
        );
    }

    /// For spans, it must be given all of a document's passages, in order.
    pub fn add_passage(
        &mut self,
        input: &Input,
        SearchedPassage { written, found, own, .. }: SearchedPassage<'_>,
    ) {
        let passage = written.passage;
        let raw = passage.text();
        let bom = if passage.offset == 0 && raw.starts_with(BOM) { BOM.len() } else { 0 };
        let Found { text, readings, hits } = found;
        self.searched += match written.extract {
            Some(_) => {
                characters(readings, text, own) - memchr::memchr_iter(0, text).count() as u64
            }
            None => characters(readings, text, own.start + bom..own.end),
        };
        let len = |hit: Hit| covered_by(hit, readings, text);
        if !self.has_spans {
            return self.add_hits(text, hits, len);
        }
        let mut at = passage.own.start + bom;
        self.passed = if passage.offset == 0 { 0 } else { self.passed };
        let mut part_start = None;
        let mut field = None;
        for hit in hits {
            self.add_hits(text, [hit].into_iter(), len);
            let range = written.range(hit.range());
            let part = written.extract.and_then(|extract| extract.part_at(range.start));
            let start = part.as_ref().map(|(_, part)| part.start);
            if part_start.replace(start) != Some(start) {
                if let Some(start) = start {
                    at = start;
                    self.passed = 0;
                }
                field = self.name_field(input, part.map(|(name, _)| name));
            }
            let start = range.start.max(at);
            self.passed += count_chars(&raw[std::mem::replace(&mut at, start)..start]);
            self.push_span(self.passed, &raw[range], hit, field);
        }
        self.passed += count_chars(&raw[at..passage.own.end]);
    }

    /// Inside a container, a span says which member and which part its offsets count in.
    fn name_field(&mut self, input: &Input, part: Option<&str>) -> Option<u32> {
        let member = input.is_member.then(|| shown(&input.path)).filter(|_| input.part.is_none());
        let names =
            Vec::from_iter(member.as_deref().into_iter().chain(part.or(input.part.as_deref())));
        self.tag.fields.push(Some(names.join(": ")).filter(|name| !name.is_empty())?);
        Some(self.tag.fields.len() as u32 - 1)
    }

    /// Takes over what another thread found in the same document.
    pub fn merge(&mut self, other: &mut Self) {
        let Terms { counts, ids, len } = &mut self.terms;
        other.terms.each().for_each(|(id, hits)| *len = Terms::add(counts, ids, *len, id, hits));
        self.forms.merge(&mut other.forms);
        self.hits += other.hits;
        self.covered += other.covered;
        self.searched += other.searched;
        other.clear();
    }

    /// Threads meet terms in no fixed order.
    pub fn put_most_hits_first(&mut self) {
        self.is_sorted = true;
        let Terms { counts, ids, len } = &mut self.terms;
        ids[..*len].sort_unstable_by_key(|&id| (Reverse(counts[id as usize]), id));
    }

    pub fn tag(&mut self) -> Cow<'_, Tag<'_>> {
        (self.tag.hits, self.tag.share) = (self.hits, self.share());
        self.keys.fill(&mut self.tag, self.terms.each());
        match self.forms.len() {
            0 => Cow::Borrowed(&self.tag),
            _ => Cow::Owned(self.forms.added_to(self.tag.clone(), self.is_sorted)),
        }
    }
}
