//! The stretches of a stream that hits cover.

use std::ops::Range;

use crate::kernel::block::{Bitmap, CHUNK};

/// Each of its hits ends after all before it.
#[derive(Default)]
pub struct Cover {
    hits: Vec<Range<u64>>,
    /// How many start at or before the last place that was asked about.
    passed: usize,
}

impl Cover {
    /// Hits come in the order of their starts.
    #[inline(always)]
    pub fn add(&mut self, hit: Range<u64>) {
        if self.hits.last().is_none_or(|last| last.end < hit.end) {
            self.hits.push(hit);
        }
    }

    /// Whether one hit holds all of `word`. Words come in order.
    #[inline]
    pub fn holds(&mut self, word: Range<u64>) -> bool {
        self.pass(word.start);
        self.hits[..self.passed].last().is_some_and(|hit| hit.end >= word.end)
    }

    #[inline]
    fn pass(&mut self, place: u64) {
        self.passed += self.hits[self.passed..].iter().take_while(|hit| hit.start <= place).count();
    }

    /// Keeps only what matters to words from `place` on.
    pub fn forget_before(&mut self, place: u64) {
        self.pass(place);
        let forgotten = self.passed.saturating_sub(1);
        self.hits.drain(..forgotten);
        self.passed -= forgotten;
    }

    /// Marks the bytes of a block that hits cover, and the first byte that each hit adds to them.
    pub fn mark(&mut self, block: Range<u64>, covered: &mut Bitmap, firsts: &mut Bitmap) {
        let chunks = (block.end - block.start) as usize / CHUNK + 1;
        let ends = &mut covered.0[..chunks];
        let firsts = &mut firsts.0[..chunks];
        ends.fill(0);
        firsts.fill(0);
        self.pass(block.start);
        let mut reached = block.start;
        for hit in self.hits[self.passed.saturating_sub(1)..]
            .iter()
            .take_while(|hit| hit.start < block.end)
        {
            let first = hit.start.max(reached);
            let end = hit.end.min(block.end);
            if first < end {
                for (bitmap, place) in [(&mut *firsts, first), (&mut *ends, end)] {
                    let at = (place - block.start) as usize;
                    bitmap[at / CHUNK] |= 1 << (at % CHUNK);
                }
                reached = end;
            }
        }
        // A run of ones is the difference of the powers of two at its ends.
        let mut borrow = false;
        for (ends, &firsts) in ends.iter_mut().zip(&*firsts) {
            let (less, first_borrow) = ends.overflowing_sub(firsts);
            let (less, second_borrow) = less.overflowing_sub(borrow.into());
            (*ends, borrow) = (less, first_borrow | second_borrow);
        }
    }
}
