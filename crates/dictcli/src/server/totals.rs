//! Hits and lines for each term, over all connections and all versions of the index.

use std::cmp::Reverse;
use std::collections::HashMap;

use dictcore::{Counts, Dictionary};

/// By compared form, since ids change when the list does: the spelling, the hits and the lines.
#[derive(Default)]
pub struct Totals(HashMap<String, (String, u64, u64)>);

impl Totals {
    pub(super) fn add(&mut self, dictionary: &Dictionary, counts: Counts<'_>) {
        for count in counts.into_rows() {
            let key = dictionary.compared_form(count.name());
            let total = self.0.entry(key).or_insert_with(|| (count.name().into(), 0, 0));
            total.1 += count.hits();
            total.2 += count.documents();
        }
    }

    /// In `count`'s order.
    pub fn rows(&self) -> impl Iterator<Item = (&str, u64, u64)> {
        let mut rows: Vec<_> = self.0.iter().collect();
        rows.sort_unstable_by_key(|&(key, total)| (Reverse(total.1), key));
        rows.into_iter().map(|(_, (term, hits, lines))| (term.as_str(), *hits, *lines))
    }
}
