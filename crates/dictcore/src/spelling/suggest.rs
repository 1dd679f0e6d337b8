//! The terms that a misspelled word may have meant.
//!
//! Thousands of terms can be one edit from a short word. Most branches show by their first bytes that
//! nothing below them would be among the likeliest, and are left.

use arrayvec::ArrayVec;

use crate::format::trie::{Node, Trie};
use crate::near::{EditSearch, Start, Symbol, Visitor, symbol_of};
use crate::search::Pooled;
use crate::{Dictionary, Term, lookup};

const MOST_SUGGESTIONS: usize = 5;

/// What makes a term less likely than others that are equally near. The higher bit weighs more.
const OTHER_LETTERS: u32 = 2;
const OTHER_INITIAL: u32 = 1;
const BOTH: u32 = OTHER_LETTERS | OTHER_INITIAL;

impl Dictionary {
    /// Up to five terms that are one edit from `word`, or failing that, two. The likeliest is first.
    ///
    /// ```
    /// let words = dictc::Builder::from_terms(Default::default(), ["relieve", "receive"])?.build()?;
    /// assert_eq!(words.suggest("recieve")[0].text(), "receive");
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn suggest(&self, word: &str) -> Vec<Term<'_>> {
        let index = &*self.index;
        let form = lookup::compared(&self.index, word);
        let form = String::from_utf8_lossy(&form);
        let mut ranking = Ranking::new(self, word, &form);
        let mut search = Pooled::<EditSearch>::take();
        // It may be a variant, an inflection or a wildcard's hit.
        if let Some(same) = self.get(word).filter(|_| index.has_variants()) {
            let key = index.sense_table.key_of(same.id());
            ranking.offer(Rank { penalties: 0, distance: 0, key, id: same.id() });
        }
        for edits in [1, 2] {
            // What the first walk finds mostly cuts the second short.
            for takes_unlikely in [false, true] {
                (ranking.edits, ranking.takes_unlikely) = (edits, takes_unlikely);
                let root = Start { node: ranking.trie.root, edits, tag: 0 };
                search.walk(index, &form, [root].into_iter(), &mut ranking);
            }
            if !ranking.best.is_empty() {
                break;
            }
        }
        ranking.best.iter().filter_map(|rank| self.term(rank.id)).collect()
    }
}

#[derive(Clone, Copy)]
struct Rank {
    penalties: u32,
    distance: u8,
    key: u32,
    id: u32,
}

impl Rank {
    /// The least is the likeliest.
    #[inline(always)]
    fn weight(self) -> u128 {
        let fields = [self.penalties, self.distance.into(), self.key, self.id];
        fields.into_iter().fold(0, |all, field| all << u32::BITS | u128::from(field))
    }
}

/// A branch's tag is the penalties that all its terms have.
struct Ranking<'a> {
    dictionary: &'a Dictionary,
    trie: Trie<'a>,
    letters: Letters,
    len: usize,
    /// The word's symbols in any case, with the penalties that each raises at the start of a key. Others raise both.
    own: Vec<(Symbol, u8)>,
    /// The least of those for each first byte.
    penalties: [u8; 256],
    edits: u8,
    /// Whether this walk is of the keys whose first symbol raises both penalties, or of the others.
    takes_unlikely: bool,
    /// In order.
    best: ArrayVec<Rank, MOST_SUGGESTIONS>,
    /// The weight that a rank must be under, once there are five.
    bar: u128,
}

impl<'a> Ranking<'a> {
    fn new(dictionary: &'a Dictionary, word: &str, form: &str) -> Self {
        let trie = dictionary.index.trie();
        let mut own = Vec::with_capacity(3 * form.len());
        for (place, c) in form.chars().enumerate() {
            let cases = [c].into_iter().chain(c.to_lowercase()).chain(c.to_uppercase());
            let raised = if place == 0 { 0 } else { OTHER_INITIAL as u8 };
            own.extend(cases.map(|c| (symbol_of(trie.codes, c), raised)));
        }
        let mut penalties = [BOTH as u8; 256];
        own.iter().for_each(|&(symbol, raised)| penalties[usize::from(symbol as u8)] &= raised);
        Self {
            dictionary,
            trie,
            letters: Letters::of(word),
            len: form.chars().count(),
            own,
            penalties,
            edits: 0,
            takes_unlikely: false,
            best: ArrayVec::new(),
            bar: u128::MAX,
        }
    }

    #[inline(always)]
    fn has_room_for(&self, rank: Rank) -> bool {
        rank.weight() < self.bar
    }

    /// The penalties past a symbol, unless no term below `node` could be among the best.
    #[inline(always)]
    fn raise(&self, tag: u32, depth: usize, raised: u32, node: Node) -> Option<u32> {
        let penalties = tag | raised & if depth == 0 { BOTH } else { OTHER_LETTERS };
        let distance = if penalties == 0 { 0 } else { self.edits };
        self.has_room_for(Rank { penalties, distance, key: node.first_id(), id: 0 })
            .then_some(penalties)
    }

    /// `rank` has the penalties that are known so far.
    #[inline(never)]
    fn offer(&mut self, mut rank: Rank) {
        let is_new = self.best.iter().all(|known| known.id != rank.id);
        let Some(term) = self.dictionary.term(rank.id).filter(|_| is_new) else { return };
        if rank.penalties != BOTH {
            rank.penalties |= self.letters.penalties(term.text());
        }
        // An exception can make a term a missing word.
        let is_sound = || {
            !self.dictionary.index.sense_table.has_exceptions
                || self.dictionary.get(term.text()).is_some()
        };
        if self.has_room_for(rank) && is_sound() {
            self.best.truncate(MOST_SUGGESTIONS - 1);
            let place = self.best.partition_point(|better| better.weight() < rank.weight());
            self.best.insert(place, rank);
            self.bar = self.best.get(MOST_SUGGESTIONS - 1).map_or(u128::MAX, |last| last.weight());
        }
    }
}

impl Visitor for Ranking<'_> {
    #[inline(always)]
    fn pass(&mut self, tag: u32, depth: usize, first: u8, node: Node) -> Option<u32> {
        let raised = u32::from(self.penalties[usize::from(first)]);
        if depth == 0 && (raised == BOTH) != self.takes_unlikely {
            return None;
        }
        self.raise(tag, depth, raised, node)
    }

    #[inline(always)]
    fn pass_whole(&mut self, tag: u32, depth: usize, symbol: Symbol, node: Node) -> Option<u32> {
        let raised = self.own.iter().find(|own| own.0 == symbol).map_or(BOTH, |own| own.1.into());
        self.raise(tag, depth, raised, node)
    }

    #[inline(always)]
    fn arrive(&mut self, node: Node, len: usize, spare: u8, tag: u32) {
        let Some(key) = self.trie.id(node) else { return };
        let penalties = tag | if len == self.len { 0 } else { OTHER_LETTERS };
        let rank = Rank { penalties, distance: self.edits - spare, key, id: 0 };
        if self.has_room_for(rank) {
            let ids = self.dictionary.index.sense_table.listed_in(key..key + 1);
            ids.for_each(|id| self.offer(Rank { id, ..rank }));
        }
    }
}

/// A spelling's characters, in lower case.
struct Letters {
    initial: Option<char>,
    sorted: Vec<char>,
}

impl Letters {
    fn of(text: &str) -> Self {
        let mut sorted = Vec::from_iter(text.to_lowercase().chars());
        let initial = sorted.first().copied();
        sorted.sort_unstable();
        Self { initial, sorted }
    }

    /// Swapped letters are the likeliest slip, and a wrong first letter the least likely.
    fn penalties(&self, term: &str) -> u32 {
        let Self { initial, sorted } = Self::of(term);
        OTHER_LETTERS * u32::from(sorted != self.sorted)
            + OTHER_INITIAL * u32::from(initial != self.initial)
    }
}
