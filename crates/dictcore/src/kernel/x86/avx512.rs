//! The vector operations in AVX-512.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::loads::load_eights;
use super::shared::{pick_eight, prefetch};
use crate::kernel::Task;
use crate::kernel::block::{Block, CHUNK};
use crate::kernel::generic::VectorKernel;
use crate::kernel::generic::operations::{ByteOps, LaneOps, Prefetch, last_index, operations};
use crate::kernel::scratch::Lanes;

/// Proof that the CPU has AVX-512 as of Ice Lake and Zen 4, and the instructions before it.
#[derive(Clone, Copy, Debug)]
pub struct Avx512(());

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let present = super::avx2::Avx2::detect().is_some()
            && is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi")
            && is_x86_feature_detected!("avx512vbmi2");
        present.then_some(Self(()))
    }

    pub fn run(self, task: impl Task) {
        #[target_feature(enable = "avx512f,avx512bw,avx512vbmi,avx512vbmi2")]
        #[target_feature(enable = "bmi1,bmi2,popcnt")]
        fn enabled(avx512: Avx512, task: impl Task) {
            task.run(VectorKernel(avx512));
        }
        // SAFETY: `detect` found these features.
        unsafe { enabled(self, task) }
    }
}

impl Prefetch for Avx512 {
    #[cfg_attr(optimised, inline(always))]
    fn prefetch<T>(self, table: &[T], place: usize) {
        prefetch(table, place);
    }
}

impl ByteOps for Avx512 {
    type Bytes = __m512i;

    #[cfg_attr(optimised, inline(always))]
    fn load_bytes(self, from: &[u8; CHUNK]) -> __m512i {
        bytemuck::cast(*from)
    }

    #[cfg_attr(optimised, inline(always))]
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
        fn equal_bytes(self, a: __m512i, b: __m512i) -> u64 { _mm512_cmpeq_epi8_mask(a, b) }
        fn by_top_bit(self, chooser: __m512i, set: __m512i, clear: __m512i) -> __m512i {
            _mm512_mask_mov_epi8(clear, self.top_bits(chooser), set)
        }
        fn xor_bytes(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn double_bytes(self, a: __m512i) -> __m512i { _mm512_add_epi8(a, a) }
        fn saturating_sub_signed(self, a: __m512i, b: __m512i) -> __m512i { _mm512_subs_epi8(a, b) }
        fn pick_eight(self, bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]) {
            pick_eight(bytes, places, origin)
        }
        fn compress_bytes(self, bytes: __m512i, keep: u64, origin: u16) -> Option<(__m512i, [u16; CHUNK])> {
            let places = self.set_bits(keep);
            let origin = _mm512_set1_epi16(origin as i16);
            let low = _mm512_castsi512_si256(places);
            let high = _mm512_extracti64x4_epi64::<1>(places);
            let low = _mm512_cvtepu8_epi16(low);
            let high = _mm512_cvtepu8_epi16(high);
            let places = [_mm512_add_epi16(low, origin), _mm512_add_epi16(high, origin)];
            Some((_mm512_mask_compress_epi8(bytes, keep, bytes), bytemuck::cast(places)))
        }
        fn compress_bits(self, bits: u64, keep: u64) -> Option<u64> { Some(_pext_u64(bits, keep)) }
        fn look_up_wide(self, table: &[u8; 128], bytes: __m512i) -> Option<__m512i> {
            let [low, high] = bytemuck::cast(*table);
            Some(_mm512_maskz_permutex2var_epi8(!self.top_bits(bytes), low, bytes, high))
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
    const LISTS_TEXT: bool = true;
    type Vector = __m512i;
    type Mask = u16;

    #[cfg_attr(optimised, inline(always))]
    fn load(self, from: &[u32]) -> __m512i {
        bytemuck::cast(*from.first_chunk::<16>().expect("the lanes are padded"))
    }

    #[cfg_attr(optimised, inline(always))]
    fn store(self, vector: __m512i, to: &mut [u32]) {
        *to.first_chunk_mut::<16>().expect("the lanes are padded") = bytemuck::cast(vector);
    }

    #[cfg_attr(optimised, inline(always))]
    fn bits(self, mask: u16) -> u32 {
        mask.into()
    }

    operations! {
        fn splat(self, value: u32) -> __m512i { _mm512_set1_epi32(value as i32) }
        fn and(self, a: __m512i, b: __m512i) -> __m512i { _mm512_and_si512(a, b) }
        fn or(self, a: __m512i, b: __m512i) -> __m512i { _mm512_or_si512(a, b) }
        fn xor(self, a: __m512i, b: __m512i) -> __m512i { _mm512_xor_si512(a, b) }
        fn add(self, a: __m512i, b: __m512i) -> __m512i { _mm512_add_epi32(a, b) }
        fn sub(self, a: __m512i, b: __m512i) -> __m512i { _mm512_sub_epi32(a, b) }
        fn multiply(self, a: __m512i, b: __m512i) -> __m512i { _mm512_mullo_epi32(a, b) }
        fn min(self, a: __m512i, b: __m512i) -> __m512i { _mm512_min_epu32(a, b) }
        fn shift_left(self, a: __m512i, by: u32) -> __m512i { _mm512_sllv_epi32(a, self.splat(by)) }
        fn shift_right(self, a: __m512i, by: u32) -> __m512i { _mm512_srlv_epi32(a, self.splat(by)) }
        fn shift_each_left(self, a: __m512i, by: __m512i) -> __m512i { _mm512_sllv_epi32(a, by) }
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
        fn expand(self, vector: __m512i, bits: u32) -> __m512i { _mm512_maskz_expand_epi32(bits as u16, vector) }
    }

    #[cfg_attr(optimised, inline(always))]
    fn list_starts(self, block: &Block, lanes: &mut Lanes) -> usize {
        let mut count = 0;
        for (chunk, &starts) in block.starts.0[..=block.len / CHUNK].iter().enumerate() {
            let text = &block.bytes.as_chunks().0[chunk..][..2];
            let text = [self.load_bytes(&text[0]), self.load_bytes(&text[1])];
            let ends = [block.ends.0[chunk], block.ends.0[chunk + 1]];
            let mut places = self.set_bits(starts);
            let end = count + starts.count_ones() as usize;
            loop {
                let at = self.first_bytes(places);
                let origin = self.splat((chunk * CHUNK) as u32);
                self.store(self.add(at, origin), &mut lanes.starts[count..]);
                self.store(self.four_bytes_at(text, at), &mut lanes.first_text[count..]);
                self.store(self.bits_after(ends, at), &mut lanes.first_ends[count..]);
                count += Self::WIDTH;
                if count >= end {
                    break;
                }
                places = self.later_bytes(places);
            }
            count = end;
        }
        count
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_ptns(self, array: &[u8], offsets: __m512i, width: usize) -> [__m512i; 2] {
        let offsets = self.min(offsets, self.splat(last_index(array.len(), 8)));
        let ([low, high], array): (&[__m256i; 2], _) =
            (bytemuck::cast_ref(&offsets), array.as_ptr());
        // SAFETY: `self` proves AVX2. Every offset is clamped to leave eight bytes inside `array`.
        let eights = unsafe {
            [
                self.join(load_eights::<0>(array, low), load_eights::<2>(array, low)),
                self.join(load_eights::<0>(array, high), load_eights::<2>(array, high)),
            ]
        };
        // Where those loads put each lane.
        let lanes = self.load(&[0, 1, 4, 5, 2, 3, 6, 7, 8, 9, 12, 13, 10, 11, 14, 15]);
        let backs = self.add(self.multiply(lanes, self.splat(8)), self.splat(width as u32 - 4));
        [self.pick(eights, self.add(lanes, lanes)), self.four_bytes_at(eights, backs)]
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_bytes(self, bytes: &[u8], offsets: __m512i) -> __m512i {
        let last = self.splat(last_index(bytes.len(), 4));
        // SAFETY: `self` proves AVX-512. Every offset is clamped to leave four bytes inside `bytes`.
        unsafe {
            _mm512_i32gather_epi32::<1>(_mm512_min_epu32(offsets, last), bytes.as_ptr().cast())
        }
    }
}

const BYTE_NUMBERS: [u8; CHUNK] = {
    let mut numbers = [0; CHUNK];
    let mut at = 0;
    while at < CHUNK {
        numbers[at] = at as u8;
        at += 1;
    }
    numbers
};

/// Permutes, which do a gather's work on what is already in registers.
impl Avx512 {
    operations! {
        fn pick(self, table: [__m512i; 2], slots: __m512i) -> __m512i {
            _mm512_permutex2var_epi32(table[0], slots, table[1])
        }
        fn join(self, low: __m256i, high: __m256i) -> __m512i {
            _mm512_inserti64x4::<1>(_mm512_castsi256_si512(low), high)
        }
        fn set_bits(self, bits: u64) -> __m512i {
            let numbers = self.load_bytes(&BYTE_NUMBERS);
            _mm512_mask_compress_epi8(numbers, bits, numbers)
        }
        fn first_bytes(self, bytes: __m512i) -> __m512i {
            _mm512_cvtepu8_epi32(_mm512_castsi512_si128(bytes))
        }
        fn later_bytes(self, bytes: __m512i) -> __m512i { _mm512_alignr_epi32::<4>(bytes, bytes) }
        fn four_bytes_at(self, text: [__m512i; 2], at: __m512i) -> __m512i {
            let places = self.add(self.multiply(at, self.splat(0x0101_0101)), self.splat(0x0302_0100));
            _mm512_permutex2var_epi8(text[0], places, text[1])
        }
        fn bits_after(self, bits: [u64; 2], at: __m512i) -> __m512i {
            let bits = _mm512_zextsi128_si512(bytemuck::cast(bits));
            let next = self.add(at, self.splat(1));
            let word = self.shift_right(next, 5);
            let low = _mm512_permutexvar_epi32(word, bits);
            let high = _mm512_permutexvar_epi32(self.add(word, self.splat(1)), bits);
            _mm512_shrdv_epi32(low, high, next)
        }
    }
}
