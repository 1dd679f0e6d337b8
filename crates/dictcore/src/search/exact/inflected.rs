//! Finds the inflections of keys at one start.
//!
//! It cuts the text into *segments*, at white space and wherever an end holds, and follows each one's stemmed
//! form down the trie of stems. A word goes on past a zero-width space, and may go on past a hyphenation.

use super::boundary::{domain_end_holds, domain_start_holds};
use super::near::MOST_JOINS;
use super::place::{Pending, Place};
use super::walker::{Match, Matches};
use crate::Fold;
use crate::format::header::LONGEST_COMPARED_FORM;
use crate::format::trie::Node;
use crate::index::Stems;
use crate::text::stemming::{LONGEST_WORD, is_in_words};
use crate::text::{Unit, Units, is_letter, space_run, utf8};

#[derive(Clone, Copy)]
struct StemPath {
    /// The node after the first `settled` bytes of the path's text. The rest is one segment.
    node: Node,
    settled: usize,
    segments: usize,
    joins: usize,
}

/// Adds them to `matches`.
pub fn find(start: Place<'_>, stems: Stems<'_>, matches: &mut Matches) -> Result<(), Pending> {
    matches.form.clear();
    let path = StemPath { node: stems.trie.root, settled: 0, segments: 0, joins: 0 };
    StemWalker { start, stems, matches }.follow(start.units(), path)
}

/// `matches.form` has the text of the path in hand, as it is written but for its white space and hyphenations.
struct StemWalker<'a> {
    start: Place<'a>,
    stems: Stems<'a>,
    matches: &'a mut Matches,
}

impl<'a> StemWalker<'a> {
    fn follow(&mut self, mut units: Units<'a>, mut path: StemPath) -> Result<(), Pending> {
        let input = self.start.input;
        let rules = self.start.rules();
        // The last unit, unless it is white space, and whether it ends with a character of a word.
        let mut before: Option<(Unit, bool)> = None;
        // A forged trie may have cycles.
        while path.segments < 2 * usize::from(input.searcher.index().header.longest) {
            let end = units.position();
            let next = self.start.next(&mut units)?;
            let form = if next.is_some() { units.form() } else { b"" };
            let run = (form == b" ")
                .then(|| space_run(rules, input.text, end, input.searcher.line_breaks));
            if let Some((last, is_in_word)) = before {
                if let Some(Some(run)) = &run
                    && is_in_word
                    && rules.folding().has(Fold::Punctuation)
                    && run.may_be_hyphenation(input.text)
                {
                    self.join(units.clone(), run.end, path)?;
                }
                let class = next.map(|unit| unit.first).unwrap_or_default();
                let holds = last.last.end_holds(class);
                if holds || run.is_some() {
                    let node = self.reach_end(path, holds.then_some(end))?;
                    let word_goes_on = is_in_word && run.is_none() && is_in_words(class);
                    if !word_goes_on {
                        let Some(node) = node else { break };
                        path = self.settled(path, node);
                    }
                }
            }
            // A long run keeps its invisible characters, which a segment by itself would lose.
            let stays = |c| self.stems.table.stemmer.is_in_words(c) || !rules.folding().drops(c);
            let Some(unit) = next.filter(|_| utf8::char_at(form, 0).is_some_and(stays)) else {
                break;
            };
            if let Some(run) = run {
                let Some((run, node)) = run.zip(self.stems.trie.child(path.node, b' ')) else {
                    break;
                };
                units.restart_at(run.end);
                self.matches.form.push(b' ');
                path = self.settled(path, node);
                before = None;
                continue;
            }
            self.matches.form.extend_from_slice(&input.text[unit.start..unit.end]);
            if self.matches.form.len() - path.settled > LONGEST_WORD {
                break;
            }
            let stemmer = &self.stems.table.stemmer;
            before = Some((unit, utf8::last_char(form).is_some_and(|c| stemmer.is_in_words(c))));
        }
        Ok(())
    }

    fn settled(&self, path: StemPath, node: Node) -> StemPath {
        StemPath { node, settled: self.matches.form.len(), segments: path.segments + 1, ..path }
    }

    /// The node after the segment in hand. If that has an `end` which holds, it notes the match there.
    fn reach_end(&mut self, path: StemPath, end: Option<usize>) -> Result<Option<Node>, Pending> {
        let Matches { all, form: text, stem_scratch, .. } = self.matches;
        let node = self.stems.descend(path.node, &text[path.settled..], stem_scratch);
        if let Some((form, end)) = node.and_then(|node| self.stems.trie.id(node)).zip(end)
            // Only a forged trie has more.
            && all.len() < LONGEST_COMPARED_FORM
            && domain_end_holds(self.start, end)?
            && domain_start_holds(self.start, end)
            && let Some(closest) = self.stems.closest(form, text, stem_scratch)
        {
            let distance = Some(closest.distance);
            all.push(Match { end, key: closest.key, number: closest.number, edits: 0, distance });
        }
        Ok(node)
    }

    /// Tries a hyphenation that ends at `end` as nothing.
    fn join(&mut self, mut units: Units<'a>, end: usize, path: StemPath) -> Result<(), Pending> {
        units.restart_at(end);
        let mut after = units.clone();
        if path.joins < MOST_JOINS
            && self.start.next(&mut after)?.is_some_and(|unit| is_in_words(unit.first))
            && utf8::char_at(after.form(), 0).is_some_and(is_letter)
        {
            let len = self.matches.form.len();
            self.follow(units, StemPath { joins: path.joins + 1, ..path })?;
            self.matches.form.truncate(len);
        }
        Ok(())
    }
}
