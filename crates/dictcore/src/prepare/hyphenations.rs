//! Where punctuation is folded, a dash at the end of a line may be a space or nothing. A lane takes only one
//! path, so each such dash becomes a sentinel.

use super::scratch::{PrepareScratch, RawBlock};
use crate::kernel::block::{Block, CHUNK, SENTINEL};
use crate::text::{LineBreaks, Rules, is_dash, space_run, utf8};

/// The first byte of U+058A, the first dash beyond ASCII.
const FIRST_DASH_LEAD: u8 = 0xD6;

#[inline(never)]
pub fn mark(
    rules: &Rules,
    line_breaks: LineBreaks,
    raw: RawBlock<'_>,
    work: &PrepareScratch,
    block: &mut Block,
) {
    for at in dashes(rules, line_breaks, raw, work) {
        (block.bytes[at], block.filters_apply) = (SENTINEL, false);
        // A lane that stopped at this end would not meet the sentinel.
        block.ends.0[at / CHUNK] &= !(1 << (at % CHUNK));
    }
}

/// The places in a block's text where a hyphenation may start, in no order.
#[inline]
pub fn dashes(
    rules: &Rules,
    line_breaks: LineBreaks,
    raw: RawBlock<'_>,
    work: &PrepareScratch,
) -> impl Iterator<Item = usize> {
    let text = raw.onward;
    let leads = work.leads[..work.lead_count].iter().map(|&at| usize::from(at));
    let others = leads.filter(move |&at| {
        text[at] >= FIRST_DASH_LEAD && utf8::char_at(text, at).is_some_and(is_dash)
    });
    last_dashes(&text[..raw.len])
        .chain(others)
        .filter(move |&at| may_start_one(rules, line_breaks, text, at))
}

/// Each `-` that no printing character follows. Most have one, so the compiler's vectors look at both together.
fn last_dashes(text: &[u8]) -> impl Iterator<Item = usize> {
    let is_last = |byte: u8, next: u8| (byte == b'-') & !next.is_ascii_graphic();
    let may_have_one = move |&start: &usize| {
        text[start..].first_chunk::<{ CHUNK + 1 }>().is_none_or(|chunk| {
            (0..CHUNK).fold(0, |any, at| any | u8::from(is_last(chunk[at], chunk[at + 1]))) != 0
        })
    };
    let chunks = (0..text.len()).step_by(CHUNK).filter(may_have_one);
    chunks.flat_map(move |start| {
        (start..text.len().min(start + CHUNK)).filter(move |&at| text[at] == b'-')
    })
}

/// The first place in `text`, before `limit`, that may be the ASCII dash of a hyphenation.
pub fn first_in_ascii(
    rules: &Rules,
    line_breaks: LineBreaks,
    text: &[u8],
    limit: usize,
) -> Option<usize> {
    memchr::memchr_iter(b'-', &text[..limit.min(text.len())])
        .find(|&at| may_start_one(rules, line_breaks, text, at))
}

#[inline]
fn may_start_one(rules: &Rules, line_breaks: LineBreaks, text: &[u8], dash: usize) -> bool {
    let may_be_letter = |byte: &u8| byte.is_ascii_alphabetic() || !byte.is_ascii();
    !text.get(dash + 1).is_some_and(u8::is_ascii_graphic)
        && text[..dash].last().is_none_or(may_be_letter)
        && space_run(rules, text, dash, line_breaks).is_some_and(|run| run.may_be_hyphenation(text))
}
