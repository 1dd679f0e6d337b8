//! Some records that are read ahead, so that all their values can be searched together.

use std::ops::Range;

use super::listing::{Listing, Texts};
use super::{Layout, Record, Value, Values};
use crate::Error;
use crate::doubt::Doubt;

/// A group ends with the record that makes it this long, so that it stays in the cache.
const USUAL_GROUP: usize = 64 << 10;
/// Or with this many, as each takes far more room here than a short one does in the text.
const MOST_RECORDS: usize = 192;
/// The values of a longer record are not listed, since the list could outweigh it many times.
const LONGEST_LISTED: usize = 256 << 10;

#[derive(Default)]
pub struct Group<'a> {
    reads: Vec<Read<'a>>,
    listing: Listing<'a>,
    /// Those of the last record.
    values: Values,
}

struct Read<'a> {
    record: Record<'a>,
    outcome: Result<Option<Doubt>, Box<Error>>,
    /// Its values among the group's. Only the last record's can be unlisted.
    listed: Option<Range<usize>>,
    cells: usize,
}

impl<'a> Group<'a> {
    /// Takes the next records in place of those that it had, and says whether there were any.
    #[inline]
    pub fn read(
        &mut self,
        layout: &Layout,
        records: &mut impl Iterator<Item = Record<'a>>,
    ) -> bool {
        self.listing.clear();
        let mut len = 0;
        while len < USUAL_GROUP
            && self.reads.len() < MOST_RECORDS
            && let Some(record) = records.next()
        {
            len += record.raw.len();
            let first = self.listing.len();
            let is_listed = record.body.len() <= LONGEST_LISTED;
            let listing = is_listed.then_some(&mut self.listing);
            let outcome = self.values.read_and_list(layout, &record, listing).map_err(Box::new);
            if outcome.is_err() {
                self.listing.truncate(first);
            }
            let listed = is_listed.then(|| first..self.listing.len());
            self.reads.push(Read { record, outcome, listed, cells: self.values.cells });
        }
        !self.reads.is_empty()
    }

    /// The searched texts of all the listed values, and the records to go through with them.
    #[inline]
    pub fn split(&mut self) -> (Texts<'_>, Reads<'_, 'a>) {
        let Self { reads, listing, values } = self;
        (listing.texts(), Reads { reads: reads.drain(..), listing, values })
    }
}

pub struct Reads<'g, 'a> {
    reads: std::vec::Drain<'g, Read<'a>>,
    listing: &'g Listing<'a>,
    values: &'g mut Values,
}

/// A record's values and what is doubtful about it, or why it cannot be read.
pub type Outcome<'r> = Result<(RecordValues<'r>, Option<Doubt>), Box<Error>>;

impl<'a> Reads<'_, 'a> {
    #[inline(always)]
    pub fn next_record(&mut self) -> Option<(Record<'a>, Outcome<'_>)> {
        let Read { record, outcome, listed, cells } = self.reads.next()?;
        let body = record.body;
        let listing = self.listing;
        let values = &mut *self.values;
        Some((
            record,
            outcome.map(|doubt| (RecordValues { body, listed, listing, values, cells }, doubt)),
        ))
    }
}

/// The values of one record of a group.
pub struct RecordValues<'r> {
    body: &'r [u8],
    listed: Option<Range<usize>>,
    listing: &'r Listing<'r>,
    values: &'r mut Values,
    /// The cells of a table's row.
    pub cells: usize,
}

impl RecordValues<'_> {
    /// The numbers of their texts among the group's. `None` if they are not among them.
    #[inline(always)]
    pub fn listed(&self) -> Option<Range<usize>> {
        self.listed.clone()
    }

    #[inline(always)]
    pub fn for_each(&mut self, mut on_value: impl FnMut(&Value<'_>)) {
        let Some(listed) = self.listed() else { return self.values.for_each(self.body, on_value) };
        for number in listed {
            let (stored, spot) = self.listing.get(number);
            on_value(&self.values.unescaper.value(stored, spot, self.body));
        }
    }
}
