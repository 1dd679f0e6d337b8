//! The words of a text as a spell check sees them.

use std::ops::Range;

use super::flags::{LETTER, NUMBER, UNSPACED};
use super::table::Properties;
use super::{Class, Rules, Unit, Units, utf8};
use crate::{Boundary, Settings};

/// Splits by the `unicode` rule whatever the index's own, since `none` has no words.
pub struct Splitter(Rules);

pub struct Word {
    /// Without a final `'s`.
    pub stem: Range<usize>,
    /// A character of a script without spaces. Words there are unknown, so each stands alone.
    pub is_unspaced: bool,
}

impl Splitter {
    pub fn new(settings: &Settings) -> Self {
        Self(Rules::new(&settings.clone().with_boundary(Boundary::Unicode)))
    }

    /// Rules under which no word is cut, and `WWW` is folded.
    pub fn rules_of_runs(settings: &Settings) -> Rules {
        let word_chars = format!("{}'", settings.word_chars());
        let mut of_runs = Settings::default().with_word_chars(word_chars);
        of_runs.folds = settings.folds;
        Rules::new(&of_runs)
    }

    /// Whether every word character that starts with this byte is a letter of a script with spaces.
    /// Most leads of longer characters have digits too.
    pub fn starts_only_letters(rules_of_runs: &Rules, byte: u8) -> bool {
        let codes = match byte {
            ..0x80 => u32::from(byte)..u32::from(byte) + 1,
            0xC2..0xE0 => u32::from(byte & 0x1F) << 6..u32::from((byte & 0x1F) + 1) << 6,
            _ => return false,
        };
        codes.filter_map(char::from_u32).all(|c| {
            !rules_of_runs.folding().changes(c)
                && (!rules_of_runs.class(rules_of_runs.compared(c)).is_word()
                    || is_checked(Properties::of(c).flags()))
        })
    }

    pub fn has_spaces_in_words(&self) -> bool {
        self.0.class(' ').is_word()
    }

    pub fn folds(&self) -> bool {
        !self.0.folding().is_none()
    }

    /// Whether a run of word characters and apostrophes is a word to check. `None` if it may be several, or less.
    /// No fold may have dropped any of it.
    #[inline]
    pub fn is_plain_word(&self, run: &[u8]) -> Option<bool> {
        let mut at = 0;
        let mut flags = 0;
        let folds = self.folds();
        let is_doubtful = |c: char| {
            matches!(c, '\'' | '’')
                || (folds && (self.0.compared(c) == '\'' || self.0.folding().leading(c) != c))
        };
        while at < run.len() {
            let c = utf8::char_at(run, at).filter(|&c| !is_doubtful(c))?;
            (at, flags) = (at + c.len_utf8(), flags | Properties::of(c).flags());
        }
        (flags & UNSPACED == 0).then_some(is_checked(flags))
    }

    /// Leaves out URLs, and words with a digit or without a letter.
    pub fn for_each_word(&self, text: &[u8], mut on_word: impl FnMut(Word)) {
        let mut units = Units::new(&self.0, text, 0);
        let mut word: Option<Unit> = None;
        let mut after_apostrophe = false;
        while let Some(unit) = units.advance() {
            if let Some(open) = &mut word {
                if !open.last.end_holds(unit.first) {
                    (open.end, open.last, after_apostrophe) = (unit.end, unit.last, false);
                    continue;
                }
                if units.form() == b"'" && !std::mem::replace(&mut after_apostrophe, true) {
                    continue;
                }
            }
            if let Some(ended) = word.take() {
                if let Some(end) = url_end(text, ended.start..ended.end) {
                    units.restart_at(end);
                    continue;
                }
                self.word_to_check(text, ended).map(&mut on_word);
            }
            (word, after_apostrophe) =
                (Some(unit).filter(|unit| Class::is_word(unit.first)), false);
        }
        let word = word.filter(|word| url_end(text, word.start..word.end).is_none());
        word.and_then(|word| self.word_to_check(text, word)).map(on_word);
    }

    fn word_to_check(&self, text: &[u8], word: Unit) -> Option<Word> {
        let visible =
            |end| str::from_utf8(&text[word.start..self.0.visible_end(text, 0, end)]).ok();
        let spelled = visible(word.end)?;
        let before_s = spelled
            .strip_suffix(['s', 'S'])
            .and_then(|rest| rest.strip_suffix(|c| self.0.compared(c) == '\''));
        let stem = match before_s {
            Some("") => return None,
            Some(stem) => visible(word.start + stem.len())?,
            None => spelled,
        };
        is_checked(stem.chars().fold(0, |flags, c| flags | Properties::of(c).flags())).then(|| {
            Word {
                stem: word.start..word.start + stem.len(),
                is_unspaced: word.first.is_unspaced(),
            }
        })
    }
}

/// Where the URL ends, if `word` begins one: as `www`, or as a scheme or the first part of one.
fn url_end(text: &[u8], word: Range<usize>) -> Option<usize> {
    const LONGEST_SCHEME: usize = 32;
    let rest = &text[word.start..];
    let in_scheme = |byte: &&u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-');
    let scheme = rest.iter().take(LONGEST_SCHEME).take_while(in_scheme).count();
    let is_www = rest.get(..4).is_some_and(|start| start.eq_ignore_ascii_case(b"www."))
        && rest.get(4).is_some_and(|byte| !byte.is_ascii_whitespace());
    let has_scheme = scheme > 0 && rest[scheme..].starts_with(b"://");
    if !is_www && !has_scheme {
        return None;
    }
    let ends_url = |c: char| c.is_whitespace() || matches!(c, '<' | '>' | '"' | '。' | '，' | '、');
    let len = rest.iter().position(|&byte| byte == 0 || byte.is_ascii_whitespace());
    let len = len.unwrap_or(rest.len());
    let valid = rest[..len].utf8_chunks().next().map_or("", |chunk| chunk.valid());
    Some((word.start + valid.find(ends_url).unwrap_or(valid.len())).max(word.end))
}

/// Given the flags of all a word's characters.
fn is_checked(flags: u8) -> bool {
    flags & (LETTER | NUMBER) == LETTER
}
