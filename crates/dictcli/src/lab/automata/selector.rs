//! Checks the boundaries of an automaton's matches, and keeps the leftmost and longest.

use dictcore::internal::format::header::LONGEST_COMPARED_FORM;

use super::folded::Folded;

/// Few enough to stay in the cache, and more than can still be displaced.
const MOST_HELD: usize = 2 * LONGEST_COMPARED_FORM;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Match {
    pub start: usize,
    pub end: usize,
    pub id: u32,
}

pub struct Selector<'a> {
    text: &'a Folded,
    overlapping: bool,
    chosen: Vec<Match>,
    report: &'a mut dyn FnMut(&[Match]),
}

impl<'a> Selector<'a> {
    pub fn new(text: &'a Folded, overlapping: bool, report: &'a mut dyn FnMut(&[Match])) -> Self {
        Self { text, overlapping, chosen: Vec::new(), report }
    }

    pub fn is_overlapping(&self) -> bool {
        self.overlapping
    }

    /// Unless all are wanted, no match may end before the one offered last.
    #[inline(always)]
    pub fn offer(&mut self, start: usize, end: usize, id: u32) {
        if !(self.text.start_holds(start) & self.text.end_holds(end)) {
            return;
        }
        if !self.overlapping && self.chosen.last().is_some_and(|last| last.end > start) {
            // It covers those that start no earlier, and beats them unless it is covered in turn.
            let earlier = self.chosen.iter().rposition(|chosen| chosen.start < start);
            if earlier.is_some_and(|earlier| self.chosen[earlier].end > start) {
                return;
            }
            self.chosen.truncate(earlier.map_or(0, |earlier| earlier + 1));
        }
        self.chosen.push(Match { start, end, id });
        if self.chosen.len() > MOST_HELD {
            let settled = self.chosen.len() - LONGEST_COMPARED_FORM - 1;
            (self.report)(self.chosen.drain(..settled).as_slice());
        }
    }

    pub fn finish(self) {
        (self.report)(&self.chosen);
    }
}
