//! What one thread has found.

use crate::Status;

/// On a cache line of its own, since threads update theirs side by side.
#[derive(Default)]
#[repr(align(128))]
pub struct Tally {
    in_document: u64,
    found_any: bool,
}

impl Tally {
    #[inline]
    pub fn add(&mut self, found: u64) {
        self.in_document += found;
        self.found_any |= found > 0;
    }

    pub fn in_document(&self) -> u64 {
        self.in_document
    }

    /// What these threads found in the document that has ended.
    pub fn end_document(tallies: &mut [Self]) -> u64 {
        tallies.iter_mut().map(|tally| std::mem::take(&mut tally.in_document)).sum()
    }

    pub fn status(tallies: &[Self]) -> Status {
        Status::found(tallies.iter().any(|tally| tally.found_any))
    }
}
