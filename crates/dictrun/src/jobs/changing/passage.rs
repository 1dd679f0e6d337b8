//! The changes to a passage. Its syntax says which values are neighbours, and which are keys.

use std::ops::Range;

use dictcore::Hit;
use dictio::document::{OpenObjects, Spot, Syntax};
use dictio::unescape::Escapes;

use crate::Replacement;
use crate::drive::{SearchedPassage, Written};
use crate::find::Found;
use crate::replacing::{ChangeList, Neighbours};

#[derive(Default)]
pub struct PassageChanges {
    /// Its ranges are those of what is searched.
    pub changes: ChangeList,
    /// The values of the passage, if they had to be listed.
    pub spots: Vec<Spot>,
    neighbours: Neighbours,
}

impl PassageChanges {
    pub fn keeping_hits() -> Self {
        Self { changes: ChangeList::keeping_hits(), ..Self::default() }
    }

    #[inline]
    pub fn find(&mut self, replacement: &Replacement<'_>, passage: SearchedPassage<'_>) {
        let SearchedPassage {
            written,
            found: Found { text, readings, hits },
            own,
            covered,
            objects,
            ..
        } = passage;
        let Self { changes, spots, neighbours } = self;
        let raw = written.passage.text();
        let syntax = written.passage.syntax.as_deref();
        spots.clear();
        if let Some(syntax) = syntax.filter(|_| replacement.joins_values() || objects.is_some()) {
            syntax.list(raw, spots);
        }
        let values = Listed { written, text, spots };
        let mut parts = values.over_neighbours(replacement, readings.escapes(), neighbours);
        parts.retain(|part| own.contains(&part.start()) && written.is_wanted(part.range()));
        // What does not parse is plain text.
        let is_in_text = |at: usize| match written.extract {
            Some(extract) => !extract.has_parts(),
            None => values.around(at).map_or(syntax.is_none(), Spot::is_plain),
        };
        changes.fill(
            replacement.changer(text, readings, Some(&is_in_text)),
            covered,
            own.end,
            hits,
            parts,
        );

        if let Some(objects) = objects {
            let values = values.own();
            let mut suffixes = Vec::new();
            if OpenObjects::has_only_whole_ones(raw, written.passage.own.clone(), values.tokens()) {
                objects.pass(|_| {});
                if changes.iter().map(|(range, ..)| range).any(values.in_keys()) {
                    suffixes = values.suffixes(&mut OpenObjects::default(), changes);
                }
            } else {
                objects.pass(|open| suffixes = values.suffixes(open, changes));
            }
            changes.insert(suffixes);
        }
        // A program depends on its keys, so they are not corrected.
        let spares_keys = |syntax: &&dyn Syntax| {
            syntax.has_keys() && !replacement.redacts() && !changes.is_empty()
        };
        if let Some(syntax) = syntax.filter(spares_keys) {
            syntax.list(raw, spots);
            let mut is_in_key = Listed { written, text, spots }.in_keys();
            changes.retain(|range| !is_in_key(range));
        }
    }
}

/// Some values of a passage, in order.
#[derive(Clone, Copy)]
struct Listed<'p> {
    written: Written<'p>,
    /// What is searched.
    text: &'p [u8],
    spots: &'p [Spot],
}

impl<'p> Listed<'p> {
    fn own(self) -> Self {
        let Range { start, end } = self.written.passage.own;
        let [first, past] =
            [start, end].map(|at| self.spots.partition_point(|spot| spot.range().start < at));
        Self { spots: &self.spots[first..past], ..self }
    }

    fn tokens(self) -> impl Iterator<Item = Range<usize>> {
        self.spots.iter().map(Spot::range)
    }

    fn around(self, at: usize) -> Option<&'p Spot> {
        let at = self.written.range(at..at).start;
        self.spots.get(self.spots.partition_point(|spot| spot.range().end <= at))
    }

    fn over_neighbours(
        self,
        replacement: &Replacement<'_>,
        escapes: Escapes,
        neighbours: &mut Neighbours,
    ) -> Vec<Hit> {
        if !replacement.joins_values() {
            return Vec::new();
        }
        neighbours.start(replacement.query());
        for (value, starts_record) in
            self.written.extract.iter().flat_map(|extract| extract.values())
        {
            if starts_record {
                neighbours.part();
            }
            neighbours.push(self.text, value);
        }
        for &spot in self.spots {
            if spot.starts_record {
                neighbours.part();
            }
            if !spot.is_key(self.written.passage.text()) {
                neighbours.push(self.text, self.written.searched(spot));
            }
        }
        neighbours.find(replacement.query(), escapes)
    }

    /// Says whether each range that it is given, in order, is in a key.
    fn in_keys(self) -> impl FnMut(Range<usize>) -> bool {
        let mut spots = self.spots.iter().peekable();
        move |range| {
            let at = self.written.range(range).start;
            while spots.next_if(|spot| spot.range().end <= at).is_some() {}
            spots.peek().is_some_and(|spot| spot.is_key(self.written.passage.text()))
        }
    }

    /// What keeps the keys distinct, for [`ChangeList::insert`].
    fn suffixes(self, open: &mut OpenObjects, changes: &ChangeList) -> Vec<(usize, Vec<u8>)> {
        let passage = self.written.passage;
        let searched = |place: usize| self.written.searched(self.spots[place]);
        let mut next = 0;
        let read = |place, key: &mut Vec<u8>| {
            let range = searched(place);
            changes.apply(self.text, range.clone(), &mut next, key);
            *key != self.text[range]
        };
        let mut suffixes = Vec::new();
        open.pass(passage.text(), passage.own.clone(), self.tokens(), read, |place, suffix| {
            suffixes.push((searched(place).end, suffix.to_vec()));
        });
        suffixes
    }
}
