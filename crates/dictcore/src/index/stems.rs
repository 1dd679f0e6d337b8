//! From a stemmed form to the term that a text is an inflection of.
//!
//! A stemmed form lists the senses that have it, so terms with one stem stay distinct. The text chooses among them:
//!
//! ```text
//! stemmed form    senses                    text            closest
//! univers         universe, university      universes       universe
//!                                           universities    university
//! ```

use std::cmp::Reverse;

use super::key_action::precedence;
use super::opened::Index;
use super::spellings::Buffers;
use super::stem_table::StemTable;
use crate::format::senses::{Role, SenseKind};
use crate::format::trie::{Node, Trie};
use crate::text::{Units, english, is_capital, utf8};

/// The sense that a text is an inflection of.
#[derive(Clone, Copy)]
pub struct Inflection {
    pub key: u32,
    /// The place of the sense among that key's.
    pub number: usize,
    pub distance: Distance,
}

/// How unlike a key is to a text with the same stemmed form. The closest is least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Distance {
    /// The characters that both begin with, and then the sum of those for each word.
    in_common: Reverse<(u16, u16)>,
    /// A key comes before those that it begins.
    key: u32,
}

/// The room in which a text is stemmed and held to keys.
#[derive(Default)]
pub struct StemScratch {
    compared: Vec<u8>,
    pub stemmed: String,
    /// The same as the trie spells it. It is one invalid byte where no stemmed form has all its characters.
    pub key: Vec<u8>,
    /// Compared characters, each with whether it was a capital.
    text: Vec<(char, bool)>,
    listed: Vec<char>,
    path: Vec<(Node, u8, u16)>,
}

impl Index {
    /// If it has a language.
    #[inline]
    pub fn stems(&self) -> Option<Stems<'_>> {
        let table = self.stem_table.as_deref()?;
        Some(Stems { index: self, table, trie: table.trie(&self.ptn) })
    }
}

#[derive(Clone, Copy)]
pub struct Stems<'a> {
    index: &'a Index,
    pub table: &'a StemTable,
    pub trie: Trie<'a>,
}

impl<'a> Stems<'a> {
    /// Along the stemmed form of `text`, which is left in `scratch`.
    pub fn descend(&self, node: Node, text: &[u8], scratch: &mut StemScratch) -> Option<Node> {
        let StemScratch { compared, stemmed, key, .. } = scratch;
        self.table.stemmer.stem(str::from_utf8(text).unwrap_or_default(), 0, compared, stemmed);
        key.clear();
        if self.trie.codes.append_key(stemmed, key).is_none() || key.is_empty() {
            key.splice(.., [Units::INVALID]);
        }
        self.trie.descend_key(node, key)
    }

    /// Whether the stem of this word is no stemmed form, as far as that shows without stemming it.
    #[inline]
    pub fn surely_lack(&self, word: &[u8]) -> bool {
        if self.table.facts.language.code() != "en" || !word.iter().all(u8::is_ascii_alphabetic) {
            return false;
        }
        let trie = &self.trie;
        let kept = english::surely_kept(word);
        let may_be_stem = |node: Node| {
            let ends_with = |ending| trie.descend_key(node, ending).is_some_and(|it| it.ends_term);
            node.ends_term || english::OWN_ENDINGS.into_iter().any(ends_with)
        };
        let mut node = trie.root;
        for (len, letter) in word.iter().enumerate() {
            if len >= kept && may_be_stem(node) {
                return false;
            }
            let Some(child) = trie.child(node, letter.to_ascii_lowercase()) else { return true };
            node = child;
        }
        !may_be_stem(node)
    }

    /// Whether a stemmed form goes on from `node` with something other than a word.
    pub fn has_gap_after(&self, node: Node) -> bool {
        self.table.facts.gaps.iter().any(|&byte| self.trie.child(node, byte).is_some())
    }

    /// Those of a stemmed form: each one's key, its place among that key's, its id and its kind.
    pub fn senses(
        &self,
        form: u32,
    ) -> impl Iterator<Item = (u32, usize, u32, &'a SenseKind)> + use<'a> {
        let index = self.index;
        self.table.senses(&index.ptn, form).filter_map(move |(key, number)| {
            let key = u32::try_from(key).ok().filter(|&key| key < index.sense_table.keys)?;
            let (id, kind) = index.sense_table.senses(key).nth(number)?;
            Some((key, number, id, kind))
        })
    }

    /// The closest sense whose capitals `text` has, of the stemmed form that is that of `text`.
    pub fn closest(&self, form: u32, text: &[u8], scratch: &mut StemScratch) -> Option<Inflection> {
        let index = self.index;
        self.read(text, &mut scratch.text);
        let mut buffers = Buffers::default();
        let ranked = self.senses(form).filter_map(|(key, number, id, kind)| {
            scratch.listed.clear();
            scratch.listed.extend(utf8::chars(index.key_form(key, &mut buffers)));
            let in_common = self.in_common(&scratch.text, &scratch.listed, kind)?;
            let distance = Distance { in_common: Reverse(in_common), key };
            let rank = (distance, kind.role != Role::Exception, precedence(id, kind));
            Some((rank, Inflection { key, number, distance }))
        });
        ranked.min_by(|a, b| a.0.cmp(&b.0)).map(|(_, closest)| closest)
    }

    /// The key that [`Self::closest`] would give for a single word, if no sense needs capitals. It recovers no key: those
    /// under a node of the word's own path have neighbouring numbers, so the numbers say where each leaves that path.
    pub fn closest_key(&self, form: u32, word: &str, scratch: &mut StemScratch) -> Option<u32> {
        let index = self.index;
        let trie = index.trie();
        let StemScratch { compared, path, .. } = scratch;
        compared.clear();
        index.rules.append_compared(word, compared);
        // Each step: the node that it leaves, its byte, and the characters that the path has after it.
        path.clear();
        let mut node = trie.root;
        'path: for (before, c) in (0..).zip(utf8::chars(compared)) {
            let Some(code) = trie.codes.of(c) else { break };
            for (place, &byte) in code.iter().enumerate() {
                let Some(child) = trie.child(node, byte) else { break 'path };
                path.push((node, byte, before + u16::from(place + 1 == code.len())));
                node = child;
            }
        }
        let in_common = |key: u32| {
            let mut steps = path.len();
            for (step, &(parent, byte, _)) in path.iter().enumerate().rev() {
                let own = path.get(step + 1).map_or(node, |next| next.0);
                if key < own.first_id() {
                    steps = step;
                } else if key < node.first_id() {
                    break;
                } else if let Some(next) = trie.child_after(parent, byte, index.alphabet()) {
                    if key < next.first_id() {
                        break;
                    }
                    steps = step;
                }
            }
            path[..steps].last().map_or(0, |step| step.2)
        };
        self.senses(form).map(|sense| sense.0).min_by_key(|&key| (Reverse(in_common(key)), key))
    }

    fn read(&self, text: &[u8], chars: &mut Vec<(char, bool)>) {
        chars.clear();
        let mut units = Units::new(&self.index.rules, text, 0);
        while let Some(unit) = units.advance() {
            let mut is_first_capital = utf8::char_at(text, unit.start).is_some_and(is_capital);
            for c in utf8::chars(units.form()) {
                if c != ' ' || chars.last().is_some_and(|last| last.0 != ' ') {
                    chars.push((c, std::mem::take(&mut is_first_capital)));
                }
            }
        }
    }

    /// `None` if the text's case is wrong. An ending moves all that follows it, so words are compared one by one.
    fn in_common(
        &self,
        text: &[(char, bool)],
        key: &[char],
        kind: &SenseKind,
    ) -> Option<(u16, u16)> {
        let ends_word = |c: &char| !self.table.stemmer.is_in_words(*c);
        let in_common = |text: &[(char, bool)], key: &[char]| {
            text.iter().zip(key).take_while(|(text, key)| text.0 == **key).count() as u16
        };
        let mut by_words = 0;
        let mut place = 0;
        let words = text.split_inclusive(|it| ends_word(&it.0)).zip(key.split_inclusive(ends_word));
        for (written, listed) in words {
            let letters = (place..).zip(written.iter().zip(listed));
            let mut letters = letters.filter(|(_, (a, b))| !ends_word(&a.0) && !ends_word(b));
            let has_case = letters.all(|(place, (written, &listed))| {
                match self.index.settings.is_case_sensitive() {
                    true => is_capital(written.0) == is_capital(listed),
                    false => written.1 || kind.capitals.binary_search(&place).is_err(),
                }
            });
            by_words += has_case.then(|| in_common(written, listed))?;
            place += listed.len() as u16;
        }
        Some((in_common(text, key), by_words))
    }
}
