//! The exact walker: the definition of a hit, one start and one unit at a time.
//!
//! It is written to be plainly right, and every fast path must give its hits. [`find_all`] is the whole
//! definition, and the tests call it. A search calls [`hits_at`] for the few starts that its kernel left
//! unfinished. At each start:
//!
//! 1. [`walker`] finds every key that the text has there, [`inflected`] those with the same stems, and [`near`]
//!    those that are a few edits away.
//! 2. Of those that share a span, the one with the fewest edits wins, then one that is not inflected or else the closest,
//!    and then the one of most [`precedence`].
//! 3. The exceptions are noted, but an inflected one only where it wins. No hit counts that lies inside one.
//!
//! On a stream, the answer may depend on text that has not arrived. Every step then gives [`Pending`],
//! and the start is tried again in the next piece.

pub mod boundary;
mod inflected;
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
    if let Some(stems) = searcher.index().stems() {
        inflected::find(start, stems, matches)?;
    }
    if searcher.edits > 0 {
        near::find(start, &mut Pooled::take(), matches)?;
    }
    let sense = |found: &Match| {
        sense_table.senses(found.key).nth(found.number).expect("it was found there")
    };
    let is_term = |found: &Match| sense(found).1.role != Role::Exception;
    let rank = |found: &&Match| {
        let (id, kind) = sense(found);
        (found.edits, found.distance, is_term(found), precedence(id, kind))
    };
    matches.all.sort_unstable_by_key(|found| found.end);
    let spans = matches.all.chunk_by(|a, b| a.end == b.end);
    let winners = spans.filter_map(|same_span| same_span.iter().min_by_key(rank));
    if sense_table.has_exceptions {
        let furthest = winners.clone().rfind(|best| !is_term(best));
        *exception_end = furthest.map_or(0, |exception| exception.end).max(*exception_end);
    }
    for best in winners.filter(|best| best.end > *exception_end) {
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
