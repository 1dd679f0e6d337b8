//! The vector operations in AVX2.

#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;

use super::loads::{load_eights, load_fours};
use super::shared::{pick_eight, prefetch};
use crate::kernel::Task;
use crate::kernel::block::{Block, CHUNK};
use crate::kernel::generic::operations::{
    BIT_RANKS, ByteOps, LaneOps, Prefetch, SET_LANES, last_index, operations,
};
use crate::kernel::generic::{VectorKernel, walk};
use crate::kernel::scratch::Lanes;

/// Proof that the CPU has AVX2, and the bit instructions that came with it.
#[derive(Clone, Copy, Debug)]
pub struct Avx2(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        let present = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        present.then_some(Self(()))
    }

    pub fn run(self, task: impl Task) {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn enabled(avx2: Avx2, task: impl Task) {
            task.run(VectorKernel(avx2));
        }
        // SAFETY: `detect` found these features.
        unsafe { enabled(self, task) }
    }
}

/// Applies an instruction to both halves of its chunks.
macro_rules! halves {
    ($instruction:ident($($chunk:expr),+)) => {
        [$instruction($($chunk[0]),+), $instruction($($chunk[1]),+)]
    };
}

/// Hides that this is a mask. The compiler would narrow it to bits and widen it again at each use.
#[inline]
#[target_feature(enable = "avx")]
fn opaque(mut mask: __m256i) -> __m256i {
    // SAFETY: the assembly is empty.
    unsafe {
        asm!("/* {} */", inout(ymm_reg) mask, options(pure, nomem, nostack, preserves_flags))
    };
    mask
}

type Halves = [__m256i; 2];

impl Prefetch for Avx2 {
    #[cfg_attr(optimised, inline(always))]
    fn prefetch<T>(self, table: &[T], place: usize) {
        prefetch(table, place);
    }
}

impl ByteOps for Avx2 {
    type Bytes = Halves;

    #[cfg_attr(optimised, inline(always))]
    fn load_bytes(self, from: &[u8; CHUNK]) -> Halves {
        bytemuck::cast(*from)
    }

    #[cfg_attr(optimised, inline(always))]
    fn store_bytes(self, bytes: Halves, to: &mut [u8; CHUNK]) {
        *to = bytemuck::cast(bytes);
    }

    operations! {
        fn splat_byte(self, byte: u8) -> Halves { [_mm256_set1_epi8(byte as i8); 2] }
        fn and_bytes(self, a: Halves, b: Halves) -> Halves { halves!(_mm256_and_si256(a, b)) }
        fn or_bytes(self, a: Halves, b: Halves) -> Halves { halves!(_mm256_or_si256(a, b)) }
        fn sub_bytes(self, a: Halves, b: Halves) -> Halves { halves!(_mm256_sub_epi8(a, b)) }
        fn saturating_add_bytes(self, a: Halves, b: Halves) -> Halves {
            halves!(_mm256_adds_epu8(a, b))
        }
        fn high_nibbles(self, bytes: Halves) -> Halves {
            let shifted = [_mm256_srli_epi16::<4>(bytes[0]), _mm256_srli_epi16::<4>(bytes[1])];
            self.and_bytes(shifted, self.splat_byte(15))
        }
        fn look_up(self, table: &[u8; 16], bytes: Halves) -> Halves {
            let table = [_mm256_broadcastsi128_si256(bytemuck::cast(*table)); 2];
            halves!(_mm256_shuffle_epi8(table, bytes))
        }
        fn top_bits(self, bytes: Halves) -> u64 {
            let [low, high] = halves!(_mm256_movemask_epi8(bytes));
            u64::from(low as u32) | u64::from(high as u32) << 32
        }
        fn overlap(self, a: Halves, b: Halves) -> u64 {
            let shared = self.and_bytes(a, b);
            let zero = self.splat_byte(0);
            !self.top_bits(halves!(_mm256_cmpeq_epi8(shared, zero)))
        }
        fn at_least(self, a: Halves, b: Halves) -> u64 {
            let larger = halves!(_mm256_max_epu8(a, b));
            self.top_bits(halves!(_mm256_cmpeq_epi8(larger, a)))
        }
        fn equal_bytes(self, a: Halves, b: Halves) -> u64 {
            self.top_bits(halves!(_mm256_cmpeq_epi8(a, b)))
        }
        fn by_top_bit(self, chooser: Halves, set: Halves, clear: Halves) -> Halves {
            halves!(_mm256_blendv_epi8(clear, set, chooser))
        }
        fn xor_bytes(self, a: Halves, b: Halves) -> Halves { halves!(_mm256_xor_si256(a, b)) }
        fn double_bytes(self, a: Halves) -> Halves { halves!(_mm256_add_epi8(a, a)) }
        fn saturating_sub_signed(self, a: Halves, b: Halves) -> Halves {
            halves!(_mm256_subs_epi8(a, b))
        }
        fn pick_eight(self, bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]) {
            pick_eight(bytes, places, origin)
        }
        fn ascii_lowercase(self, bytes: Halves) -> Halves {
            // Moves `A` to -128, where a signed comparison finds the capitals.
            let moved = self.sub_bytes(bytes, self.splat_byte(b'A' ^ 0x80));
            let limit = self.splat_byte(26 ^ 0x80);
            let capitals = halves!(_mm256_cmpgt_epi8(limit, moved));
            self.or_bytes(bytes, self.and_bytes(capitals, self.splat_byte(0x20)))
        }
    }
}

impl LaneOps for Avx2 {
    const WIDTH: usize = 8;
    const LISTS_TEXT: bool = false;
    type Vector = __m256i;
    /// Only the top bit of each lane counts. A comparison sets the others too.
    type Mask = __m256i;

    #[cfg_attr(optimised, inline(always))]
    fn load(self, from: &[u32]) -> __m256i {
        bytemuck::cast(*from.first_chunk::<8>().expect("the lanes are padded"))
    }

    #[cfg_attr(optimised, inline(always))]
    fn store(self, vector: __m256i, to: &mut [u32]) {
        *to.first_chunk_mut::<8>().expect("the lanes are padded") = bytemuck::cast(vector);
    }

    operations! {
        fn splat(self, value: u32) -> __m256i { _mm256_set1_epi32(value as i32) }
        fn and(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn or(self, a: __m256i, b: __m256i) -> __m256i { _mm256_or_si256(a, b) }
        fn xor(self, a: __m256i, b: __m256i) -> __m256i { _mm256_xor_si256(a, b) }
        fn add(self, a: __m256i, b: __m256i) -> __m256i { _mm256_add_epi32(a, b) }
        fn sub(self, a: __m256i, b: __m256i) -> __m256i { _mm256_sub_epi32(a, b) }
        fn multiply(self, a: __m256i, b: __m256i) -> __m256i { _mm256_mullo_epi32(a, b) }
        fn min(self, a: __m256i, b: __m256i) -> __m256i { _mm256_min_epu32(a, b) }
        fn shift_left(self, a: __m256i, by: u32) -> __m256i { _mm256_sllv_epi32(a, self.splat(by)) }
        fn shift_right(self, a: __m256i, by: u32) -> __m256i { _mm256_srlv_epi32(a, self.splat(by)) }
        fn shift_each_left(self, a: __m256i, by: __m256i) -> __m256i { _mm256_sllv_epi32(a, by) }
        fn equal(self, a: __m256i, b: __m256i) -> __m256i { opaque(_mm256_cmpeq_epi32(a, b)) }
        fn less(self, a: __m256i, b: __m256i) -> __m256i { opaque(_mm256_cmpgt_epi32(b, a)) }
        fn has_bit(self, a: __m256i, bit: u32) -> __m256i {
            _mm256_sllv_epi32(a, self.splat(31 - bit))
        }
        fn both(self, a: __m256i, b: __m256i) -> __m256i { _mm256_and_si256(a, b) }
        fn except(self, a: __m256i, b: __m256i) -> __m256i { _mm256_andnot_si256(b, a) }
        fn select(self, mask: __m256i, set: __m256i, clear: __m256i) -> __m256i {
            let mask = _mm256_castsi256_ps(mask);
            let set = _mm256_castsi256_ps(set);
            _mm256_castps_si256(_mm256_blendv_ps(_mm256_castsi256_ps(clear), set, mask))
        }
        fn only(self, mask: __m256i, a: __m256i) -> __m256i { _mm256_and_si256(mask, a) }
        fn bits(self, mask: __m256i) -> u32 { _mm256_movemask_ps(_mm256_castsi256_ps(mask)) as u32 }
        fn compress(self, vector: __m256i, bits: u32) -> __m256i {
            _mm256_permutevar8x32_epi32(vector, self.load(&SET_LANES.0[usize::from(bits as u8)]))
        }
        fn expand(self, vector: __m256i, bits: u32) -> __m256i {
            let ranks = _mm256_cvtepi8_epi32(_mm_cvtsi64_si128(bytemuck::cast(BIT_RANKS[usize::from(bits as u8)])));
            self.select(ranks, self.splat(0), _mm256_permutevar8x32_epi32(vector, ranks))
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn list_starts(self, block: &Block, lanes: &mut Lanes) -> usize {
        walk::list_starts(self, block, lanes)
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_ptns(self, array: &[u8], offsets: __m256i, width: usize) -> [__m256i; 2] {
        let offsets = self.min(offsets, self.splat(last_index(array.len(), 8)));
        // SAFETY: `self` proves AVX2, and every offset is clamped to leave eight bytes in `array`.
        unsafe {
            let array = array.as_ptr();
            let a = load_eights::<0>(array, &offsets);
            let b = load_eights::<2>(array, &offsets);
            let past_ptn = _mm256_set1_epi64x(64 - 8 * width as i64);
            let a_back = _mm256_sllv_epi64(a, past_ptn);
            let b_back = _mm256_sllv_epi64(b, past_ptn);
            let [a, b, a_back, b_back] = bytemuck::cast::<_, [__m256; 4]>([a, b, a_back, b_back]);
            bytemuck::cast([
                _mm256_shuffle_ps::<0x88>(a, b),
                _mm256_shuffle_ps::<0xDD>(a_back, b_back),
            ])
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_bytes(self, bytes: &[u8], offsets: __m256i) -> __m256i {
        let offsets = self.min(offsets, self.splat(last_index(bytes.len(), 4)));
        // SAFETY: `self` proves AVX2, and every offset is clamped to leave four bytes in `bytes`.
        unsafe { load_fours(bytes.as_ptr(), &offsets) }
    }
}
