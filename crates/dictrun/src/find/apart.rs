//! Keeps a pattern's hit out of a union with the terms beside it, so that it gets its own label and token.
//!
//! A term's hit that reaches into a pattern's is cut back to the words outside. All that was covered still is, but for the punctuation between:
//!
//! ```text
//! Ann Lee <ann@example.org>
//!     ╰──────╯                 the twin's `Lee Ann`, which becomes `Lee`
//! ```

use std::ops::Range;

use dictcore::Hit;
use dictio::unescape::Readings;

/// `hits` are in the order of their starts, and stay so.
pub fn keep_patterns_apart(hits: &mut Vec<Hit>, written: &[u8], readings: &Readings) {
    let mut spans = Vec::<Range<usize>>::new();
    for hit in hits.iter().filter(|hit| hit.pattern().is_some()) {
        match spans.last_mut().filter(|last| hit.start() < last.end) {
            Some(last) => last.end = hit.end().max(last.end),
            None => spans.push(hit.range()),
        }
    }
    let around = |at: usize| {
        spans.get(spans.partition_point(|span| span.end <= at)).filter(|span| span.start < at)
    };
    hits.retain_mut(|hit| {
        let Range { start, end } = hit.range();
        let before = around(start).filter(|span| span.end < end);
        let after = around(end).filter(|span| start < span.start);
        if hit.pattern().is_some() || before.or(after).is_none() {
            return true;
        }
        let outside = before.map_or(start, |span| span.end)..after.map_or(end, |span| span.start);
        words_in(outside, written, readings).map(|words| *hit = hit.with_range(words)).is_some()
    });
    hits.sort_by_key(|hit| hit.start());
}

/// `range` less what is no letter or digit at its ends, tags and escapes included. `None` if that is all of it.
fn words_in(range: Range<usize>, written: &[u8], readings: &Readings) -> Option<Range<usize>> {
    let last = readings.last();
    let read = readings.read_range(last, range.clone());
    let text = &readings.text(last, written)[read.clone()];
    let is_of_a_word = |byte: &u8| byte.is_ascii_alphanumeric() || !byte.is_ascii();
    let words = read.start + text.iter().position(is_of_a_word)?
        ..read.start + text.iter().rposition(is_of_a_word)? + 1;
    let words = readings.written_range(last, words);
    Some(words.start.max(range.start)..words.end.min(range.end)).filter(|words| !words.is_empty())
}
