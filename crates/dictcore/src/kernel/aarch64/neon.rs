//! The 128-bit instructions in NEON.

#![allow(unsafe_code)]

use std::arch::aarch64::*;
use std::arch::asm;

use bytemuck::cast;

use crate::kernel::Task;
use crate::kernel::generic::VectorKernel;
use crate::kernel::generic::operations::{Prefetch, last_index, operations};
use crate::kernel::generic::simd128::{Simd128, Vectors128};

/// This file is compiled only for targets that have NEON, so there is nothing to detect.
#[derive(Clone, Copy, Debug)]
pub struct Neon;

impl Neon {
    #[inline(never)]
    pub fn run(self, task: impl Task) {
        task.run(VectorKernel(Vectors128(self)));
    }
}

impl Prefetch for Neon {
    #[cfg_attr(optimised, inline(always))]
    fn prefetch<T>(self, table: &[T], place: usize) {
        let address = table.as_ptr().wrapping_add(place);
        // SAFETY: the instruction never faults, and changes nothing.
        unsafe {
            asm!("prfm pldl2keep, [{}]", in(reg) address, options(readonly, nostack, preserves_flags))
        }
    }
}

type V = uint8x16_t;

impl Simd128 for Neon {
    type Vector = V;

    operations! {
        fn and(self, a: V, b: V) -> V { vandq_u8(a, b) }
        fn or(self, a: V, b: V) -> V { vorrq_u8(a, b) }
        fn xor(self, a: V, b: V) -> V { veorq_u8(a, b) }
        fn and_not(self, a: V, not: V) -> V { vbicq_u8(a, not) }
        fn any(self, a: V) -> bool { vmaxvq_u32(cast(a)) != 0 }

        fn add_8(self, a: V, b: V) -> V { vaddq_u8(a, b) }
        fn sub_8(self, a: V, b: V) -> V { vsubq_u8(a, b) }
        fn saturating_add_u8(self, a: V, b: V) -> V { vqaddq_u8(a, b) }
        fn saturating_sub_i8(self, a: V, b: V) -> V { cast(vqsubq_s8(cast(a), cast(b))) }
        fn equal_8(self, a: V, b: V) -> V { vceqq_u8(a, b) }
        fn at_least_u8(self, a: V, b: V) -> V { vcgeq_u8(a, b) }
        fn by_top_bit_8(self, chooser: V, set: V, clear: V) -> V {
            vbslq_u8(vcltzq_s8(cast(chooser)), set, clear)
        }
        fn look_up(self, table: V, places: V) -> V { vqtbl1q_u8(table, vandq_u8(places, vdupq_n_u8(0x8F))) }
        fn shuffle(self, table: V, places: V) -> V { vqtbl1q_u8(table, places) }
        // There is no such instruction. Each byte keeps a bit of its own, and neighbours are added up.
        fn top_bits_8(self, vectors: [V; 4]) -> u64 {
            let own_bit = cast(vdupq_n_u64(0x8040_2010_0804_0201));
            let [a, b, c, d] = vectors.map(|bytes| vandq_u8(vcltzq_s8(cast(bytes)), own_bit));
            let fours = vpaddq_u8(vpaddq_u8(a, b), vpaddq_u8(c, d));
            vgetq_lane_u64::<0>(cast(vpaddq_u8(fours, fours)))
        }
        fn pick_eight(self, bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]) {
            (cast(vtbl1_u8(cast(*bytes), cast(*places))), cast(vaddw_u8(vdupq_n_u16(origin), cast(*places))))
        }

        fn add_32(self, a: V, b: V) -> V { cast(vaddq_u32(cast(a), cast(b))) }
        fn sub_32(self, a: V, b: V) -> V { cast(vsubq_u32(cast(a), cast(b))) }
        fn multiply_32(self, a: V, b: V) -> V { cast(vmulq_u32(cast(a), cast(b))) }
        fn min_u32(self, a: V, b: V) -> V { cast(vminq_u32(cast(a), cast(b))) }
        fn equal_32(self, a: V, b: V) -> V { cast(vceqq_u32(cast(a), cast(b))) }
        fn less_i32(self, a: V, b: V) -> V { cast(vcltq_s32(cast(a), cast(b))) }
        fn shift_left_32(self, a: V, by: u32) -> V { cast(vshlq_u32(cast(a), vdupq_n_s32(by as i32))) }
        fn shift_right_32(self, a: V, by: u32) -> V { cast(vshlq_u32(cast(a), vdupq_n_s32(-(by as i32)))) }
        fn shift_each_left_32(self, a: V, by: V) -> V { cast(vshlq_u32(cast(a), cast(by))) }
        fn by_top_bit_32(self, chooser: V, set: V, clear: V) -> V {
            vbslq_u8(cast(vcltzq_s32(cast(chooser))), set, clear)
        }
        fn top_bits_32(self, a: V) -> u32 {
            vaddvq_u32(vandq_u32(vcltzq_s32(cast(a)), cast([1_u32, 2, 4, 8])))
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_ptns(self, array: &[u8], offsets: V, width: usize) -> [V; 2] {
        let offsets: [u32; 4] = cast(self.min_u32(offsets, cast([last_index(array.len(), 8); 4])));
        // SAFETY: every offset is clamped to leave eight bytes in `array`.
        unsafe {
            let [a, b, c, d] = offsets.map(|at| vld1_u8(array.as_ptr().add(at as usize)));
            let low = vcombine_u8(a, b);
            let high = vcombine_u8(c, d);
            let past_ptn = vdupq_n_s64(64 - 8 * width as i64);
            let low_back = vshlq_u64(cast(low), past_ptn);
            let high_back = vshlq_u64(cast(high), past_ptn);
            cast([vuzp1q_u32(cast(low), cast(high)), vuzp2q_u32(cast(low_back), cast(high_back))])
        }
    }

    #[cfg_attr(optimised, inline(always))]
    fn gather_bytes(self, bytes: &[u8], offsets: V) -> V {
        let offsets: [u32; 4] = cast(self.min_u32(offsets, cast([last_index(bytes.len(), 4); 4])));
        // SAFETY: every offset is clamped to leave four bytes in `bytes`.
        cast(
            offsets.map(|at| unsafe {
                bytes.as_ptr().add(at as usize).cast::<u32>().read_unaligned()
            }),
        )
    }
}
