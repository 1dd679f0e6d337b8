//! JSON's escapes, in text that may not be JSON.
//!
//! `C:\tom` has no tab, and `"cc:\ned"` has no `ned`. What tells them apart is the quotes. Two of
//! them on a line are JSON's if they stand as a string's do, and every backslash between them starts
//! a valid escape. Each pair is judged by itself, so a stray quote misleads no others.

use super::escape::{Read, may_go_on};
use crate::json::{self, Fault, Scanner};

/// Quotes that are further apart are no pair.
pub const LONGEST_STRING: usize = 1 << 20;

/// What `raw`, which starts with a backslash, starts with if it is JSON.
pub fn read(raw: &[u8], is_open: bool) -> Read {
    if is_open && may_go_on(raw) {
        return Read::Undecided;
    }
    let Some((len, bytes, text_len)) = json::escape_len(raw).map(|_| json::unescape(raw)) else {
        return Read::Plain;
    };
    let mut text = [0; 8];
    text[..bytes.len()].copy_from_slice(&bytes);
    Read::Escape { len, text, text_len }
}

/// The quote that may open a string around `at`, if there is one from `from` on. None there is escaped.
pub fn opening_quote(text: &[u8], from: usize, at: usize) -> Option<usize> {
    let from = from.max(at.saturating_sub(LONGEST_STRING)).min(at);
    let edge = memchr::memrchr3(b'"', b'\n', b'\r', &text[from..at])?;
    Some(from + edge).filter(|&quote| opens(text, quote))
}

/// Whether a string ends at `at`. A quote straight before a word opens one.
pub fn closes(text: &[u8], at: usize) -> bool {
    text.get(at) == Some(&b'"') && !text.get(at + 1).is_some_and(u8::is_ascii_alphanumeric)
}

/// Whether it takes more text to tell if `quote` opens a string.
pub fn is_unfinished(text: &[u8], quote: usize) -> bool {
    let mut scanner = Scanner { text, at: quote };
    text.len() <= quote + LONGEST_STRING
        && scanner
            .string()
            .map_or_else(|fault| fault == Fault::EndsEarly, |_| scanner.at == text.len())
}

/// Whether a string may start at `at`. A quote straight after a word or a full stop closes one.
fn opens(text: &[u8], at: usize) -> bool {
    text[at] == b'"' && text[..at].last().is_none_or(|byte| b"\0\t\n\r {[(,:;=|>'`".contains(byte))
}

/// As `\tom` and `\beta` do. `\n` is so often a line break that it always counts as one.
pub fn starts_a_word(raw: &[u8]) -> bool {
    let next = || raw[2..raw.len().min(6)].utf8_chunks().next()?.valid().chars().next();
    matches!(raw[1], b'b' | b'f' | b'r' | b't') && next().is_some_and(char::is_lowercase)
}

/// A place at or before `at`, from which backslashes are read as they are from the start of `text`.
/// It may be inside an escape.
pub fn fresh_start(text: &[u8], at: usize) -> usize {
    let is_escaped =
        |at: usize| text[..at].iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 1;
    let from = at.saturating_sub(LONGEST_STRING);
    let edges = memchr::memchr3_iter(b'"', b'\n', b'\r', &text[from..at]).rev();
    let edge = edges.map(|edge| from + edge).find(|&edge| text[edge] != b'"' || !is_escaped(edge));
    let mut start = edge.filter(|&edge| opens(text, edge)).unwrap_or(at);
    // At the start of a text, any quote would open a string.
    while text.get(start) == Some(&b'"') && !opens(text, start) {
        start -= 1;
    }
    start - usize::from(is_escaped(start))
}
