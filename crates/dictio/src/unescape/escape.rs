//! The kinds of escape.

use arrayvec::ArrayVec;

use super::{html, percent};
use crate::json;

/// No escape is longer, or needs more to be told from plain text.
pub const LONGEST: usize = 40;

/// A kind of escape that is decoded before a search. What is no valid escape stays as it is.
///
/// ```
/// assert_ne!(dictio::Escape::Html, dictio::Escape::Percent);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Escape {
    /// `\n` and `\u00e9`.
    Json,
    /// `&nbsp;`, `&#233;` and `&#xE9;`.
    Html,
    /// `%2F` and `%C3%A9`.
    Percent,
}

impl Escape {
    /// The outermost first.
    pub(super) const ALL: [Self; 3] = [Self::Json, Self::Html, Self::Percent];

    pub(super) fn opener(self) -> u8 {
        match self {
            Self::Json => b'\\',
            Self::Html => b'&',
            Self::Percent => b'%',
        }
    }

    /// Whether more text could change what `raw`, which starts with an opener, starts with.
    pub(super) fn may_go_on(self, raw: &[u8]) -> bool {
        let is_inner =
            |&byte: &u8| byte.is_ascii_alphanumeric() || byte == b'#' || byte == self.opener();
        raw.len() < LONGEST && raw.iter().all(is_inner)
    }

    /// The length of the escape that `raw` starts with, and its text.
    pub(super) fn read(self, raw: &[u8]) -> Option<(usize, ArrayVec<u8, 8>)> {
        let raw = &raw[..raw.len().min(LONGEST)];
        let text = |bytes: &[u8]| ArrayVec::try_from(bytes).ok();
        let of_char =
            |(len, c): (usize, char)| Some((len, text(c.encode_utf8(&mut [0; 4]).as_bytes())?));
        match self {
            Self::Json => {
                let (len, bytes, count) = json::escape_len(raw).map(|_| json::unescape(raw))?;
                Some((len, text(&bytes[..count])?))
            }
            Self::Html if raw.starts_with(b"&#") => html::numbered(raw).and_then(of_char),
            Self::Html => {
                html::named(raw).and_then(|(len, name)| Some((len, text(name.as_bytes())?)))
            }
            Self::Percent => percent::read(raw).and_then(of_char),
        }
    }
}

/// A set of kinds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Escapes(u8);

impl Escapes {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn contains(self, escape: Escape) -> bool {
        self.0 >> escape as u8 & 1 == 1
    }

    /// Appends what is to stand in such text. Only JSON can be broken by a replacement: in HTML, a
    /// template's markup is meant as markup.
    pub fn write(self, text: &[u8], out: &mut Vec<u8>) {
        if self.contains(Escape::Json) {
            json::escape(text, out)
        } else {
            out.extend_from_slice(text)
        }
    }
}

impl FromIterator<Escape> for Escapes {
    fn from_iter<I: IntoIterator<Item = Escape>>(escapes: I) -> Self {
        Self(escapes.into_iter().fold(0, |bits, escape| bits | 1 << escape as u8))
    }
}
