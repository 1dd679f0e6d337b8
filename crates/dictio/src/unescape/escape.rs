//! The kinds of escape, and which readings of a text are searched.

use std::ops::Range;

use super::signs::next_sign;

/// A kind of escape. What is no valid escape stays as it is.
///
/// ```
/// assert_ne!(dictio::Escape::Html, dictio::Escape::Percent);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Escape {
    /// `\n` and `\u00e9`.
    Json,
    /// `&nbsp;`, `&#233;` and `&#xE9;`. An inline tag counts as nothing, and `<br>` as a line break.
    Html,
    /// `%2F` and `%C3%A9`.
    Percent,
    /// A terminal's colour code, which counts as nothing.
    Ansi,
}

/// Which backslashes start an escape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Backslashes {
    /// Each that would in JSON.
    All,
    /// Outside JSON's quotes, not those of `\tom` and `\beta`.
    Likely,
    /// Only those in JSON's quotes.
    Quoted,
}

/// Which readings of a text are searched. By default, all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Escapes {
    /// A bit for each [`Escape`].
    kinds: u8,
    pub(super) backslashes: Backslashes,
    pub(super) as_written: bool,
}

impl Default for Escapes {
    fn default() -> Self {
        Self { kinds: u8::MAX, backslashes: Backslashes::Likely, as_written: true }
    }
}

impl Escapes {
    /// Only the text with these kinds decoded. With none, it is the text as it is written.
    pub fn only(escapes: impl IntoIterator<Item = Escape>) -> Self {
        let kinds = escapes.into_iter().fold(0, |bits, escape| bits | 1 << escape as u8);
        Self { kinds, backslashes: Backslashes::All, as_written: false }
    }

    /// For a job that can take just one reading, and so must not guess at a backslash.
    #[must_use]
    pub fn decoded_only(self) -> Self {
        let backslashes = if self.as_written { Backslashes::Quoted } else { self.backslashes };
        Self { backslashes, as_written: false, ..self }
    }

    /// Whether `text` may have another reading than itself. It is quick, and most texts have none.
    #[inline]
    pub fn may_be_in(self, text: &[u8]) -> bool {
        self.kinds != 0 && next_sign(text, 0).is_some()
    }

    /// Whether that kind is decoded.
    pub fn contains(self, escape: Escape) -> bool {
        self.kinds >> escape as u8 & 1 == 1
    }
}

/// No escape for a character is longer, or needs more to be told from plain text.
pub(super) const LONGEST: usize = 40;

/// What a text starts with, where it starts with an opener.
pub(super) enum Read {
    Plain,
    /// Text that has not come yet will tell.
    Undecided,
    /// An escape of `len` bytes, for the first `text_len` of `text`.
    Escape {
        len: usize,
        text: [u8; 8],
        text_len: usize,
    },
    /// An HTML tag that stays, with where its name is.
    Name(Range<usize>),
}

impl Read {
    pub fn nothing(len: usize) -> Self {
        Self::of(len, "")
    }

    pub fn of(len: usize, decoded: &str) -> Self {
        let mut text = [0; 8];
        text[..decoded.len()].copy_from_slice(decoded.as_bytes());
        Self::Escape { len, text, text_len: decoded.len() }
    }

    pub fn of_char((len, c): (usize, char)) -> Self {
        Self::of(len, c.encode_utf8(&mut [0; 4]))
    }
}

/// Whether more text could change which character `raw` spells. It starts with an opener.
pub(super) fn may_go_on(raw: &[u8]) -> bool {
    let is_inner = |&byte: &u8| {
        byte.is_ascii_alphanumeric() || !byte.is_ascii() || [b'#', raw[0]].contains(&byte)
    };
    raw.len() < LONGEST && raw.iter().all(is_inner)
}
