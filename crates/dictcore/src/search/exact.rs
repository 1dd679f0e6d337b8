//! The exact walker: the definition of a hit, one start and one unit at a time.

use super::{Choice, Scan};
use crate::text::{Class, Units, sequence, space_run};
use crate::{Hit, Searcher};

/// The outcome depends on text that has not arrived.
pub struct Pending;

/// Gives the end and the id of each term that begins at `start` and whose end holds, shortest
/// first. `sequence_start` is where the sequence that holds `start` begins.
pub fn walk(
    scan: Scan<'_>,
    sequence_start: usize,
    start: usize,
    mut on_term: impl FnMut(usize, u32),
) -> Result<(), Pending> {
    let index = scan.searcher.index();
    let trie = scan.searcher.trie();
    let mut units = Units::new(&index.rules, scan.text, sequence_start);
    units.skip_to(start);
    let (mut node, mut last, mut depth) = (trie.root, None::<Class>, 0);
    // A forged trie may have cycles.
    while depth <= usize::from(index.header.longest) {
        let next = units.advance();
        if next.is_none() && scan.open_ended {
            return Err(Pending);
        }
        let end_holds = |last: Class| last.end_holds(next.map_or(Class::default(), |u| u.first));
        if let Some(id) = trie.id(node).filter(|_| last.is_some_and(end_holds)) {
            on_term(next.map_or(scan.text.len(), |unit| unit.start), id);
        }
        let Some(unit) = next else { break };
        let Some(child) = trie.descend(node, units.form()) else { break };
        (node, last, depth) = (child, Some(unit.last), depth + units.form().len());
        if units.form() == b" " {
            let Some(end) = space_run(scan.text, unit.start, scan.searcher.line_breaks) else {
                break;
            };
            units.restart_at(end);
        }
    }
    Ok(())
}

pub fn find_all(searcher: Searcher<'_>, text: &[u8]) -> Vec<Hit> {
    let scan = Scan { searcher, text, open_ended: false };
    let index = searcher.index();
    let mut units = Units::new(&index.rules, text, 0);
    let (mut before, mut sequence_start) = (Class::default(), 0);
    let (mut hits, mut here) = (Vec::<Hit>::new(), Vec::new());
    while let Some(unit) = units.advance() {
        let start = unit.start;
        let covered = searcher.choice == Choice::LeftmostLongest
            && hits.last().is_some_and(|last| start < last.end);
        sequence_start = sequence::start_of(text, sequence_start, start);
        if !covered && before.start_holds(unit.first) {
            let note = |end, id| here.push(Hit { start, end, id });
            let _never_pending = walk(scan, sequence_start, start, note);
            let wanted = if searcher.choice == Choice::Overlapping { here.len() } else { 1 };
            hits.extend(here.drain(..).rev().take(wanted));
        }
        before = unit.last;
    }
    hits
}
