//! The lengths array: where each of many items lies in one run of bytes or values.
//!
//! Items come in groups. A group has one full offset, and an item the running total of the lengths
//! in its group, which takes about a byte and needs no summing.

use std::ops::Range;

use super::packed::{self, Packed};

const GROUP: usize = 16;

#[derive(Clone, Copy)]
pub struct Spans<'a> {
    offsets: Packed<'a>,
    lengths: Packed<'a>,
}

impl<'a> Spans<'a> {
    #[inline]
    pub fn new(offsets: &'a [u8], lengths: &'a [u8]) -> Self {
        Self { offsets: Packed::new(offsets), lengths: Packed::new(lengths) }
    }

    /// Whether the two sections have the sizes that `items` items need.
    pub fn fit(offsets: &[u8], lengths: &[u8], items: u32) -> bool {
        Packed::checked_len(lengths) == Some(items.into())
            && Packed::checked_len(offsets) == Some(items.div_ceil(GROUP as u32).into())
    }

    #[inline(always)]
    pub fn get(self, item: usize) -> Range<usize> {
        let offset = self.offsets.get(item / GROUP);
        // Without a branch, which ids in text order would defeat.
        let before =
            self.lengths.get(item.saturating_sub(1)) * u64::from(!item.is_multiple_of(GROUP));
        (offset + before) as usize..(offset + self.lengths.get(item)) as usize
    }
}

/// The offsets section and the lengths section for items of these lengths.
pub fn encode(lengths: impl Iterator<Item = usize>) -> [Vec<u8>; 2] {
    let mut offsets = Vec::new();
    let mut totals = Vec::with_capacity(lengths.size_hint().0);
    let mut offset = 0;
    let mut total = 0;
    for (item, len) in lengths.enumerate() {
        if item.is_multiple_of(GROUP) {
            offset += std::mem::take(&mut total);
            offsets.push(offset);
        }
        total += len as u64;
        totals.push(total);
    }
    [packed::encode(&offsets), packed::encode(&totals)]
}
