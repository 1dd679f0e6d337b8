//! Makes a finder of a rule for one place.
//!
//! What a shape finds at a place depends only on the text near it, and never on an earlier hit. So a text can be cut
//! anywhere. A hit that lies inside another of its shape is dropped, as the end of `+1 202 555 0134` is.

use std::cmp::Reverse;
use std::ops::Range;

use dictcore::Hit;

use crate::find::{Finder, Wanted};

pub trait Shape: Send + Sync {
    /// The most bytes from a hit's start to the last that decides it, and from the first that does so to its end.
    const REACH: usize;
    /// Whether white space parts all that decides one hit from all that decides the next.
    const IS_ONE_WORD: bool = false;
    /// Whether a hit may have a line break.
    const MAY_WRAP: bool = false;
    const IS_ASCII: bool = false;

    /// Adds, in order, every place in `range` where [`Self::hit_at`] finds something, and [few others](super::anchors).
    fn anchors(&self, text: &[u8], range: Range<usize>, found: &mut Vec<usize>);

    /// The hit that has its anchor at this place, which may be anywhere.
    fn hit_at(&self, text: &[u8], anchor: usize, may_wrap: bool) -> Option<Hit>;

    /// Drops the earlier finders' hits that are the shape's to decide.
    fn rule_out(&self, _text: &[u8], _hits: &mut Vec<Hit>) {}

    /// Whether the next line could make a hit of `rest`, which ends a line. `before` is the byte before it.
    fn may_go_on(_before: u8, _rest: &[u8]) -> bool {
        false
    }
}

pub struct Anchored<S>(pub S);

pub fn is_gap(byte: &u8) -> bool {
    *byte <= b' '
}

/// `range` with the rest of the words at its ends, up to `most` bytes of each.
pub fn with_whole_words(text: &[u8], range: Range<usize>, most: usize) -> Range<usize> {
    let floor = range.start.saturating_sub(most);
    let before = text[floor..range.start].iter().rposition(is_gap);
    let ceiling = text.len().min(range.end + most);
    let after = text[range.end..ceiling].iter().position(is_gap);
    before.map_or(floor, |gap| floor + gap)..after.map_or(ceiling, |gap| range.end + gap + 1)
}

/// Where the last line that has ended does so, if that is within the last `most` bytes.
pub fn last_line_end(text: &[u8], most: usize) -> Option<usize> {
    let floor = text.len().saturating_sub(most);
    memchr::memrchr3(b'\n', b'\r', 0, &text[floor..]).map(|end| floor + end + 1)
}

impl<S: Shape> Anchored<S> {
    fn widened(text: &[u8], range: Range<usize>, by: usize) -> Range<usize> {
        match S::IS_ONE_WORD {
            true => with_whole_words(text, range, by),
            false => range.start.saturating_sub(by)..text.len().min(range.end + by),
        }
    }
}

impl<S: Shape> Finder for Anchored<S> {
    fn find(&self, text: &[u8], starts: Range<usize>, wanted: Wanted, hits: &mut Vec<Hit>) {
        let mut anchors = Vec::new();
        self.0.anchors(text, Self::widened(text, starts.clone(), S::REACH), &mut anchors);
        let hit_at = |anchor| self.0.hit_at(text, anchor, !wanted.within_lines);
        let mut found = Vec::from_iter(anchors.into_iter().filter_map(hit_at));
        found.sort_by_key(|hit| (hit.start(), Reverse(hit.end())));
        let mut covered = 0;
        let mut covered_in_line = 0;
        for hit in found {
            // The end of one hit starts none with the next line, so a slow pipe need not wait for that.
            let line_break = || memchr::memchr2(b'\n', b'\r', &text[hit.range()]);
            match S::MAY_WRAP.then(line_break).flatten() {
                Some(_) if hit.start() < covered_in_line => continue,
                Some(_) => {}
                None => covered_in_line = hit.end().max(covered_in_line),
            }
            if hit.end() > covered && starts.contains(&hit.start()) {
                hits.push(hit);
            }
            covered = covered.max(hit.end());
        }
    }

    fn rule_out(&self, text: &[u8], _: Wanted, hits: &mut Vec<Hit>) {
        self.0.rule_out(text, hits);
    }

    fn reach(&self) -> usize {
        // A word is seldom long, and `surroundings` sees when it is.
        (2 * S::REACH).min(512)
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        Self::widened(text, range, 3 * S::REACH)
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        let far_back = text.len().saturating_sub(2 * S::REACH);
        if S::IS_ONE_WORD {
            return with_whole_words(text, text.len()..text.len(), 2 * S::REACH).start
                + usize::from(text.last().is_some_and(is_gap));
        }
        let Some(end) = last_line_end(text, S::REACH) else { return far_back };
        if !S::MAY_WRAP {
            return end;
        }
        // A slow pipe waits for its next line only if that could complete a hit.
        let mut covered = 0;
        let is_open = |&at: &usize| {
            covered = self
                .0
                .hit_at(&text[..end], at, false)
                .map_or(covered, |hit| covered.max(hit.end()));
            let before = text[..at].last().copied().unwrap_or(0);
            at >= covered && S::may_go_on(before, text[at..end].trim_ascii_end())
        };
        (end.saturating_sub(S::REACH)..end).find(is_open).unwrap_or(end)
    }

    fn has_phrases(&self) -> bool {
        false
    }

    fn finds_only_ascii_words(&self) -> bool {
        S::IS_ASCII
    }
}
