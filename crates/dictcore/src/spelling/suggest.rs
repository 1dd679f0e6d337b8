//! The terms that a misspelled word may have meant.

use crate::{Dictionary, Near, Term};

const MOST_SUGGESTIONS: usize = 5;

impl Dictionary {
    /// Up to five terms that are one edit from `word`, or failing that, two. The likeliest is first.
    ///
    /// ```
    /// let words = dictc::Builder::from_terms(Default::default(), ["relieve", "receive"])?.build()?;
    /// assert_eq!(words.suggest("recieve")[0].text(), "receive");
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn suggest(&self, word: &str) -> Vec<Term<'_>> {
        // An exception can make a term a missing word.
        let is_sound = |term: &Term<'_>| {
            !self.index.meanings.has_exceptions || self.get(term.text()).is_some()
        };
        let within = |edits| {
            Vec::from_iter(self.near(word, edits).into_iter().map(Near::term).filter(is_sound))
        };
        let mut terms =
            [1, 2].into_iter().map(within).find(|terms| !terms.is_empty()).unwrap_or_default();
        terms.sort_by_cached_key(|term| unlikeliness(word, term.text()));
        terms.truncate(MOST_SUGGESTIONS);
        terms
    }
}

/// Among terms equally near: swapped letters first, then those that keep the first letter.
fn unlikeliness(word: &str, term: &str) -> (bool, bool) {
    let [mut word, mut term] =
        [word, term].map(|text| text.to_lowercase().chars().collect::<Vec<_>>());
    let other_initial = word.first() != term.first();
    word.sort_unstable();
    term.sort_unstable();
    (word != term, other_initial)
}
