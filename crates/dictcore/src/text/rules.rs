//! The settings, applied to single characters.

use super::flags::{MARK, UNSPACED, WORD};
use super::table::Properties;
use crate::{Boundary, Settings};

/// What the boundary rule needs to know about a compared character. The default is that of no
/// character at all: the edge of the text, or an invalid byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Class(u8);

impl Class {
    pub fn is_word(self) -> bool {
        self.0 & WORD != 0
    }

    pub fn is_unspaced(self) -> bool {
        self.0 & UNSPACED != 0
    }

    pub fn is_mark(self) -> bool {
        self.0 & MARK != 0
    }

    /// Whether a hit may start between this character and `next`.
    pub fn start_holds(self, next: Class) -> bool {
        !self.is_word() || self.is_unspaced_gap(next)
    }

    /// Whether a hit may end between this character and `next`.
    pub fn end_holds(self, next: Class) -> bool {
        !next.is_word() || self.is_unspaced_gap(next)
    }

    fn is_unspaced_gap(self, next: Class) -> bool {
        (self.is_unspaced() || next.is_unspaced()) && !next.is_mark()
    }
}

/// [`Settings`] in the form that a search uses.
#[derive(Clone, Debug)]
pub struct Rules {
    case_sensitive: bool,
    /// The table's flags that the boundary rule heeds.
    heeded_flags: u8,
    ascii: [Class; 128],
    /// Sorted.
    added_word_chars: Vec<char>,
}

impl Rules {
    /// Takes the word characters of `settings` as they are: see `canonical_settings`.
    pub fn new(settings: &Settings) -> Self {
        let mut added_word_chars: Vec<char> = settings.word_chars().chars().collect();
        added_word_chars.sort_unstable();
        let ascii = std::array::from_fn(|code| {
            let c = char::from(code as u8);
            let by_rule = match settings.boundary() {
                Boundary::Unicode => Properties::of(c).flags() & WORD != 0,
                Boundary::AsciiLetters => c.is_ascii_alphabetic(),
                Boundary::None => false,
            };
            Class(if by_rule || added_word_chars.binary_search(&c).is_ok() { WORD } else { 0 })
        });
        let unicode = settings.boundary() == Boundary::Unicode;
        Self {
            case_sensitive: settings.is_case_sensitive(),
            heeded_flags: if unicode { WORD | UNSPACED | MARK } else { 0 },
            ascii,
            added_word_chars,
        }
    }

    pub(crate) fn is_case_sensitive(&self) -> bool {
        self.case_sensitive
    }

    pub(crate) fn added_word_chars(&self) -> &[char] {
        &self.added_word_chars
    }

    /// The compared form of a character that is already in NFC.
    #[inline]
    pub fn compared(&self, c: char) -> char {
        let properties = Properties::of(c);
        match c {
            '’' => '\'',
            _ if properties.is_space() => ' ',
            _ if self.case_sensitive => c,
            _ => properties.fold(c),
        }
    }

    /// The class of a compared character.
    #[inline]
    pub fn class(&self, compared: char) -> Class {
        if let Some(&class) = self.ascii.get(compared as usize) {
            return class;
        }
        let class = self.class_of_flags(Properties::of(compared).flags());
        let added = self.added_word_chars.binary_search(&compared).is_ok();
        Class(class.0 | if added { WORD } else { 0 })
    }

    pub(crate) fn class_of_flags(&self, flags: u8) -> Class {
        Class(flags & self.heeded_flags)
    }
}
