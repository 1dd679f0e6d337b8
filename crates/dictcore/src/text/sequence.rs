//! Sequences: the smallest stretches of text that NFC treats independently of each other.
//!
//! A sequence is a character, the combining characters after it, and any starter that composes
//! with them (a Hangul vowel, say). White space and invalid bytes stand alone.

use icu_normalizer::ComposingNormalizer;
use icu_normalizer::properties::{CanonicalComposition, CanonicalDecomposition, Decomposed};

use super::table::Properties;
use super::utf8;

/// NFC restarts after this many joining characters, which bounds the look-ahead.
const MOST_JOINED: usize = 30;

/// No sequence is longer than this many bytes.
pub const LONGEST: usize = 4 * (1 + MOST_JOINED);

#[derive(Clone, Copy)]
pub struct Sequence {
    pub end: usize,
    /// Whether NFC gives other characters than these.
    pub changed: bool,
}

/// The sequence that starts at `start`, which is inside `text`.
pub fn at(text: &[u8], start: usize) -> Sequence {
    let Some(first) = utf8::char_at(text, start) else {
        return Sequence { end: start + 1, changed: false };
    };
    let mut end = start + first.len_utf8();
    let mut last = (first, Properties::of(first));
    if last.1.is_space() {
        return Sequence { end, changed: false };
    }
    let mut may_change = last.1.is_unstable();
    for _ in usize::from(last.1.combining_class() != 0)..MOST_JOINED {
        let Some(next) = utf8::char_at(text, end) else { break };
        let properties = Properties::of(next);
        if !properties.joins() {
            break;
        }
        if properties.combining_class() == 0 {
            let composed = may_change.then(|| normalize(&text[start..end]).last());
            if !composes(composed.flatten().unwrap_or(last.0), next) {
                break;
            }
        }
        may_change |=
            properties.is_unstable() || properties.combining_class() < last.1.combining_class();
        last = (next, properties);
        end += next.len_utf8();
    }
    let bytes = &text[start..end];
    Sequence { end, changed: may_change && !normalize(bytes).eq(chars(bytes)) }
}

/// Where the sequence that holds byte `position` starts. A sequence must start at `floor`.
#[inline]
pub fn start_of(text: &[u8], floor: usize, position: usize) -> usize {
    if text.get(position).is_none_or(u8::is_ascii) {
        return position;
    }
    let joins = |at| utf8::char_at(text, at).is_some_and(|c| Properties::of(c).joins());
    let mut start = utf8::char_start(text, position);
    while start > floor && joins(start) {
        start = utf8::char_start(text, start - 1);
    }
    loop {
        let end = at(text, start).end;
        if end > position {
            return start;
        }
        start = end;
    }
}

/// The length of the part of `text` that no bytes appended to it could change.
pub fn settled_len(text: &[u8]) -> usize {
    let text = &text[..utf8::complete_len(text)];
    let Some(last) = text.len().checked_sub(1) else { return 0 };
    let start = start_of(text, 0, last);
    match utf8::char_at(text, start) {
        Some(c) if !Properties::of(c).is_space() => start,
        _ => text.len(),
    }
}

/// The NFC of one sequence.
pub fn normalize(sequence: &[u8]) -> impl Iterator<Item = char> {
    ComposingNormalizer::new_nfc().normalize_iter(chars(sequence))
}

fn chars(sequence: &[u8]) -> impl Iterator<Item = char> {
    str::from_utf8(sequence).unwrap_or_default().chars()
}

fn composes(before: char, mut starter: char) -> bool {
    while let Decomposed::Expansion(first, _) = CanonicalDecomposition::new().decompose(starter) {
        starter = first;
    }
    CanonicalComposition::new().compose(before, starter).is_some()
}
