//! From offsets in a JSON string or a quoted cell to those in its spelling.

use crate::json;

/// Takes offsets in order, and none inside a character.
pub struct Locator<'a> {
    raw: &'a [u8],
    /// `\` or `"`.
    opener: u8,
    /// How much longer the spelling is, up to the next escape.
    excess: usize,
    next_escape: usize,
}

impl<'a> Locator<'a> {
    /// Without an `opener`, `raw` has no escapes.
    #[inline]
    pub fn new(raw: &'a [u8], opener: Option<u8>) -> Self {
        let next_escape =
            opener.and_then(|opener| memchr::memchr(opener, raw)).unwrap_or(usize::MAX);
        Self { raw, opener: opener.unwrap_or(0), excess: 0, next_escape }
    }

    #[inline(always)]
    pub fn raw_offset(&mut self, at: usize) -> usize {
        while at + self.excess > self.next_escape {
            self.pass_escape();
        }
        at + self.excess
    }

    fn pass_escape(&mut self) {
        let (len, _, count) = match self.opener {
            b'"' => (2, [0; 4], 1),
            _ => json::unescape(&self.raw[self.next_escape..]),
        };
        let end = self.next_escape + len;
        self.excess += len - count;
        self.next_escape = match self.raw.get(end..) {
            Some([next, ..]) if *next == self.opener => end,
            rest => rest
                .and_then(|rest| memchr::memchr(self.opener, rest))
                .map_or(usize::MAX, |at| end + at),
        };
    }
}
