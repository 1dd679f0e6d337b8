//! The 128-bit instructions in SSE4.1.

#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::cast;

use super::shared::{pick_eight, prefetch};
use crate::kernel::Task;
use crate::kernel::generic::VectorKernel;
use crate::kernel::generic::operations::{Prefetch, last_index, operations};
use crate::kernel::generic::simd128::{Simd128, Vectors128};

/// Proof that the CPU has SSE4.1 and `popcnt`.
#[derive(Clone, Copy, Debug)]
pub struct Sse4(());

impl Sse4 {
    pub fn detect() -> Option<Self> {
        (is_x86_feature_detected!("sse4.1") && is_x86_feature_detected!("popcnt"))
            .then_some(Self(()))
    }

    pub fn run(self, task: impl Task) {
        #[target_feature(enable = "sse4.1,popcnt")]
        fn enabled(sse4: Sse4, task: impl Task) {
            task.run(VectorKernel(Vectors128(sse4)));
        }
        // SAFETY: `detect` found these features.
        unsafe { enabled(self, task) }
    }
}

impl Prefetch for Sse4 {
    #[cfg_attr(optimised, inline(always))]
    fn prefetch<T>(self, table: &[T], place: usize) {
        prefetch(table, place);
    }
}

type V = __m128i;

impl Simd128 for Sse4 {
    type Vector = V;

    operations! {
        fn and(self, a: V, b: V) -> V { _mm_and_si128(a, b) }
        fn or(self, a: V, b: V) -> V { _mm_or_si128(a, b) }
        fn xor(self, a: V, b: V) -> V { _mm_xor_si128(a, b) }
        fn and_not(self, a: V, not: V) -> V { _mm_andnot_si128(not, a) }
        fn any(self, a: V) -> bool { _mm_testz_si128(a, a) == 0 }

        fn add_8(self, a: V, b: V) -> V { _mm_add_epi8(a, b) }
        fn sub_8(self, a: V, b: V) -> V { _mm_sub_epi8(a, b) }
        fn saturating_add_u8(self, a: V, b: V) -> V { _mm_adds_epu8(a, b) }
        fn saturating_sub_i8(self, a: V, b: V) -> V { _mm_subs_epi8(a, b) }
        fn equal_8(self, a: V, b: V) -> V { _mm_cmpeq_epi8(a, b) }
        fn at_least_u8(self, a: V, b: V) -> V { _mm_cmpeq_epi8(_mm_max_epu8(a, b), a) }
        fn by_top_bit_8(self, chooser: V, set: V, clear: V) -> V { _mm_blendv_epi8(clear, set, chooser) }
        fn look_up(self, table: V, places: V) -> V { _mm_shuffle_epi8(table, places) }
        fn shuffle(self, table: V, places: V) -> V { _mm_shuffle_epi8(table, places) }
        fn top_bits_8(self, vectors: [V; 4]) -> u64 {
            let [a, b, c, d] = vectors;
            let low = _mm_movemask_epi8(a) as u32 | (_mm_movemask_epi8(b) as u32) << 16;
            let high = _mm_movemask_epi8(c) as u32 | (_mm_movemask_epi8(d) as u32) << 16;
            u64::from(low) | u64::from(high) << 32
        }
        fn pick_eight(self, bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]) {
            pick_eight(bytes, places, origin)
        }

        fn add_32(self, a: V, b: V) -> V { _mm_add_epi32(a, b) }
        fn sub_32(self, a: V, b: V) -> V { _mm_sub_epi32(a, b) }
        fn multiply_32(self, a: V, b: V) -> V { _mm_mullo_epi32(a, b) }
        fn min_u32(self, a: V, b: V) -> V { _mm_min_epu32(a, b) }
        fn equal_32(self, a: V, b: V) -> V { opaque(_mm_cmpeq_epi32(a, b)) }
        fn less_i32(self, a: V, b: V) -> V { opaque(_mm_cmpgt_epi32(b, a)) }
        fn shift_left_32(self, a: V, by: u32) -> V { _mm_sll_epi32(a, _mm_cvtsi32_si128(by as i32)) }
        fn shift_right_32(self, a: V, by: u32) -> V { _mm_srl_epi32(a, _mm_cvtsi32_si128(by as i32)) }
        // There is no such instruction, so this multiplies by a power of two that it makes as a float.
        // One that is too big converts to the top bit.
        fn shift_each_left_32(self, a: V, by: V) -> V {
            let powers = _mm_add_epi32(_mm_slli_epi32::<23>(by), cast([1.0_f32; 4]));
            _mm_mullo_epi32(a, _mm_cvttps_epi32(cast(powers)))
        }
        fn by_top_bit_32(self, chooser: V, set: V, clear: V) -> V {
            cast(_mm_blendv_ps(cast(clear), cast(set), cast(chooser)))
        }
        fn top_bits_32(self, a: V) -> u32 { _mm_movemask_ps(_mm_castsi128_ps(a)) as u32 }
    }

    /// In assembly, for the reason that `loads.rs` gives.
    #[cfg_attr(optimised, inline(always))]
    fn gather_ptns(self, array: &[u8], offsets: V, width: usize) -> [V; 2] {
        let offsets = self.min_u32(offsets, cast([last_index(array.len(), 8); 4]));
        let (low, high): (__m128, __m128);
        // SAFETY: `self` proves SSE4.1, and every offset is clamped to leave eight bytes in `array`.
        unsafe {
            asm!(
                "mov {a:e}, [{offsets}]",
                "mov {b:e}, [{offsets} + 8]",
                "movq {low}, qword ptr [{base} + {a}]",
                "movq {high}, qword ptr [{base} + {b}]",
                "mov {a:e}, [{offsets} + 4]",
                "mov {b:e}, [{offsets} + 12]",
                "movhps {low}, [{base} + {a}]",
                "movhps {high}, [{base} + {b}]",
                offsets = in(reg) &offsets, base = in(reg) array.as_ptr(),
                a = out(reg) _, b = out(reg) _, low = out(xmm_reg) low, high = out(xmm_reg) high,
                options(pure, readonly, nostack, preserves_flags),
            );
            let past_ptn = _mm_cvtsi32_si128(64 - 8 * width as i32);
            let low_back = _mm_castsi128_ps(_mm_sll_epi64(_mm_castps_si128(low), past_ptn));
            let high_back = _mm_castsi128_ps(_mm_sll_epi64(_mm_castps_si128(high), past_ptn));
            cast([_mm_shuffle_ps::<0x88>(low, high), _mm_shuffle_ps::<0xDD>(low_back, high_back)])
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_bytes(self, bytes: &[u8], offsets: V) -> V {
        let offsets = self.min_u32(offsets, cast([last_index(bytes.len(), 4); 4]));
        let gathered;
        // SAFETY: `self` proves SSE4.1, and every offset is clamped to leave four bytes in `bytes`.
        unsafe {
            asm!(
                "mov {at:e}, [{offsets}]",
                "movd {gathered}, dword ptr [{base} + {at}]",
                ".irp lane, 1, 2, 3",
                r"mov {at:e}, [{offsets} + 4 * \lane]",
                r"pinsrd {gathered}, [{base} + {at}], \lane",
                ".endr",
                offsets = in(reg) &offsets, base = in(reg) bytes.as_ptr(),
                at = out(reg) _, gathered = out(xmm_reg) gathered,
                options(pure, readonly, nostack, preserves_flags),
            );
        }
        gathered
    }
}

/// Hides that this is a mask. The compiler would narrow it to bits and widen it again at each use.
#[inline(always)]
fn opaque(mut mask: V) -> V {
    // SAFETY: the assembly is empty.
    unsafe {
        asm!("/* {} */", inout(xmm_reg) mask, options(pure, nomem, nostack, preserves_flags))
    };
    mask
}
