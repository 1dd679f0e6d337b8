//! A bit for each place in a text, so that counting those in a line needs no loop over them.

use std::ops::Range;

/// Sixteen bytes hold this many bits from any bit on.
const AT_ONCE: usize = 120;

pub struct Marks(Vec<u8>);

impl Marks {
    pub fn empty(len: usize) -> Self {
        Self(vec![0; len / 8 + 17])
    }

    pub fn new(len: usize, places: impl Iterator<Item = usize>) -> Self {
        let mut marks = Self::empty(len);
        places.for_each(|at| marks.set(at));
        marks
    }

    #[inline]
    pub fn set(&mut self, at: usize) {
        self.0[at / 8] |= 1 << (at % 8);
    }

    #[inline]
    pub fn count(&self, Range { mut start, end }: Range<usize>) -> usize {
        let mut count = 0;
        loop {
            let bytes = self.0[start / 8..].first_chunk().expect("the bits are padded");
            let bits = u128::from_le_bytes(*bytes) >> (start % 8);
            let len = AT_ONCE.min(end - start);
            count += (bits & ((1 << len) - 1)).count_ones() as usize;
            start += len;
            if start == end {
                return count;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_range() {
        let is_marked = |at: &usize| at % 7 < 3;
        let marks = super::Marks::new(300, (0..300).filter(is_marked));
        for range in (0..=300).flat_map(|end| (0..=end).map(move |start| start..end)) {
            assert_eq!(marks.count(range.clone()), range.filter(is_marked).count());
        }
    }
}
