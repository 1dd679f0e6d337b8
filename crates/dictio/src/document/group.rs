//! Some records that are read ahead, so that all their values can be searched together.

use std::ops::Range;

use super::{Listing, Record, Rest, Texts};
use crate::Error;

/// A group ends with the record that makes it this long, so that it stays in the cache.
const USUAL_GROUP: usize = 64 << 10;
/// Or with this many, as each takes far more room here than a short one does in the text.
const MOST_RECORDS: usize = 192;
/// The values of a longer record are not listed, since the list could outweigh it many times.
const LONGEST_LISTED: usize = 256 << 10;

/// Which of the fields that were asked for a record does not have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lack {
    /// It has them all.
    None,
    /// It has only some.
    Some,
    /// It has nothing to search.
    All,
}

/// The last records that were read. One serves a whole batch, to keep its buffers.
#[derive(Default)]
pub struct Group<'a> {
    pub(super) reads: Vec<Read<'a>>,
    pub(super) listing: Listing<'a>,
}

pub(super) struct Read<'a> {
    pub record: Record<'a>,
    pub outcome: Result<Lack, Error>,
    /// Its values among the group's. Only the last record's can be unlisted.
    pub listed: Option<Range<usize>>,
}

impl<'a> Group<'a> {
    /// Takes the next records in place of those that it had. `read` checks one, and may have to list it.
    #[inline(always)]
    pub(super) fn fill(
        &mut self,
        rest: &mut Rest<'a>,
        take: impl Fn(&mut Rest<'a>) -> Record<'a>,
        read: impl Fn(&Record<'a>, Option<&mut Listing<'a>>) -> Result<Lack, Error>,
    ) {
        self.reads.clear();
        self.listing.clear();
        let end = rest.text.len().saturating_sub(USUAL_GROUP);
        while rest.text.len() > end && self.reads.len() < MOST_RECORDS {
            let record = take(rest);
            let first = self.listing.len();
            let is_listed = record.body.len() <= LONGEST_LISTED;
            let outcome = read(&record, is_listed.then_some(&mut self.listing)).map_err(|error| {
                self.listing.truncate(first);
                error.on_line(record.line)
            });
            let listed = is_listed.then(|| first..self.listing.len());
            self.reads.push(Read { record, outcome, listed });
        }
    }

    /// The texts of all the listed values.
    #[inline]
    pub fn texts(&self) -> Texts<'_> {
        self.listing.texts()
    }
}
