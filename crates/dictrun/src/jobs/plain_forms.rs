//! The hits of patterns in one record or document, by their plain forms.

use dictcore::Hit;
use dictio::document::{Key, Tag};
use foldhash::HashMap;

use crate::Patterns;

#[derive(Default)]
pub struct PlainForms<'d> {
    patterns: Option<&'d Patterns>,
    /// Each with its label and its hits, in the order of the first ones.
    all: Vec<(String, &'d str, u64)>,
    places: HashMap<String, usize>,
    /// For each span that is a pattern's, its place in the tag and that of its form.
    spans: Vec<[usize; 2]>,
}

impl<'d> PlainForms<'d> {
    pub fn new(patterns: Option<&'d Patterns>) -> Self {
        Self { patterns, ..Self::default() }
    }

    pub fn may_have_any(&self) -> bool {
        self.patterns.is_some()
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub fn clear(&mut self) {
        if !self.all.is_empty() {
            self.all.clear();
            self.places.clear();
            self.spans.clear();
        }
    }

    /// Says whether it is a pattern's. `span` is the place that it will have among the tag's spans.
    pub fn add(&mut self, hit: Hit, text: &[u8], span: Option<usize>) -> bool {
        let Some(found) = self.patterns.and_then(|patterns| patterns.hit(hit, text)) else {
            return false;
        };
        let place = self.add_form(found.plain_form, found.label, 1);
        self.spans.extend(span.map(|span| [span, place]));
        true
    }

    fn add_form(&mut self, form: String, label: &'d str, hits: u64) -> usize {
        let place = *self.places.entry(form).or_insert_with_key(|form| {
            self.all.push((form.clone(), label, 0));
            self.all.len() - 1
        });
        self.all[place].2 += hits;
        place
    }

    /// There must be no spans.
    pub fn merge(&mut self, other: &mut Self) {
        other.all.drain(..).for_each(|(form, label, hits)| _ = self.add_form(form, label, hits));
        other.places.clear();
    }

    /// `tag` with these after its terms, most hits first if `is_sorted`.
    pub fn added_to<'t>(&'t self, mut tag: Tag<'t>, is_sorted: bool) -> Tag<'t> {
        self.spans.iter().for_each(|&[span, form]| tag.spans[span].term = &self.all[form].0);
        let mut all = Vec::from_iter(&self.all);
        if is_sorted {
            all.sort_unstable_by_key(|&(form, _, hits)| (std::cmp::Reverse(hits), form));
        }
        for (form, label, hits) in all {
            tag.terms.push((Key::new(form), *hits));
            match tag.labels.iter_mut().find(|(known, _)| known.text == *label) {
                Some((_, total)) => *total += hits,
                None => tag.labels.push((Key::new(label), *hits)),
            }
        }
        tag
    }
}
