//! The data-parallel form for concurrent reads and writes: every alignment has a flag, which any
//! mismatch clears. All writers write the same value, so their order does not matter.

use super::meter::{Meter, TILE};

pub fn find(pattern: &[u8], text: &[u8], meter: &mut impl Meter, mut on_hit: impl FnMut(usize)) {
    let alignments = (text.len() + 1).saturating_sub(pattern.len());
    for first in (0..alignments).step_by(TILE) {
        let flags = &mut [1_u8; TILE][..TILE.min(alignments - first)];
        for (place, &wanted) in pattern.iter().enumerate() {
            for (flag, &byte) in flags.iter_mut().zip(&text[first + place..]) {
                *flag &= u8::from(meter.equal(wanted, byte));
            }
        }
        memchr::memchr_iter(1, flags).for_each(|alignment| on_hit(first + alignment));
    }
}
