//! The settings, applied to single characters.

use super::class::Class;
use super::flags::{LETTER, MARK, UNSPACED, WORD, traits};
use super::folding::{Chars, Folding, nfc};
use super::table::{Properties, has_trait};
use crate::{Boundary, Settings};

/// [`Settings`] in the form that a search uses.
#[derive(Clone, Debug)]
pub struct Rules {
    case_sensitive: bool,
    /// Whether text is normalised again after its case is folded.
    recomposes: bool,
    wildcards: bool,
    folding: Folding,
    boundary: Boundary,
    /// If set, the only word characters are those of this run of the `letters` rule.
    only_run: Option<u8>,
    /// The compared forms of ASCII, and the classes of those.
    ascii_forms: [u8; 128],
    ascii_classes: [Class; 128],
    /// Sorted.
    added_word_chars: Vec<char>,
}

impl Rules {
    /// Takes the word characters of `settings` as they are: see [`Settings::canonical`].
    pub fn new(settings: &Settings) -> Self {
        let mut added_word_chars: Vec<char> = settings.word_chars().chars().collect();
        added_word_chars.extend((settings.boundary() == Boundary::Domain).then_some('-'));
        added_word_chars.sort_unstable();
        let rules = Self {
            case_sensitive: settings.is_case_sensitive(),
            recomposes: !settings.is_case_sensitive(),
            wildcards: settings.has_wildcards(),
            folding: Folding::new(settings),
            boundary: settings.boundary(),
            only_run: None,
            ascii_forms: [0; 128],
            ascii_classes: [Class::default(); 128],
            added_word_chars,
        };
        rules.with_ascii()
    }

    fn with_ascii(self) -> Self {
        let ascii: [char; 128] = std::array::from_fn(|code| char::from(code as u8));
        Self {
            ascii_forms: ascii.map(|c| self.work_out_compared(c) as u8),
            ascii_classes: ascii.map(|c| self.work_out_class(c)),
            ..self
        }
    }

    /// Rules that do not normalise again after folding case.
    pub(crate) fn without_recomposing(&self) -> Self {
        Self { recomposes: false, ..self.clone() }
    }

    /// Under `letters`, rules whose word characters are the digits, and rules whose are Hangul.
    pub(crate) fn other_runs(&self) -> impl Iterator<Item = Self> {
        let runs = Class::OTHER_RUNS.into_iter().filter(|_| self.is_by_runs());
        runs.map(|run| Self { only_run: Some(run), ..self.clone() }.with_ascii())
    }

    pub(crate) fn is_by_runs(&self) -> bool {
        self.boundary == Boundary::Letters && self.only_run.is_none()
    }

    pub(crate) fn is_case_sensitive(&self) -> bool {
        self.case_sensitive
    }

    /// Whether they are those of a loose twin.
    pub fn takes_all_separators(&self) -> bool {
        self.folding.takes_all_separators()
    }

    /// Whether `c` counts as nothing, or as a part of the character before it.
    #[inline]
    pub fn clings(&self, c: char) -> bool {
        self.folding.clings(c)
    }

    pub(crate) fn has_wildcards(&self) -> bool {
        self.wildcards
    }

    #[inline]
    pub(crate) fn is_for_domains(&self) -> bool {
        self.boundary == Boundary::Domain
    }

    #[inline]
    pub(crate) fn folding(&self) -> Folding {
        self.folding
    }

    pub(crate) fn added_word_chars(&self) -> &[char] {
        &self.added_word_chars
    }

    /// The compared form of a character that is already normalised.
    #[inline]
    pub fn compared(&self, c: char) -> char {
        match self.ascii_forms.get(c as usize) {
            Some(&form) => form.into(),
            None => self.work_out_compared(c),
        }
    }

    #[inline]
    fn work_out_compared(&self, c: char) -> char {
        let properties = Properties::of(c);
        match self.folding.punctuation_as(c) {
            Some(folded) => folded,
            None if c == '’' => '\'',
            None if properties.is_space() => ' ',
            None if self.case_sensitive => c,
            None => properties.fold(c),
        }
    }

    /// The compared form of a character that stands alone, if that is one character.
    pub(crate) fn compared_alone(&self, c: char) -> Option<char> {
        if !self.folding.changes(c) {
            return Some(self.compared(c));
        }
        match self.folding.normalize_keeping(c)[..] {
            [one] if !self.folding.drops(c) => Some(self.compared(one)),
            _ => None,
        }
    }

    /// Whether a character of a text counts as white space.
    #[inline]
    pub fn is_blank(&self, c: char) -> bool {
        // The shape of `ŉ` starts with an apostrophe, which a twin takes for a space.
        self.compared(self.folding.leading(c)) == ' ' && c != 'ŉ'
    }

    /// A normalised sequence with its case folded, if NFC changes that again. `H̱` has no composed form, but `ẖ` has.
    pub(super) fn recomposed(&self, normalized: &[char]) -> Option<Chars> {
        let folded = || normalized.iter().map(|&c| Properties::of(c).fold(c));
        let may_change =
            self.recomposes && normalized.len() > 1 && !folded().eq(normalized.iter().copied());
        may_change.then(|| nfc(folded())).filter(|again| !folded().eq(again.iter().copied()))
    }

    /// The class of a compared character.
    #[inline]
    pub fn class(&self, compared: char) -> Class {
        let known = self.ascii_classes.get(compared as usize).copied();
        known.unwrap_or_else(|| self.work_out_class(compared))
    }

    #[inline]
    fn work_out_class(&self, compared: char) -> Class {
        let flags = Properties::of(compared).flags();
        let is_added = self.added_word_chars.binary_search(&compared).is_ok();
        if self.boundary != Boundary::Letters {
            let is_letter =
                self.boundary == Boundary::AsciiLetters && compared.is_ascii_alphabetic();
            return Class(self.heeded(flags) | if is_added || is_letter { WORD } else { 0 });
        }
        let runs = match () {
            () if is_added => Class::RUNS,
            () if flags & (WORD | MARK) == WORD | MARK => WORD | Class::HANGUL,
            () if has_trait(compared, traits::HANGUL) => Class::HANGUL,
            () if has_trait(compared, traits::DIGIT) => Class::DIGITS,
            () if flags & LETTER != 0 => WORD,
            () => 0,
        };
        match self.only_run {
            Some(run) => Class(if runs & run != 0 { WORD } else { 0 }),
            None => Class(runs | Class::BY_RUNS | flags & (UNSPACED | MARK)),
        }
    }

    /// The class of all characters with these flags, if each compares as it does by default.
    pub(crate) fn class_of_flags(&self, flags: u8) -> Option<Class> {
        (self.boundary != Boundary::Letters && self.folding.is_within_default())
            .then(|| Class(self.heeded(flags)))
    }

    fn heeded(&self, flags: u8) -> u8 {
        let is_unicode = matches!(self.boundary, Boundary::Unicode | Boundary::Domain);
        if is_unicode { flags & (WORD | UNSPACED | MARK) } else { 0 }
    }
}
