//! Gathers made of single loads.
//!
//! The gather instruction is slower than this on AMD, and on Intel with the microcode against
//! Downfall. It is assembly because the compiler would extract the offsets from their register,
//! which costs more than reading them from memory.

#![allow(unsafe_code)]

use std::arch::asm;
use std::arch::x86_64::*;

/// The four bytes at each of eight 32-bit offsets from `base`.
///
/// # Safety
///
/// The CPU must have AVX2, and those bytes must be readable.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn load_fours(base: *const u8, offsets: &__m256i) -> __m256i {
    let (low, high);
    // SAFETY: this reads only `offsets` and what the caller vouches for.
    unsafe {
        asm!(
            "mov {a:e}, [{offsets}]",
            "mov {b:e}, [{offsets} + 16]",
            "vmovd {low}, dword ptr [{base} + {a}]",
            "vmovd {high}, dword ptr [{base} + {b}]",
            ".irp lane, 1, 2, 3",
            r"mov {a:e}, [{offsets} + 4 * \lane]",
            r"mov {b:e}, [{offsets} + 4 * \lane + 16]",
            r"vpinsrd {low}, {low}, [{base} + {a}], \lane",
            r"vpinsrd {high}, {high}, [{base} + {b}], \lane",
            ".endr",
            offsets = in(reg) offsets, base = in(reg) base,
            a = out(reg) _, b = out(reg) _, low = out(xmm_reg) low, high = out(xmm_reg) high,
            options(pure, readonly, nostack, preserves_flags),
        );
        _mm256_set_m128i(high, low)
    }
}

/// The eight bytes at the offsets in lanes `LANE`, `LANE + 1`, `LANE + 4` and `LANE + 5`.
///
/// # Safety
///
/// The CPU must have AVX2, and those bytes must be readable.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn load_eights<const LANE: usize>(base: *const u8, offsets: &__m256i) -> __m256i {
    const { assert!(LANE + 5 < 8) };
    let (low, high);
    // SAFETY: this reads only `offsets` and what the caller vouches for.
    unsafe {
        asm!(
            "mov {a:e}, [{offsets} + {first}]",
            "mov {b:e}, [{offsets} + {first} + 16]",
            "vmovq {low}, qword ptr [{base} + {a}]",
            "vmovq {high}, qword ptr [{base} + {b}]",
            "mov {a:e}, [{offsets} + {first} + 4]",
            "mov {b:e}, [{offsets} + {first} + 20]",
            "vmovhps {low}, {low}, [{base} + {a}]",
            "vmovhps {high}, {high}, [{base} + {b}]",
            offsets = in(reg) offsets, base = in(reg) base, first = const 4 * LANE,
            a = out(reg) _, b = out(reg) _, low = out(xmm_reg) low, high = out(xmm_reg) high,
            options(pure, readonly, nostack, preserves_flags),
        );
        _mm256_set_m128i(high, low)
    }
}
