//! The data-parallel form for concurrent reads and exclusive writes: every alignment counts its own
//! matching bytes. No step depends on another alignment, so the compiler uses vectors.

use super::meter::{Meter, TILE};

pub fn find(
    pattern: &[u8],
    text: &[u8],
    mismatches: usize,
    meter: &mut impl Meter,
    mut on_hit: impl FnMut(usize),
) {
    let alignments = (text.len() + 1).saturating_sub(pattern.len());
    for first in (0..alignments).step_by(TILE) {
        let counts = &mut [0_u32; TILE][..TILE.min(alignments - first)];
        for (place, &wanted) in pattern.iter().enumerate() {
            for (count, &byte) in counts.iter_mut().zip(&text[first + place..]) {
                *count += u32::from(meter.equal(wanted, byte));
            }
        }
        for (start, &count) in (first..).zip(&*counts) {
            if count as usize + mismatches >= pattern.len() {
                on_hit(start);
            }
        }
    }
}
