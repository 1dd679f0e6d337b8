//! What a record or a document holds: its hits, their terms, and how much of it they cover.

use std::cmp::Reverse;
use std::collections::HashMap;

use dictcore::{Dictionary, Hit};
use dictio::internal::{Naming, Span, Tag, Value, count_chars};

use crate::drive::Passage;

pub struct Score<'d> {
    dictionary: &'d Dictionary,
    has_labels: bool,
    has_spans: bool,
    /// Each term's hits. Memory that is never touched costs nothing, so a huge list is no burden.
    counts: Vec<u64>,
    /// The terms that have any, in the order of their first hits.
    terms: Vec<u32>,
    hits: u64,
    covered: u64,
    searched: u64,
    /// The characters of a document before the passage in hand, as it is written.
    passed: u64,
    label_places: HashMap<&'d str, usize>,
    tag: Tag<'d>,
}

/// For valid UTF-8, as a hit is.
#[inline]
fn characters(text: &[u8]) -> u64 {
    text.iter().filter(|&&byte| byte as i8 >= -0x40).count() as u64
}

impl<'d> Score<'d> {
    pub fn new(dictionary: &'d Dictionary, has_spans: bool) -> Self {
        Self {
            dictionary,
            has_labels: dictionary.info().labels > 0,
            has_spans,
            counts: vec![0; dictionary.len()],
            terms: Vec::new(),
            hits: 0,
            covered: 0,
            searched: 0,
            passed: 0,
            label_places: HashMap::new(),
            tag: Tag::default(),
        }
    }

    pub fn clear(&mut self) {
        self.terms.drain(..).for_each(|id| self.counts[id as usize] = 0);
        (self.hits, self.covered, self.searched, self.passed) = (0, 0, 0, 0);
        self.tag.spans.clear();
        self.tag.fields.clear();
    }

    pub fn hits(&self) -> u64 {
        self.hits
    }

    pub fn distinct_terms(&self) -> usize {
        self.terms.len()
    }

    pub fn share(&self) -> f64 {
        self.covered as f64 / self.searched.max(1) as f64
    }

    #[inline(always)]
    fn count(&mut self, id: u32, hits: u64) {
        let count = &mut self.counts[id as usize];
        // Whether a term is new defeats prediction, so it is pushed either way.
        self.terms.push(id);
        self.terms.truncate(self.terms.len() - usize::from(*count > 0));
        *count += hits;
        self.hits += hits;
    }

    fn push_span(&mut self, start: u64, written: &[u8], hit: Hit, field: Option<u32>) {
        let term = self.dictionary.term(hit.id()).map_or("", |term| term.text());
        self.tag.spans.push(Span { start, end: start + count_chars(written), term, field });
    }

    #[inline]
    pub fn add_value(
        &mut self,
        value: &Value<'_>,
        hits: impl Iterator<Item = Hit>,
        naming: &mut Naming<'_>,
    ) {
        let is_ascii = value.text.is_ascii();
        self.searched += if is_ascii { value.text.len() as u64 } else { count_chars(value.text) };
        let (mut at, mut passed, mut field) = (0, 0, None);
        hits.for_each(|hit| {
            self.count(hit.id(), 1);
            self.covered += if is_ascii {
                hit.range().len() as u64
            } else {
                characters(&value.text[hit.range()])
            };
            if self.has_spans {
                let field = *field.get_or_insert_with(|| {
                    self.tag.fields.push(naming.exactly(value)?.into());
                    Some(self.tag.fields.len() as u32 - 1)
                });
                let range = value.in_stored(hit.range());
                passed += count_chars(
                    &value.stored[std::mem::replace(&mut at, range.start)..range.start],
                );
                self.push_span(passed, &value.stored[range], hit, field);
            }
        });
    }

    /// For spans, it must be given all of a document's passages, in order.
    pub fn add_passage(&mut self, passage: &Passage<'_>) {
        let (raw, mut at) = (passage.raw(), 0);
        self.searched += count_chars(passage.piece.text());
        passage.piece.hits().for_each(|hit| {
            self.count(hit.id(), 1);
            self.covered += characters(passage.piece.in_stream(hit).text());
            if self.has_spans {
                let start = passage.raw_range(hit.range()).start;
                self.passed += count_chars(&raw[std::mem::replace(&mut at, start)..start]);
                self.push_span(self.passed, passage.raw_hit(hit), hit, None);
            }
        });
        self.passed += if self.has_spans { count_chars(&raw[at..]) } else { 0 };
    }

    /// Takes over what another thread found in the same document.
    pub fn merge(&mut self, other: &mut Self) {
        other.terms.iter().for_each(|&id| self.count(id, other.counts[id as usize]));
        self.covered += other.covered;
        self.searched += other.searched;
        other.clear();
    }

    /// Threads meet terms in no fixed order.
    pub fn put_most_hits_first(&mut self) {
        self.terms.sort_unstable_by_key(|&id| (Reverse(self.counts[id as usize]), id));
    }

    pub fn tag(&mut self) -> &Tag<'d> {
        (self.tag.hits, self.tag.share) = (self.hits, self.share());
        let Tag { terms, labels, .. } = &mut self.tag;
        let counted = self
            .terms
            .iter()
            .filter_map(|&id| Some((self.dictionary.term(id)?, self.counts[id as usize])));
        terms.clear();
        terms.extend(counted.clone().map(|(term, hits)| (term.text(), hits)));
        labels.drain(..).for_each(|(label, _)| _ = self.label_places.remove(label));
        for (term, hits) in counted.take_while(|_| self.has_labels) {
            for label in term.labels() {
                let place = *self.label_places.entry(label).or_insert(labels.len());
                labels.extend((place == labels.len()).then_some((label, 0)));
                labels[place].1 += hits;
            }
        }
        &self.tag
    }
}
