//! Finds the few places in a text where a pattern could be, 64 at a time and without a branch.
//!
//! Vectors sort the bytes into a few classes, which leaves a bit for each byte and class. A test is written for one place, in
//! terms of the classes around it, and is a few shifts:
//!
//! ```text
//! text                        at 10.0.0.1
//! digit                       ...11.1.1.1
//! digit.at(0) & dot.at(1)     ....1.1.1..
//! ```
//!
//! It may let through places that have no hit, but must not hold back one that has.

use std::ops::{BitAnd, BitOr, Range};

use wide::u8x32;

const CHUNK: usize = 64;

/// Some bytes of the text. Beyond its ends they are NULs.
#[derive(Clone, Copy)]
pub struct Bytes(u8x32);

/// Which of those are of a class.
#[derive(Clone, Copy)]
pub struct Class(u8x32);

/// A class around the places in hand: its bits in the chunk before theirs, in their own and in the next.
#[derive(Clone, Copy)]
pub struct Around([u64; 3]);

impl Bytes {
    #[inline(always)]
    pub fn is(self, byte: u8) -> Class {
        Class(self.0.simd_eq(u8x32::splat(byte)))
    }

    #[inline(always)]
    pub fn is_between(self, first: u8, last: u8) -> Class {
        let above = self.0 - u8x32::splat(first);
        Class(above.min(u8x32::splat(last - first)).simd_eq(above))
    }

    #[inline(always)]
    pub fn is_digit(self) -> Class {
        self.is_between(b'0', b'9')
    }

    /// One of ASCII.
    #[inline(always)]
    pub fn is_letter(self) -> Class {
        self.lowered().is_between(b'a', b'z')
    }

    #[inline(always)]
    pub fn is_alphanumeric(self) -> Class {
        self.is_digit() | self.is_letter()
    }

    #[inline(always)]
    pub fn is_hex(self) -> Class {
        self.is_digit() | self.lowered().is_between(b'a', b'f')
    }

    #[inline(always)]
    pub fn is_beyond_ascii(self) -> Class {
        self.is_between(0x80, 0xFF)
    }

    #[inline(always)]
    fn lowered(self) -> Self {
        Self(self.0 | u8x32::splat(0x20))
    }
}

impl BitAnd for Class {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Class {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Around {
    /// The places that have the class at this offset, which is under 64 either way.
    #[inline(always)]
    pub fn at(self, offset: i32) -> u64 {
        let [before, own, after] = self.0;
        match offset {
            0 => own,
            1.. => own >> offset | after << (64 - offset),
            _ => own << -offset | before >> (64 + offset),
        }
    }

    /// The bytes of this class that have one of `next` after them. The last is taken to have none.
    #[inline(always)]
    pub fn followed_by(self, Self(next): Self) -> Self {
        let shifted = [next[0] >> 1 | next[1] << 63, next[1] >> 1 | next[2] << 63, next[2] >> 1];
        Self(std::array::from_fn(|chunk| self.0[chunk] & shifted[chunk]))
    }

    /// The places that have it at all of these offsets.
    #[inline(always)]
    pub fn all(self, offsets: Range<i32>) -> u64 {
        !Self(self.0.map(|bits| !bits)).any(offsets)
    }

    /// The same for any of them. Each step doubles how many are covered.
    #[inline(always)]
    pub fn any(self, Range { start, end }: Range<i32>) -> u64 {
        let beyond = if start < 0 { self.at(start + 64) } else { self.0[2] >> start };
        let mut places = u128::from(beyond) << 64 | u128::from(self.at(start));
        for covered in [1, 2, 4, 8, 16, 32] {
            places |= places >> (end - start - covered).clamp(0, covered);
        }
        places as u64
    }
}

impl BitOr for Around {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|chunk| self.0[chunk] | other.0[chunk]))
    }
}

#[inline(never)]
fn padded(text: &[u8], start: isize) -> [u8; CHUNK] {
    let [first, past] =
        [start, start + CHUNK as isize].map(|at| at.clamp(0, text.len() as isize) as usize);
    let mut chunk = [0; CHUNK];
    if first < past {
        chunk[first.wrapping_add_signed(-start)..][..past - first]
            .copy_from_slice(&text[first..past]);
    }
    chunk
}

/// Adds each place in `range` that passes the test, in order.
#[inline(always)]
pub fn find<const N: usize>(
    text: &[u8],
    range: Range<usize>,
    anchors: &mut Vec<usize>,
    classes: impl Fn(Bytes) -> [Class; N],
    test: impl Fn([Around; N]) -> u64,
) {
    let mut around = [Around([0; 3]); N];
    // Each turn sorts the chunk after that of its places, so the first two only fill `around`.
    for at in (range.start as isize - 2 * CHUNK as isize..range.end as isize).step_by(CHUNK) {
        let next = at + CHUNK as isize;
        let whole = text.get(next as usize..).and_then(<[u8]>::first_chunk);
        let chunk: [u8; CHUNK] = whole.map_or_else(|| padded(text, next), |chunk| *chunk);
        let (halves, _) = chunk.as_chunks();
        let low = classes(Bytes(u8x32::new(halves[0])));
        let high = classes(Bytes(u8x32::new(halves[1])));
        for (class, Around(bits)) in around.iter_mut().enumerate() {
            let new =
                u64::from(low[class].0.to_bitmask()) | u64::from(high[class].0.to_bitmask()) << 32;
            *bits = [bits[1], bits[2], new];
        }
        let mut places = if at < range.start as isize { 0 } else { test(around) };
        while places != 0 {
            anchors.push(at as usize + places.trailing_zeros() as usize);
            places &= places - 1;
        }
    }
    while anchors.pop_if(|&mut last| last >= range.end).is_some() {}
}
