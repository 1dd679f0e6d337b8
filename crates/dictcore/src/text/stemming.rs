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

    /// Makes `stemmed` the stemmed form of `text`. Each bit of `as_they_are`, from the lowest, leaves a word
    /// as it is. `compared` is only room.
    pub fn stem(
        &self,
        text: &str,
        mut as_they_are: u32,
        compared: &mut Vec<u8>,
        stemmed: &mut String,
    ) {
        stemmed.clear();
        if as_they_are == 0 && text.bytes().all(|byte| byte.is_ascii_lowercase()) {
            return self.append_stem(text, stemmed);
        }
        let text = match self.language.has_dotless_i() && text.contains(['I', 'İ']) {
            true => text.replace("I\u{307}", "i").replace('İ', "i").replace('I', "ı").into(),
            false => Cow::from(text),
        };
        let text = if self.folded.is_some() { without_stress(text) } else { text };
        self.unfolded.compare_prefix(&text, compared);
        let mut rest = str::from_utf8(compared).unwrap_or_default();
        while let Some(first) = rest.chars().next() {
            let word_len = rest.find(|c| !self.is_in_words(c)).unwrap_or(rest.len());
            let (part, later) = rest.split_at(word_len.max(first.len_utf8()));
            match word_len > 0 && as_they_are & 1 == 0 && !part.contains(is_digit) {
                true => self.append_stem(part, stemmed),
                false => self.append_folded(part, stemmed),
            }
            as_they_are >>= u32::from(word_len > 0);
            rest = later;
        }
    }

    fn append_stem(&self, word: &str, stemmed: &mut String) {
        let stem = self.language.stem(word);
        self.append_folded(if stem.is_empty() { word } else { &stem }, stemmed);
    }

    fn append_folded(&self, part: &str, stemmed: &mut String) {
        match &self.folded {
            Some(rules) if !part.is_ascii() => {
                let mut folded = Vec::new();
                rules.append_compared(part, &mut folded);
                stemmed.push_str(&String::from_utf8_lossy(&folded));
            }
            _ => stemmed.push_str(part),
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

/// The stress on a Cyrillic vowel is no part of its spelling, and would hide an ending from the stemmer.
fn without_stress(text: Cow<'_, str>) -> Cow<'_, str> {
    const STRESS: [char; 2] = ['\u{300}', '\u{301}'];
    if !text.contains(STRESS) {
        return text;
    }
    let mut is_after_vowel = false;
    let is_kept = |c: &char| {
        let is_vowel = c.to_lowercase().all(|c| "аеёиоуыэюяіїє".contains(c));
        !(std::mem::replace(&mut is_after_vowel, is_vowel) && STRESS.contains(c))
    };
    text.chars().filter(is_kept).collect()
}

/// These settings, less the folding of accents.
pub fn keeping_accents(settings: &Settings) -> Settings {
    let mut unfolded = settings.clone();
    unfolded.folds.0 &= !Folds::from_iter([Fold::Accents]).0;
    unfolded
}
