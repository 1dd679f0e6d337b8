//! The vector operations in AVX-512.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::Task;
use super::simd::{ByteOps, LaneOps, ONES_IN_NIBBLE, Vectors, last_index, operations};
use crate::search::block::CHUNK;

/// Proof that the CPU has AVX-512 F and BW, and the bit instructions that came before them.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw");
        present.then_some(Self(()))
    }

    pub fn run(self, task: impl Task) {
        #[target_feature(enable = "avx512f,avx512bw,bmi1,bmi2,popcnt")]
        fn enabled(avx512: Avx512, task: impl Task) {
            task.run(Vectors(avx512));
        }
        // SAFETY: `detect` found these features.
        unsafe { enabled(self, task) }
    }
}

impl ByteOps for Avx512 {
    type Bytes = __m512i;

    #[inline(always)]
    fn load_bytes(self, from: &[u8; CHUNK]) -> __m512i {
        bytemuck::cast(*from)
    }

    #[inline(always)]
    fn store_bytes(self, bytes: __m512i, to: &mut [u8; CHUNK]) {
        *to = bytemuck::cast(bytes);
    }

    operations! {
        fn splat_byte(self, byte: u8) -> __m512i { _mm512_set1_epi8(byte as i8) }
        fn and_bytes(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or_bytes(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn sub_bytes(self, a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi8(a, b) }
        fn saturating_add_bytes(self, a: __m512i, b: __m512i) -> __m512i { _mm512_adds_epu8(a, b) }
        fn high_nibbles(self, bytes: __m512i) -> __m512i {
            _mm512_and_si512(_mm512_srli_epi16::<4>(bytes), self.splat_byte(15))
        }
        fn look_up(self, table: &[u8; 16], bytes: __m512i) -> __m512i {
            _mm512_shuffle_epi8(_mm512_broadcast_i32x4(bytemuck::cast(*table)), bytes)
        }
        fn top_bits(self, bytes: __m512i) -> u64 { _mm512_movepi8_mask(bytes) }
        fn overlap(self, a: __m512i, b: __m512i) -> u64 { _mm512_test_epi8_mask(a, b) }
        fn at_least(self, a: __m512i, b: __m512i) -> u64 { _mm512_cmpge_epu8_mask(a, b) }
        fn replace(self, bytes: __m512i, mask: u64, byte: u8) -> __m512i {
            _mm512_mask_mov_epi8(bytes, mask, self.splat_byte(byte))
        }
        fn ascii_lowercase(self, bytes: __m512i) -> __m512i {
            let past_a = _mm512_sub_epi8(bytes, self.splat_byte(b'A'));
            let capitals = _mm512_cmplt_epu8_mask(past_a, self.splat_byte(26));
            _mm512_mask_add_epi8(bytes, capitals, bytes, self.splat_byte(0x20))
        }
    }
}

impl LaneOps for Avx512 {
    const WIDTH: usize = 16;
    type Vector = __m512i;
    type Mask = u16;

    #[inline(always)]
    fn load(self, from: &[u32]) -> __m512i {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&from[..Self::WIDTH]))
    }

    #[inline(always)]
    fn store(self, vector: __m512i, to: &mut [u32]) {
        to[..Self::WIDTH].copy_from_slice(&bytemuck::cast::<_, [u32; 16]>(vector));
    }

    #[inline(always)]
    fn bits(self, mask: u16) -> u32 {
        mask.into()
    }

    operations! {
        fn splat(self, value: u32) -> __m512i { _mm512_set1_epi32(value as i32) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn add(self, a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
        fn multiply(self, a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi32(a, b) }
        fn min(self, a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu32(a, b) }
        fn count_ones(self, a: __m512i) -> __m512i {
            let low = self.look_up(&ONES_IN_NIBBLE, self.and_bytes(a, self.splat_byte(15)));
            let bytes = _mm512_add_epi8(low, self.look_up(&ONES_IN_NIBBLE, self.high_nibbles(a)));
            _mm512_madd_epi16(_mm512_maddubs_epi16(bytes, self.splat_byte(1)), _mm512_set1_epi16(1))
        }
        fn shift_left(self, a: __m512i, by: __m512i) -> __m512i { _mm512_sllv_epi32(a, by) }
        fn shift_right(self, a: __m512i, by: __m512i) -> __m512i { _mm512_srlv_epi32(a, by) }
        fn equal(self, a: __m512i, b: __m512i) -> u16 { _mm512_cmpeq_epi32_mask(a, b) }
        fn less(self, a: __m512i, b: __m512i) -> u16 { _mm512_cmplt_epi32_mask(a, b) }
        fn has_bit(self, a: __m512i, bit: u32) -> u16 {
            _mm512_test_epi32_mask(a, self.splat(1 << bit))
        }
        fn both(self, a: u16, b: u16) -> u16 { _kand_mask16(a, b) }
        fn except(self, a: u16, b: u16) -> u16 { _kandn_mask16(b, a) }
        fn select(self, mask: u16, set: __m512i, clear: __m512i) -> __m512i {
            _mm512_mask_mov_epi32(clear, mask, set)
        }
        // Into a register, merging: compressing into memory is very slow on Zen 4, and the
        // zeroing form waits for its destination's old value there.
        fn compress(self, vector: __m512i, bits: u32) -> __m512i {
            _mm512_mask_compress_epi32(vector, bits as u16, vector)
        }
        fn positions(self, bits: u32) -> __m512i {
            let numbers = _mm512_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
            _mm512_mask_compress_epi32(numbers, bits as u16, numbers)
        }
    }

    #[inline(always)]
    fn gather(self, table: &[u32], slots: __m512i, mask: u16) -> __m512i {
        let last = self.splat(last_index(table.len(), 1));
        // SAFETY: `self` proves AVX-512. Every index is clamped to one inside `table`.
        unsafe {
            let slots = _mm512_min_epu32(slots, last);
            _mm512_mask_i32gather_epi32::<4>(self.splat(0), mask, slots, table.as_ptr().cast())
        }
    }

    #[inline(always)]
    fn gather_pairs(self, table: &[[u32; 2]], places: __m512i) -> [__m512i; 2] {
        let (table, firsts) = (table.as_flattened(), self.add(places, places));
        let firsts = self.min(firsts, self.splat(last_index(table.len(), 2)));
        [self.gather(table, firsts, u16::MAX), self.gather(&table[1..], firsts, u16::MAX)]
    }

    #[inline(always)]
    fn gather_bytes(self, bytes: &[u8], offsets: __m512i) -> __m512i {
        let last = self.splat(last_index(bytes.len(), 4));
        // SAFETY: `self` proves AVX-512. Every offset is clamped to leave four bytes inside `bytes`.
        unsafe {
            _mm512_i32gather_epi32::<1>(_mm512_min_epu32(offsets, last), bytes.as_ptr().cast())
        }
    }
}
