//! Recognises UTF-16 and UTF-32, in which a search would find nothing and say nothing.

use crate::{Error, ErrorKind};

pub fn refuse_utf32(head: &[u8]) -> Result<(), Error> {
    const MESSAGE: &str = "this looks like UTF-32, which is not supported; convert it to UTF-8";
    if is_utf32(head) { Err(Error::new(ErrorKind::Utf32, MESSAGE)) } else { Ok(()) }
}

/// `head` has no BOM.
pub fn refuse_utf16(head: &[u8]) -> Result<(), Error> {
    let refuse = |kind| Err(Error::new(kind, "this looks like UTF-16 without a BOM"));
    guess_utf16(head).map_or(Ok(()), refuse)
}

/// By its BOM, or because every four bytes are a printable character.
fn is_utf32(head: &[u8]) -> bool {
    let reads_as_text = |unit: fn([u8; 4]) -> u32| {
        let chars = || head.as_chunks().0.iter().map(|&four| char::from_u32(unit(four)));
        chars().all(|c| c.is_some_and(|c| !is_odd(c))) && chars().flatten().any(char::is_whitespace)
    };
    matches!(head, [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..])
        || reads_as_text(u32::from_le_bytes)
        || reads_as_text(u32::from_be_bytes)
}

/// The byte order in which `head` reads as text.
fn guess_utf16(head: &[u8]) -> Option<ErrorKind> {
    if starts_as_utf8(&head[..memchr::memchr(0, head)?]) {
        return None;
    }
    // An alphabet's high bytes are all small, so half the bytes are. UTF-8 with a stray NUL is not so.
    let small_bytes =
        head.iter().filter(|&&byte| byte < b' ' && !matches!(byte, b'\n' | b'\r')).count();
    let is_alphabetic = small_bytes * 3 > head.len();
    let is_utf8 = str::from_utf8(head).err().is_none_or(|error| error.error_len().is_none());
    let ascii_count = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = head.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        let has_gap = units.iter().any(|&unit| matches!(unit, 0x0A | 0x0D | 0x20));
        let looks_so = is_text(&units) && (is_alphabetic || (has_gap && !is_utf8));
        if looks_so { units.iter().filter(|&&unit| unit < 0x80).count() } else { 0 }
    };
    match (ascii_count(u16::from_le_bytes), ascii_count(u16::from_be_bytes)) {
        (0, 0) => None,
        (little, big) if little >= big => Some(ErrorKind::Utf16LeWithoutBom),
        _ => Some(ErrorKind::Utf16BeWithoutBom),
    }
}

/// Whether the text before the first NUL has whole lines of UTF-8, to which UTF-16 was only appended.
/// Pairs of ASCII letters read as Han in UTF-16, and a short line of Han can read as ASCII.
fn starts_as_utf8(before_nul: &[u8]) -> bool {
    const TOO_LONG_FOR_CHANCE: usize = 8;
    let text = before_nul.utf8_chunks().next().map_or("", |chunk| chunk.valid());
    let Some(end) = text.rfind(['\n', '\r']) else { return false };
    let is_wide_line_end = end + 1 == before_nul.len() && end.is_multiple_of(2);
    !text[..end].contains(is_odd) && end >= if is_wide_line_end { TOO_LONG_FOR_CHANCE } else { 2 }
}

/// Allows one oddity in 200, and a pair that the head's end cuts.
fn is_text(units: &[u16]) -> bool {
    let whole = units
        .split_last()
        .filter(|(last, _)| (0xD800..0xDC00).contains(*last))
        .map_or(units, |(_, rest)| rest);
    char::decode_utf16(whole.iter().copied())
        .filter(|c| c.as_ref().ok().is_none_or(|&c| is_odd(c)))
        .count()
        <= units.len() / 200
}

fn is_odd(c: char) -> bool {
    (c.is_control() && !c.is_whitespace() && c != '\x1B')
        || matches!(c, '\u{E000}'..='\u{F8FF}' | '\u{FFFE}' | '\u{FFFF}')
}
