//! The vector operations in 128 bits, written once over what both NEON and SSE4.1 have.
//!
//! Neither has a gather, so each lane is loaded singly and the logic stays in vectors. A chunk is four
//! vectors, and lanes are packed with a byte shuffle.

use super::operations::{BIT_RANKS, ByteOps, LaneOps, Prefetch, SET_BITS};
use crate::kernel::block::{Block, CHUNK};
use crate::kernel::scratch::Lanes;

/// Each is an instruction or two. A comparison sets every bit of the lanes where it holds.
pub trait Simd128: Prefetch {
    type Vector: bytemuck::Pod;

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and_not(self, a: Self::Vector, not: Self::Vector) -> Self::Vector;
    /// Whether any bit is set.
    fn any(self, a: Self::Vector) -> bool;

    fn add_8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub_8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn saturating_add_u8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn saturating_sub_i8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn equal_8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn at_least_u8(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn by_top_bit_8(
        self,
        chooser: Self::Vector,
        set: Self::Vector,
        clear: Self::Vector,
    ) -> Self::Vector;
    /// `table[place & 15]`, or 0 where the place's top bit is set.
    fn look_up(self, table: Self::Vector, places: Self::Vector) -> Self::Vector;
    /// The same, if each place is below 16 or has its top bit set.
    fn shuffle(self, table: Self::Vector, places: Self::Vector) -> Self::Vector;
    fn top_bits_8(self, vectors: [Self::Vector; 4]) -> u64;
    fn pick_eight(self, bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]);

    fn add_32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub_32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn multiply_32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_u32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn equal_32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn less_i32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// By at most 32.
    fn shift_left_32(self, a: Self::Vector, by: u32) -> Self::Vector;
    fn shift_right_32(self, a: Self::Vector, by: u32) -> Self::Vector;
    /// As [`LaneOps::shift_each_left`].
    fn shift_each_left_32(self, a: Self::Vector, by: Self::Vector) -> Self::Vector;
    fn by_top_bit_32(
        self,
        chooser: Self::Vector,
        set: Self::Vector,
        clear: Self::Vector,
    ) -> Self::Vector;
    fn top_bits_32(self, a: Self::Vector) -> u32;

    /// As [`LaneOps::gather_ptns`] and [`LaneOps::gather_bytes`].
    fn gather_ptns(self, array: &[u8], offsets: Self::Vector, width: usize) -> [Self::Vector; 2];
    fn gather_bytes(self, bytes: &[u8], offsets: Self::Vector) -> Self::Vector;
}

#[derive(Clone, Copy)]
pub struct Vectors128<I>(pub I);

impl<I: Simd128> Prefetch for Vectors128<I> {
    #[cfg_attr(optimised, inline(always))]
    fn prefetch<T>(self, table: &[T], place: usize) {
        self.0.prefetch(table, place);
    }
}

/// Defines operations that are always inlined, as those of an instruction set must be.
macro_rules! inlined {
    ($($operation:item)*) => {$(#[cfg_attr(optimised, inline(always))] $operation)*};
}

/// Applies an instruction to each quarter of its chunks.
macro_rules! quarters {
    ($self:ident.$instruction:ident($($chunk:expr),+)) => {[
        $self.0.$instruction($($chunk[0]),+),
        $self.0.$instruction($($chunk[1]),+),
        $self.0.$instruction($($chunk[2]),+),
        $self.0.$instruction($($chunk[3]),+),
    ]};
}

impl<I: Simd128> ByteOps for Vectors128<I> {
    type Bytes = [I::Vector; 4];

    inlined! {
        fn load_bytes(self, from: &[u8; CHUNK]) -> Self::Bytes { bytemuck::cast(*from) }
        fn store_bytes(self, bytes: Self::Bytes, to: &mut [u8; CHUNK]) { *to = bytemuck::cast(bytes); }
        fn splat_byte(self, byte: u8) -> Self::Bytes { [bytemuck::cast([byte; 16]); 4] }
        fn and_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes { quarters!(self.and(a, b)) }
        fn or_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes { quarters!(self.or(a, b)) }
        fn xor_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes { quarters!(self.xor(a, b)) }
        fn double_bytes(self, a: Self::Bytes) -> Self::Bytes { quarters!(self.add_8(a, a)) }
        fn sub_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes { quarters!(self.sub_8(a, b)) }
        fn saturating_add_bytes(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
            quarters!(self.saturating_add_u8(a, b))
        }
        fn saturating_sub_signed(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes {
            quarters!(self.saturating_sub_i8(a, b))
        }
        fn high_nibbles(self, bytes: Self::Bytes) -> Self::Bytes {
            self.and_bytes(quarters!(self.shift_right_32(bytes, [4; 4])), self.splat_byte(15))
        }
        fn look_up(self, table: &[u8; 16], bytes: Self::Bytes) -> Self::Bytes {
            let table = [bytemuck::cast(*table); 4];
            quarters!(self.look_up(table, bytes))
        }
        fn top_bits(self, bytes: Self::Bytes) -> u64 { self.0.top_bits_8(bytes) }
        fn overlap(self, a: Self::Bytes, b: Self::Bytes) -> u64 {
            !self.equal_bytes(self.and_bytes(a, b), self.splat_byte(0))
        }
        fn any(self, [a, b, c, d]: Self::Bytes) -> bool {
            self.0.any(self.0.or(self.0.or(a, b), self.0.or(c, d)))
        }
        fn at_least(self, a: Self::Bytes, b: Self::Bytes) -> u64 {
            self.top_bits(quarters!(self.at_least_u8(a, b)))
        }
        fn equal_bytes(self, a: Self::Bytes, b: Self::Bytes) -> u64 {
            self.top_bits(quarters!(self.equal_8(a, b)))
        }
        fn by_top_bit(self, chooser: Self::Bytes, set: Self::Bytes, clear: Self::Bytes) -> Self::Bytes {
            quarters!(self.by_top_bit_8(chooser, set, clear))
        }
        fn ascii_lowercase(self, bytes: Self::Bytes) -> Self::Bytes {
            let past_a = self.sub_bytes(bytes, self.splat_byte(b'A'));
            let last = self.splat_byte(25);
            let capitals = quarters!(self.at_least_u8(last, past_a));
            self.or_bytes(bytes, self.and_bytes(capitals, self.splat_byte(0x20)))
        }
        fn pick_eight(self, bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]) {
            self.0.pick_eight(bytes, places, origin)
        }
    }
}

/// For each set of four lanes, the shuffle that packs them.
static PACKINGS: [u128; 16] = {
    let mut table = [[0_u8; 16]; 16];
    let mut at = 0;
    while at < 16 * 16 {
        table[at / 16][at % 16] = 4 * SET_BITS[at / 16][at % 16 / 4] + at as u8 % 4;
        at += 1;
    }
    bytemuck::must_cast(table)
};

/// And the shuffle that undoes it.
static UNPACKINGS: [u128; 16] = {
    let mut table = [[0_u8; 16]; 16];
    let mut at = 0;
    while at < 16 * 16 {
        let rank = BIT_RANKS[at / 16][at % 16 / 4];
        table[at / 16][at % 16] = if rank < 0 { 0x80 } else { 4 * rank as u8 + at as u8 % 4 };
        at += 1;
    }
    bytemuck::must_cast(table)
};

impl<I: Simd128> LaneOps for Vectors128<I> {
    const WIDTH: usize = 4;
    const LISTS_TEXT: bool = false;
    type Vector = I::Vector;
    /// Only the top bit of each lane counts. A comparison sets the others too.
    type Mask = I::Vector;

    inlined! {
        fn load(self, from: &[u32]) -> I::Vector {
            bytemuck::cast(*from.first_chunk::<4>().expect("the lanes are padded"))
        }
        fn store(self, vector: I::Vector, to: &mut [u32]) {
            *to.first_chunk_mut::<4>().expect("the lanes are padded") = bytemuck::cast(vector);
        }
        fn splat(self, value: u32) -> I::Vector { bytemuck::cast([value; 4]) }
        fn and(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.and(a, b) }
        fn or(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.or(a, b) }
        fn xor(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.xor(a, b) }
        fn add(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.add_32(a, b) }
        fn sub(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.sub_32(a, b) }
        fn multiply(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.multiply_32(a, b) }
        fn min(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.min_u32(a, b) }
        fn shift_left(self, a: I::Vector, by: u32) -> I::Vector { self.0.shift_left_32(a, by) }
        fn shift_right(self, a: I::Vector, by: u32) -> I::Vector { self.0.shift_right_32(a, by) }
        fn shift_each_left(self, a: I::Vector, by: I::Vector) -> I::Vector {
            self.0.shift_each_left_32(a, by)
        }
        fn equal(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.equal_32(a, b) }
        fn less(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.less_i32(a, b) }
        fn has_bit(self, a: I::Vector, bit: u32) -> I::Vector { self.shift_left(a, 31 - bit) }
        fn both(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.and(a, b) }
        fn except(self, a: I::Vector, b: I::Vector) -> I::Vector { self.0.and_not(a, b) }
        fn select(self, mask: I::Vector, set: I::Vector, clear: I::Vector) -> I::Vector {
            self.0.by_top_bit_32(mask, set, clear)
        }
        fn only(self, mask: I::Vector, a: I::Vector) -> I::Vector { self.0.and(mask, a) }
        fn bits(self, mask: I::Vector) -> u32 { self.0.top_bits_32(mask) }
        fn compress(self, vector: I::Vector, bits: u32) -> I::Vector {
            self.0.shuffle(vector, bytemuck::cast(PACKINGS[bits as usize % 16]))
        }
        fn expand(self, vector: I::Vector, bits: u32) -> I::Vector {
            self.0.shuffle(vector, bytemuck::cast(UNPACKINGS[bits as usize % 16]))
        }
        fn list_starts(self, block: &Block, lanes: &mut Lanes) -> usize {
            super::walk::list_starts(self, block, lanes)
        }
        fn gather_ptns(self, array: &[u8], offsets: I::Vector, width: usize) -> [I::Vector; 2] {
            self.0.gather_ptns(array, offsets, width)
        }
        fn gather_bytes(self, bytes: &[u8], offsets: I::Vector) -> I::Vector {
            self.0.gather_bytes(bytes, offsets)
        }
    }
}
