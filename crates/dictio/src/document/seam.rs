//! Where a document is cut into passages.

use super::USUAL_BATCH;
use crate::Error;

/// A cut in running text.
#[derive(Clone, Copy, Debug)]
pub struct Seam {
    /// What starts before here does not depend on text to come.
    pub at: usize,
    /// The next passage must see the text from here on.
    pub context: usize,
    /// The passage before the cut must see the text up to here.
    pub end: usize,
}

impl Seam {
    /// One that nothing crosses.
    pub fn clean(at: usize) -> Self {
        Self { at, context: at, end: at }
    }
}

/// Says where running text can be cut, which depends on what is looked for in it.
pub trait Seams {
    /// The last seam after `start`, which is where the one before was. `None` asks for more text.
    fn last(&mut self, text: &[u8], start: usize) -> Result<Option<Seam>, Error>;

    /// How much text is worth reading for each seam.
    fn usual_len(&self) -> usize {
        USUAL_BATCH
    }
}
