//! Terms within a few edits of a word.

use super::descent::{Start, Visitor};
use super::walk::EditSearch;
use crate::format::trie::{Node, Trie};
use crate::search::Pooled;
use crate::{Dictionary, Term, lookup};

/// A term and its distance from a word: see [`Dictionary::near`].
#[derive(Clone, Copy, Debug)]
pub struct Near<'a> {
    term: Term<'a>,
    distance: u8,
}

impl<'a> Near<'a> {
    /// The term.
    pub fn term(self) -> Term<'a> {
        self.term
    }

    /// The edits between its compared form and the word's.
    pub fn distance(self) -> u8 {
        self.distance
    }
}

impl Dictionary {
    /// The terms within `most_edits` edits of `word`, nearest first and then by id. Edits are counted
    /// from their compared forms, and the term that [`Self::get`] gives needs none.
    ///
    /// An edit adds, drops or changes a character, or swaps two neighbours. No character is edited
    /// twice: this is the optimal string alignment distance.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["the", "then", "tea"])?.build()?;
    /// let near: Vec<_> = dictionary.near("Teh", 2).iter().map(|n| (n.term().text(), n.distance())).collect();
    /// assert_eq!(near, [("tea", 1), ("the", 1), ("then", 2)]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn near(&self, word: &str, most_edits: u8) -> Vec<Near<'_>> {
        let index = &*self.index;
        // It may be a variant, an inflection or a wildcard's hit.
        let same = self.get(word).filter(|_| index.has_variants());
        let word = lookup::compared(index, word);
        let word = String::from_utf8_lossy(&word);
        // More edits than this find nothing more.
        let enough = word.chars().count().max(index.header.longest.into());
        let edits = most_edits.min(enough.try_into().unwrap_or(u8::MAX));
        let trie = index.trie();
        let mut collector = Collector { dictionary: self, trie, edits, found: Vec::new() };
        let root = Start { node: trie.root, edits, tag: 0 };
        Pooled::<EditSearch>::take().walk(index, &word, [root].into_iter(), &mut collector);
        let mut found = collector.found;
        if let Some(term) = same {
            found.retain(|near| near.term.id() != term.id());
            found.push(Near { term, distance: 0 });
        }
        found.sort_unstable_by_key(|near| (near.distance, near.term.id()));
        found
    }
}

struct Collector<'a> {
    dictionary: &'a Dictionary,
    trie: Trie<'a>,
    edits: u8,
    found: Vec<Near<'a>>,
}

impl Visitor for Collector<'_> {
    #[inline(always)]
    fn arrive(&mut self, node: Node, _: usize, spare: u8, _: u32) {
        let dictionary = self.dictionary;
        let distance = self.edits - spare;
        // Only a forged trie has more ends than terms.
        if let Some(key) = self.trie.id(node).filter(|_| self.found.len() < dictionary.len()) {
            let ids = dictionary.index.sense_table.listed_in(key..key + 1);
            let terms = ids.filter_map(|id| dictionary.term(id));
            self.found.extend(terms.map(|term| Near { term, distance }));
        }
    }
}
