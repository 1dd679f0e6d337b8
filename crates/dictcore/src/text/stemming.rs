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

    /// Some first letters that a word in lower case has in common with its stem. For English this is several times as
    /// quick as stemming, and mostly enough to tell that no term has that stem. It takes off all that could be endings.
    #[inline]
    pub fn surely_kept<'w>(&self, word: &'w [u8]) -> &'w [u8] {
        if self.language.code() != "en" || !word.iter().all(u8::is_ascii_lowercase) {
            return &[];
        }
        let mut kept = word;
        loop {
            let ending = match kept {
                [.., b'e', b'm', b'e', b'n', b't'] => 5,
                [.., b'm', b'e', b'n', b't'] | [.., b'n', b'e', b's', b's'] => 4,
                [.., b'a' | b'i', b'b', b'i', b'l'] => 4,
                [.., b'a' | b'i', b'b', b'l'] | [.., b'a' | b'e', b'n', b'c' | b't'] => 3,
                [.., b'i', b'n', b'g'] | [.., b'i', b'o', b'n'] | [.., b'i', b's', b'm' | b't'] => {
                    3
                }
                [.., b'f', b'u', b'l'] | [.., b'o', b'u', b's'] => 3,
                [.., b'a', b'l' | b't'] | [.., b'e', b'd' | b'r'] | [.., b'o', b'r'] => 2,
                [.., b'i', b'c' | b't' | b'v' | b'z'] => 2,
                [.., b'e' | b'i' | b'l' | b's' | b'y'] => 1,
                [.., before, last] if before == last => 1,
                _ => return kept,
            };
            kept = &kept[..kept.len() - ending];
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The bundled words and seeded ones, with up to four of the endings that the stemmer knows.
    #[test]
    fn what_is_surely_kept_begins_the_stem() {
        let endings = "s es sses ies ied ed edly eed eedly ing ingly ying y ly li e at bl iz ational tional enci anci abli entli \
            izer ization ation ator alism aliti ality alli fulness ousli ousness iveness iviti ivity biliti bility bli ogi ogy ogist \
            fulli lessli alize icate iciti ical ful ness ative al ance ence er ic able ible ant ement ment ent ism ate iti ous ive \
            ize ion sion tion l ll bb dd tt ency ancy ably fully lessly";
        let endings = Vec::from_iter(endings.split_whitespace());
        let listed = Vec::from_iter(include_str!("../../../../dictionaries/wds.txt").lines());
        let stemmer = Stemmer::new("en".parse().unwrap(), &Settings::default());
        let mut random = fastrand::Rng::with_seed(7);
        let mut ruled = 0;
        for at in 0..400_000 {
            let mut word = match at % 2 {
                0 => listed[at / 2 % listed.len()].into(),
                _ => String::from_iter((0..random.usize(1..6)).map(|_| random.lowercase())),
            };
            for _ in (0..random.usize(..5)).filter(|_| at > 2 * listed.len()) {
                word.truncate(word.len() - usize::from(word.len() > 1 && random.u8(..4) == 0));
                word += random.choice(&endings).unwrap();
            }
            let kept = stemmer.surely_kept(word.as_bytes());
            assert!(stemmer.language.stem(&word).as_bytes().starts_with(kept), "{word}");
            ruled += usize::from(kept.len() > 3);
        }
        assert!(ruled > 100_000, "{ruled}");
    }
}
