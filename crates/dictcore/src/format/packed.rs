//! Arrays of integers, each in as many bits as the largest needs.

use super::bytes_at;

const PREFIX: usize = 8;
/// Zeros after the last value, so that any value can be read with one 8-byte load.
const SUFFIX: usize = 8;
const WIDEST: u64 = 56;

/// A view that gives 0 for anything out of range.
#[derive(Clone, Copy)]
pub struct Packed<'a> {
    bits: &'a [u8],
    width: usize,
    mask: u64,
}

impl<'a> Packed<'a> {
    #[inline]
    pub fn new(section: &'a [u8]) -> Self {
        let width = u64::from(section.first().copied().unwrap_or(0)).min(WIDEST);
        let bits = section.get(PREFIX..).unwrap_or_default();
        Self { bits, width: width as usize, mask: (1 << width) - 1 }
    }

    /// The number of values in `section`, if it has the size that they need.
    pub fn checked_len(section: &[u8]) -> Option<u64> {
        let prefix = u64::from_le_bytes(bytes_at(section, 0));
        let width = prefix & 0xFF;
        let len = prefix >> 8;
        let fits = (1..=WIDEST).contains(&width)
            && (len * width).div_ceil(8) + (PREFIX + SUFFIX) as u64 == section.len() as u64;
        (fits || section.is_empty()).then_some(len)
    }

    #[inline(always)]
    pub fn get(self, index: usize) -> u64 {
        let bit = index.wrapping_mul(self.width);
        u64::from_le_bytes(bytes_at(self.bits, bit / 8)) >> (bit % 8) & self.mask
    }

    /// The place of the first of its `len` values that is not less than `value`, if they are in order.
    pub fn first_from(self, len: usize, value: u64) -> usize {
        let mut low = 0;
        let mut high = len;
        while low < high {
            let middle = low.midpoint(high);
            (low, high) = if self.get(middle) < value { (middle + 1, high) } else { (low, middle) };
        }
        low
    }
}

pub fn encode<T: Copy + Into<u64>>(values: &[T]) -> Vec<u8> {
    let Some(largest) = values.iter().map(|&value| value.into()).max() else {
        return Vec::new();
    };
    let width = largest.max(1).ilog2() + 1;
    let len = PREFIX + (values.len() * width as usize).div_ceil(8) + SUFFIX;
    let mut section = Vec::with_capacity(len);
    section.extend(((values.len() as u64) << 8 | u64::from(width)).to_le_bytes());
    let mut pending = 0_u128;
    let mut pending_bits = 0;
    for &value in values {
        pending |= u128::from(value.into()) << pending_bits;
        pending_bits += width;
        if pending_bits >= 64 {
            section.extend((pending as u64).to_le_bytes());
            pending >>= 64;
            pending_bits -= 64;
        }
    }
    section.extend((pending as u64).to_le_bytes());
    section.resize(len, 0);
    section
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_of_every_width_come_back() {
        for width in 1..=WIDEST {
            let values: Vec<u64> = (0..70).map(|i| ((1 << width) - 1) >> (i % 5)).collect();
            let section = encode(&values);
            assert_eq!(Packed::checked_len(&section), Some(70));
            let packed = Packed::new(&section);
            assert_eq!((0..70).map(|i| packed.get(i)).collect::<Vec<_>>(), values);
            assert_eq!(Packed::checked_len(&section[..section.len() - 1]), None);
        }
    }
}
