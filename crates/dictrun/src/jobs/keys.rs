//! The terms and labels that one thread has met, ready to go into tags.

use std::collections::HashMap;

use dictcore::Dictionary;
use dictio::document::{Key, Tag};

pub struct Keys<'d> {
    dictionary: &'d Dictionary,
    /// By id, a place in `terms` from 1. Memory that is never touched costs nothing.
    places: Vec<u32>,
    terms: Vec<Key<'d>>,
    /// Where each term's part of `term_labels` ends, after a 0.
    label_ends: Vec<usize>,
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
            label_ends: vec![0],
            term_labels: Vec::new(),
            labels: Vec::new(),
            label_numbers: HashMap::new(),
        }
    }

    pub fn text(&mut self, id: u32) -> &'d str {
        let place = self.place(id);
        self.terms[place].text
    }

    /// Sets a tag's terms and labels from each term's id and hits.
    pub fn fill(&mut self, tag: &mut Tag<'d>, counts: impl Iterator<Item = (u32, u64)> + Clone) {
        counts.clone().for_each(|(id, _)| _ = self.place(id));
        let place = |id: u32| self.places[id as usize] as usize - 1;
        // A loop of nothing else, so that its cache misses overlap.
        tag.terms.clear();
        tag.terms.extend(counts.clone().map(|(id, hits)| (self.terms[place(id)], hits)));
        tag.labels.clear();
        for (id, hits) in counts.take_while(|_| !self.term_labels.is_empty()) {
            for &label in
                &self.term_labels[self.label_ends[place(id)]..self.label_ends[place(id) + 1]]
            {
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
        let term = self.dictionary.term(id);
        for label in term.into_iter().flat_map(|term| term.labels()) {
            self.term_labels.push(*self.label_numbers.entry(label).or_insert_with(|| {
                self.labels.push((Key::new(label), 0));
                self.labels.len() - 1
            }));
        }
        self.label_ends.push(self.term_labels.len());
        self.terms.push(Key::new(term.map_or("", |term| term.text())));
        self.places[id as usize] = self.terms.len() as u32;
    }
}
