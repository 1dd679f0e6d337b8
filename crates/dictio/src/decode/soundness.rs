//! Whether decoded text is what its encoding promised.

use encoding_rs::{UTF_16BE, UTF_16LE};

use crate::Encoding;

/// `text` is UTF-8 that came in `encoding`, with U+FFFD for what was malformed.
pub fn is_sound(text: &[u8], encoding: Encoding) -> bool {
    if encoding == Encoding::UTF_8 {
        return simdutf8::basic::from_utf8(text).is_ok();
    }
    let is_utf16 = [UTF_16LE, UTF_16BE].contains(&encoding.0);
    memchr::memmem::find(text, "\u{FFFD}".as_bytes()).is_none()
        && !(is_utf16 && has_ascii_words(text))
}

/// Other encodings seldom give characters beyond ASCII that are all valid UTF-8.
pub fn looks_like_utf8(head: &[u8]) -> bool {
    let valid = match str::from_utf8(head) {
        Err(error) if error.error_len().is_some() => return false,
        Err(cut) => &head[..cut.valid_up_to()],
        Ok(_) => head,
    };
    !valid.is_ascii() && !valid.contains(&0)
}

/// ASCII that is appended to UTF-16 is valid, and reads as Han. But few Han characters are two small
/// letters, so a run of them with a space is no chance.
fn has_ascii_words(text: &[u8]) -> bool {
    const SHORTEST_RUN: usize = 6;
    let is_gap = |byte: &u8| matches!(byte, b' ' | b'\n');
    let bytes = |c: char| u16::try_from(c).unwrap_or(0).to_le_bytes();
    let is_ascii_pair =
        |c: char| bytes(c).iter().all(|byte| byte.is_ascii_lowercase() || is_gap(byte));
    let mut runs = text.split(u8::is_ascii).filter(|run| run.len() >= 3 * SHORTEST_RUN);
    runs.any(|run| {
        str::from_utf8(run).unwrap_or_default().split(|c| !is_ascii_pair(c)).any(|run| {
            let gaps = run.chars().flat_map(bytes).filter(is_gap).count();
            run.len() >= 3 * SHORTEST_RUN && (1..run.len() / 3).contains(&gaps)
        })
    })
}
