//! All that a thread needs to walk a block.

use bytemuck::Zeroable;

use super::block::{Block, Found, UNFINISHED};
use super::lanes::Lanes;

#[derive(Clone, Copy, Zeroable)]
pub struct Scratch {
    pub block: Block,
    pub lanes: Lanes,
    pub found: Found,
    /// Where an overlapping search keeps the candidates while `found` takes their hits.
    pub candidates: Found,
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
