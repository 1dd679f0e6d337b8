//! Keeps a bit for each prefix of the pattern that ends here, and updates 64 of them with a shift
//! and an AND. That counts as one comparison.

use super::meter::Meter;

pub fn find(pattern: &[u8], text: &[u8], meter: &mut impl Meter, mut on_hit: impl FnMut(usize)) {
    // For each 64 places in the pattern and each byte, the places that hold that byte.
    let mut places = vec![[0_u64; 256]; pattern.len().div_ceil(64)];
    for (place, &byte) in pattern.iter().enumerate() {
        places[place / 64][usize::from(byte)] |= 1 << (place % 64);
    }
    let last_word = places.len() - 1;
    let last_bit = 1 << ((pattern.len() - 1) % 64);
    let mut first = 0_u64;
    let mut others = vec![0_u64; last_word];
    // Past this many of `others`, all are 0 and need no update.
    let mut live = 0;
    for (at, &byte) in text.iter().enumerate() {
        let mut carry = first >> 63;
        first = (first << 1 | 1) & places[0][usize::from(byte)];
        meter.count(1);
        if live > 0 || carry > 0 {
            let reached = (live + 1).min(last_word);
            for (word, places) in others[..reached].iter_mut().zip(&places[1..]) {
                (*word, carry) = ((*word << 1 | carry) & places[usize::from(byte)], *word >> 63);
            }
            meter.count(reached);
            live = others[..reached].iter().rposition(|&word| word != 0).map_or(0, |word| word + 1);
        }
        if others.last().unwrap_or(&first) & last_bit != 0 {
            on_hit(at + 1 - pattern.len());
        }
    }
}
