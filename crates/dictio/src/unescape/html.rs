//! HTML's character references, much as browsers read them. `raw` starts with `&`.

use html_escape::NAMED_ENTITIES;

pub fn named(raw: &[u8]) -> Option<(usize, &'static str)> {
    let end = 1 + raw[1..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count();
    let place = NAMED_ENTITIES.binary_search_by_key(&&raw[1..end], |(name, _)| name).ok()?;
    let text = NAMED_ENTITIES[place].1;
    // The oldest names need no semicolon, but `&copy=2` is part of a URL.
    let is_old = text.chars().all(|c| matches!(c, '&' | '<' | '>' | '"' | '\u{A0}'..='\u{FF}'));
    match raw.get(end) {
        Some(b';') => Some((end + 1, text)),
        Some(b'=') => None,
        _ => is_old.then_some((end, text)),
    }
}

pub fn numbered(raw: &[u8]) -> Option<(usize, char)> {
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
