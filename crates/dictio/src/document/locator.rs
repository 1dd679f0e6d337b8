//! From offsets in a JSON string or a quoted cell to those in its spelling.

use wide::i8x16;

use crate::json;
use crate::position::bits;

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

    #[inline]
    fn pass_escape(&mut self) {
        let (len, _, count) = match self.raw[self.next_escape..] {
            [b'\\', b'u', ..] => json::unescape(&self.raw[self.next_escape..]),
            [b'\\', ..] | [b'"', b'"', ..] => (2, [0; 4], 1),
            // In a whole row, a quote may stand alone.
            _ => (1, [0; 4], 1),
        };
        self.excess += len - count;
        self.next_escape = self.first_escape(self.next_escape + len);
    }

    /// It is mostly as near as the end of a line, where a call would cost more than the search.
    #[inline]
    fn first_escape(&self, from: usize) -> usize {
        let rest = self.raw.get(from..).unwrap_or_default();
        let is_opener = |bytes: i8x16| bytes.simd_eq(i8x16::splat(self.opener as i8));
        let near = rest.first_chunk::<64>().map_or(0, |near| {
            near.as_chunks()
                .0
                .iter()
                .rfold(0, |all, bytes| all << 16 | u64::from(bits(bytes, is_opener)))
        });
        match near {
            0 => memchr::memchr(self.opener, rest).map_or(usize::MAX, |at| from + at),
            _ => from + near.trailing_zeros() as usize,
        }
    }
}
