//! In bytes.

pub const LONGEST_TERM: usize = 1024;
/// Of a term's compared form. NFC and case folding at most triple a term, so only folding shapes can pass it.
pub const LONGEST_FORM: usize = 3 * LONGEST_TERM;
pub const LONGEST_LINE: usize = 1 << 20;
