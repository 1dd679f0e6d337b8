//! The changes that a job makes to one record.

use std::ops::Range;

use super::{Record, Value};

/// New bytes for a range of a record's body.
pub struct Edit<'a> {
    /// What is replaced.
    pub range: Range<usize>,
    /// The [number](super::Spot::number) of the value that it is in.
    pub number: u32,
    /// What is to stand there, spelled for its place.
    pub new: &'a [u8],
}

/// A record's edits, in order. One value serves many records, to keep its buffers.
#[derive(Default)]
pub struct Edits {
    /// Each with its number, and its end in `new`.
    ranges: Vec<(Range<u32>, u32, usize)>,
    new: Vec<u8>,
}

impl Edits {
    /// Leaves none.
    #[inline]
    pub fn clear(&mut self) {
        self.ranges.clear();
        self.new.clear();
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    /// Puts `new` for a range of the body, which is all of `value` or a part of it.
    #[inline]
    pub fn push(&mut self, value: &Value<'_>, range: Range<usize>, new: &[u8]) {
        self.new.extend_from_slice(new);
        self.ranges.push((range.start as u32..range.end as u32, value.spot.number, self.new.len()));
    }

    /// Each of them.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = Edit<'_>> {
        let mut start = 0;
        self.ranges.iter().map(move |&(ref range, number, end)| Edit {
            range: range.start as usize..range.end as usize,
            number,
            new: &self.new[std::mem::replace(&mut start, end)..end],
        })
    }

    /// Writes a record of text with these edits, and with `added` at that place of its body, which is
    /// after them all. Every other byte stays.
    #[inline]
    pub fn splice(&self, record: &Record<'_>, added: (usize, &[u8]), out: &mut dyn FnMut(&[u8])) {
        let (at, new) = added;
        let added = (!new.is_empty()).then_some(Edit { range: at..at, number: 0, new });
        let mut copied = 0;
        for Edit { range, new, .. } in self.iter().chain(added) {
            out(&record.raw[copied..record.start + range.start]);
            out(new);
            copied = record.start + range.end;
        }
        out(&record.raw[copied..]);
    }
}
