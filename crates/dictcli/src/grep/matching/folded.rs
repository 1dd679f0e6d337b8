//! Text in one case, for `-i`.

use super::characters::for_each_wide;
use crate::grep::locale::Locale;

#[derive(Default)]
pub struct Folded {
    pub text: Vec<u8>,
    /// The end of each character that changed its length, here and in the original.
    shifts: Vec<[usize; 2]>,
}

impl Folded {
    pub fn fill(&mut self, original: &[u8], locale: Locale) {
        let Self { text, shifts } = self;
        text.clear();
        shifts.clear();
        let mut copied = 0;
        if locale != Locale::Bytes {
            for_each_wide(
                original,
                #[inline(always)]
                |at, bytes, character| {
                    let Some(folded) = character.folded else { return };
                    text.extend_from_slice(&original[copied..at]);
                    text.extend_from_slice(folded.encode_utf8(&mut [0; 4]).as_bytes());
                    copied = at + bytes.len();
                    shifts
                        .extend((folded.len_utf8() != bytes.len()).then_some([text.len(), copied]));
                },
            );
        }
        text.extend_from_slice(&original[copied..]);
        text.make_ascii_lowercase();
    }

    #[inline]
    pub fn in_original(&self, at: usize) -> usize {
        let passed = &self.shifts[..self.shifts.partition_point(|&[end, _]| end <= at)];
        passed.last().map_or(at, |[end, original_end]| original_end + (at - end))
    }
}
