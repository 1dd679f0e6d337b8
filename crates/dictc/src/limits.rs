//! In bytes.

pub const LONGEST_TERM: usize = 1024;
pub const LONGEST_LINE: usize = 1 << 20;
