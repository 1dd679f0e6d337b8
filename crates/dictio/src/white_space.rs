//! White space around and inside values.

use std::borrow::Cow;
use std::ops::Range;

/// A BOM counts, since files joined with `cat` have one in the middle.
#[inline]
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

/// Drops outer white space and collapses the rest.
#[inline]
pub fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    let text = text.trim_matches(is_blank);
    let mut after_space = false;
    let is_tidy = text.chars().all(|c| {
        let fits = !c.is_whitespace() || (c == ' ' && !after_space);
        after_space = c == ' ';
        fits
    });
    if is_tidy { text.into() } else { text.split_whitespace().collect::<Vec<_>>().join(" ").into() }
}

/// The part of `text` inside its outer white space. It need not be UTF-8.
#[inline]
pub fn trimmed(text: &[u8]) -> Range<usize> {
    let Range { mut start, mut end } = 0..text.len();
    while let Some(len) = leading_blank(&text[start..]) {
        start += len;
    }
    while let Some(len) = trailing_blank(&text[start..end]) {
        end -= len;
    }
    start..end
}

/// The length of the blank character that `text` starts with.
#[inline]
pub(crate) fn leading_blank(text: &[u8]) -> Option<usize> {
    let len = match *text.first()? {
        byte @ ..0x80 => return is_blank(byte.into()).then_some(1),
        0xC2 => 2,
        0xE1..=0xE3 | 0xEF => 3,
        _ => return None,
    };
    str::from_utf8(text.get(..len)?).ok()?.starts_with(is_blank).then_some(len)
}

/// The length of the blank character that `text` ends with.
#[inline]
pub fn trailing_blank(text: &[u8]) -> Option<usize> {
    let longest = if text.last()?.is_ascii() { 1 } else { text.len().min(3) };
    (1..=longest).find(|&len| leading_blank(&text[text.len() - len..]) == Some(len))
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_character_is_trimmed_as_in_a_string() {
        for c in char::MIN..='\u{10100}' {
            let text = format!("{c}{c}x{c}");
            assert_eq!(&text[super::trimmed(text.as_bytes())], text.trim_matches(super::is_blank));
        }
    }
}
