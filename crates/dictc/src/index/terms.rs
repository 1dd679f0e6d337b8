//! The distinct terms, in the order of their ids.

use super::entries::Entries;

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
    /// The compared forms, sorted.
    pub forms: Lists<u8>,
    /// Each is empty if it is its form.
    pub spellings: Lists<u8>,
    /// Each term's places in `labels`. No lists at all where there are no labels.
    pub term_labels: Lists<u32>,
    /// In order of first use by id, so that the list's order does not show.
    pub labels: Lists<u8>,
}

impl Terms {
    pub fn from_entries(mut entries: Entries) -> Self {
        entries.sort();
        let (labels, count) = (entries.labels(), entries.iter().len());
        let mut terms = Self {
            forms: Lists::with_capacity(count),
            spellings: Lists::with_capacity(count),
            term_labels: Lists::with_capacity(if labels.is_empty() { 0 } else { count }),
            labels: Lists::with_capacity(labels.len()),
        };
        // For each label as the entries number it: its place, and the last term that took it.
        let mut uses: Vec<Option<(u32, usize)>> = vec![None; labels.len()];
        let mut previous_key: &[u8] = &[];
        for entry in entries.iter() {
            if entry.key != previous_key {
                previous_key = entry.key;
                terms.forms.push(entry.key);
                terms.spellings.push(entry.spelling);
                if !labels.is_empty() {
                    terms.term_labels.push(&[]);
                }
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
