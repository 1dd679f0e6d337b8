//! Finds the matches of all the patterns and indexes in some lines.

use std::cmp::Reverse;
use std::ops::Range;

use aho_corasick::AhoCorasick;
use anyhow::{Result, ensure};
use dictcore::{Boundary, Dictionary};
use foldhash::HashSet;

use super::characters::for_each_wide;
use super::folded::Folded;
use super::literals::{LONGEST, Literals};
use super::shadow::{Shadow, stands_alone};
use super::wanted::{Keeper, Wanted};
use crate::grep::found::{Found, lines_in};
use crate::grep::locale::Locale;
use crate::grep::patterns::{Patterns, each};

/// How much of a line a match must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Any,
    Words,
    Line,
}

#[derive(Clone, Copy, Debug)]
pub struct Rules {
    pub extent: Extent,
    pub ignores_case: bool,
    pub locale: Locale,
}

pub struct Matcher<'p> {
    rules: Rules,
    sources: Vec<Source<'p>>,
    indexes: Vec<&'p Dictionary>,
    wanted: Wanted,
}

/// A way of finding some of the patterns.
enum Source<'p> {
    Lines(HashSet<&'p [u8]>),
    Short(Literals<'p>),
    Long(AhoCorasick),
    Empty,
}

/// What a thread keeps between calls.
#[derive(Default)]
pub struct Scratch {
    folded: Folded,
    shadow: Vec<u8>,
    candidates: Vec<Range<usize>>,
}

impl Rules {
    fn shadow(self) -> Shadow {
        Shadow { words_by: (self.extent == Extent::Words).then_some(self.locale) }
    }

    /// An index keeps its own settings, so a flag must not ask for what those rule out.
    fn check(self, name: &str, index: &Dictionary) -> Result<()> {
        let settings = index.settings();
        ensure!(
            !self.ignores_case || !(settings.is_case_sensitive() || settings.is_smart_case()),
            "{name} tells upper case from lower, so -i cannot apply; compile its list with --ignore-case"
        );
        ensure!(
            !self.ignores_case || !index.traits().has(dictcore::Trait::Capitals),
            "{name} has terms that need their capitals, so -i cannot apply; leave it out"
        );
        ensure!(
            self.extent != Extent::Words || settings.boundary() != Boundary::None,
            "{name} has --boundary none, so -w cannot apply; compile its list with another boundary"
        );
        Ok(())
    }
}

impl<'p> Matcher<'p> {
    pub fn new(patterns: &'p mut Patterns, rules: Rules, gives_matches: bool) -> Result<Self> {
        if rules.ignores_case {
            let mut folded = Folded::default();
            folded.fill(&patterns.lines, rules.locale);
            patterns.lines = folded.text;
        }
        let Patterns { lines, indexes } = &*patterns;
        let mut sources = Vec::new();
        indexes.iter().try_for_each(|(name, index)| rules.check(name, index))?;
        if rules.extent == Extent::Line {
            sources.extend((!lines.is_empty()).then(|| Source::Lines(each(lines).collect())));
        } else {
            sources.extend(Literals::new(lines, rules.shadow())?.map(Source::Short));
            let long = Vec::from_iter(each(lines).filter(|pattern| pattern.len() > LONGEST));
            if !long.is_empty() {
                sources.push(Source::Long(AhoCorasick::new(long)?));
            }
            sources.extend(each(lines).any(<[u8]>::is_empty).then_some(Source::Empty));
        }
        let wanted = match sources.len() + indexes.len() {
            _ if !gives_matches => Wanted::OneInEachLine,
            1 => Wanted::LeftmostLongest,
            _ => Wanted::Overlapping,
        };
        Ok(Self { rules, sources, indexes: indexes.iter().map(|(_, it)| it).collect(), wanted })
    }

    /// `text` ends with a newline.
    pub fn find(&self, text: &[u8], scratch: &mut Scratch, found: &mut Found) {
        scratch.candidates.clear();
        if !self.sources.is_empty() {
            self.find_patterns(text, scratch);
        }
        let candidates = &mut scratch.candidates;
        for index in &self.indexes {
            self.find_terms(index, text, &mut Keeper::new(self.wanted, text, candidates));
        }
        candidates.sort_by_key(|candidate| (candidate.start, Reverse(candidate.end)));
        found.runs.clear();
        found.matches.clear();
        for candidate in candidates.drain(..) {
            found.add_line_at(text, candidate.start);
            let is_free = found.matches.last().is_none_or(|last| last.end <= candidate.start);
            if self.wanted != Wanted::OneInEachLine && is_free && !candidate.is_empty() {
                found.matches.push(candidate);
            }
        }
    }

    fn find_patterns(&self, text: &[u8], Scratch { folded, shadow, candidates }: &mut Scratch) {
        if self.rules.ignores_case {
            folded.fill(text, self.rules.locale);
        }
        let text = if self.rules.ignores_case { &folded.text } else { text };
        if self.rules.extent != Extent::Line {
            self.rules.shadow().cast(text, shadow);
        }
        let fits = |found: &Range<usize>| {
            self.rules.extent == Extent::Any || stands_alone(shadow, found.start, found.end)
        };
        let lines = || lines_in(text, 0..text.len()).map(|line| line.start..line.end - 1);
        for source in &self.sources {
            match source {
                Source::Lines(patterns) => {
                    candidates
                        .extend(lines().filter(|line| patterns.contains(&text[line.clone()])));
                }
                Source::Short(literals) => {
                    literals.find(text, shadow, &mut Keeper::new(self.wanted, text, candidates));
                }
                Source::Long(automaton) => {
                    let all = automaton.find_overlapping_iter(text).map(|found| found.range());
                    // They come by their ends, which is order enough only for lines.
                    if self.wanted == Wanted::OneInEachLine {
                        let mut keeper = Keeper::new(self.wanted, text, candidates);
                        all.filter(fits).for_each(|found| keeper.offer(found));
                    } else {
                        candidates.extend(all.filter(fits));
                    }
                }
                Source::Empty => candidates.extend(lines().filter_map(|line| {
                    self.first_gap(&text[line.clone()], |at| {
                        fits(&(line.start + at..line.start + at))
                    })
                    .map(|at| line.start + at..line.start + at)
                })),
            }
        }
        for candidate in candidates {
            *candidate = folded.in_original(candidate.start)..folded.in_original(candidate.end);
        }
    }

    /// The first place in a line that fits, and is not inside a character.
    fn first_gap(&self, line: &[u8], fits: impl Fn(usize) -> bool) -> Option<usize> {
        let is_inside = |at: usize| {
            let from = at.saturating_sub(3);
            let mut is_inside = false;
            for_each_wide(&line[from..line.len().min(at + 3)], |start, bytes, _| {
                is_inside |= from + start < at && at < from + start + bytes.len();
            });
            is_inside
        };
        (0..=line.len())
            .find(|&at| fits(at) && (self.rules.locale == Locale::Bytes || !is_inside(at)))
    }

    fn find_terms(&self, index: &Dictionary, text: &[u8], keeper: &mut Keeper<'_>) {
        let searcher = index.searcher().within_lines(true).without_ids();
        let is_whole = |found: &Range<usize>| {
            text[..found.start].last().is_none_or(|&byte| byte == b'\n') && text[found.end] == b'\n'
        };
        searcher.overlapping(self.wanted == Wanted::Overlapping).find_iter(text).for_each(|hit| {
            if self.rules.extent != Extent::Line || is_whole(&hit.range()) {
                keeper.offer(hit.range());
            }
        });
    }
}
