//! Never goes back in the text: after a mismatch, keeps the longest prefix of the pattern that
//! still matches.

use super::meter::Meter;

pub fn find(pattern: &[u8], text: &[u8], meter: &mut impl Meter, mut on_hit: impl FnMut(usize)) {
    // For each length of prefix, the longest shorter prefix that ends it.
    let mut borders = vec![0; pattern.len() + 1];
    for len in 2..=pattern.len() {
        borders[len] = extend(pattern, &borders, borders[len - 1], pattern[len - 1], &mut ());
    }
    let mut matched = 0;
    for (at, &byte) in text.iter().enumerate() {
        matched = extend(pattern, &borders, matched, byte, meter);
        if matched == pattern.len() {
            on_hit(at + 1 - matched);
            matched = borders[matched];
        }
    }
}

#[inline(always)]
fn extend(
    pattern: &[u8],
    borders: &[usize],
    mut matched: usize,
    byte: u8,
    meter: &mut impl Meter,
) -> usize {
    while !meter.equal(pattern[matched], byte) {
        if matched == 0 {
            return 0;
        }
        matched = borders[matched];
    }
    matched + 1
}
