//! The escapes of URLs.

use super::escape::Read;

/// The escaped character that `raw` starts with.
pub fn read(raw: &[u8]) -> Option<Read> {
    let byte = |&[opener, high, low]: &[u8; 3]| {
        let digit = |digit| char::from(digit).to_digit(16).filter(|_| opener == b'%');
        Some((digit(high)? << 4 | digit(low)?) as u8)
    };
    let bytes: arrayvec::ArrayVec<u8, 4> =
        raw.as_chunks().0.iter().map_while(byte).take(4).collect();
    let escape = match bytes.utf8_chunks().next()?.valid().chars().next() {
        Some(c) => Some((3 * c.len_utf8(), c)),
        // Old URLs are in Latin-1, but `50%deal` is prose.
        None => (!raw[1..3].iter().all(u8::is_ascii_lowercase)).then(|| (3, bytes[0].into())),
    };
    escape.map(Read::of_char)
}
