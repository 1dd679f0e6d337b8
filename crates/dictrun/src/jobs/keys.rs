//! The terms and labels that one thread has met, ready to go into tags.

use std::collections::HashMap;
use std::ops::Range;

use dictcore::Dictionary;
use dictio::internal::{Key, Tag};

pub struct Keys<'d> {
    dictionary: &'d Dictionary,
    /// By id, a place in `terms` from 1. Memory that is never touched costs nothing.
    places: Vec<u32>,
    /// Each with its part of `term_labels`.
    terms: Vec<(Key<'d>, Range<usize>)>,
    term_labels: Vec<usize>,
    /// Each with its place in the last tag that had it.
    labels: Vec<(Key<'d>, usize)>,
    label_numbers: HashMap<&'d str, usize>,
}

impl<'d> Keys<'d> {
    pub fn new(dictionary: &'d Dictionary) -> Self {
        Self {
            dictionary,
            places: vec![0; dictionary.len()],
            terms: Vec::new(),
            term_labels: Vec::new(),
            labels: Vec::new(),
            label_numbers: HashMap::new(),
        }
    }

    pub fn text(&mut self, id: u32) -> &'d str {
        let place = self.place(id);
        self.terms[place].0.text
    }

    /// Sets a tag's terms and labels from each term's id and hits.
    pub fn fill(&mut self, tag: &mut Tag<'d>, counts: impl Iterator<Item = (u32, u64)>) {
        tag.terms.clear();
        tag.labels.clear();
        for (id, hits) in counts {
            let place = self.place(id);
            let (key, labels) = &self.terms[place];
            tag.terms.push((*key, hits));
            for &label in &self.term_labels[labels.clone()] {
                let (key, place) = &mut self.labels[label];
                match tag.labels.get_mut(*place) {
                    Some((there, total)) if std::ptr::eq(there.text, key.text) => *total += hits,
                    _ => {
                        *place = tag.labels.len();
                        tag.labels.push((*key, hits));
                    }
                }
            }
        }
    }

    #[inline]
    fn place(&mut self, id: u32) -> usize {
        if self.places[id as usize] == 0 {
            self.learn(id);
        }
        self.places[id as usize] as usize - 1
    }

    #[cold]
    fn learn(&mut self, id: u32) {
        let (term, first) = (self.dictionary.term(id), self.term_labels.len());
        for label in term.into_iter().flat_map(|term| term.labels()) {
            self.term_labels.push(*self.label_numbers.entry(label).or_insert_with(|| {
                self.labels.push((Key::new(label), 0));
                self.labels.len() - 1
            }));
        }
        self.terms
            .push((Key::new(term.map_or("", |term| term.text())), first..self.term_labels.len()));
        self.places[id as usize] = self.terms.len() as u32;
    }
}
