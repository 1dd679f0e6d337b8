//! As many texts as a thread takes at a time.

use super::text::Text;

/// Starting a thread for less would cost more than it saves, and Ctrl-C waits for this much.
const BYTES: usize = 512 << 10;
/// What a text costs beside its bytes.
const OVERHEAD: usize = 32;

/// Neighbouring texts, with `None` for a null. One that would fill a share is alone in it.
#[derive(Default)]
pub struct Share<'a> {
    pub texts: Vec<Option<Text<'a>>>,
    cost: usize,
}

impl<'a> Share<'a> {
    /// Takes from the start of `texts` until it is full, and says how many.
    #[inline]
    pub(super) fn fill(&mut self, texts: impl ExactSizeIterator<Item = Option<Text<'a>>>) -> usize {
        let before = self.texts.len();
        self.texts.reserve(texts.len().min(BYTES / OVERHEAD));
        for text in texts {
            self.cost += OVERHEAD + text.map_or(0, |text| text.bytes.len());
            if self.cost > BYTES && !self.texts.is_empty() {
                break;
            }
            self.texts.push(text);
        }
        self.texts.len() - before
    }

    pub(super) fn is_full(&self) -> bool {
        self.cost > BYTES
    }
}
