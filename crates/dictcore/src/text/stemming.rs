//! Stemmed forms, which are equal for the inflections of a word or a phrase.
//!
//! A stemmer needs a word as it is spelled, in lower case. So accents are folded last, if at all:
//!
//! ```text
//! text        Książkę  B12
//! compared    książkę b12      in lower case, and under every fold but that of accents
//! stemmed     książk b12       a word with a digit stays
//! folded      ksiazk b12
//! ```

use std::borrow::Cow;

use super::{Class, Rules, is_digit};
use crate::settings::Folds;
use crate::{Fold, Language, Settings};

/// No word of more bytes than this is taken for an inflection. That bounds how far a hit can reach.
pub const LONGEST_WORD: usize = 128;

pub struct Stemmer {
    pub language: Language,
    unfolded: Rules,
    /// Where accents are folded.
    folded: Option<Rules>,
}

impl Stemmer {
    pub fn new(language: Language, settings: &Settings) -> Self {
        let lower = settings.clone().with_case_sensitive(false);
        Self {
            language,
            unfolded: Rules::new(&keeping_accents(&lower)),
            folded: settings.has_fold(Fold::Accents).then(|| Rules::new(&lower)),
        }
    }

    /// Makes `stemmed` the stemmed form of `text`. `compared` is only room.
    pub fn stem(&self, text: &str, compared: &mut Vec<u8>, stemmed: &mut Vec<u8>) {
        let text = match self.language.has_dotless_i() && text.contains(['I', 'İ']) {
            true => text.replace("I\u{307}", "i").replace('İ', "i").replace('I', "ı").into(),
            false => Cow::from(text),
        };
        self.unfolded.compare_prefix(&text, compared);
        stemmed.clear();
        let mut rest = str::from_utf8(compared).unwrap_or_default();
        while let Some(first) = rest.chars().next() {
            let word_len = rest.find(|c| !self.is_in_words(c)).unwrap_or(rest.len());
            let (part, later) = rest.split_at(word_len.max(first.len_utf8()));
            let stem = (word_len > 0 && !part.contains(is_digit))
                .then(|| self.language.stem(part))
                .filter(|stem| !stem.is_empty());
            let stem = stem.as_deref().unwrap_or(part);
            match &self.folded {
                Some(rules) => rules.append_compared(stem, stemmed),
                None => stemmed.extend_from_slice(stem.as_bytes()),
            }
            rest = later;
        }
    }

    /// Whether a compared character is of the words that are stemmed.
    #[inline]
    pub fn is_in_words(&self, c: char) -> bool {
        c != ' ' && is_in_words(self.unfolded.class(c))
    }
}

/// The same by its class, unless it is a space.
#[inline]
pub fn is_in_words(class: Class) -> bool {
    class.is_word() && !class.is_unspaced()
}

/// These settings, less the folding of accents.
pub fn keeping_accents(settings: &Settings) -> Settings {
    let mut unfolded = settings.clone();
    unfolded.folds.0 &= !Folds::from_iter([Fold::Accents]).0;
    unfolded
}
