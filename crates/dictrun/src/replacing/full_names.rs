//! The full name of each person in a dictionary, whose label may be only an id.

use dictcore::{Dictionary, Term, Trait};
use foldhash::HashMap;

/// By label.
pub struct FullNames(HashMap<String, String>);

/// A table of people gives `Lee, Ann` beside `Ann Lee` and `Lee Ann`, and only the first shows which is which. Longer names rank higher.
fn ranked(dictionary: &Dictionary, text: &str) -> ([bool; 2], usize, String) {
    let turned = text.split_once(", ").map(|(last, first)| format!("{first} {last}"));
    let turned = turned.filter(|name| dictionary.get(name).is_some());
    let is_name = text.contains(char::is_alphabetic) && !text.contains('@');
    ([turned.is_some(), is_name], text.len(), turned.unwrap_or_else(|| text.into()))
}

impl FullNames {
    pub fn of(dictionary: &Dictionary) -> Self {
        let mut best = HashMap::default();
        let mut reader = dictionary.term_reader();
        for term in dictionary.terms().filter(|term| term.traits().has(Trait::Person)) {
            let name = ranked(dictionary, reader.text(term));
            // Namesakes share all their names.
            for label in
                term.labels().take(if term.traits().has(Trait::Shared) { usize::MAX } else { 1 })
            {
                let known = best.entry(label).or_insert_with(|| name.clone());
                if name > *known {
                    known.clone_from(&name);
                }
            }
        }
        let is_a_name = |label: &str| {
            dictionary.get(label).is_some_and(|term| term.labels().any(|own| own == label))
        };
        let names = best.into_iter().filter(|(label, _)| !is_a_name(label));
        Self(names.map(|(label, (.., name))| (label.into(), name)).collect())
    }

    /// What a token of this term stands for.
    pub fn meaning<'a>(&'a self, term: Term<'a>) -> &'a str {
        let label = term.labels().next().filter(|_| !term.traits().has(Trait::Shared));
        label.map_or_else(|| term.text(), |label| self.0.get(label).map_or(label, String::as_str))
    }
}
