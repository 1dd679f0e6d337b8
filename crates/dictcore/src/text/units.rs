//! Reads text as the units that are compared, one at a time.

use arrayvec::ArrayVec;

use super::table::Properties;
use super::{Class, Rules, sequence, utf8};

/// A space in a term matches at most this many bytes of white space.
pub(crate) const LONGEST_SPACE_RUN: usize = 256;

/// The least text that a hit takes or leaves whole: a character, an invalid byte, or a sequence
/// that NFC changed.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    pub start: usize,
    pub end: usize,
    /// The classes of its first and last compared characters.
    pub first: Class,
    pub last: Class,
}

pub struct Units<'a> {
    rules: &'a Rules,
    text: &'a [u8],
    position: usize,
    /// The end of the sequence in hand, where NFC left it alone.
    unchanged_until: usize,
    /// NFC at most triples a text.
    form: ArrayVec<u8, { 4 * sequence::LONGEST }>,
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
            self.unchanged_until = sequence::at(self.text, self.position).end;
            self.position = position;
        }
    }

    /// Moves on to where a sequence starts.
    pub fn restart_at(&mut self, position: usize) {
        self.position = position;
        self.unchanged_until = position;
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
        if start >= self.unchanged_until {
            let sequence = sequence::at(self.text, start);
            self.unchanged_until = sequence.end;
            if sequence.changed {
                self.position = sequence.end;
                let mut classes =
                    sequence::normalize(&self.text[start..sequence.end]).map(|c| self.push(c));
                let first = classes.next().unwrap_or_default();
                let last = classes.last().unwrap_or(first);
                return Unit { start, end: sequence.end, first, last };
            }
        }
        let (len, class) = match utf8::char_at(self.text, start) {
            Some(c) => (c.len_utf8(), self.push(c)),
            None => {
                self.form.push(Self::INVALID);
                (1, Class::default())
            }
        };
        self.position += len;
        Unit { start, end: self.position, first: class, last: class }
    }

    fn push(&mut self, normalized: char) -> Class {
        let compared = self.rules.compared(normalized);
        self.form.extend(compared.encode_utf8(&mut [0; 4]).bytes());
        self.rules.class(compared)
    }
}

/// How many line breaks a space in a term may cross.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineBreaks {
    None = 0,
    One = 1,
}

/// The end of the white space that starts at `start`, if a space in a term matches it.
pub fn space_run(text: &[u8], start: usize, allowed: LineBreaks) -> Option<usize> {
    let mut end = start;
    let mut line_breaks = 0;
    let mut previous = ' ';
    while let Some(c) = utf8::char_at(text, end).filter(|&c| Properties::of(c).is_space()) {
        line_breaks += usize::from(c == '\r' || (c == '\n' && previous != '\r'));
        end += c.len_utf8();
        if line_breaks > allowed as usize || end - start > LONGEST_SPACE_RUN {
            return None;
        }
        previous = c;
    }
    Some(end)
}
