//! The changes to records. The values of a group are searched as one text, each followed by a NUL.
//!
//! A record may have millions of values, so only a window of that text is held. Offsets count in all of it.

use std::ops::Range;

use dictcore::Hit;
use dictio::document::{Record, RecordBatch, RecordValues, USUAL_BATCH, Value};

use crate::Replacement;
use crate::drive::for_each_group;
use crate::find::{Found, Scanner};
use crate::input::Input;
use crate::output::Out;
use crate::replacing::{ChangeList, Neighbours};

/// The values on each side of a window's own, which may be their neighbours.
const MARGIN: usize = 64;

#[derive(Default)]
pub struct RecordChanges {
    /// Those of the group so far, and the [unions](ChangeList::changed_unions) that they are for.
    changes: ChangeList,
    unions: Vec<Hit>,
    window: Vec<u8>,
    values: Vec<InWindow>,
    /// Where the window starts, and how much of it has been searched.
    origin: usize,
    searched: usize,
    in_window: ChangeList,
    neighbours: Neighbours,
}

struct InWindow {
    range: Range<usize>,
    is_key: bool,
    starts_record: bool,
}

/// The changes to a group of records.
pub struct Changed<'c> {
    pub changes: &'c ChangeList,
    /// For [`ChangeList::in_value`].
    pub next: usize,
    /// The unions that have not been taken.
    pub unions: &'c [Hit],
}

/// The values of a record, each with its range in the text that was searched.
pub struct JoinedValues<'r> {
    values: RecordValues<'r>,
    start: &'r mut usize,
}

impl JoinedValues<'_> {
    /// It must be called for every record.
    #[inline(always)]
    pub fn for_each(self, mut on_value: impl FnMut(&Value<'_>, Range<usize>)) {
        self.values.for_each(
            #[inline(always)]
            |value| {
                let end = *self.start + value.text.len();
                on_value(value, std::mem::replace(self.start, end + 1)..end);
            },
        );
    }
}

impl RecordChanges {
    pub fn keeping_hits() -> Self {
        Self { in_window: ChangeList::keeping_hits(), ..Self::default() }
    }

    /// Gives each record with its values, or `None` for one that cannot be read.
    #[inline]
    pub fn for_each_record(
        &mut self,
        replacement: &Replacement<'_>,
        scanner: &mut Scanner<'_>,
        input: &Input,
        batch: &RecordBatch,
        out: &mut Out<'_, '_>,
        mut on_record: impl FnMut(
            &Record<'_>,
            Option<JoinedValues<'_>>,
            &mut Changed<'_>,
            &mut Out<'_, '_>,
        ),
    ) {
        for_each_group(input, batch, out, |group, records| {
            self.changes.clear();
            self.unions.clear();
            self.origin = 0;
            for values in batch.records_of(group).filter_map(|(_, values)| values.ok()) {
                let mut starts_record = true;
                values.for_each(|value| {
                    self.push(replacement, scanner, value, std::mem::take(&mut starts_record))
                });
            }
            self.search_window(replacement, scanner, 0);
            let changed = &mut Changed { changes: &self.changes, next: 0, unions: &self.unions };
            let start = &mut 0;
            records.for_each(
                #[inline(always)]
                |record, values, out| {
                    on_record(
                        record,
                        values.map(|values| JoinedValues { values, start }),
                        changed,
                        out,
                    )
                },
            );
        });
    }

    /// Searches the rest of the values that were pushed, and gives the changes to all.
    pub fn finish(
        &mut self,
        replacement: &Replacement<'_>,
        scanner: &mut Scanner<'_>,
    ) -> &ChangeList {
        self.search_window(replacement, scanner, 0);
        &self.changes
    }

    #[inline]
    pub fn push(
        &mut self,
        replacement: &Replacement<'_>,
        scanner: &mut Scanner<'_>,
        value: &Value<'_>,
        starts_record: bool,
    ) {
        let starts_record = starts_record || value.spot.starts_record;
        let is_key = value.spot.is_key(value.body);
        let is_spared = is_key && !replacement.redacts();
        if value.text.len() > USUAL_BATCH && !is_spared {
            // It has no neighbour, and is searched where it lies.
            self.search_window(replacement, scanner, 0);
            replacement.find_changes(scanner, value.text, &mut self.in_window);
            self.unions.extend(self.in_window.changed_unions(value.text, self.origin));
            self.changes.append(&mut self.in_window, self.origin);
            self.origin += value.text.len() + 1;
            return;
        }
        let start = self.window.len();
        self.window.extend_from_slice(value.text);
        if is_spared {
            self.window[start..].fill(0);
        }
        self.values.push(InWindow { range: start..self.window.len(), is_key, starts_record });
        self.window.push(0);
        if self.window.len() > USUAL_BATCH && self.values.len() > 4 * MARGIN {
            self.search_window(replacement, scanner, MARGIN);
        }
    }

    /// Searches all but the last `margin` values, and keeps those and as many before them.
    fn search_window(
        &mut self,
        replacement: &Replacement<'_>,
        scanner: &mut Scanner<'_>,
        margin: usize,
    ) {
        let Self { changes, unions, window, values, origin, searched, in_window, neighbours } =
            self;
        let query = replacement.query();
        let start_of_last = |count: usize| {
            values.get(values.len() - count).map_or(window.len(), |value| value.range.start)
        };
        let own = *searched..start_of_last(margin);
        let passed = start_of_last(2 * margin);
        neighbours.start(query);
        for value in values.iter().take(if replacement.joins_values() { usize::MAX } else { 0 }) {
            if value.starts_record {
                neighbours.part();
            }
            if !value.is_key {
                neighbours.push(window, value.range.clone());
            }
        }
        let mut parts = neighbours.find(query, scanner.escapes);
        parts.retain(|part| own.contains(&part.start()));
        let text = &window[own.clone()];
        parts.iter_mut().for_each(|part| {
            *part = part.with_range(part.start() - own.start..part.end() - own.start)
        });
        let Found { readings, hits, .. } = scanner.find(text);
        in_window.fill(replacement.changer(text, readings, None), 0..0, text.len(), hits, parts);
        unions.extend(in_window.changed_unions(text, *origin + own.start));
        changes.append(in_window, *origin + own.start);

        window.drain(..passed);
        values.drain(..values.len() - 2 * margin);
        values
            .iter_mut()
            .for_each(|value| value.range = value.range.start - passed..value.range.end - passed);
        *origin += passed;
        *searched = own.end - passed;
    }
}
