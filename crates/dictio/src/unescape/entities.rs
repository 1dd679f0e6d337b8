//! HTML's character references, as browsers read them. `raw` starts with `&`.

use arrayvec::ArrayVec;
use html_escape::NAMED_ENTITIES;

use super::escape::{LONGEST, Read};

/// The names that HTML allows without a semicolon, in order.
const OLD_NAMES: [&str; 106] = [
    "AElig", "AMP", "Aacute", "Acirc", "Agrave", "Aring", "Atilde", "Auml", "COPY", "Ccedil",
    "ETH", "Eacute", "Ecirc", "Egrave", "Euml", "GT", "Iacute", "Icirc", "Igrave", "Iuml", "LT",
    "Ntilde", "Oacute", "Ocirc", "Ograve", "Oslash", "Otilde", "Ouml", "QUOT", "REG", "THORN",
    "Uacute", "Ucirc", "Ugrave", "Uuml", "Yacute", "aacute", "acirc", "acute", "aelig", "agrave",
    "amp", "aring", "atilde", "auml", "brvbar", "ccedil", "cedil", "cent", "copy", "curren", "deg",
    "divide", "eacute", "ecirc", "egrave", "eth", "euml", "frac12", "frac14", "frac34", "gt",
    "iacute", "icirc", "iexcl", "igrave", "iquest", "iuml", "laquo", "lt", "macr", "micro",
    "middot", "nbsp", "not", "ntilde", "oacute", "ocirc", "ograve", "ordf", "ordm", "oslash",
    "otilde", "ouml", "para", "plusmn", "pound", "quot", "raquo", "reg", "sect", "shy", "sup1",
    "sup2", "sup3", "szlig", "thorn", "times", "uacute", "ucirc", "ugrave", "uml", "uuml",
    "yacute", "yen", "yuml",
];
const LONGEST_OLD_NAME: usize = 6;

pub fn read(raw: &[u8]) -> Option<Read> {
    if raw.starts_with(b"&#") { numbered(raw).map(Read::of_char) } else { named(raw) }
}

/// The length of the reference that `raw` starts with, and its text.
pub fn entity(raw: &[u8]) -> Option<(usize, ArrayVec<u8, 8>)> {
    let Read::Escape { len, text, text_len } = read(raw)? else { return None };
    Some((len, text.into_iter().take(text_len).collect()))
}

/// Whether `text` ends with a whole entity and its semicolon.
pub fn ends_with_entity(text: &[u8]) -> bool {
    let tail = &text[text.len().saturating_sub(LONGEST)..];
    memchr::memrchr(b'&', tail).is_some_and(
        |at| matches!(read(&tail[at..]), Some(Read::Escape { len, .. }) if at + len == tail.len()),
    )
}

fn named(raw: &[u8]) -> Option<Read> {
    let end = 1 + raw[1..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let text = |end: usize| {
        let place = NAMED_ENTITIES.binary_search_by_key(&&raw[1..end], |(name, _)| name).ok()?;
        Some(NAMED_ENTITIES[place].1)
    };
    match raw.get(end) {
        Some(b';') if text(end).is_some() => return Some(Read::of(end + 1, text(end)?)),
        // `&copy=2` is part of a URL.
        Some(b'=') => return None,
        _ => {}
    }
    let is_old = |&end: &usize| {
        OLD_NAMES.binary_search_by_key(&&raw[1..end], |name| name.as_bytes()).is_ok()
    };
    let end = (3..=end.min(1 + LONGEST_OLD_NAME)).rfind(is_old)?;
    Some(Read::of(end, text(end)?))
}

fn numbered(raw: &[u8]) -> Option<(usize, char)> {
    let (start, radix) = if matches!(raw.get(2), Some(b'x' | b'X')) { (3, 16) } else { (2, 10) };
    let digits = raw[start..].iter().map_while(|&byte| char::from(byte).to_digit(radix));
    let (end, code) = digits.fold((start, 0_u32), |(end, code), digit| {
        (end + 1, code.saturating_mul(radix).saturating_add(digit))
    });
    let c = match code {
        0 => None,
        // Old pages write `’` as `&#146;`.
        0x80..0xA0 => encoding_rs::WINDOWS_1252.decode(&[code as u8]).0.chars().next(),
        _ => char::from_u32(code),
    };
    Some((end + usize::from(raw.get(end) == Some(&b';')), c?))
}
