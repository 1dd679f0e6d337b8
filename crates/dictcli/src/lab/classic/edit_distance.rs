//! Dynamic programming over the edits (a byte added, dropped or changed) between each prefix of the
//! pattern and the best stretch of text that ends here. Only one column is kept.

use super::meter::Meter;

pub fn find_ends(
    pattern: &[u8],
    text: &[u8],
    errors: usize,
    meter: &mut impl Meter,
    mut on_end: impl FnMut(usize),
) {
    let mut column: Vec<usize> = (1..=pattern.len()).collect();
    if pattern.len() <= errors {
        on_end(0);
    }
    for (at, &byte) in text.iter().enumerate() {
        // The empty prefix matches anywhere at no cost.
        let mut diagonal = 0;
        let mut above = 0;
        for (cell, &wanted) in column.iter_mut().zip(pattern) {
            let changed = diagonal + usize::from(!meter.equal(wanted, byte));
            diagonal = *cell;
            *cell = changed.min(*cell + 1).min(above + 1);
            above = *cell;
        }
        if above <= errors {
            on_end(at + 1);
        }
    }
}
