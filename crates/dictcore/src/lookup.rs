//! Terms by their spelling: equal to a word, or starting with it.

use crate::format::trie::Node;
use crate::index::Index;
use crate::{Dictionary, Term};

impl Dictionary {
    /// The term that compares equal to `word`.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["São Paulo"])?.build()?;
    /// assert_eq!(dictionary.get(" SÃO  paulo").unwrap().text(), "São Paulo");
    /// assert!(dictionary.get("São").is_none());
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn get(&self, word: &str) -> Option<Term<'_>> {
        let trie = self.index.trie();
        let node = trie.descend(trie.root, &compared(&self.index, word.trim_end()))?;
        self.term(trie.id(node)?)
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
        // Ids are sorted, so the first term under the node and the last one bound them all.
        let ids = trie.descend(trie.root, &compared(index, prefix)).map_or(0..0, |node| {
            node.first_id()..last_under(index, node).sum.min(index.header.terms)
        });
        ids.map(|id| Term::new(index, id))
    }
}

/// `node` ends a character. A forged trie may have cycles, so the path's length is bounded.
fn last_under(index: &Index, mut node: Node) -> Node {
    let (trie, mut path) = (index.trie(), Vec::new());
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
    index.rules.compare_query(query, &mut form);
    form
}
