//! The operations that every vector width shares.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

#[inline(always)]
pub fn prefetch<T>(table: &[T], place: usize) {
    // SAFETY: every x86-64 CPU has the instruction, and it never faults.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(table.as_ptr().wrapping_add(place).cast()) }
}

/// # Safety
///
/// The CPU must have SSE4.1.
#[cfg_attr(optimised, inline(always))]
pub unsafe fn pick_eight(bytes: &[u8; 8], places: &[u8; 8], origin: u16) -> ([u8; 8], [u16; 8]) {
    // SAFETY: the caller vouches for the instructions.
    unsafe {
        let bytes = _mm_cvtsi64_si128(i64::from_le_bytes(*bytes));
        let places = _mm_cvtsi64_si128(i64::from_le_bytes(*places));
        let origins = _mm_add_epi16(_mm_cvtepu8_epi16(places), _mm_set1_epi16(origin as i16));
        (_mm_cvtsi128_si64(_mm_shuffle_epi8(bytes, places)).to_le_bytes(), bytemuck::cast(origins))
    }
}
