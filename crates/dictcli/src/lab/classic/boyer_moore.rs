//! Compares from right to left. After a mismatch, jumps so that the text's byte meets its last
//! occurrence in the pattern.

use super::meter::Meter;

pub fn find(pattern: &[u8], text: &[u8], meter: &mut impl Meter, mut on_hit: impl FnMut(usize)) {
    // One past each byte's last place in the pattern, or 0.
    let mut after_last = [0; 256];
    for (place, &byte) in pattern.iter().enumerate() {
        after_last[usize::from(byte)] = place + 1;
    }
    let mut start = 0;
    while let Some(window) = text.get(start..start + pattern.len()) {
        match window.iter().zip(pattern).rposition(|(&a, &b)| !meter.equal(a, b)) {
            Some(place) => {
                start += (place + 1).saturating_sub(after_last[usize::from(window[place])]).max(1)
            }
            None => {
                on_hit(start);
                start += 1;
            }
        }
    }
}
