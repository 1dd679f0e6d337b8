//! Where a stream can be cut, so that each part is searched by itself.
//!
//! A fixed overlap between pieces would not do. Which hits are dropped for overlapping can depend on the
//! stream's first byte, as with `ha ha` in `ha ha ha …`. So each cut, or *seam*, is settled in order, and
//! the next piece is told what it must know of the text before it.
//!
//! Say the terms are `new york` and `york city`, and a read ends with `in new york ci`. Nothing to come
//! can change the hit `new york`, but `york ci` may yet be a term. So the seam goes before `york`:
//!
//! ```text
//! in new |york ci
//!    ^^^^^^^^^       the first piece reports this hit, which ends 4 bytes past the seam
//! ```
//!
//! The next piece is told that its first 4 bytes are covered, so it drops `york city` as a search of
//! the whole would. Only one thread can settle seams, so that must be quick: it takes a line end if no
//! hit can cross one, else searches just the piece's tail, and searches the whole piece as a last resort.

use std::ops::Range;

use super::exact::boundary::LONGEST_EXTENSION;
use super::{Hits, Input, MatchKind, Preceding};
use crate::text::signs::DomainContext;
use crate::text::table::PlainRange;
use crate::text::{LineBreaks, Units, sequence, utf8};
use crate::{Hit, Searcher};

/// A line end further back than this is not worth looking for.
const NEARBY: usize = 4096;

/// Folds can stretch a hit to about a hundred times its usual reach.
const MOST_REACHES: usize = 256;

/// A place where a search can be cut in two, with what the second half must know of the first.
///
/// [`Searcher::pieces`] makes these by itself. They are for a program that keeps its own buffers.
///
/// ```
/// use dictcore::Seam;
///
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["ha ha"])?.build()?;
/// let searcher = dictionary.searcher();
/// let text = b"ha ha ha ha ha ha";
/// let seam = searcher.last_seam(&text[..10], Seam::default());
/// let first = searcher.find_between(&text[..10], Seam::default(), seam.at());
/// let second = searcher.find_between(text, seam, text.len());
/// assert!(first.chain(second).eq(searcher.find_iter(text)));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Seam {
    /// Whether a hit starts before here does not depend on text to come.
    pub(super) at: usize,
    pub(super) preceding: Preceding,
}

impl Seam {
    /// Its offset in the text.
    pub fn at(self) -> usize {
        self.at
    }

    /// The text after it that lies under hits which start before it.
    pub fn covered(self) -> Range<usize> {
        self.at..self.at + self.preceding.covered
    }

    /// The same seam in another buffer, where its offset is `at`.
    #[must_use]
    pub fn moved_to(self, at: usize) -> Self {
        Self { at, ..self }
    }
}

impl<'a> Searcher<'a> {
    /// The last seam in `text`, which more may follow. It is at `from` if nothing is decided yet.
    pub fn last_seam(self, text: &[u8], from: Seam) -> Seam {
        let seam = last_seam(self, &text[from.at..], from.preceding);
        Seam { at: from.at + seam.at, ..seam }
    }

    /// A seam at `at`, or at the start of the character there. The hits before it end by `covered_to`.
    /// `text` must hold its [`Self::surroundings`].
    pub fn seam_at(self, text: &[u8], at: usize, covered_to: usize) -> Seam {
        let index = self.index();
        let at = sequence::start_of(&index.rules, text, 0, at);
        let mut preceding = Preceding::default().characters_before(&index.rules, text, at);
        preceding.covered = covered_to.saturating_sub(at);
        if index.sense_table.has_exceptions {
            let input = Input::whole(self, text);
            preceding.exception_end = exception_end_past(input, Preceding::default(), at);
        }
        Seam { at, preceding }
    }

    /// The first place from `at` on where a seam can be.
    pub fn seam_after(self, text: &[u8], at: usize) -> usize {
        let rules = &self.index().rules;
        match sequence::start_of(rules, text, 0, at) {
            start if start < at => sequence::at(rules, text, start).end,
            _ => at,
        }
    }

    /// The hits of `text` that start at `from` or later, and before `to`, which is a seam or the end.
    /// Unless `from` is the text's start, its [`Self::surroundings`] must be there.
    #[inline]
    pub fn find_between(self, text: &'a [u8], from: Seam, to: usize) -> Hits<'a> {
        Hits::starting_at(Input::whole(self, text), from.at, from.preceding, to)
    }

    /// The part of `text` that decides every hit which overlaps or touches `range`. Both ends are seams.
    pub fn surroundings(self, text: &[u8], range: Range<usize>) -> Range<usize> {
        let input = Input::whole(self, text);
        let rules = &self.index().rules;
        let reach_from = |at: usize| reach_into(Input { text: &text[at..], ..input });
        let mut reaches = 1;
        let start = loop {
            match window_before(input, Preceding::default(), range.start, reaches) {
                None => break 0,
                Some((at, _)) if reaches == MOST_REACHES || reach_from(at) <= range.start - at => {
                    break at;
                }
                Some(_) => reaches *= 2,
            }
        };
        let end = range.end.saturating_add(reach_from(range.end)).min(text.len());
        start..sequence::start_of(rules, text, 0, end)
    }
}

/// A seam, and where the hits that start before it end.
struct Cut {
    at: usize,
    covered: usize,
    mostly_covered: bool,
}

/// The last seam in `text`, which more text may follow. It is at 0 if nothing is decided yet.
pub(super) fn last_seam(searcher: Searcher<'_>, text: &[u8], preceding: Preceding) -> Seam {
    let index = searcher.index();
    let mut exception_end = 0;
    let Cut { at, covered, mostly_covered } = after_line_end(searcher, text).unwrap_or_else(|| {
        let text = &text[..sequence::settled_len(&index.rules, text)];
        let input = Input { open_ended: true, ..Input::whole(searcher, text) };
        // Where long hits cover most starts, the tail is slow to search, and seldom decides anything.
        let by_tail = if preceding.mostly_covered { None } else { from_tail(input, preceding) };
        let cut = match by_tail.unwrap_or_else(|| from_start(input, preceding)) {
            cut if searcher.keeps_unions_whole && cut.covered > cut.at => {
                between_unions(input, preceding)
            }
            cut => cut,
        };
        if index.sense_table.has_exceptions {
            exception_end = exception_end_past(input, preceding, cut.at);
        }
        cut
    });
    let characters = preceding.characters_before(&index.rules, text, at);
    Seam {
        at,
        preceding: Preceding {
            covered: covered.saturating_sub(at),
            exception_end,
            mostly_covered,
            ..characters
        },
    }
}

/// Where no hit can cross a line end, one is a seam.
fn after_line_end(searcher: Searcher<'_>, text: &[u8]) -> Option<Cut> {
    let index = searcher.index();
    // What a fold drops after a line end takes its class.
    let passes_class_on = index.rules.folding().reshapes() && !index.rules.class(' ').is_gap();
    if passes_class_on || (index.crosses_lines() && searcher.line_breaks != LineBreaks::None) {
        return None;
    }
    let nearby = text.len().saturating_sub(NEARBY);
    let at = nearby + memchr::memrchr2(b'\n', b'\r', &text[nearby..])? + 1;
    Some(Cut { at, covered: 0, mostly_covered: false })
}

/// Searches just the tail. Which overlaps drop is known from the first start that no earlier hit
/// can cover; in `ha ha ha …` there is none.
fn from_tail(input: Input<'_>, preceding: Preceding) -> Option<Cut> {
    let (window, before) = window_before(input, preceding, input.text.len(), 3)?;
    let searcher = input.searcher.with_match_kind(MatchKind::LongestAtEachStart);
    let tail = Input { searcher, text: &input.text[window..], ..input };
    let (Cut { at, .. }, hits) = decided_hits(tail, before);
    let reach = reach_into(tail);
    if at < reach {
        return None;
    }

    // Hits that start before the window may end anywhere up to `reach`.
    let mut covered = reach;
    let mut chosen_end = None;
    for hit in hits {
        if hit.start >= chosen_end.unwrap_or(covered) {
            chosen_end = Some(hit.end);
        }
        covered = covered.max(hit.end);
    }
    if input.searcher.match_kind == MatchKind::LeftmostLongest && covered > at {
        covered = chosen_end?;
    }
    Some(Cut { at: window + at, covered: window + covered, mostly_covered: false })
}

/// A place about `reaches` times a hit's usual reach before `end`, and the characters before that.
fn window_before(
    input: Input<'_>,
    preceding: Preceding,
    end: usize,
    reaches: usize,
) -> Option<(usize, Preceding)> {
    let index = input.searcher.index();
    let usual = input.searcher.reach()
        + if index.sense_table.has_wildcards() { 8 * LONGEST_EXTENSION } else { 0 };
    let window = sequence::start_of(&index.rules, input.text, 0, end.checked_sub(reaches * usual)?);
    Some((window, preceding.characters_before(&index.rules, input.text, window)))
}

/// How far into a text a hit or an exception can reach that starts before it.
fn reach_into(input: Input<'_>) -> usize {
    let index = input.searcher.index();
    let folding = index.rules.folding();
    let is_ascii = || input.text.get(..input.searcher.reach()).is_some_and(<[u8]>::is_ascii);
    if (folding.is_none() || (folding.is_within_default() && is_ascii()))
        && !index.sense_table.has_wildcards()
    {
        return input.searcher.reach();
    }
    // Folds can stretch a hit a hundredfold, but each of its units that is not blank takes a byte of its key.
    let extensions = if index.sense_table.has_wildcards() { 2 * LONGEST_EXTENSION } else { 0 };
    let most = MOST_REACHES * (input.searcher.reach() + extensions);
    let extensions = extensions + index.stretch();
    let mut units = Units::new(&index.rules, input.text, 0);
    let edits = usize::from(input.searcher.edits);
    let mut left = usize::from(index.header.longest) + extensions + edits + DomainContext::LEN;
    // Each character that joins nothing starts a unit, and counting those is many times as quick. Where the key
    // comes first, a character that compares as itself takes all its bytes of that.
    let in_key = if extensions + edits == 0 { usize::from(index.header.longest) } else { 0 };
    let mut at = 0;
    let mut counted = 0;
    while let Some(c) = utf8::char_at(input.text, at).filter(|_| at < input.searcher.reach()) {
        let is_plain = !c.is_ascii() && folding.is_within_default() && PlainRange::has(c);
        if is_plain || !(folding.joins(c) || index.rules.is_blank(c)) {
            if counted == left {
                return at;
            }
            counted += if is_plain && counted + c.len_utf8() <= in_key { c.len_utf8() } else { 1 };
        }
        at += c.len_utf8();
    }
    while left > 0 && units.position() < most && units.advance().is_some() {
        left -= usize::from(!matches!(units.form(), b"" | b" "));
    }
    if left == 0 || units.position() >= most { units.position() } else { usize::MAX }
}

/// How far past `seam` the exceptions reach that start before it.
fn exception_end_past(input: Input<'_>, preceding: Preceding, seam: usize) -> usize {
    // Those starts are decided, though the exact walker may read further to find that out.
    let from = |window: usize| Input { text: &input.text[window..], open_ended: false, ..input };
    let (window, before) = window_before(input, preceding, seam, 1)
        .filter(|&(window, _)| reach_into(from(window)) <= seam - window)
        .unwrap_or((0, preceding));
    (window + Hits::new(from(window), before, seam - window).exception_end()).saturating_sub(seam)
}

fn from_start(mut input: Input<'_>, preceding: Preceding) -> Cut {
    if input.searcher.match_kind == MatchKind::Overlapping {
        input.searcher.match_kind = MatchKind::LongestAtEachStart;
    }
    decided_hits(input, preceding).0
}

/// The last seam that no hit crosses.
fn between_unions(input: Input<'_>, preceding: Preceding) -> Cut {
    let (cut, hits) = decided_hits(input, preceding);
    let mut at = 0;
    let mut covered = 0;
    let rules = &input.searcher.index().rules;
    for (start, end) in hits.iter().map(|hit| (hit.start, hit.end)).chain([(cut.at, cut.at)]) {
        let seam = sequence::start_of(rules, input.text, 0, start);
        at = if seam >= covered { seam } else { at };
        covered = covered.max(end);
    }
    Cut { at, covered: 0, ..cut }
}

/// The last sequence start up to which the search is decided, and the hits that start before it.
fn decided_hits(input: Input<'_>, preceding: Preceding) -> (Cut, Vec<Hit>) {
    let mut search = Hits::new(input, preceding, input.text.len());
    let mut hits: Vec<Hit> = search.by_ref().collect();
    let at = sequence::start_of(
        &input.searcher.index().rules,
        input.text,
        0,
        search.pending().unwrap_or(input.text.len()),
    );
    hits.truncate(hits.partition_point(|hit| hit.start < at));
    let covered = hits.iter().map(|hit| hit.end).fold(preceding.covered, usize::max);
    (Cut { at, covered, mostly_covered: search.is_mostly_covered() }, hits)
}
