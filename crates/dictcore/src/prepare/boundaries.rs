//! Where hits may start and end.

use super::draft::{Draft, Stretch, low_bits};
use crate::kernel::block::{Bitmap, Block, CHUNK};
use crate::text::Class;

#[inline(always)]
pub fn find(stretch: Stretch<'_>, draft: &Draft, block: &mut Block) {
    if draft.is_ascii {
        find_in::<false>(stretch.before, draft, block);
    } else {
        find_in::<true>(stretch.before, draft, block);
    }
    let text_end = u64::from(stretch.ends_text) << (block.len % CHUNK);
    block.ends.0[block.len / CHUNK] &= low_bits(block.len) | text_end;
}

/// [`Class::start_holds`] and [`Class::end_holds`], 64 places at a time.
#[inline(always)]
fn find_in<const BEYOND_ASCII: bool>(before: Class, draft: &Draft, block: &mut Block) {
    let mut word_before = u64::from(before.is_word());
    let mut unspaced_before = u64::from(before.is_unspaced());
    for at in 0..(block.len / CHUNK + 1).min(block.starts.0.len()) {
        let word = draft.word.0[at];
        let (unspaced, mark, inner) = if BEYOND_ASCII {
            (draft.unspaced.0[at], draft.mark.0[at], draft.inner.0[at])
        } else {
            (0, 0, 0)
        };
        let unspaced_gap = (unspaced | unspaced << 1 | unspaced_before) & !mark;
        block.starts.0[at] &= !(word << 1 | word_before) | unspaced_gap;
        block.ends.0[at] = (!word | unspaced_gap) & !inner;
        (word_before, unspaced_before) = (word >> 63, unspaced >> 63);
    }
}

/// Drops each start that has an end fewer than `shortest` bytes after it.
#[inline(always)]
pub fn drop_short_words(shortest: usize, near_end: &mut Bitmap, block: &mut Block) {
    let chunks = block.len / CHUNK + 1;
    // This gathers, by doubling, the places with an end 1 to `seen` bytes ahead.
    let (near_end, ends) = (&mut near_end.0[..=chunks], &block.ends.0[..=chunks]);
    for at in 0..chunks {
        near_end[at] = ends[at] >> 1 | ends[at + 1] << 63;
    }
    near_end[chunks] = 0;
    let mut seen = 1;
    while seen < shortest - 1 {
        let shift = seen.min(shortest - 1 - seen);
        for at in 0..chunks {
            near_end[at] |= near_end[at] >> shift | near_end[at + 1] << (64 - shift);
        }
        seen += shift;
    }
    for (starts, near_end) in block.starts.0[..chunks].iter_mut().zip(near_end) {
        *starts &= !*near_end;
    }
}
