//! Sequences: the smallest stretches of text that are normalised independently of each other.
//!
//! A sequence is a character, the combining characters after it, and any starter that composes
//! with them (a Hangul vowel, say). What a fold drops belongs to the sequence before it. Otherwise white
//! space stands alone, as an invalid byte always does. Where invisible characters are folded, emoji with
//! joiners between them are one sequence, and those joiners stay.
//!
//! Under a fold that reshapes text, nothing is dropped from a *long run*, of over 30 joining characters. It is cut
//! into sequences of 31 to 61, so each is known for what it is without a look at its neighbours.

use icu_normalizer::properties::{CanonicalComposition, CanonicalDecomposition, Decomposed};

use super::folding::JOINER;
use super::rules::Rules;
use super::table::Properties;
use super::utf8;

/// NFC restarts after this many joining characters, which bounds the look-ahead.
const MOST_JOINED: usize = 30;
const LONG_RUN: usize = MOST_JOINED + 1;

/// No sequence is longer than this many bytes, and no unit's compared form than that many.
pub const LONGEST: usize = 4 * 2 * LONG_RUN;
pub const LONGEST_FORM: usize = 16 * LONG_RUN;

#[derive(Clone, Copy)]
pub struct Sequence {
    pub end: usize,
    /// Whether normalising gives other characters than these. If not, each is a unit.
    pub changed: bool,
}

/// The sequence that starts at `start`, which is inside `text`.
pub fn at(rules: &Rules, text: &[u8], start: usize) -> Sequence {
    let Some(first) = utf8::char_at(text, start) else {
        return Sequence { end: start + 1, changed: false };
    };
    let folding = rules.folding();
    let mut end = start + first.len_utf8();
    let may_be_joined = utf8::char_at(text, end).is_some_and(|next| folding.joins(next));
    if !(may_be_joined || folding.changes(first) || Properties::of(first).is_unstable()) {
        return Sequence { end, changed: false };
    }
    let mut most_joined = MOST_JOINED - usize::from(Properties::of(first).combining_class() != 0);
    if folding.reshapes() {
        if let Some(end) = part_of_long_run(rules, text, start) {
            return Sequence { end, changed: false };
        }
        if joining(rules, text, end).nth(MOST_JOINED).is_some() {
            most_joined = 0;
        }
    }
    let takes_only_dropped = rules.is_blank(first) || folding.drops(first);
    let mut last = (first, Properties::of(first));
    let mut may_change = last.1.is_unstable() || folding.changes(first);
    let is_emoji = !takes_only_dropped && folding.is_linked_by_joiner(first);
    for left in (0..most_joined).rev() {
        let Some(next) = utf8::char_at(text, end) else { break };
        let is_linked = is_emoji
            && is_linked_emoji(rules, text, end, next)
            && joining(rules, text, end + next.len_utf8()).nth(left).is_none();
        if !(is_linked || folding.joins(next)) || (takes_only_dropped && !folding.drops(next)) {
            break;
        }
        if !is_linked && !folding.clings(next) {
            let composed = may_change.then(|| folding.normalize(&text[start..end]).pop());
            if !composes(composed.flatten().unwrap_or(last.0), folding.leading(next)) {
                break;
            }
        }
        let properties = Properties::of(next);
        may_change |= properties.is_unstable()
            || properties.combining_class() < last.1.combining_class()
            || folding.changes(next);
        last = (next, properties);
        end += next.len_utf8();
    }
    let changes = |bytes| {
        let normal = folding.normalize(bytes);
        !utf8::chars(bytes).eq(normal.iter().copied()) || rules.recomposed(&normal).is_some()
    };
    Sequence { end, changed: may_change && changes(&text[start..end]) }
}

/// Whether `c`, which is at `at`, is an emoji after a joiner.
#[inline]
pub fn is_linked_emoji(rules: &Rules, text: &[u8], at: usize, c: char) -> bool {
    rules.folding().is_linked_by_joiner(c) && utf8::last_char(&text[..at]) == Some(JOINER)
}

/// The end of each of the joining characters from `at` on.
fn joining(rules: &Rules, text: &[u8], mut at: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        at += utf8::char_at(text, at).filter(|&c| rules.folding().joins(c))?.len_utf8();
        Some(at)
    })
}

/// The end of the sequence at `start`, if a long run goes on from there.
fn part_of_long_run(rules: &Rules, text: &[u8], start: usize) -> Option<usize> {
    let mut ends = joining(rules, text, start);
    let least = ends.nth(LONG_RUN - 1)?;
    let (more, all) = ends.take(LONG_RUN).fold((0, least), |(more, _), end| (more + 1, end));
    Some(if more == LONG_RUN { least } else { all })
}

/// Where the sequence that holds byte `position` starts. A sequence must start at `floor`.
#[inline]
pub fn start_of(rules: &Rules, text: &[u8], floor: usize, position: usize) -> usize {
    if text.get(position).is_none_or(u8::is_ascii) {
        return position;
    }
    let mut start = before_joining(rules, text, floor, utf8::char_start(text, position));
    while start > floor && starts_with_linked_emoji(rules, text, start) {
        start = before_joining(rules, text, floor, utf8::char_start(text, start - 1));
    }
    loop {
        let end = at(rules, text, start).end;
        if end > position {
            return start;
        }
        start = end;
    }
}

fn starts_with_linked_emoji(rules: &Rules, text: &[u8], start: usize) -> bool {
    utf8::char_at(text, start).is_some_and(|c| is_linked_emoji(rules, text, start, c))
}

/// Back from the character at `start` to one that joins nothing.
fn before_joining(rules: &Rules, text: &[u8], floor: usize, mut start: usize) -> usize {
    while start > floor && utf8::char_at(text, start).is_some_and(|c| rules.folding().joins(c)) {
        start = utf8::char_start(text, start - 1);
    }
    start
}

/// The length of the part of `text` that no bytes appended to it could change.
pub fn settled_len(rules: &Rules, text: &[u8]) -> usize {
    let text = &text[..utf8::complete_len(text)];
    let Some(last) = utf8::last_char(text) else { return text.len() };
    let reshapes = rules.folding().reshapes();
    // Dropped characters may yet join a blank, but if it is no word character they might as well stand alone.
    if rules.is_blank(last) && (!reshapes || rules.class(' ').is_gap()) {
        return text.len();
    }
    let start = start_of(rules, text, 0, text.len() - 1);
    // A short run may yet grow long.
    match reshapes && part_of_long_run(rules, text, start).is_none() {
        true => start_of(rules, text, 0, before_joining(rules, text, 0, start)),
        false => start,
    }
}

fn composes(before: char, mut starter: char) -> bool {
    while let Decomposed::Expansion(first, _) = CanonicalDecomposition::new().decompose(starter) {
        starter = first;
    }
    CanonicalComposition::new().compose(before, starter).is_some()
}
