//! Lengths are in bytes.

pub const LONGEST_TERM: usize = 1024;
/// Of a term's compared form. NFC and case folding at most triple a term, so only folding shapes can pass it.
pub const LONGEST_FORM: usize = 3 * LONGEST_TERM;
pub const LONGEST_LINE: usize = 1 << 20;
/// Each term of a row gets each of its labels, so this bounds what a short row can cost.
pub const MOST_ON_BOTH_SIDES: usize = 100;
/// Of a Hunspell dictionary. So many take about four gigabytes to compile.
pub const MOST_FORMS: usize = 40_000_000;
