//! JSON's escapes, in text that may not be JSON.
//!
//! `C:\tom` has no tab, and `"cc:\ned"` has no `ned`. What tells them apart is the quotes. Two of
//! them on a line are JSON's if they stand as a string's do, and every backslash between them starts
//! a valid escape. Each pair is judged by itself, so a stray quote misleads no others.

use std::ops::Range;

use super::escape::{Backslashes, Read, may_go_on};
use crate::json::{self, Fault, Scanner};

/// Quotes that are further apart are no pair.
const LONGEST_STRING: usize = 1 << 20;

/// Follows the backslashes of one text, in order.
pub struct Quotes<'t> {
    text: &'t [u8],
    is_open: bool,
    /// No quote before here is still to be judged.
    judged: usize,
    /// What JSON's quotes hold, where that has an escape.
    pub strings: &'t mut Vec<Range<usize>>,
    /// An opening quote whose string has not ended yet.
    pub undecided: Option<usize>,
}

impl<'t> Quotes<'t> {
    pub fn new(text: &'t [u8], is_open: bool, strings: &'t mut Vec<Range<usize>>) -> Self {
        Self { text, is_open, judged: 0, strings, undecided: None }
    }

    /// What the backslash at `at` starts.
    #[inline]
    pub fn read(&mut self, at: usize, backslashes: Backslashes) -> Read {
        let raw = &self.text[at..];
        let is_undecided = self.is_open && may_go_on(raw);
        if is_undecided || json::escape_len(raw).is_none() {
            return if is_undecided { Read::Undecided } else { Read::Plain };
        }
        let (len, bytes, text_len) = json::unescape(raw);
        if backslashes != Backslashes::All && at >= self.judged {
            self.judge_before(at);
            self.judged = self.judged.max(at + len);
        }
        match backslashes {
            _ if self.undecided.is_some() => return Read::Undecided,
            _ if self.is_quoted(at) => {}
            Backslashes::All => {}
            Backslashes::Likely if !starts_a_word(raw) => {}
            _ => return Read::Plain,
        }
        let mut text = [0; 8];
        text[..bytes.len()].copy_from_slice(&bytes);
        Read::Escape { len, text, text_len }
    }

    #[inline]
    fn is_quoted(&self, at: usize) -> bool {
        self.strings.last().is_some_and(|string| at < string.end)
    }

    /// Judges the pair of quotes that `at` may be in. No escape lies between it and the last one judged.
    pub fn judge_before(&mut self, at: usize) {
        let from = self.judged.max(at.saturating_sub(LONGEST_STRING)).min(at);
        let quote = memchr::memrchr3(b'"', b'\n', b'\r', &self.text[from..at]).map(|it| from + it);
        let Some(quote) = quote.filter(|&quote| opens(self.text, quote)) else { return };
        let end = self.text.len().min(quote + LONGEST_STRING);
        let may_grow = self.is_open && end < quote + LONGEST_STRING;
        let mut scanner = Scanner { text: &self.text[..end], at: quote };
        match (scanner.string(), self.text.get(scanner.at)) {
            (Err(Fault::EndsEarly), _) | (Ok(_), None) if may_grow => self.undecided = Some(quote),
            (Ok(inside), next) if next.is_none_or(|next| !next.is_ascii_alphanumeric()) => {
                self.judged = inside.end;
                self.strings.push(inside);
            }
            _ => {}
        }
    }
}

/// Whether a string may start at `at`. A quote straight after a word or a full stop closes one.
fn opens(text: &[u8], at: usize) -> bool {
    text[at] == b'"' && text[..at].last().is_none_or(|byte| b"\0\t\n\r {[(,:;=|>'`".contains(byte))
}

/// As `\tom` and `\beta` do. `\n` is so often a line break that it always counts as one.
fn starts_a_word(raw: &[u8]) -> bool {
    let next = || raw[2..raw.len().min(6)].utf8_chunks().next()?.valid().chars().next();
    matches!(raw[1], b'b' | b'f' | b'r' | b't') && next().is_some_and(char::is_lowercase)
}

/// A place at or before `at`, from which backslashes are read as they are from the start of `text`.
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
