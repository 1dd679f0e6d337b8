//! Says which names are also common words, and so need their capitals.

use std::collections::HashSet;

use dictcore::Traits;
use dictcore::internal::format::senses::{INNER_LITERAL, LEADING_LITERAL};
use dictcore::internal::text::{Rules, is_capital, is_letter, is_mark};

use crate::spelling::{Inflector, Speller};

const ENGLISH: &str = include_str!("../../../dictionaries/wds.txt");
/// A term of no more letters is a word in some language, or a symbol or a unit.
const MOST_LETTERS_OF_ANY_WORD: usize = 2;
/// A list with so many words in lower case is a language's vocabulary, and gives capitals only to names such as `Paris`.
const WORDS_OF_A_VOCABULARY: usize = 1000;

pub struct CommonWords<'a> {
    inflector: Option<&'a Inflector>,
    compared: HashSet<Box<[u8]>>,
    stemmed: HashSet<Box<[u8]>>,
}

impl<'a> CommonWords<'a> {
    /// Any `words` take the place of the English ones.
    pub fn new(rules: &Rules, inflector: Option<&'a Inflector>, words: &[String]) -> Self {
        let mut compared = HashSet::new();
        let mut stemmed = HashSet::new();
        let mut form = Vec::new();
        let mut add = |word: &str| {
            rules.compare_term(word, &mut form);
            compared.insert(form[..].into());
            if let Some(inflector) = inflector {
                inflector.for_each_key(&word.to_lowercase(), Traits::NONE, |_, form| {
                    _ = stemmed.insert(form.into())
                });
            }
        };
        let has_names =
            words.iter().filter(|word| !word.contains(is_capital)).count() >= WORDS_OF_A_VOCABULARY;
        let words_alone = words.iter().filter(|word| !(has_names && word.contains(is_capital)));
        match words {
            [] => ENGLISH.lines().for_each(add),
            _ => words_alone.for_each(|word| add(word)),
        }
        Self { inflector, compared, stemmed }
    }

    /// Whether `spelling` has capitals, and without them would hit a common word: as itself, as a variant or by its stem.
    pub fn include(&self, speller: &mut Speller<'_>, spelling: &str) -> bool {
        if !spelling.contains(is_capital) {
            return false;
        }
        let mut is_common = false;
        speller.for_each_key(spelling, Traits::NONE, |key, _| {
            let ([INNER_LITERAL | LEADING_LITERAL, word @ ..] | word) = key;
            is_common |= is_tiny(word) || self.compared.contains(word);
        });
        if let Some(inflector) = self.inflector {
            inflector.for_each_key(spelling, Traits::NONE, |_, form| {
                is_common |= self.stemmed.contains(form)
            });
        }
        is_common
    }
}

fn is_tiny(form: &[u8]) -> bool {
    let mut letters = str::from_utf8(form).unwrap_or_default().chars().filter(|&c| !is_mark(c));
    letters.by_ref().take(MOST_LETTERS_OF_ANY_WORD).all(is_letter) && letters.next().is_none()
}
