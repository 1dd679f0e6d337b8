//! What each kind of folding does to the characters of one sequence.
//!
//! ```text
//! text                  Ｅ ‹soft hyphen› ´        ø        й ´
//! shapes, invisible     E ´                      ø        и ˘ ´       decomposed
//! accents               E                        o        и ˘
//! NFC                   E                        o        й
//! ```

use arrayvec::ArrayVec;
use icu_normalizer::{ComposingNormalizer, DecomposingNormalizer};

use super::flags::PLAIN_SPELLINGS;
use super::flags::traits::{
    ACCENT, ACCENTED, EMOJI, INVISIBLE, SEPARATOR, SHAPED, SHEDS_ACCENTS, SHEDS_STRESS, TAG,
    VARIATION_SELECTOR,
};
use super::table::{Properties, has_trait, is_dash, is_mark};
use super::utf8;
use crate::settings::Folds;
use crate::{Fold, Settings};

const TATWEEL: char = '\u{640}';
pub const SOFT_HYPHEN: char = '\u{AD}';
/// The zero-width joiner.
pub const JOINER: char = '\u{200D}';

/// Room for a sequence whose first character becomes 18, and each of its 30 others three.
pub type Chars = ArrayVec<char, 128>;

pub fn nfc(chars: impl Iterator<Item = char>) -> Chars {
    ComposingNormalizer::new_nfc().normalize_iter(chars).collect()
}

/// What folding punctuation makes of `c`, if it changes it.
#[inline]
pub fn punctuation_as(c: char) -> Option<char> {
    match c {
        '‘' | 'ʼ' => Some('\''),
        '_' | '.' | ',' | '/' => Some(' '),
        _ => is_dash(c).then_some(' '),
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Folding {
    folds: Folds,
    /// The traits of the characters that those may drop or respell.
    traits: u16,
}

impl Folding {
    pub fn new(settings: &Settings) -> Self {
        let traits = settings.folds().map(|fold| match fold {
            Fold::Shapes => SHAPED,
            Fold::Accents => ACCENT | ACCENTED,
            Fold::Invisible if settings.folds.has_bit(Folds::ONLY_DROPS) => INVISIBLE | TAG,
            Fold::Invisible => INVISIBLE,
            Fold::Punctuation => 0,
        });
        Self { traits: traits.sum(), folds: settings.folds }
    }

    #[inline]
    pub fn has(self, fold: Fold) -> bool {
        self.folds.has(fold)
    }

    pub fn is_none(self) -> bool {
        self.folds.0 == 0
    }

    /// Whether the default folds are all that it may have.
    pub fn is_within_default(self) -> bool {
        !self.has(Fold::Accents) && !self.has(Fold::Punctuation)
    }

    /// What it makes of `c` as punctuation, if it changes it.
    #[inline]
    pub fn punctuation_as(self, c: char) -> Option<char> {
        if self.takes_all_separators() && (c == 'ʼ' || has_trait(c, SEPARATOR)) {
            return Some(' ');
        }
        self.has(Fold::Punctuation).then(|| punctuation_as(c)).flatten()
    }

    /// Whether it is that of a loose twin.
    #[inline]
    pub fn takes_all_separators(self) -> bool {
        self.folds.has_bit(Folds::ALL_SEPARATORS)
    }

    /// Whether invisible characters are folded, and some of them mean something.
    #[inline]
    fn reads_invisible(self) -> bool {
        self.traits & (INVISIBLE | TAG) == INVISIBLE
    }

    /// Whether `c` is an emoji, so that a joiner stays between it and another.
    #[inline]
    pub fn is_linked_by_joiner(self, c: char) -> bool {
        self.reads_invisible() && has_trait(c, EMOJI)
    }

    /// Whether `c` is dropped, and may also end a word: a zero-width space or a direction mark.
    #[inline]
    pub fn may_part_words(self, c: char) -> bool {
        self.reads_invisible()
            && matches!(c, '\u{61C}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
    }

    /// Whether `text` ends with a soft hyphen, which makes a line break after it a hyphenation.
    #[inline]
    pub fn ends_with_soft_hyphen(self, text: &[u8]) -> bool {
        self.has(Fold::Punctuation)
            && self.reads_invisible()
            && utf8::last_char(text) == Some(SOFT_HYPHEN)
    }

    /// Whether `c` is dropped, but belongs to a hit that ends just before it.
    #[inline]
    pub fn stays_with_hit(self, c: char) -> bool {
        self.reads_invisible() && has_trait(c, VARIATION_SELECTOR)
    }

    /// Whether it does more than give one character for another.
    #[inline]
    pub fn reshapes(self) -> bool {
        self.traits != 0
    }

    #[inline]
    fn heeds(self, c: char, traits: u16) -> bool {
        self.traits & traits != 0 && has_trait(c, self.traits & traits)
    }

    /// Whether it may drop or respell `c`.
    #[inline]
    pub fn changes(self, c: char) -> bool {
        self.reshapes() && (self.heeds(c, u16::MAX) || self.drops(c))
    }

    /// Whether `c` is dropped as invisible.
    #[inline]
    pub fn hides(self, c: char) -> bool {
        self.heeds(c, INVISIBLE | TAG)
    }

    /// Whether `c` is dropped, whatever it follows.
    #[inline]
    pub fn drops(self, c: char) -> bool {
        self.hides(c) || (c == TATWEEL && self.has(Fold::Accents))
    }

    /// Whether marks may be dropped after `c`.
    pub fn strips(self, c: char) -> bool {
        self.has(Fold::Accents) && has_trait(c, SHEDS_ACCENTS | SHEDS_STRESS)
    }

    /// The first character of what folding shapes makes of `c`.
    #[inline]
    pub fn leading(self, c: char) -> char {
        if self.heeds(c, SHAPED) { self.reshaped(c).next().unwrap_or(c) } else { c }
    }

    /// Whether `c` belongs to the sequence before it, whatever that is.
    #[inline]
    pub fn clings(self, c: char) -> bool {
        let leading = self.leading(c);
        Properties::of(leading).combining_class() != 0
            || self.heeds(leading, ACCENT)
            || self.drops(leading)
    }

    /// Whether it may.
    #[inline]
    pub fn joins(self, c: char) -> bool {
        if !self.changes(c) {
            return Properties::of(c).joins();
        }
        Properties::of(self.leading(c)).joins() || self.clings(c)
    }

    /// A sequence in NFC, less what is folded.
    pub fn normalize(self, sequence: &[u8]) -> Chars {
        if !self.reshapes() {
            return nfc(utf8::chars(sequence));
        }
        let followers = utf8::chars(sequence).skip(1).map(Some).chain([None]);
        let kept = utf8::chars(sequence).zip(followers).flat_map(|(c, next)| {
            let links = c == JOINER && next.is_some_and(|next| self.is_linked_by_joiner(next));
            self.reshaped(c).filter(move |&c| links || !self.drops(c))
        });
        self.strip_accents(kept)
    }

    /// The same for one character, which is kept even if it is of those that are dropped.
    pub fn normalize_keeping(self, c: char) -> Chars {
        self.strip_accents(self.reshaped(c))
    }

    fn reshaped(self, c: char) -> impl Iterator<Item = char> {
        let compatible = || DecomposingNormalizer::new_nfkd().normalize_iter([c].into_iter());
        let shaped = self.heeds(c, SHAPED).then(compatible);
        shaped.is_none().then_some(c).into_iter().chain(shaped.into_iter().flatten())
    }

    fn strip_accents(self, chars: impl Iterator<Item = char>) -> Chars {
        if !self.has(Fold::Accents) {
            return nfc(chars);
        }
        let mut kept = Chars::new();
        let mut letter = ' ';
        for c in DecomposingNormalizer::new_nfd().normalize_iter(chars) {
            if !is_mark(c) {
                letter = c;
            } else if sheds(letter, c) {
                continue;
            }
            match PLAIN_SPELLINGS.iter().find(|spelling| spelling.0 == c) {
                Some((_, plain)) => kept.extend(plain.chars()),
                None => kept.push(c),
            }
        }
        nfc(kept.into_iter())
    }
}

fn sheds(letter: char, mark: char) -> bool {
    match (letter, mark) {
        // `ѓ` and `ќ` are letters of Macedonian, and no consonant is stressed.
        ('г' | 'Г' | 'к' | 'К', '\u{301}') => false,
        ('е' | 'Е', '\u{308}') => true,
        (_, '\u{300}' | '\u{301}') if has_trait(letter, SHEDS_STRESS) => true,
        _ => has_trait(letter, SHEDS_ACCENTS) && has_trait(mark, ACCENT),
    }
}
