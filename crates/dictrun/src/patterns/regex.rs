//! A user's regular expression. Its hits are those that `sed` would replace: in each line, the first match, and on from its end.
//!
//! So a hit can depend on all the line before it. A search that starts inside a long line goes back to a *fresh start*: a
//! place that no match crosses, wherever that match starts. From there every search agrees.

use std::ops::Range;

use dictcore::Hit;
use regex_automata::Input;
use regex_automata::meta::Regex;
use regex_syntax::hir::{Hir, HirKind};

use super::kind::PatternError;
use super::shape::last_line_end;
use crate::find::{Finder, Wanted};

pub const LONGEST_MATCH: usize = 1024;
/// One search sees between once and twice this much of a line, which keeps the time linear. It is the longest match that is
/// sure to be noticed.
const SIGHT: usize = 16 << 10;
/// How far back a fresh start is looked for.
const LONGEST_CHAIN: usize = 64 << 10;
/// `\b` looks at one character.
const CONTEXT: usize = 4;

pub struct Expression {
    regex: Regex,
    pub source: String,
    pub label: String,
    /// That of its hits, and that of those which are too long.
    numbers: [usize; 2],
}

/// Whether it has a match that crosses no line's end.
fn fits_a_line(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(literal) => !literal.0.iter().any(|byte| b"\n\r\0".contains(byte)),
        HirKind::Repetition(repetition) => repetition.min == 0 || fits_a_line(&repetition.sub),
        HirKind::Alternation(choices) => choices.iter().any(fits_a_line),
        kind => kind.subs().iter().all(fits_a_line),
    }
}

impl Expression {
    pub fn new(source: &str, numbers: [usize; 2]) -> Result<Self, PatternError> {
        let at = |span: &regex_syntax::ast::Span| [span.start.offset, span.end.offset];
        let hir = regex_syntax::parse(source).map_err(|error| match &error {
            regex_syntax::Error::Parse(error) => {
                PatternError::at(source, at(error.span()), error.kind())
            }
            regex_syntax::Error::Translate(error) => {
                PatternError::at(source, at(error.span()), error.kind())
            }
            _ => PatternError::new(error.to_string()),
        })?;
        let refused = |cause: &str| Err(PatternError::new(format!("{source:?} {cause}")));
        match hir.properties().minimum_len() {
            Some(0) => {
                return refused(
                    "can match the empty text, which is everywhere; + in place of * or ? needs one character",
                );
            }
            Some(len) if len > LONGEST_MATCH => {
                return refused("has only matches that are past the limit of 1,024 bytes");
            }
            _ if !fits_a_line(&hir) => {
                return refused(
                    "needs a line break, and a match lies within a line; $ is a line's end",
                );
            }
            _ => {}
        }
        let Ok(regex) = Regex::builder().build_from_hir(&hir) else {
            return refused(
                "is too large to compile; lower its counts, or write [0-9] for \\d and [A-Za-z0-9_] for \\w",
            );
        };
        let label =
            regex.group_info().all_names().find_map(|(.., name)| name).unwrap_or("regex").into();
        Ok(Self { regex, source: source.into(), label, numbers })
    }

    /// The first match in a range of the line that `line` is the known part of.
    fn first_in(
        &self,
        text: &[u8],
        line: &Range<usize>,
        span: Range<usize>,
    ) -> Option<Range<usize>> {
        let input =
            Input::new(&text[line.clone()]).span(span.start - line.start..span.end - line.start);
        self.regex.search(&input).map(|found| line.start + found.start()..line.start + found.end())
    }

    /// As much of the line around `range` as decides the matches in it.
    fn line_around(text: &[u8], range: Range<usize>) -> Range<usize> {
        let start = last_line_end(&text[..range.start], CONTEXT);
        let ceiling = text.len().min(range.end + CONTEXT);
        let len = memchr::memchr3(b'\n', b'\r', 0, &text[range.start..ceiling]);
        start.unwrap_or(range.start.saturating_sub(CONTEXT))
            ..len.map_or(ceiling, |len| range.start + len)
    }

    /// The last one up to `at`. `None` if matches overlap for too long before it.
    fn fresh_start(&self, text: &[u8], at: usize) -> Option<usize> {
        let mut fresh = at;
        while at - fresh <= LONGEST_CHAIN {
            let floor = fresh.saturating_sub(3 * LONGEST_MATCH);
            match last_line_end(&text[..fresh], fresh - floor) {
                None if floor > 0 => {}
                start => return Some(start.unwrap_or(0)),
            }
            let line = Self::line_around(text, floor..fresh + LONGEST_MATCH);
            let mut matches = Vec::<Range<usize>>::new();
            while let from = matches.last().map_or(floor, |last| last.start + 1)
                && let Some(next) =
                    self.first_in(text, &line, from..line.end).filter(|it| it.start < fresh)
            {
                matches.push(Some(next).filter(|next| next.len() <= LONGEST_MATCH)?);
            }
            for earlier in matches.iter().rev() {
                fresh = if earlier.end > fresh { earlier.start } else { fresh };
            }
            if fresh >= floor + LONGEST_MATCH {
                return Some(fresh);
            }
        }
        None
    }
}

impl Finder for Expression {
    fn find(&self, text: &[u8], starts: Range<usize>, _: Wanted, hits: &mut Vec<Hit>) {
        let [number, too_long] = self.numbers;
        let rest_of_line = |at: usize| Self::line_around(text, at..text.len()).end;
        let mut at = self.fresh_start(text, starts.start).unwrap_or_else(|| {
            let rest = starts.start..rest_of_line(starts.start).min(starts.end);
            hits.extend((!rest.is_empty()).then(|| Hit::of_pattern(too_long, rest.clone())));
            rest.end
        });
        while at < starts.end {
            let line = Self::line_around(text, at..starts.end + 2 * SIGHT);
            while at < line.end.min(starts.end) {
                let end = line.end.min(at + 2 * SIGHT);
                let is_seen = |found: &Range<usize>| end == line.end || found.start < at + SIGHT;
                let Some(mut found) = self.first_in(text, &line, at..end).filter(is_seen) else {
                    at = if end == line.end { end } else { at + SIGHT };
                    continue;
                };
                let is_too_long = found.len() > LONGEST_MATCH;
                // Whoever goes on after the error must not be left with the end of it.
                if is_too_long && found.end + CONTEXT > end {
                    found.end = rest_of_line(found.end);
                }
                at = found.end;
                let hit = Hit::of_pattern(if is_too_long { too_long } else { number }, found);
                hits.extend(starts.contains(&hit.start()).then_some(hit));
            }
            at = at.max(line.end + 1);
        }
    }

    fn reach(&self) -> usize {
        LONGEST_MATCH + CONTEXT
    }

    fn surroundings(&self, text: &[u8], range: Range<usize>) -> Range<usize> {
        let fresh = self
            .fresh_start(text, range.start)
            .unwrap_or(range.start.saturating_sub(LONGEST_CHAIN));
        let floor = fresh.saturating_sub(self.reach());
        let start = last_line_end(&text[..fresh], fresh - floor).map_or(floor, |start| start - 1);
        start..text.len().min(Self::line_around(text, range.end..range.end + self.reach()).end + 1)
    }

    fn decided_len(&self, text: &[u8]) -> usize {
        last_line_end(text, SIGHT).unwrap_or(text.len().saturating_sub(SIGHT + CONTEXT))
    }

    fn has_phrases(&self) -> bool {
        false
    }
}
