//! The rules, applied to whole strings.

use super::table::Properties;
use super::{Class, Rules, Units, sequence};
use crate::Settings;

impl Rules {
    /// The class of the last compared character before `position`. Sequences must start both
    /// there and at `floor`, which is further left.
    pub(crate) fn class_before(&self, text: &[u8], floor: usize, position: usize) -> Class {
        let text = &text[..position];
        let mut units = Units::new(self, text, sequence::start_of(text, floor, position - 1));
        std::iter::from_fn(|| units.advance()).last().map_or_else(Class::default, |unit| unit.last)
    }

    /// The places in a compared form where an end holds. The last is its length.
    pub fn ends_in(&self, form: &str) -> impl Iterator<Item = usize> {
        let mut before = None;
        let inside = form.char_indices().filter(move |&(_, c)| {
            let class = self.class(c);
            before.replace(class).is_some_and(|before| before.end_holds(class))
        });
        inside.map(|(at, _)| at).chain([form.len()])
    }

    /// Makes `form` the compared form of a query, with white space as a list would have it, but for a
    /// final space.
    pub(crate) fn compare_query(&self, query: &str, form: &mut Vec<u8>) {
        form.clear();
        self.append_compared(query.trim_start(), form);
        form.dedup_by(|a, b| *a == b' ' && *b == b' ');
    }

    /// Appends the compared form of `text`, with one space for each white-space character.
    pub fn append_compared(&self, text: &str, out: &mut Vec<u8>) {
        let start = out.len();
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte)) {
            out.extend_from_slice(text.as_bytes());
            if !self.is_case_sensitive() {
                out[start..].make_ascii_lowercase();
            }
            return;
        }
        for c in text.chars() {
            let properties = Properties::of(c);
            if properties.joins() || properties.is_unstable() {
                out.truncate(start);
                let mut units = Units::new(self, text.as_bytes(), 0);
                while units.advance().is_some() {
                    out.extend_from_slice(units.form());
                }
                return;
            }
            out.extend(self.compared(c).encode_utf8(&mut [0; 4]).bytes());
        }
    }
}

impl Settings {
    /// These settings as an index stores them, so that two which mean the same are equal.
    ///
    /// ```
    /// let with = |chars| dictcore::Settings::default().with_word_chars(chars).canonical();
    /// assert_eq!(with("-’"), with("'--"));
    /// ```
    #[must_use]
    pub fn canonical(&self) -> Self {
        let mut compared = Vec::new();
        Rules::new(self).append_compared(self.word_chars(), &mut compared);
        let mut chars: Vec<char> = String::from_utf8_lossy(&compared).chars().collect();
        // Marks go first, where they cannot compose with a letter when the string is read again.
        chars.sort_unstable_by_key(|&c| (!Properties::of(c).joins(), c));
        chars.dedup();
        self.clone().with_word_chars(String::from_iter(chars))
    }
}
