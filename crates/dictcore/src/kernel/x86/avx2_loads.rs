//! Gathers made of single loads.
//!
//! The gather instruction is slower than this on AMD, and on Intel with the microcode against
//! Downfall. It is assembly because the compiler would extract the indices from their register,
//! which costs more than reading them from memory.

#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;

/// The four bytes at `base + SCALE * index`, for each of eight 32-bit indices.
///
/// # Safety
///
/// The CPU must have AVX2, and those bytes must be readable.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn load_each<const SCALE: usize>(base: *const u8, indices: &__m256i) -> __m256i {
    let (low, high);
    // SAFETY: this reads only `indices` and what the caller vouches for.
    unsafe {
        asm!(
            "mov {a:e}, [{indices}]",
            "mov {b:e}, [{indices} + 16]",
            "vmovd {low}, dword ptr [{base} + {a} * {scale}]",
            "vmovd {high}, dword ptr [{base} + {b} * {scale}]",
            ".irp lane, 1, 2, 3",
            r"mov {a:e}, [{indices} + 4 * \lane]",
            r"mov {b:e}, [{indices} + 4 * \lane + 16]",
            r"vpinsrd {low}, {low}, [{base} + {a} * {scale}], \lane",
            r"vpinsrd {high}, {high}, [{base} + {b} * {scale}], \lane",
            ".endr",
            indices = in(reg) indices, base = in(reg) base, scale = const SCALE,
            a = out(reg) _, b = out(reg) _, low = out(xmm_reg) low, high = out(xmm_reg) high,
            options(pure, readonly, nostack, preserves_flags),
        );
        _mm256_set_m128i(high, low)
    }
}

/// The pairs at the places in lanes `LANE`, `LANE + 1`, `LANE + 4` and `LANE + 5`.
///
/// # Safety
///
/// The CPU must have AVX2, and those pairs must be readable.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn load_pairs<const LANE: usize>(table: *const [u32; 2], places: &__m256i) -> __m256 {
    const { assert!(LANE + 5 < 8) };
    let (low, high);
    // SAFETY: this reads only `places` and what the caller vouches for.
    unsafe {
        asm!(
            "mov {a:e}, [{places} + {first}]",
            "mov {b:e}, [{places} + {first} + 16]",
            "vmovq {low}, qword ptr [{table} + {a} * 8]",
            "vmovq {high}, qword ptr [{table} + {b} * 8]",
            "mov {a:e}, [{places} + {first} + 4]",
            "mov {b:e}, [{places} + {first} + 20]",
            "vmovhps {low}, {low}, [{table} + {a} * 8]",
            "vmovhps {high}, {high}, [{table} + {b} * 8]",
            places = in(reg) places, table = in(reg) table, first = const 4 * LANE,
            a = out(reg) _, b = out(reg) _, low = out(xmm_reg) low, high = out(xmm_reg) high,
            options(pure, readonly, nostack, preserves_flags),
        );
        _mm256_set_m128(high, low)
    }
}
