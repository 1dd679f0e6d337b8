//! Reads text as the units that are compared, one at a time.

use arrayvec::ArrayVec;

use super::table::Properties;
use super::{Class, Rules, sequence, utf8};

/// The least text that a hit takes or leaves whole: a character, an invalid byte, or a sequence
/// that normalising changed. Its form is empty only where nothing comes before what a fold drops.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub start: usize,
    pub end: usize,
    /// The classes of its first and last compared characters.
    pub first: Class,
    pub last: Class,
}

#[derive(Clone)]
pub struct Units<'a> {
    rules: &'a Rules,
    text: &'a [u8],
    position: usize,
    /// The end of the sequence in hand, if its characters are units.
    unchanged_until: usize,
    form: ArrayVec<u8, { sequence::LONGEST_FORM }>,
}

impl<'a> Units<'a> {
    /// The form of an invalid byte, which no term holds.
    pub const INVALID: u8 = 0xFC;

    /// A sequence must start at `position`.
    #[inline]
    pub fn new(rules: &'a Rules, text: &'a [u8], position: usize) -> Self {
        Self { rules, text, position, unchanged_until: position, form: ArrayVec::new() }
    }

    /// Moves on to a later unit's start, in the sequence that starts here or at its own start.
    pub fn skip_to(&mut self, position: usize) {
        if position > self.position {
            self.unchanged_until = sequence::at(self.rules, self.text, self.position).end;
            self.position = position;
        }
    }

    /// Moves on to where a sequence starts.
    pub fn restart_at(&mut self, position: usize) {
        self.position = position;
        self.unchanged_until = position;
    }

    /// Where the next unit starts.
    #[inline]
    pub fn position(&self) -> usize {
        self.position
    }

    /// The compared form of the unit that [`Self::advance`] last gave.
    #[inline]
    pub fn form(&self) -> &[u8] {
        &self.form
    }

    #[inline]
    pub fn advance(&mut self) -> Option<Unit> {
        let start = self.position;
        let byte = *self.text.get(start)?;
        self.form.clear();
        if !byte.is_ascii() || !self.text.get(start + 1).is_none_or(u8::is_ascii) {
            return Some(self.advance_beyond_ascii());
        }
        let compared = self.rules.compared(char::from(byte));
        let class = self.rules.class(compared);
        self.form.push(compared as u8);
        self.position += 1;
        Some(Unit { start, end: self.position, first: class, last: class })
    }

    fn advance_beyond_ascii(&mut self) -> Unit {
        let start = self.position;
        let rules = self.rules;
        if start >= self.unchanged_until {
            let sequence = sequence::at(rules, self.text, start);
            self.unchanged_until = sequence.end;
            if sequence.changed {
                let normal = rules.folding().normalize(&self.text[start..sequence.end]);
                let mut unit =
                    self.take(sequence.end, &rules.recomposed(&normal).unwrap_or(normal));
                let mut written = utf8::chars(&self.text[start..unit.end]);
                if self.form[..] != *b" " && written.any(|c| rules.folding().may_part_words(c)) {
                    unit.last = unit.last.parted();
                }
                return unit;
            }
        }
        match utf8::char_at(self.text, start) {
            // In a long run, a character may change by itself.
            Some(c)
                if rules.folding().changes(c)
                    || (rules.folding().reshapes() && Properties::of(c).is_unstable()) =>
            {
                self.take(start + c.len_utf8(), &rules.folding().normalize_keeping(c))
            }
            Some(c) => self.take(start + c.len_utf8(), &[c]),
            None => {
                self.form.push(Self::INVALID);
                self.take(start + 1, &[])
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, end: usize, normalized: &[char]) -> Unit {
        let start = std::mem::replace(&mut self.position, end);
        let mut classes = normalized.iter().map(|&c| {
            let compared = self.rules.compared(c);
            self.form.extend(compared.encode_utf8(&mut [0; 4]).bytes());
            self.rules.class(compared)
        });
        let first = classes.next().unwrap_or_default();
        Unit { start, end, first, last: classes.last().unwrap_or(first) }
    }
}
