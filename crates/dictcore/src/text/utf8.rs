//! Characters in bytes that may not be UTF-8. Each invalid byte stands alone.

pub fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// How many bytes of `text` start a character.
#[inline]
pub fn char_count(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| !is_continuation(byte)).count()
}

/// The character that starts at `at`, if a valid one does.
#[inline(always)]
pub fn char_at(text: &[u8], at: usize) -> Option<char> {
    let tail = |byte: u8| is_continuation(byte).then_some(u32::from(byte & 0x3F));
    let (code, least) = match *text.get(at..)? {
        [a @ ..=0x7F, ..] => return Some(char::from(a)),
        [a @ 0xC0..=0xDF, b, ..] => (u32::from(a & 0x1F) << 6 | tail(b)?, 0x80),
        [a @ 0xE0..=0xEF, b, c, ..] => (u32::from(a & 0xF) << 12 | tail(b)? << 6 | tail(c)?, 0x800),
        [a @ 0xF0..=0xF7, b, c, d, ..] => {
            (u32::from(a & 7) << 18 | tail(b)? << 12 | tail(c)? << 6 | tail(d)?, 0x1_0000)
        }
        _ => return None,
    };
    char::from_u32(code).filter(|_| code >= least)
}

/// Where the character that holds byte `at` starts.
#[inline]
pub fn char_start(text: &[u8], at: usize) -> usize {
    if !text.get(at).is_some_and(|&byte| is_continuation(byte)) {
        return at;
    }
    (at.saturating_sub(3)..at)
        .rfind(|&lead| !is_continuation(text[lead]))
        .filter(|&lead| char_at(text, lead).is_some_and(|c| lead + c.len_utf8() > at))
        .unwrap_or(at)
}

/// The characters of `text`, or none if it is not valid.
#[inline]
pub fn chars(text: &[u8]) -> std::str::Chars<'_> {
    str::from_utf8(text).unwrap_or_default().chars()
}

/// The last character of `text`, if it is a valid one.
#[inline]
pub fn last_char(text: &[u8]) -> Option<char> {
    char_at(text, char_start(text, text.len().checked_sub(1)?))
}

/// The length of `text` less a last character that more bytes could complete.
pub fn complete_len(text: &[u8]) -> usize {
    let is_cut = |lead: &usize| {
        str::from_utf8(&text[*lead..])
            .is_err_and(|e| e.valid_up_to() == 0 && e.error_len().is_none())
    };
    (text.len().saturating_sub(3)..text.len()).find(is_cut).unwrap_or(text.len())
}

/// The characters whose first byte this is.
pub fn starting_with(first: u8) -> impl Iterator<Item = char> {
    let (bits, laters) = match first.leading_ones() {
        0 => (first, 0),
        ones @ 2..=4 => (first & 0x7F >> ones, ones - 1),
        _ => (0, 0),
    };
    let start = u32::from(bits) << (6 * laters);
    let all = (start..start + (1 << (6 * laters))).filter_map(char::from_u32);
    all.filter(move |c| c.encode_utf8(&mut [0; 4]).as_bytes()[0] == first)
}
