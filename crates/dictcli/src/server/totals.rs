//! Hits and lines for each term, over all connections and all versions of the index.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use dictcore::Dictionary;
use dictrun::Patterns;
use dictrun::internal::Finders;
use dictrun::internal::threads::lock;

use crate::output::Endings;

/// Ids are below 2^31 − 1, which leaves room in a [`Tally`] for these two.
const LINE_END: u32 = u32::MAX;
const SEEN_IN_THIS_LINE: u32 = 1 << 31;
/// A tally this long is handed in as soon as it can be.
const MOST_PENDING: usize = 16 << 10;

/// The spelling, the hits and the lines. Ids change when the list does, so these go by compared form, and also by
/// spelling where that can set two terms apart.
type Retired = HashMap<(String, String), (String, u64, u64)>;

/// One version of the index, with the one set of counters that all connections add to.
pub struct Edition {
    pub dictionary: Dictionary,
    pub finders: Finders,
    /// Patterns are counted by these, with the ids after the terms'. Their plain forms would grow without end.
    labels: Vec<String>,
    /// A connection borrows one for the lines in hand, or does without. One each would be too big.
    pub endings: [Mutex<Endings>; 4],
    counters: Mutex<Counters>,
    retired: Arc<Mutex<Retired>>,
}

#[derive(Default)]
struct Counters {
    /// By id: the hits, the lines, and the last line that had one. Untouched memory costs nothing.
    terms: Vec<[u64; 3]>,
    seen: Vec<u32>,
    lines: u64,
}

impl Edition {
    pub fn first(dictionary: Dictionary, patterns: &Patterns) -> Self {
        Self::new(
            dictionary,
            patterns.labels().into_iter().map(String::from).collect(),
            Arc::default(),
        )
    }

    pub fn next(&self, dictionary: Dictionary) -> Self {
        Self::new(dictionary, self.labels.clone(), Arc::clone(&self.retired))
    }

    fn new(dictionary: Dictionary, labels: Vec<String>, retired: Arc<Mutex<Retired>>) -> Self {
        let counters = Counters {
            terms: vec![[0; 3]; dictionary.len() + labels.len()],
            ..Counters::default()
        };
        let endings = std::array::from_fn(|_| Mutex::new(Endings::new(dictionary.len())));
        let finders = Finders::of(&dictionary);
        Self { dictionary, finders, labels, endings, counters: Mutex::new(counters), retired }
    }

    fn row(&self, counters: &Counters, id: u32) -> (&str, u64, u64) {
        let [hits, lines, _] = counters.terms[id as usize];
        let label = || &*self.labels[id as usize - self.dictionary.len()];
        (self.dictionary.term(id).map_or_else(label, |term| term.text()), hits, lines)
    }

    /// The id under which a pattern's hits are counted.
    pub fn id_of_label(&self, label: &str) -> u32 {
        (self.dictionary.len() + self.labels.iter().take_while(|known| *known != label).count())
            as u32
    }

    fn retire(&self) {
        let counters = std::mem::take(&mut *lock(&self.counters));
        let mut retired = lock(&self.retired);
        let settings = self.dictionary.settings();
        let by_spelling = settings.is_smart_case() || settings.has_wildcards();
        for (term, hits, lines) in counters.seen.iter().map(|&id| self.row(&counters, id)) {
            let total = retired
                .entry((
                    self.dictionary.compared_form(term),
                    if by_spelling { term } else { "" }.into(),
                ))
                .or_insert_with(|| (term.into(), 0, 0));
            (total.1, total.2) = (total.1 + hits, total.2 + lines);
        }
    }

    /// For the last edition, once no connection is left. Most hits come first.
    pub fn with_totals(&self, print: impl FnOnce(&mut dyn Iterator<Item = (&str, u64, u64)>)) {
        if lock(&self.retired).is_empty() {
            // Ids are in the order of compared forms, so no term need be copied.
            let mut counters = lock(&self.counters);
            let Counters { terms, seen, .. } = &mut *counters;
            seen.sort_unstable_by_key(|&id| (Reverse(terms[id as usize][0]), id));
            print(&mut counters.seen.iter().map(|&id| self.row(&counters, id)));
            return counters.seen.clear();
        }
        self.retire();
        let retired = lock(&self.retired);
        let mut rows: Vec<_> = retired.iter().collect();
        rows.sort_unstable_by_key(|&(form, total)| (Reverse(total.1), form));
        print(&mut rows.into_iter().map(|(_, (term, hits, lines))| (term.as_str(), *hits, *lines)));
    }
}

impl Drop for Edition {
    fn drop(&mut self) {
        self.retire();
    }
}

/// The ids that one connection has met and not yet handed in, so that it seldom takes the lock.
pub struct Tally<'a> {
    edition: &'a Edition,
    pending: Vec<u32>,
    /// A bit for each term in a line that is handed in by parts. Otherwise it is empty.
    in_long_line: Vec<u64>,
}

impl<'a> Tally<'a> {
    pub fn new(edition: &'a Edition) -> Self {
        Self { edition, pending: Vec::new(), in_long_line: Vec::new() }
    }

    /// The next line may have too many hits to hold.
    pub fn begin_long_line(&mut self) {
        self.in_long_line =
            vec![0; (self.edition.dictionary.len() + self.edition.labels.len()).div_ceil(64)];
    }

    #[inline]
    pub fn add(&mut self, id: u32) {
        let Some(bits) = self.in_long_line.get_mut(id as usize / 64) else {
            return self.pending.push(id);
        };
        let bit = 1 << (id % 64);
        self.pending.push(if *bits & bit == 0 { id } else { id | SEEN_IN_THIS_LINE });
        *bits |= bit;
        self.hand_in_if_full();
    }

    #[inline]
    pub fn end_line(&mut self) {
        self.pending.push(LINE_END);
        self.in_long_line = Vec::new();
        self.hand_in_if_full();
    }

    #[inline]
    fn hand_in_if_full(&mut self) {
        if self.pending.len() >= MOST_PENDING {
            self.hand_in();
        }
    }

    fn hand_in(&mut self) {
        let Counters { terms, seen, lines } = &mut *lock(&self.edition.counters);
        let mut line = *lines + 1;
        for item in self.pending.drain(..) {
            let id = item & !SEEN_IN_THIS_LINE;
            let Some([hits, its_lines, last_line]) = terms.get_mut(id as usize) else {
                line += 1;
                continue;
            };
            if *hits == 0 {
                seen.push(id);
            }
            *hits += 1;
            *its_lines += u64::from(item == id && *last_line != line);
            *last_line = line;
        }
        *lines = line;
    }
}

impl Drop for Tally<'_> {
    fn drop(&mut self) {
        self.hand_in();
    }
}
