//! The narrowest of many ranges that holds a number.
//!
//! The ranges are flattened into stretches that do not overlap, each with the term that wins there. A
//! number's top bits then lead to the few stretches that a binary search has to look at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const BUCKET_BITS: u32 = 16;
const NONE: u32 = u32::MAX;

pub struct Range {
    pub first: u128,
    pub last: u128,
    pub id: u32,
}

#[derive(Default)]
pub struct Ranges {
    /// Where each stretch starts, and its term.
    starts: Vec<u128>,
    ids: Vec<u32>,
    /// For each bucket and one more, how many stretches start before it.
    before: Vec<u32>,
    /// A number's bucket is what is left after this shift.
    shift: u32,
}

impl Ranges {
    /// The numbers have this many bits. Of two ranges of one size, that of the lower id wins.
    pub fn new(mut ranges: Vec<Range>, bits: u32) -> Self {
        let mut flat = Self { shift: bits - BUCKET_BITS, ..Self::default() };
        if ranges.is_empty() {
            return flat;
        }
        ranges.sort_unstable_by_key(|range| range.first);
        let mut ahead = ranges.iter().peekable();
        let mut open = BinaryHeap::new();
        let mut next = Some(0);
        while let Some(at) = next {
            while let Some(&Range { first, last, id }) = ahead.next_if(|range| range.first <= at) {
                open.push(Reverse((last - first, id, last)));
            }
            while open.peek().is_some_and(|&Reverse((.., last))| last < at) {
                open.pop();
            }
            let winner = open.peek().map(|&Reverse((_, id, last))| (id, last));
            flat.starts.push(at);
            flat.ids.push(winner.map_or(NONE, |(id, _)| id));
            let past_winner = winner.and_then(|(_, last)| last.checked_add(1));
            next = past_winner.into_iter().chain(ahead.peek().map(|range| range.first)).min();
        }
        let mut count = 0;
        flat.before = Vec::from_iter((0..=1 << BUCKET_BITS).map(|bucket| {
            count +=
                flat.starts[count..].iter().take_while(|&&it| it >> flat.shift < bucket).count();
            count as u32
        }));
        flat
    }

    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    #[inline]
    pub fn id_of(&self, number: u128) -> Option<u32> {
        let bucket = (number >> self.shift) as usize;
        let [first, past] = self.before.get(bucket..)?.first_chunk()?.map(|count| count as usize);
        let after = first + self.starts[first..past].partition_point(|&start| start <= number);
        Some(self.ids[after - 1]).filter(|&id| id != NONE)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_narrowest_range_wins_however_they_overlap() {
        let mut random = fastrand::Rng::with_seed(34);
        for (bits, most) in [(32, u128::from(u32::MAX)), (128, u128::MAX)].repeat(20) {
            let places = [0, 1, 2, 9, most >> 16, (most >> 16) + 1, most / 2, most - 1, most];
            let range = |id| {
                let [a, b] = [(); 2].map(|()| random.choice(places).unwrap());
                (a.min(b), a.max(b), id)
            };
            let all = Vec::from_iter((0..5).map(range));
            let ranges = all.iter().map(|&(first, last, id)| Range { first, last, id });
            let flat = Ranges::new(ranges.collect(), bits);
            for number in places.into_iter().chain([3, most / 3]) {
                let holding = all.iter().filter(|it| (it.0..=it.1).contains(&number));
                let narrowest = holding.min_by_key(|it| it.1 - it.0).map(|it| it.2);
                assert_eq!(flat.id_of(number), narrowest, "{number} in {all:?}");
            }
        }
    }
}
