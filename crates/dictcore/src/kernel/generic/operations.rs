//! The few vector operations that the vector kernels are written in.
//!
//! An instruction set supplies these and nothing else, so the logic exists once and is all safe
//! code. A value of an implementing type proves that the CPU has its instructions. Everything is
//! inlined into the one function that enables them, but only in an optimised build (see `build.rs`).

use crate::kernel::block::{Block, CHUNK};
use crate::kernel::scratch::Lanes;

/// With more bytes of PTNs than this, loads miss the L2 cache often enough to repay a loop of prefetches,
/// which keeps far more misses in flight than gathers do.
pub const CACHED_BYTES: usize = 1 << 20;

pub trait Prefetch: Copy {
    /// Starts to bring the item at `place` into the cache. A place past the end does no harm.
    fn prefetch<T>(self, table: &[T], place: usize);
}

/// Operations on a chunk of bytes. A `u64` has a bit for each.
pub trait ByteOps: Prefetch {
    type Bytes: Copy;

    fn load_bytes(self, from: &[u8; CHUNK]) -> Self::Bytes;
    fn store_bytes(self, bytes: Self::Bytes, to: &mut [u8; CHUNK]);
    fn splat_byte(self, byte: u8) -> Self::Bytes;
    fn and_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn or_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn xor_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// These two wrap around.
    fn double_bytes(self, bytes: Self::Bytes) -> Self::Bytes;
    fn sub_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn saturating_add_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn saturating_sub_signed(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn high_nibbles(self, bytes: Self::Bytes) -> Self::Bytes;
    /// `table[byte & 15]`, or 0 where the byte's top bit is set.
    fn look_up(self, table: &[u8; 16], bytes: Self::Bytes) -> Self::Bytes;
    fn top_bits(self, bytes: Self::Bytes) -> u64;
    /// Where `a & b` is not 0.
    fn overlap(self, a: Self::Bytes, b: Self::Bytes) -> u64;
    /// Where `a >= b`, unsigned.
    fn at_least(self, a: Self::Bytes, b: Self::Bytes) -> u64;
    fn equal_bytes(self, a: Self::Bytes, b: Self::Bytes) -> u64;
    fn by_top_bit(self, chooser: Self::Bytes, set: Self::Bytes, clear: Self::Bytes) -> Self::Bytes;
    fn ascii_lowercase(self, bytes: Self::Bytes) -> Self::Bytes;
    /// Whether any byte is not 0.
    #[cfg_attr(optimised, inline(always))]
    fn any(self, bytes: Self::Bytes) -> bool {
        self.overlap(bytes, bytes) != 0
    }
    /// The bytes at `places`, which are below 8, and `origin` plus each place.
    fn pick_eight(self, bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]);

    // Only AVX-512 has fast instructions for the rest. Elsewhere they give `None`.

    /// The bytes in `keep`, moved to the front, and `origin` plus the place of each.
    #[cfg_attr(optimised, inline(always))]
    fn compress_bytes(
        self,
        _bytes: Self::Bytes,
        _keep: u64,
        _origin: u16,
    ) -> Option<(Self::Bytes, [u16; CHUNK])> {
        None
    }
    /// The bits in `keep`, moved to the low end.
    #[cfg_attr(optimised, inline(always))]
    fn compress_bits(self, _bits: u64, _keep: u64) -> Option<u64> {
        None
    }
    /// `table[byte]`, or 0 where the byte's top bit is set.
    #[cfg_attr(optimised, inline(always))]
    fn look_up_wide(self, _table: &[u8; 128], _bytes: Self::Bytes) -> Option<Self::Bytes> {
        None
    }
}

#[cfg_attr(optimised, inline(always))]
pub fn load_at<S: ByteOps>(s: S, bytes: &[u8], at: usize) -> S::Bytes {
    s.load_bytes(bytes[at..].first_chunk().expect("a chunk follows each offset"))
}

/// For each byte, the numbers of its set bits, and then zeros.
pub static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < 256 {
        let mut bits = byte as u8;
        let mut count = 0;
        while bits != 0 {
            table[byte][count] = bits.trailing_zeros() as u8;
            bits &= bits - 1;
            count += 1;
        }
        byte += 1;
    }
    table
};

/// For each byte, how many set bits lie below each set bit, and -128 for each clear one.
pub static BIT_RANKS: [[i8; 8]; 256] = {
    let mut table = [[i8::MIN; 8]; 256];
    let mut at = 0_usize;
    while at < 256 * 8 {
        let byte = at / 8;
        let bit = at % 8;
        if byte >> bit & 1 != 0 {
            table[byte][bit] = (byte % (1 << bit)).count_ones() as i8;
        }
        at += 1;
    }
    table
};

#[repr(align(32))]
pub struct SetLanes(pub [[u32; 8]; 256]);

/// [`SET_BITS`], as lanes.
pub static SET_LANES: SetLanes = {
    let mut table = [[0; 8]; 256];
    let mut at = 0;
    while at < 256 * 8 {
        table[at / 8][at % 8] = SET_BITS[at / 8][at % 8] as u32;
        at += 1;
    }
    SetLanes(table)
};

/// Operations on lanes of 32 bits. Loads and stores panic on a slice shorter than a vector.
pub trait LaneOps: Prefetch {
    const WIDTH: usize;
    /// Whether `list_starts` also fills `first_text` and `first_ends`, which spares two gathers.
    const LISTS_TEXT: bool;
    type Vector: Copy;
    type Mask: Copy;

    fn load(self, from: &[u32]) -> Self::Vector;
    fn store(self, vector: Self::Vector, to: &mut [u32]);
    fn splat(self, value: u32) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn multiply(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// By at most 32, which gives 0.
    fn shift_left(self, vector: Self::Vector, by: u32) -> Self::Vector;
    fn shift_right(self, vector: Self::Vector, by: u32) -> Self::Vector;
    /// Each lane by its own number. One of 32 to 63 leaves at most the top bit.
    fn shift_each_left(self, vector: Self::Vector, by: Self::Vector) -> Self::Vector;

    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    /// Where `a < b`, both below 2^31.
    fn less(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn has_bit(self, vector: Self::Vector, bit: u32) -> Self::Mask;
    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    /// Where `a` is set and `b` is not.
    fn except(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn select(self, mask: Self::Mask, set: Self::Vector, clear: Self::Vector) -> Self::Vector;
    /// `vector` where `mask` is set, and 0 elsewhere. The mask must come from comparisons alone.
    #[cfg_attr(optimised, inline(always))]
    fn only(self, mask: Self::Mask, vector: Self::Vector) -> Self::Vector {
        self.select(mask, vector, self.splat(0))
    }
    fn bits(self, mask: Self::Mask) -> u32;

    /// The lanes whose bit is set, moved to the front. The rest hold anything.
    fn compress(self, vector: Self::Vector, bits: u32) -> Self::Vector;
    /// The first lanes, moved to those whose bit is set. The rest hold 0.
    fn expand(self, vector: Self::Vector, bits: u32) -> Self::Vector;
    /// Gives each start of a block a lane, and says how many there are.
    fn list_starts(self, block: &Block, lanes: &mut Lanes) -> usize;
    /// The first four and the last four of the `width` bytes at each offset. `width` is 4 to 8. An offset
    /// near the end reads from the last eight bytes.
    fn gather_ptns(self, array: &[u8], offsets: Self::Vector, width: usize) -> [Self::Vector; 2];
    /// The four bytes at each offset. An offset past the end reads the last four.
    fn gather_bytes(self, bytes: &[u8], offsets: Self::Vector) -> Self::Vector;
}

/// In the lowest 25 bits, whether an end holds after each place and after those that follow it.
#[cfg_attr(optimised, inline(always))]
pub fn ends_after<S: LaneOps>(s: S, block: &Block, places: S::Vector) -> S::Vector {
    let next = s.add(places, s.splat(1));
    let ends = s.gather_bytes(bytemuck::cast_slice(&block.ends.0), s.shift_right(next, 3));
    s.shift_right(s.shift_each_left(ends, s.xor(s.and(next, s.splat(7)), s.splat(7))), 7)
}

pub const COUNTING: [u32; 16] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Defines operations that touch registers only.
macro_rules! operations {
    ($(fn $name:ident($self:ident $(, $argument:ident: $type:ty)*) -> $output:ty $body:block)*) => {$(
        #[cfg_attr(optimised, inline(always))]
        fn $name($self $(, $argument: $type)*) -> $output {
            // SAFETY: the body's intrinsics need only that the CPU has them, which `self` proves.
            unsafe { $body }
        }
    )*};
}
pub(in crate::kernel) use operations;

/// The last index at which `read` items fit in `len`, and which a gather's signed index can hold.
#[cfg_attr(optimised, inline(always))]
pub fn last_index(len: usize, read: usize) -> u32 {
    assert!(len >= read, "nothing to gather from");
    (len - read).min(i32::MAX as usize) as u32
}
