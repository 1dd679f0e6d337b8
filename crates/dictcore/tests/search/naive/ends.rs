//! Where a hit may start and end.

use dictcore::{Boundary, Settings};
use icu_properties::props::{
    BinaryProperty, EnumeratedProperty, GeneralCategory, LineBreak, Script, VariationSelector,
};
use icu_properties::script::ScriptWithExtensions;

use super::units::{NOTHING, Unit, compared, is_digit, is_letter, is_mark};

pub struct Ends {
    boundary: Boundary,
    word_chars: Vec<char>,
}

pub fn is_unspaced(c: char) -> bool {
    use Script as S;
    let scripts = [S::Han, S::Hiragana, S::Katakana, S::Thai, S::Lao, S::Khmer, S::Myanmar];
    let extensions = ScriptWithExtensions::new().get_script_extensions_val(c);
    scripts.contains(&Script::for_char(c))
        || (is_letter(c) && extensions.iter().any(|script| scripts[..3].contains(&script)))
        || ((is_letter(c) || is_mark(c)) && LineBreak::for_char(c) == LineBreak::ComplexContext)
}

fn is_word_mark(c: char) -> bool {
    is_mark(c) && !VariationSelector::for_char(c)
}

fn flat(units: &[Unit]) -> impl DoubleEndedIterator<Item = char> {
    units.iter().flat_map(|unit| unit.compared.iter().copied())
}

impl Ends {
    pub fn new(settings: &Settings) -> Self {
        Self {
            boundary: settings.boundary(),
            word_chars: compared(settings, settings.word_chars()),
        }
    }

    fn is_word(&self, c: char) -> bool {
        self.word_chars.contains(&c)
            || match self.boundary {
                Boundary::Domain if c == '-' => true,
                Boundary::Unicode | Boundary::Domain => {
                    is_letter(c)
                        || is_word_mark(c)
                        || is_digit(c)
                        || GeneralCategory::for_char(c) == GeneralCategory::ConnectorPunctuation
                        || matches!(c, '\u{200C}' | '\u{200D}')
                }
                Boundary::AsciiLetters => c.is_ascii_alphabetic(),
                _ => false,
            }
    }

    /// Whether it is a word character, and under `letters` one of those that go with Latin.
    pub fn is_in_run_of_letters(&self, c: char) -> bool {
        if self.boundary == Boundary::Letters { self.are_one_run('a', c) } else { self.is_word(c) }
    }

    fn are_one_run(&self, before: char, after: char) -> bool {
        let is_hangul = |c| Script::for_char(c) == Script::Hangul;
        let runs: [&dyn Fn(char) -> bool; 3] = [
            &|c| is_word_mark(c) || (is_letter(c) && !is_hangul(c)),
            &|c| is_word_mark(c) || (is_letter(c) && is_hangul(c)),
            &is_digit,
        ];
        runs.iter()
            .any(|is_in| [before, after].iter().all(|c| is_in(*c) || self.word_chars.contains(c)))
    }

    /// Whether the two characters around the start of unit `at` let a hit start there, and end there.
    pub fn hold(&self, units: &[Unit], at: usize) -> (bool, bool) {
        let before = flat(&units[..at]).next_back().unwrap_or(NOTHING);
        let after = flat(&units[at..]).next().unwrap_or(NOTHING);
        let unspaced = !matches!(self.boundary, Boundary::AsciiLetters | Boundary::None)
            && (is_unspaced(before) || is_unspaced(after))
            && !is_mark(after);
        let unspaced = unspaced
            || (units[..at].last().is_some_and(|unit| unit.may_end_word)
                && (!is_mark(after)
                    || matches!(self.boundary, Boundary::AsciiLetters | Boundary::None)));
        match self.boundary {
            Boundary::Letters => [unspaced || !self.are_one_run(before, after); 2].into(),
            _ => (unspaced || !self.is_word(before), unspaced || !self.is_word(after)),
        }
    }

    /// Whether a hit of the units from `start` to `end` may start there.
    pub fn may_start(&self, units: &[Unit], start: usize, end: usize) -> bool {
        let is_host = || {
            flat(&units[start..end]).any(is_letter) && !flat(&units[start..end]).any(|c| c == '@')
        };
        self.hold(units, start).0
            && !self.goes_on(&units[start..end], flat(&units[..start]).rev(), is_host)
    }

    pub fn may_end(&self, units: &[Unit], start: usize, end: usize) -> bool {
        self.hold(units, end).1 && !self.goes_on(&units[start..end], flat(&units[end..]), || false)
    }

    /// Under `domain`, whether the characters `beyond` a hit, nearest first, continue its name or its address.
    fn goes_on(
        &self,
        hit: &[Unit],
        beyond: impl Iterator<Item = char>,
        allows_label: impl Fn() -> bool,
    ) -> bool {
        if self.boundary != Boundary::Domain {
            return false;
        }
        let beyond = Vec::from_iter(beyond.chain(std::iter::repeat(NOTHING)).take(7));
        let hit = String::from_iter(flat(hit));
        let is_full = hit.matches(':').count() == 7 && !format!(":{hit}:").contains("::");
        let is_address =
            hit.contains(':') && hit.chars().all(|c| c == ':' || c.is_ascii_hexdigit()) && !is_full;
        let digits = beyond[1..].iter().take_while(|c| c.is_ascii_hexdigit()).count();
        match beyond[0] {
            '.' => self.is_word(beyond[1]) && !allows_label(),
            ':' => {
                is_address
                    && (beyond[1] == ':'
                        || ((1..=4).contains(&digits) && !self.is_word(beyond[1 + digits])))
            }
            _ => false,
        }
    }
}
