//! Tries every alignment, from left to right, until a byte differs.

use super::meter::Meter;

pub fn find(pattern: &[u8], text: &[u8], meter: &mut impl Meter, mut on_hit: impl FnMut(usize)) {
    for (start, window) in text.windows(pattern.len()).enumerate() {
        if window.iter().zip(pattern).all(|(&a, &b)| meter.equal(a, b)) {
            on_hit(start);
        }
    }
}
