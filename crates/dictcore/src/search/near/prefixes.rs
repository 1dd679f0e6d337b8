//! The beginnings of keys that a text is near, as it is read a run of letters or another character at a time.
//!
//! With the terms `new york`, `new yorker` and `now`, and one edit:
//!
//! ```text
//! text        prefixes, and their spare edits       near terms
//! new         `new` 1, `now` 0                      none: `now` is too short for an edit
//! new_        `new ` 1
//! new_yorke   `new york` 0, `new yorker` 0          `new york`, as it has the lower id
//! ```

use std::ops::ControlFlow;

use crate::format::node::CHILDLESS_BASE;
use crate::format::senses::Role;
use crate::format::trie::{Node, Trie};
use crate::index::{Index, precedence};
use crate::near::{EditSearch, Start, Symbols, Visitor};
use crate::text::{is_spaced_letter, utf8};
use crate::{Dictionary, Searcher};

/// The spaced letters that a term needs for one edit, and for two.
const LETTERS_FOR_EDITS: [u8; 2] = [5, 9];

impl Dictionary {
    /// Whether any term has the five letters that [`Searcher::fuzzy`] needs. It reads terms until it finds one.
    ///
    /// ```
    /// let short = dictc::Builder::from_terms(Default::default(), ["Oslo", "東京スカイツリー"])?.build()?;
    /// assert!(!short.may_have_near_hits());
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn may_have_near_hits(&self) -> bool {
        let sense_table = &self.index.sense_table;
        let found = self.index.try_for_each_form(|id, form| {
            let letters = form.chars().filter(|&c| is_spaced_letter(c)).count();
            let mut senses = sense_table.senses(sense_table.key_of(id));
            let gets_edits = letters >= LETTERS_FOR_EDITS[0].into()
                && senses.any(|(_, kind)| kind.role == Role::Listed);
            if gets_edits { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        found.is_break()
    }
}

#[derive(Clone, Copy)]
pub struct Prefix {
    link: u32,
    sum: u32,
    ends_term: bool,
    spare: u8,
    /// Its spaced letters, as far as a byte counts.
    letters: u8,
}

impl Prefix {
    #[inline(always)]
    pub fn new(Node { link, sum, ends_term }: Node, spare: u8, letters: u8) -> Self {
        Self { link, sum, ends_term, spare, letters }
    }

    #[inline(always)]
    fn node(self) -> Node {
        Node { link: self.link, sum: self.sum, ends_term: self.ends_term }
    }

    pub fn goes_on(self) -> bool {
        self.link != CHILDLESS_BASE
    }
}

/// A term that the text is near.
pub struct NearTerm {
    pub key: u32,
    /// The place of its sense among the key's.
    pub number: u32,
    pub edits: u8,
    /// The runs of letters, counted from 0, that must start with a capital.
    pub capital_runs: Box<[u16]>,
}

#[derive(Default)]
pub struct Prefixes {
    pub all: Vec<Prefix>,
    arrived: Vec<Prefix>,
    search: EditSearch,
}

impl Prefixes {
    /// Reads on through some compared text, which does not start inside a run. Says whether it ends with a
    /// run that was reached, and so might be near other keys if it were longer.
    pub fn read(&mut self, index: &Index, mut form: &str) -> bool {
        let trie = index.trie();
        let mut is_open = false;
        while let Some(first) = form.chars().next() {
            if self.all.is_empty() {
                return false;
            }
            is_open = is_spaced_letter(first);
            let len = match is_open {
                true => form.find(|c| !is_spaced_letter(c)).unwrap_or(form.len()),
                false => first.len_utf8(),
            };
            let (part, rest) = form.split_at(len);
            if is_open {
                self.read_run(index, part);
            } else {
                self.read_other(&trie, first);
            }
            form = rest;
        }
        is_open
    }

    fn read_other(&mut self, trie: &Trie<'_>, c: char) {
        let Some(code) = trie.codes.of(c) else { return self.all.clear() };
        self.all.retain_mut(|prefix| {
            let node = trie.descend_key(prefix.node(), &code);
            node.map(|node| *prefix = Prefix::new(node, prefix.spare, prefix.letters)).is_some()
        });
    }

    fn read_run(&mut self, index: &Index, run: &str) {
        let starts = self.all.iter().map(|prefix| Start {
            node: prefix.node(),
            edits: prefix.spare,
            tag: prefix.letters.into(),
        });
        self.arrived.clear();
        let mut visitor = RunEnds {
            trie: index.trie(),
            symbols: index.symbols(),
            arrived: &mut self.arrived,
            // A key has a prefix of each length that two edits allow, unless the trie is forged.
            most: (index.sense_table.keys as usize).saturating_mul(5),
        };
        self.search.walk(index, run, starts, &mut visitor);
        std::mem::swap(&mut self.all, &mut self.arrived);
    }

    /// Appends the terms that could be the hit, were the text to end here.
    pub fn append_terms(&self, searcher: Searcher<'_>, terms: &mut Vec<NearTerm>) {
        let index = searcher.index();
        let trie = searcher.index().trie();
        let first = terms.len();
        let mut best = None;
        for prefix in &self.all {
            let Some(key) = trie.id(prefix.node()) else { continue };
            let edits = searcher.edits - prefix.spare;
            for (number, (id, kind)) in (0..).zip(index.sense_table.senses(key)) {
                if edits == 0 && kind.role != Role::Wildcard && kind.capitals.is_empty() {
                    // The exact hit, or exception, comes first.
                    return terms.truncate(first);
                }
                // To lack only a capital inside a run is an edit too.
                let edits = edits.max(1);
                if kind.role != Role::Listed
                    || prefix.letters < LETTERS_FOR_EDITS[usize::from(edits - 1)]
                {
                    continue;
                }
                if !index.sense_table.has_capitals {
                    let rank = Some((edits, precedence(id, kind)));
                    if best.is_some() && best < rank {
                        continue;
                    }
                    best = rank;
                    terms.truncate(first);
                }
                let capital_runs = capital_runs(index, id, &kind.capitals);
                terms.push(NearTerm { key, number, edits, capital_runs });
            }
        }
    }
}

/// Keeps the paths on which a key's run of letters can end.
struct RunEnds<'a> {
    trie: Trie<'a>,
    symbols: &'a Symbols,
    arrived: &'a mut Vec<Prefix>,
    most: usize,
}

impl Visitor for RunEnds<'_> {
    const ONLY_LETTERS: bool = true;

    #[inline(always)]
    fn arrive(&mut self, mut node: Node, len: usize, spare: u8, letters: u32) {
        let goes_on = match self.trie.tail(node.link) {
            Some(tail) => tail.first().is_some_and(|&byte| self.symbols.may_start_other(byte)),
            None => {
                let mut others = self.symbols.firsts_of_others.chunks(u64::BITS as usize);
                others.any(|bytes| self.trie.children_among(node.link, bytes) != 0)
            }
        };
        if (goes_on || node.ends_term) && self.arrived.len() < self.most {
            node.link = if goes_on { node.link } else { CHILDLESS_BASE };
            let letters = (letters as usize + len).try_into().unwrap_or(u8::MAX);
            self.arrived.push(Prefix::new(node, spare, letters));
        }
    }
}

/// `capitals` are places among the characters of the term's compared form.
fn capital_runs(index: &Index, id: u32, capitals: &[u16]) -> Box<[u16]> {
    if capitals.is_empty() {
        return Box::default();
    }
    let mut form = Vec::new();
    let mut is_in_run = false;
    index.rules.compare_term(index.text(id), &mut form);
    let run_starts = (0..=u16::MAX).zip(utf8::chars(&form)).filter(|&(_, c)| {
        let was_in_run = std::mem::replace(&mut is_in_run, is_spaced_letter(c));
        is_in_run && !was_in_run
    });
    let runs = (0..=u16::MAX).zip(run_starts);
    runs.filter(|(_, (place, _))| capitals.binary_search(place).is_ok())
        .map(|(run, _)| run)
        .collect()
}
