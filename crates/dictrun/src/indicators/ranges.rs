//! The narrowest of many ranges that holds a number.
//!
//! The ranges are flattened into stretches that do not overlap, each with the term that wins there. A
//! number's top bits then lead to the few stretches that a binary search has to look at.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const BUCKET_BITS: u32 = 16;
/// A bit for each value of this many top bits says whether any range has it. It stays in the cache, where the stretches do not.
const FILTER_BITS: u32 = 20;
const NONE: u32 = u32::MAX;

pub struct Interval {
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
    filter: Vec<u64>,
    /// A number's bucket is what is left after this shift.
    shift: u32,
}

impl Ranges {
    /// The numbers have this many bits. Of two ranges of one size, that of the lower id wins.
    pub fn new(mut ranges: Vec<Interval>, bits: u32) -> Self {
        let mut flat = Self { shift: bits - BUCKET_BITS, ..Self::default() };
        if ranges.is_empty() {
            return flat;
        }
        ranges.sort_unstable_by_key(|range| range.first);
        let mut ahead = ranges.iter().peekable();
        let mut open = BinaryHeap::new();
        let mut next = Some(0);
        while let Some(at) = next {
            while let Some(&Interval { first, last, id }) = ahead.next_if(|range| range.first <= at)
            {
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
        flat.filter = vec![0; (1 << FILTER_BITS) / 64];
        for (place, &start) in
            flat.starts.iter().enumerate().filter(|&(place, _)| flat.ids[place] != NONE)
        {
            let last =
                flat.starts.get(place + 1).map_or(u128::MAX >> (128 - bits), |next| next - 1);
            for bit in flat.bit_of(start)..=flat.bit_of(last) {
                flat.filter[bit / 64] |= 1 << (bit % 64);
            }
        }
        let mut count = 0;
        flat.before = Vec::from_iter((0..=1 << BUCKET_BITS).map(|bucket| {
            count +=
                flat.starts[count..].iter().take_while(|&&it| it >> flat.shift < bucket).count();
            count as u32
        }));
        flat
    }

    fn bit_of(&self, number: u128) -> usize {
        (number >> (self.shift + BUCKET_BITS - FILTER_BITS)) as usize
    }

    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    #[inline]
    pub fn id_of(&self, number: u128) -> Option<u32> {
        let bit = self.bit_of(number);
        self.filter.get(bit / 64).filter(|&&bits| bits >> (bit % 64) & 1 != 0)?;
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
            let ranges = all.iter().map(|&(first, last, id)| Interval { first, last, id });
            let flat = Ranges::new(ranges.collect(), bits);
            for number in places.into_iter().chain([3, most / 3]) {
                let holding = all.iter().filter(|it| (it.0..=it.1).contains(&number));
                let narrowest = holding.min_by_key(|it| it.1 - it.0).map(|it| it.2);
                assert_eq!(flat.id_of(number), narrowest, "{number} in {all:?}");
            }
        }
    }
}
