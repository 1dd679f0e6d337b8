//! Finds the few places in a text where a pattern could be, 16 at a time.
//!
//! A test is written for one place, in terms of the bytes around it, and runs on vectors:
//!
//! ```text
//! at.byte(0).is_digit() & at.byte(1).is(b'.')
//! ```
//!
//! It may let through places that have no hit, but must not hold back one that has.

use std::ops::{BitAnd, BitOr, Not, Range};

use wide::u8x16;

const LANES: usize = 16;
/// How far a test may look to each side. Beyond the text it sees NULs.
const MARGIN: usize = 32;
const WINDOW: usize = LANES + 2 * MARGIN;

/// The text around each of the places.
#[derive(Clone, Copy)]
pub struct Around<'t>(&'t [u8; WINDOW]);

/// A byte for each place.
#[derive(Clone, Copy)]
pub struct Bytes(u8x16);

/// An answer for each place.
#[derive(Clone, Copy)]
pub struct Places(u8x16);

impl Around<'_> {
    #[inline(always)]
    pub fn byte(self, offset: isize) -> Bytes {
        let bytes = self.0[MARGIN.wrapping_add_signed(offset)..].first_chunk();
        Bytes(u8x16::new(*bytes.expect("the offset is within the margin")))
    }

    /// Those of `places` with such a byte at every one of these offsets.
    #[inline(always)]
    pub fn all(
        self,
        places: Places,
        offsets: Range<isize>,
        is_so: impl Fn(Bytes) -> Places,
    ) -> Places {
        if places.is_empty() {
            return places;
        }
        offsets.fold(places, |places, offset| places & is_so(self.byte(offset)))
    }

    /// The same for any one of them.
    #[inline(always)]
    pub fn any(
        self,
        places: Places,
        offsets: Range<isize>,
        is_so: impl Fn(Bytes) -> Places,
    ) -> Places {
        places & !self.all(places, offsets, |byte| !is_so(byte))
    }
}

impl Bytes {
    #[inline(always)]
    pub fn is(self, byte: u8) -> Places {
        Places(self.0.simd_eq(u8x16::splat(byte)))
    }

    #[inline(always)]
    pub fn is_between(self, first: u8, last: u8) -> Places {
        let above = self.0 - u8x16::splat(first);
        Places(above.min(u8x16::splat(last - first)).simd_eq(above))
    }

    #[inline(always)]
    pub fn is_digit(self) -> Places {
        self.is_between(b'0', b'9')
    }

    /// One of ASCII.
    #[inline(always)]
    pub fn is_letter(self) -> Places {
        self.lowered().is_between(b'a', b'z')
    }

    #[inline(always)]
    pub fn is_alphanumeric(self) -> Places {
        self.is_digit() | self.is_letter()
    }

    #[inline(always)]
    pub fn is_hex(self) -> Places {
        self.is_digit() | self.lowered().is_between(b'a', b'f')
    }

    #[inline(always)]
    pub fn is_beyond_ascii(self) -> Places {
        self.is_between(0x80, 0xFF)
    }

    #[inline(always)]
    fn lowered(self) -> Self {
        Self(self.0 | u8x16::splat(0x20))
    }
}

impl Places {
    pub const NONE: Self = Self(u8x16::ZERO);

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.to_bitmask() == 0
    }
}

impl BitAnd for Places {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Places {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Not for Places {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

/// Gives each place in `range` that passes the test, in order.
#[inline(always)]
pub fn for_each(
    text: &[u8],
    range: Range<usize>,
    test: impl Fn(Around<'_>) -> Places,
    mut on_anchor: impl FnMut(usize),
) {
    let mut padded;
    for at in range.clone().step_by(LANES) {
        let window = match at.checked_sub(MARGIN).and_then(|from| text[from..].first_chunk()) {
            Some(window) => window,
            None => {
                padded = at_an_edge(text, at);
                &padded
            }
        };
        let mut places = test(Around(window)).0.to_bitmask();
        while places != 0 {
            let anchor = at + places.trailing_zeros() as usize;
            if anchor < range.end {
                on_anchor(anchor);
            }
            places &= places - 1;
        }
    }
}

#[inline(never)]
fn at_an_edge(text: &[u8], at: usize) -> [u8; WINDOW] {
    let seen = at.saturating_sub(MARGIN)..text.len().min(at + LANES + MARGIN);
    let mut window = [0; WINDOW];
    window[seen.start + MARGIN - at..][..seen.len()].copy_from_slice(&text[seen]);
    window
}
