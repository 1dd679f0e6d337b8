//! One PTN, and the bits that it takes. PTN is short for pattern, and is one node of the trie.
//!
//! ```text
//! lowest bit                                                 highest bit
//! | byte: 8 | a term ends: 1 | link: as needed | 0s | count: as needed |
//! ```

use super::bytes_at;

pub const BYTE_MASK: u32 = 0xFF;
pub const END_BIT: u32 = 8;
pub const LINK_SHIFT: u32 = 9;
/// The most bits in a link, and in a count.
const WIDEST_FIELD: u32 = 31;

/// All children of one node lie in one aligned row of this many slots.
pub const ROW: usize = 256;
/// No slot claims this base, so a node without children links to it.
pub const CHILDLESS_BASE: u32 = 0xFF;
/// An index has at most this many slots and bytes of tails together, and fewer terms.
pub const MOST_LINKS: usize = 1 << WIDEST_FIELD;
/// Zeros after the last slot, so that a load at any slot stays inside the array.
pub const PADDING: usize = 8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ptn {
    /// The byte that leads to it.
    pub byte: u8,
    pub ends_term: bool,
    /// The base of its children, or past the last slot, its tail.
    pub link: u32,
    /// The terms at or under its earlier siblings, and its own if one ends here.
    pub count: u32,
}

/// How the PTNs of one array are packed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    width: usize,
    link_mask: u32,
    /// The bits of a PTN's last four bytes that lie below its count.
    count_shift: u32,
}

impl Shape {
    /// In bytes. Only a list of about a hundred million terms needs 9.
    pub const WIDTHS: std::ops::RangeInclusive<usize> = 5..=9;

    pub fn new(width: usize, link_bits: u32, count_bits: u32) -> Option<Self> {
        let fits = Self::WIDTHS.contains(&width)
            && [link_bits, count_bits].iter().all(|bits| (1..=WIDEST_FIELD).contains(bits))
            && LINK_SHIFT + link_bits + count_bits <= 8 * width as u32;
        fits.then(|| Self { width, link_mask: (1 << link_bits) - 1, count_shift: 32 - count_bits })
    }

    /// The narrowest shape for these, both less than [`MOST_LINKS`].
    pub fn fitting(largest_link: u32, largest_count: u32) -> Self {
        let [link_bits, count_bits] = [largest_link, largest_count].map(|n| n.max(1).ilog2() + 1);
        let mut shapes = Self::WIDTHS.filter_map(|width| Self::new(width, link_bits, count_bits));
        shapes.next().expect("the widest shape holds two of the widest fields")
    }

    pub fn encode(self) -> [u8; 3] {
        [self.width as u8, self.link_mask.count_ones() as u8, 32 - self.count_shift as u8]
    }

    pub fn decode(section: &[u8]) -> Option<Self> {
        let &[width, link_bits, count_bits] = section else { return None };
        Self::new(width.into(), link_bits.into(), count_bits.into())
    }

    #[inline(always)]
    pub fn width(self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn link_mask(self) -> u32 {
        self.link_mask
    }

    #[inline(always)]
    pub fn count_shift(self) -> u32 {
        self.count_shift
    }

    pub fn array_len(self, slots: usize) -> usize {
        slots * self.width + PADDING
    }

    /// The slots in an array of `len` bytes, if those are whole rows.
    pub fn slots_in(self, len: usize) -> Option<usize> {
        let ptn_bytes = len.checked_sub(PADDING)?;
        ptn_bytes.is_multiple_of(ROW * self.width).then_some(ptn_bytes / self.width)
    }

    /// The eight bytes at a slot, and the PTN's last four. Zeros past the array's end.
    #[inline(always)]
    pub fn load(self, array: &[u8], slot: u32) -> (u64, u32) {
        // The remainder tells the compiler that this cannot overflow.
        let at = (slot as usize).wrapping_mul(self.width % 16);
        let bytes = array.get(at..at.wrapping_add(12)).unwrap_or_else(|| {
            past_the_end();
            &[0; 12]
        });
        let back = bytes_at(bytes, (self.width - 4) % 8);
        (u64::from_le_bytes(bytes_at(bytes, 0)), u32::from_le_bytes(back))
    }

    #[inline(always)]
    pub fn read(self, array: &[u8], slot: u32) -> Ptn {
        let (front, back) = self.load(array, slot);
        Ptn {
            byte: front as u8,
            ends_term: front >> END_BIT & 1 != 0,
            link: (front >> LINK_SHIFT) as u32 & self.link_mask,
            count: back >> self.count_shift,
        }
    }

    /// Its link and its count must fit.
    #[inline]
    pub fn write(self, array: &mut [u8], slot: u32, ptn: Ptn) {
        let front = u64::from(ptn.byte)
            | u64::from(ptn.ends_term) << END_BIT
            | u64::from(ptn.link) << LINK_SHIFT;
        let bytes = &mut array[slot as usize * self.width..][..self.width];
        // The two overlap in all but the widest shape, so the back repeats bits of the front.
        let back = (front >> (8 * (self.width - 4))) as u32 | ptn.count << self.count_shift;
        bytes[..5].copy_from_slice(&front.to_le_bytes()[..5]);
        bytes[self.width - 4..].copy_from_slice(&back.to_le_bytes());
    }
}

#[cold]
fn past_the_end() {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_largest_fields_come_back_in_every_shape() {
        for (link_bits, count_bits) in (1..=31).flat_map(|a| (1..=31).map(move |b| (a, b))) {
            let link = u32::MAX >> (32 - link_bits);
            let count = u32::MAX >> (32 - count_bits);
            let shape = Shape::fitting(link, count);
            assert_eq!(shape.width(), (9 + link_bits + count_bits as usize).div_ceil(8).max(5));
            assert_eq!(Shape::decode(&shape.encode()), Some(shape));
            let ptns = [
                Ptn { byte: 0xFF, ends_term: true, link, count },
                Ptn { link, ..Ptn::default() },
                Ptn { count, ..Ptn::default() },
            ];
            let mut array = vec![0; shape.array_len(3)];
            (0..3).rev().for_each(|slot| shape.write(&mut array, slot, ptns[slot as usize]));
            assert_eq!([0, 1, 2].map(|slot| shape.read(&array, slot)), ptns);
        }
    }
}
