//! The rules, applied to whole strings.

use std::ops::Range;

use super::folding::punctuation_as;
use super::table::Properties;
use super::{Class, Rules, Units, sequence, utf8};
use crate::{Boundary, Conflict, Fold, Settings};

impl Rules {
    /// The class of the last compared character before `position`. Sequences must start both
    /// there and at `floor`, which is further left.
    pub(crate) fn class_before(&self, text: &[u8], floor: usize, position: usize) -> Class {
        let text = &text[..position];
        let mut units = Units::new(self, text, sequence::start_of(self, text, floor, position - 1));
        std::iter::from_fn(|| units.advance()).last().map_or_else(Class::default, |unit| unit.last)
    }

    /// The places in a compared form where an end holds. The last is its length.
    pub fn ends_in(&self, form: &str) -> impl Iterator<Item = usize> {
        let mut before = None;
        let inside = form.char_indices().filter(move |&(_, c)| {
            let class = self.class(c);
            before.replace(class).is_some_and(|before| before.end_holds(class))
        });
        inside.map(|(at, _)| at).chain([form.len()])
    }

    /// Whether an end holds at a place between two characters of a compared form.
    pub fn end_holds_inside(&self, form: &[u8], at: usize) -> bool {
        let sides = utf8::last_char(&form[..at]).zip(utf8::char_at(form, at));
        sides.is_some_and(|(before, after)| self.class(before).end_holds(self.class(after)))
    }

    /// Whether a start holds at some place inside a compared form.
    pub fn has_start_inside(&self, form: &str) -> bool {
        let classes = || form.chars().map(|c| self.class(c));
        classes().zip(classes().skip(1)).any(|(before, after)| before.start_holds(after))
    }

    /// Makes `form` the compared form of the start of a term, with one space for each run and none first.
    pub(crate) fn compare_prefix(&self, prefix: &str, form: &mut Vec<u8>) {
        form.clear();
        self.append_compared(prefix, form);
        if !form.contains(&b' ') {
            return;
        }
        let mut after_space = true;
        form.retain(|&byte| !(std::mem::replace(&mut after_space, byte == b' ') && byte == b' '));
    }

    /// Makes `form` the compared form of a term as it is listed. A wildcard's keeps its stars.
    pub fn compare_term(&self, term: &str, form: &mut Vec<u8>) {
        match self.has_wildcards() && term.contains('\\') {
            true => self.compare_prefix(&term.replace("\\*", "*"), form),
            false => self.compare_prefix(term, form),
        }
        form.pop_if(|last| *last == b' ');
    }

    #[inline]
    pub(crate) fn trim_folded(&self, text: &[u8]) -> Range<usize> {
        let mut start = 0;
        let mut end = text.len();
        let folding = self.folding();
        if folding.is_none() {
            return start..end;
        }
        while let Some(c) =
            utf8::char_at(text, start).filter(|&c| self.is_blank(c) || folding.drops(c))
        {
            start += c.len_utf8();
        }
        while let Some(c) =
            utf8::last_char(&text[start..end]).filter(|&c| self.is_blank(c) || folding.hides(c))
        {
            end -= c.len_utf8();
        }
        start..end
    }

    /// The end of a hit whose last unit ends at `end`: it leaves out the invisible characters that were
    /// dropped there, but for a variation selector. A sequence starts at `floor`, before that unit or with it.
    #[inline]
    pub fn visible_end(&self, text: &[u8], floor: usize, mut end: usize) -> usize {
        let invisible_before =
            |end| utf8::last_char(&text[..end]).filter(|&c| self.folding().hides(c));
        if !self.folding().has(Fold::Invisible) || invisible_before(end).is_none() {
            return end;
        }
        let start = sequence::start_of(self, text, floor, end - 1);
        if !sequence::at(self, text, start).changed {
            return end;
        }
        while let Some(c) = invisible_before(end).filter(|c| end - c.len_utf8() > start) {
            end -= c.len_utf8();
        }
        let selector = utf8::char_at(text, end).filter(|&c| self.folding().stays_with_hit(c));
        end + selector.map_or(0, char::len_utf8)
    }

    /// Appends the compared form of `text`, with one space for each white-space character.
    pub fn append_compared(&self, text: &str, out: &mut Vec<u8>) {
        let start = out.len();
        if text.bytes().all(|byte| (b' '..=b'~').contains(&byte))
            && !self.folding().has(Fold::Punctuation)
        {
            out.extend_from_slice(text.as_bytes());
            if !self.is_case_sensitive() {
                out[start..].make_ascii_lowercase();
            }
            return;
        }
        for c in text.chars() {
            let properties = Properties::of(c);
            if properties.joins() || properties.is_unstable() || self.folding().changes(c) {
                out.truncate(start);
                let mut units = Units::new(self, text.as_bytes(), 0);
                while units.advance().is_some() {
                    out.extend_from_slice(units.form());
                }
                return;
            }
            out.extend(self.compared(c).encode_utf8(&mut [0; 4]).bytes());
        }
    }
}

impl Settings {
    /// These settings as an index stores them, so that two which mean the same are equal.
    ///
    /// ```
    /// let with = |chars| dictcore::Settings::default().with_word_chars(chars).canonical();
    /// assert_eq!(with("-’"), with("'--"));
    /// ```
    #[must_use]
    pub fn canonical(&self) -> Self {
        let mut compared = Vec::new();
        // Folded punctuation stays as it is, for `check` to name.
        let folds = self.folds().filter(|&fold| fold != Fold::Punctuation);
        let rules = Rules::new(&self.clone().with_folds(folds));
        rules.append_compared(self.word_chars(), &mut compared);
        let mut chars: Vec<char> = String::from_utf8_lossy(&compared).chars().collect();
        // Marks go first, where they cannot compose with a letter when the string is read again.
        chars.sort_unstable_by_key(|&c| (!Properties::of(c).joins(), c));
        chars.dedup();
        self.clone().with_word_chars(String::from_iter(chars))
    }

    /// Whether these settings can go together. Building a dictionary checks this too.
    pub fn check(&self) -> Result<(), Conflict> {
        let cuts_words = matches!(self.boundary(), Boundary::None | Boundary::AsciiLetters);
        if cuts_words && self.language().is_some() {
            return Err(Conflict::StemsWithoutWords(self.boundary()));
        }
        if !self.has_fold(Fold::Punctuation) {
            return Ok(());
        }
        if self.boundary() == Boundary::Domain {
            return Err(Conflict::PunctuationInDomains);
        }
        let folded = self.canonical().word_chars().chars().find(|&c| punctuation_as(c).is_some());
        folded.map_or(Ok(()), |c| Err(Conflict::PunctuationInWords(c)))
    }
}
