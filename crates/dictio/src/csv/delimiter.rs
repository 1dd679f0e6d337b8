//! The character between cells.

use std::fmt;

use crate::position::line_end;
use crate::{Error, ErrorKind};

/// Any character but a quote or a line end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Delimiter {
    bytes: [u8; 4],
    len: u8,
}

impl Delimiter {
    /// That of TSV.
    pub const TAB: Self = Self::of('\t');
    pub(crate) const COMMA: Self = Self::of(',');
    pub(crate) const BAR: Self = Self::of('|');
    /// Those that are tried, likeliest first.
    pub const USUAL: [Self; 3] = [Self::TAB, Self::SEMICOLON, Self::COMMA];
    pub(super) const SEMICOLON: Self = Self::of(';');

    const fn of(c: char) -> Self {
        let mut bytes = [0; 4];
        let len = c.encode_utf8(&mut bytes).len() as u8;
        Self { bytes, len }
    }

    /// It is an error if `c` cannot be one.
    pub fn new(c: char) -> Result<Self, Error> {
        if matches!(c, '"' | '\n' | '\r') {
            return Err(Error::new(
                ErrorKind::BadDelimiter,
                format!("{c:?} cannot be a delimiter"),
            ));
        }
        Ok(Self::of(c))
    }

    /// The character that Excel's `sep=;` line names, if `text` starts with one, and that line's
    /// length. A sheet that was saved again pads it with empty cells.
    pub fn declared(text: &[u8]) -> Option<(char, usize)> {
        let (end, next) = line_end(text).unwrap_or((text.len(), text.len()));
        let line = str::from_utf8(&text[..end]).ok()?;
        let line = line.strip_prefix('"').and_then(|line| line.strip_suffix('"')).unwrap_or(line);
        let (key, value) = line.split_once('=')?;
        let delimiter = value.chars().next().filter(|_| key.eq_ignore_ascii_case("sep"))?;
        value.chars().all(|c| c == delimiter || c == ' ').then_some((delimiter, next))
    }

    /// In UTF-8.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[..self.len.into()]
    }

    /// Where it first is in `text`.
    #[inline]
    pub fn find_in(self, text: &[u8]) -> Option<usize> {
        match self.len {
            1 => memchr::memchr(self.bytes[0], text),
            _ => memchr::memmem::find(text, self.bytes()),
        }
    }

    /// How often it is in `text`.
    pub fn count_in(self, text: &[u8]) -> usize {
        match self.len {
            1 => memchr::memchr_iter(self.bytes[0], text).count(),
            _ => memchr::memmem::find_iter(text, self.bytes()).count(),
        }
    }
}

/// As a character in quotes.
impl fmt::Debug for Delimiter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        String::from_utf8_lossy(self.bytes()).chars().try_for_each(|c| write!(f, "{c:?}"))
    }
}
