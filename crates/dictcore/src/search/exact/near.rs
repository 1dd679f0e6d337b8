//! Finds the near matches at one start.

use super::boundary::{domain_end_holds, domain_start_holds};
use super::place::{Pending, Place};
use super::walker::{Match, Matches};
use crate::Fold;
use crate::search::near::{Memo, MemoState};
use crate::text::{Unit, Units, is_capital, is_letter, is_mark, is_spaced_letter, space_run, utf8};

/// A near or inflected hit undoes at most this many hyphenations. Each doubles the paths, and no key rules them out early.
pub const MOST_JOINS: usize = 2;

#[derive(Clone, Copy)]
struct NearPath {
    /// The state after the first `settled` bytes of the path's form. No run of letters goes on past those.
    state: MemoState,
    settled: usize,
    characters: usize,
    last: char,
    joins: usize,
}

/// Adds them to `matches`.
pub fn find(start: Place<'_>, memo: &mut Memo, matches: &mut Matches) -> Result<(), Pending> {
    let state = memo.root(start.input.searcher);
    matches.form.clear();
    matches.capital_runs.clear();
    let path = NearPath { state, settled: 0, characters: 0, last: ' ', joins: 0 };
    NearWalker { start, memo, matches }.follow(start.units(), path)
}

struct NearWalker<'a> {
    start: Place<'a>,
    memo: &'a mut Memo,
    matches: &'a mut Matches,
}

impl<'a> NearWalker<'a> {
    fn follow(&mut self, mut units: Units<'a>, mut path: NearPath) -> Result<(), Pending> {
        let input = self.start.input;
        let rules = self.start.rules();
        let searcher = input.searcher;
        let longest = usize::from(searcher.index().header.longest) + usize::from(searcher.edits);
        let mut before: Option<Unit> = None;
        while path.characters <= longest {
            let end = units.position();
            let next = self.start.next(&mut units)?;
            let form = if next.is_some() { units.form() } else { b"" };
            let is_blank = form == b" ";
            let run = is_blank.then(|| space_run(rules, input.text, end, searcher.line_breaks));
            if let Some(Some(run)) = &run
                && rules.folding().has(Fold::Punctuation)
                && run.may_be_hyphenation(input.text)
            {
                self.join(units.clone(), run.end, path)?;
            }
            let class = next.map(|unit| unit.first).unwrap_or_default();
            if before.is_some_and(|unit| unit.last.end_holds(class))
                && !self.reach_end(&mut path, end, utf8::char_at(form, 0))?
            {
                break;
            }
            let Some(unit) = next.filter(|_| utf8::char_at(form, 0).is_some()) else { break };
            self.lengthen(&mut path, unit, form);
            match run {
                Some(Some(run)) => units.restart_at(run.end),
                Some(None) => break,
                None => {}
            }
            before = next;
        }
        Ok(())
    }

    fn lengthen(&mut self, path: &mut NearPath, unit: Unit, form: &[u8]) {
        self.matches.form.extend_from_slice(form);
        for c in utf8::chars(form) {
            if is_spaced_letter(c) && !is_spaced_letter(path.last) {
                let first = utf8::char_at(self.start.input.text, unit.start);
                self.matches.capital_runs.push(first.is_some_and(is_capital));
            }
            (path.characters, path.last) = (path.characters + 1, c);
        }
    }

    /// Notes the matches that end at `end`, before the character `next`. Says whether longer ones may follow.
    fn reach_end(
        &mut self,
        path: &mut NearPath,
        end: usize,
        next: Option<char>,
    ) -> Result<bool, Pending> {
        let Matches { all, form, capital_runs, .. } = self.matches;
        let segment = &form[path.settled..];
        let state = self.memo.step(self.start.input.searcher, path.state, segment, segment.len());
        if state.may_hit()
            && domain_end_holds(self.start, end)?
            && domain_start_holds(self.start, end)
        {
            let is_capital = |&run: &u16| capital_runs.get(usize::from(run)) == Some(&true);
            let terms = self.memo.terms(state).iter();
            all.extend(terms.filter(|term| term.capital_runs.iter().all(is_capital)).map(|term| {
                Match {
                    end,
                    key: term.key,
                    number: term.number as usize,
                    edits: term.edits,
                    distance: None,
                }
            }));
        }
        if state.is_open() && next.is_some_and(is_spaced_letter) {
            return Ok(true);
        }
        (path.state, path.settled) = (state, form.len());
        Ok(state.goes_on())
    }

    /// Tries a hyphenation that ends at `end` as nothing.
    fn join(&mut self, mut units: Units<'a>, end: usize, path: NearPath) -> Result<(), Pending> {
        units.restart_at(end);
        let mut after = units.clone();
        if path.joins < MOST_JOINS
            && (is_letter(path.last) || is_mark(path.last))
            && self.start.next(&mut after)?.is_some()
            && utf8::char_at(after.form(), 0).is_some_and(is_letter)
        {
            let lens = (self.matches.form.len(), self.matches.capital_runs.len());
            self.follow(units, NearPath { joins: path.joins + 1, ..path })?;
            self.matches.form.truncate(lens.0);
            self.matches.capital_runs.truncate(lens.1);
        }
        Ok(())
    }
}
