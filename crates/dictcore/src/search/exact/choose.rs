//! From the matches at each start to the hits.

use super::place::{Pending, Place};
use super::walker::{self, Match, Matches};
use crate::format::senses::Role;
use crate::index::precedence;
use crate::search::{Choice, Scan};
use crate::text::{Class, Units};
use crate::{Hit, Searcher};

/// The furthest end of the exceptions that have started so far. No hit that ends by then counts.
pub type Spared = usize;

/// Gives the end and the id of each hit that begins at `start`, shortest first. The classes of the
/// characters there must let one start.
pub fn hits_at(
    start: Place<'_>,
    spared: &mut Spared,
    matches: &mut Matches,
    mut on_hit: impl FnMut(usize, u32),
) -> Result<(), Pending> {
    let (searcher, meanings) = (start.scan.searcher, &start.scan.searcher.index().meanings);
    walker::find(start, matches)?;
    let sense =
        |&(_, key, number): &Match| meanings.senses(key).nth(number).expect("it was found there");
    for exception in matches.all.iter().filter(|found| sense(found).1.role == Role::Exception) {
        *spared = exception.0.max(*spared);
    }
    matches.all.sort_unstable();
    for same_span in matches.all.chunk_by(|a, b| a.0 == b.0).filter(|same| same[0].0 > *spared) {
        let best = same_span.iter().map(sense).min_by_key(|&(id, manner)| precedence(id, manner));
        let id = best.filter(|_| searcher.finds_ids).map_or(0, |(id, _)| id);
        on_hit(start.rules().visible_end(start.scan.text, start.sequence, same_span[0].0), id);
    }
    Ok(())
}

pub fn find_all(searcher: Searcher<'_>, text: &[u8]) -> Vec<Hit> {
    let scan = Scan::whole(searcher, text);
    let mut units = Units::new(&searcher.index().rules, text, 0);
    let (mut place, mut before, mut spared) = (Place::new(&scan, 0, 0), Class::default(), 0);
    let (mut hits, mut here, mut matches) = (Vec::<Hit>::new(), Vec::new(), Matches::default());
    while let Some(unit) = units.advance() {
        let start = unit.start;
        let covered = searcher.choice == Choice::LeftmostLongest
            && hits.last().is_some_and(|last| start < last.end);
        // An exception may start under a hit.
        if (!covered || searcher.index().meanings.has_exceptions) && before.start_holds(unit.first)
        {
            place = place.on_to(start);
            let note = |end, id| here.push(Hit { start, end, id });
            let _never_pending = hits_at(place, &mut spared, &mut matches, note);
            let wanted = if searcher.choice == Choice::Overlapping {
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
