//! The exact walker: the definition of a hit, one start and one unit at a time.
//!
//! It is written to be plainly right, and every fast path must give its hits. [`find_all`] is the whole
//! definition, and the tests call it. A search calls [`hits_at`] for the few starts that its kernel left
//! unfinished. At each start:
//!
//! 1. [`walker`] finds every key that the text has there, and [`near`] those that are a few edits away.
//! 2. The exceptions among them are noted. No hit counts that lies inside one.
//! 3. Of the terms that share a span, the one with the fewest edits wins, and then the one of most [`precedence`].
//!
//! On a stream, the answer may depend on text that has not arrived. Every step then gives [`Pending`],
//! and the start is tried again in the next piece.

pub mod boundary;
mod near;
mod place;
mod walker;

use crate::format::senses::Role;
use crate::index::precedence;
use crate::search::{Input, MatchKind, Pooled};
use crate::text::{Class, Units};
use crate::{Hit, Searcher};
pub use place::{Pending, Place};
use walker::Match;
pub use walker::{Matches, has_capitals};

/// The furthest end of the exceptions that have started so far. No hit that ends by then counts.
pub type ExceptionEnd = usize;

/// Gives each hit that begins at `start`, shortest first. The classes of the
/// characters there must let one start.
pub fn hits_at(
    start: Place<'_>,
    exception_end: &mut ExceptionEnd,
    matches: &mut Matches,
    mut on_hit: impl FnMut(Hit),
) -> Result<(), Pending> {
    let searcher = start.input.searcher;
    let sense_table = &start.input.searcher.index().sense_table;
    walker::find(start, matches)?;
    if searcher.edits > 0 {
        near::find(start, &mut Pooled::take(), matches)?;
    }
    let sense = |found: &Match| {
        sense_table.senses(found.key).nth(found.number).expect("it was found there")
    };
    for exception in matches.all.iter().filter(|found| sense(found).1.role == Role::Exception) {
        *exception_end = exception.end.max(*exception_end);
    }
    let rank = |found: &&Match| {
        let (id, kind) = sense(found);
        (found.edits, precedence(id, kind))
    };
    matches.all.sort_unstable_by_key(|found| found.end);
    let spans =
        matches.all.chunk_by(|a, b| a.end == b.end).filter(|same| same[0].end > *exception_end);
    for best in spans.filter_map(|same_span| same_span.iter().min_by_key(rank)) {
        on_hit(Hit {
            start: start.at,
            end: start.rules().visible_end(start.input.text, start.sequence, best.end),
            id: if searcher.finds_ids { sense(best).0 } else { 0 },
            edits: best.edits,
        });
    }
    Ok(())
}

pub fn find_all(searcher: Searcher<'_>, text: &[u8]) -> Vec<Hit> {
    let input = Input::whole(searcher, text);
    let mut units = Units::new(&searcher.index().rules, text, 0);
    let mut place = Place::new(&input, 0, 0);
    let mut before = Class::default();
    let mut exception_end = 0;
    let mut hits = Vec::<Hit>::new();
    let mut here = Vec::new();
    let mut matches = Matches::default();
    while let Some(unit) = units.advance() {
        let start = unit.start;
        let covered = searcher.match_kind == MatchKind::LeftmostLongest
            && hits.last().is_some_and(|last| start < last.end);
        // An exception may start under a hit.
        if (!covered || searcher.index().sense_table.has_exceptions)
            && before.start_holds(unit.first)
        {
            place = place.on_to(start);
            let _never_pending =
                hits_at(place, &mut exception_end, &mut matches, |hit| here.push(hit));
            let wanted = if searcher.match_kind == MatchKind::Overlapping {
                here.len()
            } else {
                usize::from(!covered)
            };
            hits.extend(here.drain(..).rev().take(wanted));
        }
        before = unit.last;
    }
    hits
}
