//! Terms within a few edits of a word.
//!
//! Each character down the trie adds one row to the edit-distance table, which all terms below
//! share. A branch is left as soon as its row has no cell within the limit.

use arrayvec::ArrayVec;

use crate::format::alphabet::Alphabet;
use crate::format::trie::{Node, Trie};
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
        // It may be a variant, or a wildcard's hit.
        let same = self.get(word).filter(|_| !index.meanings.keys_are_terms());
        let word = lookup::compared(index, word);
        let mut table = Table::new(String::from_utf8_lossy(&word).chars().collect(), most_edits);
        let (trie, longest) = (index.trie(), usize::from(index.header.longest));
        let deepest = longest.min(char::MAX.len_utf8() * (table.word.len() + table.limit + 1));
        let (mut found, keys) = (Vec::new(), index.meanings.keys as usize);
        let mut waiting = Waiting {
            trie: &trie,
            alphabet: index.alphabet(),
            branches: Vec::new(),
            most_branches: keys,
            budget: keys.saturating_mul(deepest),
        };
        table.push_children(trie.root, &mut waiting);
        while let Some(Branch { node, depth, c }) = waiting.branches.pop() {
            if depth > longest || found.len() >= self.len() || !table.extend(depth, c) {
                continue;
            }
            if let Some((key, distance)) = trie.id(node).zip(table.distance()) {
                let terms = index.meanings.listed_in(key..key + 1).filter_map(|id| self.term(id));
                found.extend(terms.map(|term| Near { term, distance }));
            }
            table.push_children(node, &mut waiting);
        }
        if let Some(term) = same {
            found.retain(|near| near.term.id() != term.id());
            found.push(Near { term, distance: 0 });
        }
        found.sort_unstable_by_key(|near| (near.distance, near.term.id()));
        found
    }
}

/// A node that is reached by `c`, its path's character number `depth`, counting from 1.
struct Branch {
    node: Node,
    depth: usize,
    c: char,
}

/// The rows for the path in hand. Row `i` keeps only columns `i - limit` to `i + limit`, since
/// the others are past the limit, with one spare cell on either side.
struct Table {
    word: Vec<char>,
    limit: usize,
    path: Vec<char>,
    cells: Vec<u16>,
    /// The least cell of the last row.
    least: usize,
}

const FAR: u16 = 1 << 14;

impl Table {
    fn new(word: Vec<char>, limit: u8) -> Self {
        let limit = usize::from(limit);
        let mut cells = vec![FAR; 2 * limit + 3];
        for column in 0..=limit.min(word.len()) {
            cells[column + limit + 1] = column as u16;
        }
        Self { word, limit, path: Vec::new(), cells, least: 0 }
    }

    fn width(&self) -> usize {
        2 * self.limit + 3
    }

    /// Makes `c` character `depth` of the path, and says whether any term below can be near.
    fn extend(&mut self, depth: usize, c: char) -> bool {
        let width = self.width();
        self.path.truncate(depth - 1);
        let previous = self.path.last().copied();
        self.path.push(c);
        self.cells.truncate(depth * width);
        self.cells.resize((depth + 1) * width, FAR);
        let mut least = FAR;
        for column in depth.saturating_sub(self.limit)..=self.word.len().min(depth + self.limit) {
            let at = depth * width + column + self.limit + 1 - depth;
            let mut cell = self.cells[at - 1].min(self.cells[at - width + 1]) + 1;
            if column > 0 {
                cell = cell.min(self.cells[at - width] + u16::from(self.word[column - 1] != c));
            }
            if column > 1 && self.word[column - 2] == c && Some(self.word[column - 1]) == previous {
                cell = cell.min(self.cells[at - 2 * width] + 1);
            }
            self.cells[at] = cell;
            least = least.min(cell);
        }
        self.least = least.into();
        self.least <= self.limit
    }

    /// Between the whole word and the path, if that is within the limit.
    fn distance(&self) -> Option<u8> {
        let depth = self.path.len();
        let place = (self.word.len() + self.limit + 1).checked_sub(depth)?;
        let cell = *self.cells[depth * self.width()..].get(place)?;
        (usize::from(cell) <= self.limit).then_some(cell as u8)
    }

    fn push_children(&self, node: Node, waiting: &mut Waiting<'_>) {
        let depth = self.path.len() + 1;
        if self.least < self.limit {
            return waiting.push_every_character(node, &mut ArrayVec::new(), depth);
        }
        // With no edit to spare, only a nearby character of the word can come next.
        let last = self.word.len().min(depth + self.limit);
        let nearby =
            self.word.get((depth - 1).saturating_sub(self.limit)..last).unwrap_or_default();
        for (place, &c) in nearby.iter().enumerate() {
            let child = waiting.trie.descend(node, c.encode_utf8(&mut [0; 4]).as_bytes());
            if let Some(node) =
                child.filter(|_| !nearby[..place].contains(&c) && waiting.may_step())
            {
                waiting.branches.push(Branch { node, depth, c });
            }
        }
    }
}

/// The branches that are yet to be followed.
struct Waiting<'a> {
    trie: &'a Trie<'a>,
    alphabet: &'a Alphabet,
    branches: Vec<Branch>,
    /// In a true index each branch has terms of its own, and each step takes a byte of some term,
    /// no deeper than the word and its edits reach. These two bound the memory and the work on a forged one.
    most_branches: usize,
    budget: usize,
}

impl Waiting<'_> {
    fn may_step(&mut self) -> bool {
        let may = self.budget > 0 && self.branches.len() < self.most_branches;
        self.budget = self.budget.saturating_sub(1);
        may
    }

    /// `bytes` holds the part of a character that led to `node`.
    fn push_every_character(&mut self, node: Node, bytes: &mut ArrayVec<u8, 4>, depth: usize) {
        for (byte, child) in self.trie.children(node, self.alphabet.after(bytes)) {
            if !self.may_step() {
                return;
            }
            bytes.push(byte);
            match self.trie.codes.first_character(bytes) {
                Some((c, _)) => self.branches.push(Branch { node: child, depth, c }),
                None if !bytes.is_full() => self.push_every_character(child, bytes, depth),
                None => {}
            }
            bytes.pop();
        }
    }
}
