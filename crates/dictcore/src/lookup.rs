//! Terms by their spelling: equal to a word, or starting with it.

use crate::format::senses::Role;
use crate::format::trie::Node;
use crate::index::Index;
use crate::search::exact;
use crate::text::is_capital;
use crate::{Dictionary, Term, Trait};

impl Dictionary {
    /// The term that `word` would be a hit of, as a whole. A wildcard is also found as it is listed.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["São Paulo"])?.build()?;
    /// assert_eq!(dictionary.get(" SÃO  paulo").unwrap().text(), "São Paulo");
    /// assert!(dictionary.get("São").is_none());
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn get(&self, word: &str) -> Option<Term<'_>> {
        let index = &*self.index;
        let trie = self.index.trie();
        let key = trie.descend(trie.root, &compared(index, word)).and_then(|node| trie.id(node));
        if index.sense_table.are_plain && (key.is_some() || index.stem_table.is_none()) {
            return self.term(index.sense_table.plain_id(key?));
        }
        let senses = key.into_iter().flat_map(|key| index.sense_table.senses(key));
        let mut wildcards =
            senses.filter(|(_, kind)| kind.role == Role::Wildcard).map(|(id, _)| id);
        let as_listed = wildcards.find(|&id| self.is_spelled(id, word.trim()));
        self.term(as_listed.or_else(|| self.hit_of_whole(word))?)
    }

    /// Whether `word`, which has a term's compared form, has its wildcards too, and any capitals that it needs.
    fn is_spelled(&self, id: u32, word: &str) -> bool {
        let term = self.index.text(id);
        let ends = |text: &str| (text.starts_with('*'), text.ends_with('*'), text.ends_with("\\*"));
        let has_capitals = term
            .chars()
            .zip(word.chars())
            .all(|(listed, given)| !is_capital(listed) || is_capital(given));
        let needs_capitals = self.settings().is_smart_case()
            || Term::new(&self.index, id).traits().has(Trait::Capitals);
        ends(term) == ends(word) && (has_capitals || !needs_capitals)
    }

    fn hit_of_whole(&self, word: &str) -> Option<u32> {
        let word = Vec::from_iter(word.split_whitespace()).join(" ").into_bytes();
        let text = &word[self.trim_folded(&word)];
        let hit = *exact::find_all(self.searcher(), text).first()?;
        (hit.range() == (0..text.len())).then_some(hit.id)
    }

    /// The terms whose compared forms start with that of `prefix`, by id. A final space counts.
    ///
    /// ```
    /// let terms = ["new", "New York", "newt", "north"];
    /// let dictionary = dictc::Builder::from_terms(Default::default(), terms)?.build()?;
    /// let starting = |prefix| dictionary.starting_with(prefix).map(|term| term.text()).collect::<Vec<_>>();
    /// assert_eq!(starting("NEW"), ["new", "New York", "newt"]);
    /// assert_eq!(starting("new "), ["New York"]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn starting_with(&self, prefix: &str) -> impl ExactSizeIterator<Item = Term<'_>> + use<'_> {
        let index = &*self.index;
        let trie = index.trie();
        let mut form = Vec::new();
        index.rules.compare_prefix(prefix, &mut form);
        // Keys are sorted, so the first under the node and the last one bound them all.
        let keys = trie
            .descend(trie.root, &form)
            .map_or(0..0, |node| node.first_id()..last_under(index, node).sum);
        let ids = index.sense_table.listed_in(keys);
        ids.map(|id| Term::new(index, id))
    }
}

/// `node` ends a character. A forged trie may have cycles, so the path's length is bounded.
fn last_under(index: &Index, mut node: Node) -> Node {
    let trie = index.trie();
    let mut path = Vec::new();
    while path.len() < index.header.longest.into()
        && let Some((byte, child)) = trie.children(node, index.alphabet().after(&path)).next_back()
    {
        path.push(byte);
        node = child;
    }
    node
}

pub(crate) fn compared(index: &Index, query: &str) -> Vec<u8> {
    let mut form = Vec::new();
    index.rules.compare_term(query, &mut form);
    form
}
