//! Finds every sense of every key that matches at one start.
//!
//! It reads the text a unit at a time, and follows each unit's compared form down the trie. Wherever a
//! key ends, it tries each of that key's senses: the capitals must be there, and an end must hold.
//!
//! One start can have several paths. Where punctuation is folded, a dash at a line end may be a space
//! or nothing, so `co-⏎op` is tried as `co op` and as `coop`. The second waits as a [`Fork`].
//!
//! A wildcard that starts with a star is found from the start of its hit too. Its literal is tried at each
//! character up to the next place where a start holds, so nothing here looks back.

use super::boundary::{Ends, LONGEST_EXTENSION, domain_start_holds, ends_line};
use super::place::{Pending, Place};
use crate::Fold;
use crate::format::senses::Role;
use crate::format::trie::{Node, Trie};
use crate::index::{Distance, Index, KeyType, StemScratch};
use crate::text::spaces::has_line_break;
use crate::text::{
    Class, LONGEST_SPACE_RUN, Unit, Units, is_capital, is_letter, is_mark, space_run, utf8,
};

#[derive(Clone, Copy)]
pub struct Match {
    pub end: usize,
    pub key: u32,
    /// The place of a sense among that key's.
    pub number: usize,
    pub edits: u8,
    /// If it is an inflection.
    pub distance: Option<Distance>,
}

/// What a walk found, and the room that it works in.
#[derive(Default)]
pub struct Matches {
    pub all: Vec<Match>,
    forks: Vec<Fork>,
    /// Where the hyphenations start that count as nothing on the path in hand.
    joins: Vec<usize>,
    /// The later places at which, under `domain`, a start holds for some hits.
    nearer_starts: Vec<usize>,
    /// For near matches: the compared form of the path in hand, and whether each of its runs starts with a capital.
    pub(super) form: Vec<u8>,
    pub(super) capital_runs: Vec<bool>,
    pub(super) stem_scratch: StemScratch,
}

/// A hyphenation that is yet to be tried as nothing.
struct Fork {
    path: TriePath,
    run: std::ops::Range<usize>,
    joins: usize,
}

#[derive(Clone, Copy)]
struct TriePath {
    node: Node,
    /// The units on it. Each takes at least a byte of a key.
    depth: usize,
}

/// Where a key is tried: at a unit, less the first few characters of its form.
#[derive(Clone, Copy)]
struct Origin<'a> {
    place: Place<'a>,
    skipped: usize,
    key_type: KeyType,
}

pub fn find(start: Place<'_>, matches: &mut Matches) -> Result<(), Pending> {
    let index = start.input.searcher.index();
    matches.all.clear();
    matches.nearer_starts.clear();
    // Each fork is on a path of its own, unless the trie is forged.
    let forks_left = (index.sense_table.keys as usize).saturating_mul(index.header.longest.into());
    let mut walker = ExactWalker { start, index, matches, forks_left, ends: Ends::new(start) };
    for key_type in [KeyType::Whole, KeyType::LeadingLiteral] {
        if let Some(trie) = index.trie_of(key_type) {
            walker.follow(&trie, Origin { place: start, skipped: 0, key_type })?;
        }
    }
    index.trie_of(KeyType::InnerLiteral).map_or(Ok(()), |trie| walker.follow_inner_literals(&trie))
}

struct ExactWalker<'a> {
    start: Place<'a>,
    index: &'a Index,
    matches: &'a mut Matches,
    forks_left: usize,
    ends: Ends<'a>,
}

impl<'a> ExactWalker<'a> {
    fn follow_inner_literals(&mut self, trie: &Trie<'_>) -> Result<(), Pending> {
        let text = self.start.input.text;
        let for_domains = self.index.rules.is_for_domains();
        let mut units = self.start.units();
        let mut place = self.start;
        // The class of the last character, and whether a start after it depends on the hit.
        let mut before: Option<(Class, bool)> = None;
        while let Some(unit) = place.next(&mut units)? {
            match before {
                None if units.form() == b" " => break,
                Some((class, true)) if class.start_holds(unit.first) => {
                    self.matches.nearer_starts.push(unit.start)
                }
                Some((class, _)) if class.start_holds(unit.first) => break,
                _ => {}
            }
            place = place.on_to(unit.start);
            for skipped in 0..utf8::chars(units.form()).count() {
                self.follow(trie, Origin { place, skipped, key_type: KeyType::InnerLiteral })?;
            }
            let depends = for_domains && matches!(units.form(), [.., b'.' | b':']);
            let is_out_of_reach =
                unit.end - self.start.at > LONGEST_EXTENSION || ends_line(text, unit);
            if is_out_of_reach || (unit.last.is_gap() && !depends) {
                break;
            }
            before = Some((unit.last, depends));
        }
        Ok(())
    }

    fn follow(&mut self, trie: &Trie<'_>, origin: Origin<'a>) -> Result<(), Pending> {
        self.matches.forks.clear();
        self.matches.joins.clear();
        let mut units = origin.place.units();
        let root = TriePath { node: trie.root, depth: 0 };
        self.follow_path(trie, origin, &mut units, root)?;
        while let Some(Fork { path, run, joins }) = self.matches.forks.pop() {
            self.matches.joins.truncate(joins);
            self.matches.joins.push(run.start);
            units.restart_at(run.end);
            self.follow_path(trie, origin, &mut units, path)?;
        }
        Ok(())
    }

    fn follow_path(
        &mut self,
        trie: &Trie<'_>,
        origin: Origin<'a>,
        units: &mut Units<'a>,
        mut path: TriePath,
    ) -> Result<(), Pending> {
        let input = self.start.input;
        let rules = &self.index.rules;
        let may_join = rules.folding().has(Fold::Punctuation);
        let mut after_letter = false;
        // A forged trie may have cycles.
        while path.depth < usize::from(self.index.header.longest)
            && let Some(unit) = self.start.next(units)?
            && !units.form().is_empty()
        {
            if units.form() == b" " {
                if origin.key_type != KeyType::Whole {
                    self.try_up_to_line_break(trie, origin, path, units.clone(), unit)?;
                }
                let Some(run) =
                    space_run(rules, input.text, unit.start, input.searcher.line_breaks)
                else {
                    break;
                };
                units.restart_at(run.end);
                if after_letter && run.may_be_hyphenation(input.text) {
                    self.fork(path, unit.start, units.clone())?;
                }
            }
            let node = match origin.key_type {
                KeyType::Whole => trie.descend(path.node, units.form()),
                _ => self.step_through_unit(trie, origin, path, units, unit)?,
            };
            let Some(node) = node else { break };
            path = TriePath { node, depth: path.depth + 1 };
            if let Some(key) = trie.id(node) {
                self.take(key, origin, units, unit, true)?;
            }
            after_letter = may_join
                && utf8::last_char(units.form()).is_some_and(|c| is_letter(c) || is_mark(c));
        }
        Ok(())
    }

    /// A literal's last space also matches just the blanks from `blank` to the end of their line.
    fn try_up_to_line_break(
        &mut self,
        trie: &Trie<'_>,
        origin: Origin<'a>,
        path: TriePath,
        mut units: Units<'a>,
        blank: Unit,
    ) -> Result<(), Pending> {
        let Some(key) = trie.child(path.node, b' ').and_then(|node| trie.id(node)) else {
            return Ok(());
        };
        let text = self.start.input.text;
        let mut next = Some(blank);
        while let Some(unit) = next
            .filter(|unit| units.form() == b" " && unit.start - blank.start <= LONGEST_SPACE_RUN)
        {
            if has_line_break(&text[unit.start..unit.end]) {
                let after = origin.place.on_to(unit.start).units();
                return if unit.start > blank.start {
                    self.take(key, origin, &after, blank, true)
                } else {
                    Ok(())
                };
            }
            next = self.start.next(&mut units)?;
        }
        Ok(())
    }

    /// A literal may begin or end inside a unit, since its hit does not.
    fn step_through_unit(
        &mut self,
        trie: &Trie<'_>,
        origin: Origin<'a>,
        TriePath { mut node, depth }: TriePath,
        units: &Units<'a>,
        unit: Unit,
    ) -> Result<Option<Node>, Pending> {
        let mut chars =
            utf8::chars(units.form()).skip(if depth == 0 { origin.skipped } else { 0 }).peekable();
        while let Some(c) = chars.next() {
            let Some(child) = trie.descend(node, c.encode_utf8(&mut [0; 4]).as_bytes()) else {
                break;
            };
            if chars.peek().is_none() {
                return Ok(Some(child));
            }
            if let Some(key) = trie.id(child) {
                self.take(key, origin, units, unit, false)?;
            }
            node = child;
        }
        Ok(None)
    }

    /// `after` are the units after the white space that starts at `dash`.
    fn fork(&mut self, path: TriePath, dash: usize, mut after: Units<'a>) -> Result<(), Pending> {
        let run = dash..after.position();
        let is_before_letter = self.start.next(&mut after)?.is_some()
            && utf8::char_at(after.form(), 0).is_some_and(is_letter);
        if is_before_letter && self.forks_left > 0 {
            self.forks_left -= 1;
            self.matches.forks.push(Fork { path, run, joins: self.matches.joins.len() });
        }
        Ok(())
    }

    /// Notes the senses that hold of a key which ends with `unit`, or inside it. `after` are the later units.
    fn take(
        &mut self,
        key: u32,
        origin: Origin<'a>,
        after: &Units<'a>,
        unit: Unit,
        is_at_its_end: bool,
    ) -> Result<(), Pending> {
        // After a literal's last space, a hit may go on in the next line, but does not end with the line break.
        let ends_in_line_break = |end| {
            end == after.position() && has_line_break(&self.start.input.text[unit.start..end])
        };
        for (number, (_, kind)) in self.index.sense_table.senses(key).enumerate() {
            let may_hit = kind.role != Role::Wildcard
                && KeyType::of(kind) == origin.key_type
                && (is_at_its_end || kind.open_end)
                && has_capitals(origin.place, origin.skipped, &self.matches.joins, &kind.capitals);
            if may_hit
                && let Some(end) = self.ends.find(after, unit.last, kind.open_end)?
                && !ends_in_line_break(end)
                && self.is_nearest_start(origin, end)
            {
                self.matches.all.push(Match { end, key, number, edits: 0, distance: None });
            }
        }
        Ok(())
    }

    fn is_nearest_start(&self, origin: Origin<'a>, end: usize) -> bool {
        let nearer = if origin.key_type == KeyType::InnerLiteral {
            &self.matches.nearer_starts[..]
        } else {
            &[]
        };
        domain_start_holds(self.start, end)
            && !nearer.iter().rev().any(|&at| domain_start_holds(self.start.on_to(at), end))
    }
}

/// Smart case: whether the text has capitals where a key needs them.
///
/// `capitals` are places among the characters of a key. The text has that key at `from`, after `skipped`
/// characters of the first unit, if the runs of white space that start at `joins` count as nothing.
#[inline]
pub fn has_capitals(from: Place<'_>, skipped: usize, joins: &[usize], capitals: &[u16]) -> bool {
    let mut units = from.units();
    let mut read = 0;
    let mut unit_start = 0;
    let mut after_blank = false;
    capitals.iter().all(|&place| {
        while read <= skipped + usize::from(place) {
            let Some(unit) = units.advance() else { return false };
            let is_blank = units.form() == b" ";
            read += match is_blank {
                true => usize::from(!after_blank && !joins.contains(&unit.start)),
                false => utf8::char_count(units.form()),
            };
            (unit_start, after_blank) = (unit.start, is_blank);
        }
        utf8::char_at(from.input.text, unit_start).is_some_and(is_capital)
    })
}
