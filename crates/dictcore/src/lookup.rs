//! Terms by their spelling: equal to a word, or starting with it.

use crate::format::node::Node;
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
        let node = trie.descend(trie.root(), &compared(&self.index, word.trim_end()))?;
        node.ends_term().then(|| self.term(self.index.ids().of(node.slot)))?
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
        let node = trie.descend(trie.root(), &compared(index, prefix)).filter(|_| !self.is_empty());
        // Ids are sorted, so the first term under the node and the last one bound them all.
        let ids = node.map_or(0..0, |node| {
            let first = follow(index, node, |node| {
                trie.children(node).next().filter(|_| !node.ends_term())
            });
            first..follow(index, node, |node| trie.children(node).last()) + 1
        });
        ids.map(|id| Term::new(index, id))
    }
}

/// The id at the end of a path. A forged trie may have cycles, so the path's length is bounded.
fn follow(index: &Index, start: Node, next: impl Fn(Node) -> Option<Node>) -> u32 {
    let path = std::iter::successors(Some(start), |&node| next(node));
    let end = path.take(usize::from(index.header.longest) + 1).last().unwrap_or(start);
    index.ids().of(end.slot)
}

/// The compared form of a query, with white space as a list would have it, but for a final space.
pub(crate) fn compared(index: &Index, query: &str) -> Vec<u8> {
    let mut form = Vec::new();
    index.rules.append_compared(query.trim_start(), &mut form);
    form.dedup_by(|a, b| *a == b' ' && *b == b' ');
    form
}
