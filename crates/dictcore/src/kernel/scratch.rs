//! All that a thread needs to walk a block.

use bytemuck::Zeroable;

use super::block::{Bitmap, Block, Found, UNFINISHED};
use super::lanes::Lanes;

#[derive(Clone, Copy, Zeroable)]
pub struct Scratch {
    pub block: Block,
    pub lanes: Lanes,
    pub found: Found,
    /// Where the candidates are kept while `found` takes their hits, if that cannot be done in place.
    pub candidates: Found,
}

/// What the walks of a block for wildcards need besides.
#[derive(Clone, Copy, Zeroable)]
pub struct Stems {
    /// The block's own boundaries, and the bytes that a key may begin with.
    pub starts: Bitmap,
    pub ends: Bitmap,
    pub first_bytes: Bitmap,
    /// The candidates of the walks so far.
    pub merged: Found,
}

impl Scratch {
    /// In place of the batch walk, makes each start a candidate for the exact walker.
    #[cold]
    pub fn leave_all_unfinished(&mut self) -> usize {
        let count = self.block.starts.list(self.block.len, &mut self.found.starts);
        for (end, start) in self.found.ends.iter_mut().zip(&self.found.starts[..count]) {
            *end = start + UNFINISHED;
        }
        count
    }
}
