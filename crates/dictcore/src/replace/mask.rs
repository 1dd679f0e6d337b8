//! A star for each character, but for line breaks.

use crate::catalog::Padded;
use crate::text::spaces::line_breaks_in;
use crate::text::utf8;

/// Whether the first `len` bytes of `text` are up to 16, and none is a control or beyond ASCII.
#[inline(always)]
pub fn is_short_ascii(text: &[u8], len: usize) -> bool {
    text.first_chunk::<16>().is_some_and(|&chunk| {
        // A byte from ` ` to 0x7F has bit 5 or bit 6, and not bit 7.
        let (bytes, tops) = (u128::from_le_bytes(chunk), u128::from_le_bytes([0x80; 16]));
        let others = (bytes | !(bytes << 1 | bytes << 2)) & tops;
        others.trailing_zeros() as usize / 8 >= len
    })
}

/// Appends the mask of the first `len` bytes of `text`.
#[inline(always)]
pub fn mask(text: &[u8], len: usize, out: &mut Vec<u8>) {
    if is_short_ascii(text, len) {
        return Padded::within(&[b'*'; 32], 0..len).append_to(out);
    }
    let text = &text[..len.min(text.len())];
    for at in (0..text.len()).filter(|&at| !utf8::is_continuation(text[at])) {
        match line_break_at(text, at) {
            Some(len) => out.extend_from_slice(&text[at..at + len]),
            None => out.push(b'*'),
        }
    }
}

/// The length of the character at `at`, if it is a line break.
#[inline]
pub fn line_break_at(text: &[u8], at: usize) -> Option<usize> {
    let may_be_one = matches!(text[at], b'\n' | b'\r' | 0xC2 | 0xE2);
    let c = may_be_one.then(|| utf8::char_at(text, at)).flatten()?;
    (line_breaks_in(c) > 0).then(|| c.len_utf8())
}
