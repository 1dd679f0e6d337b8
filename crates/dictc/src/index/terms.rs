//! The distinct terms, in the order of their ids.

use dictcore::Settings;

use super::entries::Entries;
use crate::spelling::Speller;

/// Many short lists in one vector.
pub struct Lists<T> {
    pub items: Vec<T>,
    /// Where each list starts, and then where the last one ends.
    bounds: Vec<usize>,
}

impl<T: Copy> Lists<T> {
    pub fn with_capacity(lists: usize) -> Self {
        let mut bounds = Vec::with_capacity(lists + 1);
        bounds.push(0);
        Self { items: Vec::new(), bounds }
    }

    pub fn push(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.bounds.push(self.items.len());
    }

    fn append_to_last(&mut self, item: T) {
        self.items.push(item);
        self.bounds.pop();
        self.bounds.push(self.items.len());
    }

    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[T] {
        &self.items[self.bounds[number]..self.bounds[number + 1]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        self.bounds.windows(2).map(|bounds| &self.items[bounds[0]..bounds[1]])
    }
}

pub struct Terms {
    /// The compared forms, sorted. Terms that smart case or wildcards set apart have the same.
    pub forms: Lists<u8>,
    /// Each is empty if it is its form.
    pub spellings: Lists<u8>,
    /// Later spellings, with their terms' ids, where those may have other variants.
    pub other_spellings: Vec<(u32, Box<str>)>,
    /// Each term's places in `labels`. No lists at all where there are no labels.
    pub term_labels: Lists<u32>,
    /// In order of first use by id, so that the list's order does not show.
    pub labels: Lists<u8>,
}

impl Terms {
    pub fn spelling(&self, id: usize) -> &str {
        let spelling = Some(self.spellings.get(id)).filter(|spelling| !spelling.is_empty());
        str::from_utf8(spelling.unwrap_or(self.forms.get(id))).expect("terms are UTF-8")
    }

    pub fn from_entries(
        mut entries: Entries,
        settings: &Settings,
        speller: &mut Speller<'_>,
    ) -> Self {
        entries.sort();
        let set_apart = match Speller::sets_terms_apart(settings) {
            true => entries.separate(|spelling| speller.manner(spelling)),
            false => Vec::new(),
        };
        let (mut set_apart, keeps_others) =
            (set_apart.into_iter().peekable(), Speller::is_needed(settings));
        let (labels, count) = (entries.labels(), entries.iter().len());
        let mut terms = Self {
            forms: Lists::with_capacity(count),
            spellings: Lists::with_capacity(count),
            other_spellings: Vec::new(),
            term_labels: Lists::with_capacity(if labels.is_empty() { 0 } else { count }),
            labels: Lists::with_capacity(labels.len()),
        };
        // For each label as the entries number it: its place, and the last term that took it.
        let mut uses: Vec<Option<(u32, usize)>> = vec![None; labels.len()];
        let mut previous_key: &[u8] = &[];
        for (place, entry) in entries.iter().enumerate() {
            if entry.key != previous_key || set_apart.next_if_eq(&place).is_some() {
                previous_key = entry.key;
                terms.forms.push(entry.key);
                terms.spellings.push(entry.spelling);
                if !labels.is_empty() {
                    terms.term_labels.push(&[]);
                }
            } else if keeps_others && entry.spelling != terms.spellings.get(terms.forms.len() - 1) {
                terms.other_spellings.push((terms.forms.len() as u32 - 1, entry.text().into()));
            }
            let Some(label) = entry.label.map(|label| label as usize) else { continue };
            let (place, last_term) = uses[label].get_or_insert_with(|| {
                terms.labels.push(labels[label].as_bytes());
                (terms.labels.len() as u32 - 1, 0)
            });
            if std::mem::replace(last_term, terms.forms.len()) != terms.forms.len() {
                terms.term_labels.append_to_last(*place);
            }
        }
        terms
    }
}
