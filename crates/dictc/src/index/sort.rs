//! Sorts strings without NULs, eight bytes at a time.

use super::lists::Lists;

/// Eight bytes of a string in the high half, and its number in the low. Sorting these touches no string,
/// and leaves equal strings in the order of their numbers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Item(u128);

impl Item {
    /// `eight` has the first of its bytes highest, and zeros where the string has ended.
    #[inline]
    pub fn new(eight: u64, number: usize) -> Self {
        Self(u128::from(eight) << 64 | number as u128)
    }

    #[inline]
    pub fn number(self) -> usize {
        self.0 as u64 as usize
    }

    #[inline]
    fn eight(self) -> u64 {
        (self.0 >> 64) as u64
    }
}

/// The first eight of `bytes`, as an [`Item`] takes them.
#[inline]
pub fn first_eight(bytes: &[u8]) -> u64 {
    bytes.first_chunk().map_or_else(|| padded(bytes.iter()), |&eight| u64::from_be_bytes(eight))
}

/// The same for `bytes` read backwards.
#[inline]
pub fn last_eight(bytes: &[u8]) -> u64 {
    bytes
        .last_chunk()
        .map_or_else(|| padded(bytes.iter().rev()), |&eight| u64::from_le_bytes(eight))
}

#[inline]
fn padded<'a>(few: impl Iterator<Item = &'a u8>) -> u64 {
    (0..).zip(few).fold(0, |eight, (at, &byte)| eight | u64::from(byte) << (56 - 8 * at))
}

/// An item for each of `strings`, in sorted order.
pub fn order_of(strings: &Lists<u8>) -> Vec<Item> {
    let numbered = strings.iter().enumerate();
    let mut order = Vec::from_iter(numbered.map(|(at, string)| Item::new(first_eight(string), at)));
    sort(&mut order, |at, depth| first_eight(&strings.get(at)[depth..]));
    order
}

/// Each run that ties is sorted again by `eight_at(number, depth)`, the next eight bytes of each.
pub fn sort(items: &mut [Item], eight_at: impl Fn(usize, usize) -> u64) {
    let mut runs = vec![(0..items.len(), 0)];
    while let Some((run, depth)) = runs.pop() {
        let mut start = run.start;
        let items = &mut items[run];
        items.sort_unstable();
        for tie in items.chunk_by_mut(|a, b| a.eight() == b.eight()) {
            // A last byte of 0 means that these have ended.
            if tie.len() > 1 && tie[0].eight() as u8 != 0 {
                for item in tie.iter_mut() {
                    *item = Item::new(eight_at(item.number(), depth + 8), item.number());
                }
                runs.push((start..start + tie.len(), depth + 8));
            }
            start += tie.len();
        }
    }
}
