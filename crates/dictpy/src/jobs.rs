//! What can be asked of one text, without the GIL.

use dictcore::{Dictionary, Hit, Replacer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::text::{Kind, Text};

/// A hit, in the units by which Python slices its text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    pub id: u32,
}

fn code_points(bytes: &[u8]) -> usize {
    let in_chunk =
        |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte & 0xC0 != 0x80)).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

pub fn spans(text: Text<'_>, hits: impl Iterator<Item = Hit>) -> Vec<Span> {
    let mut spans = Vec::new();
    hits.for_each(|hit| spans.push(Span { start: hit.start(), end: hit.end(), id: hit.id() }));
    if text.kind == Kind::Str && !spans.is_empty() && !text.bytes.is_ascii() {
        let (mut at, mut before) = (0, 0);
        for span in &mut spans {
            before += code_points(&text.bytes[at..span.start]);
            at = span.start;
            (span.start, span.end) = (before, before + code_points(&text.bytes[at..span.end]));
        }
    }
    spans
}

pub fn replacer<'a>(
    dictionary: &'a Dictionary,
    replacement: Option<&'a str>,
) -> PyResult<Replacer<'a>> {
    match replacement {
        Some(text) => Ok(Replacer::with_text(dictionary, text)),
        None => Replacer::with_labels(dictionary).map_err(|error| {
            PyValueError::new_err(format!(
                "{error}; give it one, pass a replacement, or use mask()"
            ))
        }),
    }
}
