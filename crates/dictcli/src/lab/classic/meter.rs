//! What the algorithms share.

/// Counts byte comparisons. The timed pass uses `()`, which compiles to nothing.
pub trait Meter {
    fn count(&mut self, comparisons: usize);

    #[inline(always)]
    fn equal(&mut self, a: u8, b: u8) -> bool {
        self.count(1);
        a == b
    }
}

impl Meter for () {
    #[inline(always)]
    fn count(&mut self, _: usize) {}
}

impl Meter for u64 {
    #[inline(always)]
    fn count(&mut self, comparisons: usize) {
        *self += comparisons as u64;
    }
}

/// The data-parallel forms take this many alignments at a time.
pub const TILE: usize = 4096;
