//! A star for each character, but for line breaks.

use crate::catalog::Padded;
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
    let characters = text.iter().take(len).filter(|&&byte| !utf8::is_continuation(byte));
    out.extend(characters.map(|&byte| if matches!(byte, b'\n' | b'\r') { byte } else { b'*' }));
}
