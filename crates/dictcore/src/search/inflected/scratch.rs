//! What is known of a block while its inflections are found.

use bytemuck::Zeroable;

use crate::kernel::block::{Bitmap, CandidateList};
use crate::search::word_memo::Words;

/// Here a place is a byte of the text.
#[derive(Clone, Copy, Zeroable)]
pub struct InflectedScratch {
    /// Where a start holds before a word, where one holds before anything else, and where an end holds.
    pub word_starts: Bitmap,
    pub sign_starts: Bitmap,
    pub ends: Bitmap,
    /// The starts of the walk's candidates.
    pub taken: Bitmap,
    pub words: Words,
    pub added: CandidateList,
}
