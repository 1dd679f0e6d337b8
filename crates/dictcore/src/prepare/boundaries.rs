//! Where hits may start and end.

use super::scratch::{PrepareScratch, RawBlock, low_bits};
use crate::kernel::block::{Bitmap, Block, CHUNK};
use crate::text::{Class, Rules};

/// Keeps those of `starts` where a start holds, and makes `ends` the places where an end does.
#[inline(always)]
pub fn find(
    is_by_runs: bool,
    raw: RawBlock<'_>,
    work: &PrepareScratch,
    starts: &mut Bitmap,
    ends: &mut Bitmap,
) {
    match (work.is_ascii, is_by_runs) {
        (true, false) => find_in::<false, false>(raw, work, starts, ends),
        (false, false) => find_in::<true, false>(raw, work, starts, ends),
        (true, true) => find_in::<false, true>(raw, work, starts, ends),
        (false, true) => find_in::<true, true>(raw, work, starts, ends),
    }
    let text_end = u64::from(raw.ends_text) << (raw.len % CHUNK);
    ends.0[raw.len / CHUNK] &= low_bits(raw.len) | text_end;
}

/// [`Class::start_holds`] and [`Class::end_holds`], 64 places at a time.
#[inline(always)]
fn find_in<const BEYOND_ASCII: bool, const BY_RUNS: bool>(
    raw: RawBlock<'_>,
    work: &PrepareScratch,
    starts: &mut Bitmap,
    ends: &mut Bitmap,
) {
    let mut word_before = u64::from(raw.before.is_word());
    let mut unspaced_before = u64::from(raw.before.is_unspaced());
    for at in 0..(raw.len / CHUNK + 1).min(starts.0.len()) {
        let word = work.word.0[at];
        let (unspaced, mark, inner) = if BEYOND_ASCII {
            (work.unspaced.0[at], work.mark.0[at], work.inner.0[at])
        } else {
            (0, 0, 0)
        };
        let unspaced_gap = (unspaced | unspaced << 1 | unspaced_before) & !mark;
        let mut bound = [word << 1 | word_before, word];
        if BY_RUNS {
            bound = [bound[0] & bound[1] | work.inside_other_run.0[at]; 2];
        }
        starts.0[at] &= !bound[0] | unspaced_gap;
        ends.0[at] = (!bound[1] | unspaced_gap) & !inner;
        (word_before, unspaced_before) = (word >> 63, unspaced >> 63);
    }
}

/// For a block that has been prepared, by its bytes as they are written: where a start holds before a word of a script
/// with spaces, where one holds before anything else, and where an end holds.
#[inline(always)]
pub fn word_bounds(
    rules: &Rules,
    raw: RawBlock<'_>,
    work: &PrepareScratch,
    [words, signs, ends]: [&mut Bitmap; 3],
) {
    allow_every_unit(work, raw.len, signs);
    find(rules.is_by_runs(), raw, work, signs, ends);
    ends.0[raw.len / CHUNK + 1] = 0;
    for at in 0..=raw.len / CHUNK {
        let is_word = work.word.0[at] & if work.is_ascii { u64::MAX } else { !work.unspaced.0[at] };
        words.0[at] = signs.0[at] & is_word;
        signs.0[at] &= !is_word;
    }
}

/// Takes the runs from a pass whose word characters are those of the `number`th of [`Class::OTHER_RUNS`].
#[inline(always)]
pub fn note_other_run(number: usize, raw: RawBlock<'_>, work: &mut PrepareScratch) {
    let mut before = u64::from(raw.before.is_in_run(Class::OTHER_RUNS[number]));
    let chunks = work.word.0[..=raw.len / CHUNK].iter().zip(&mut work.inside_other_run.0);
    for (&word, inside) in chunks {
        *inside = word & (word << 1 | before) | if number == 0 { 0 } else { *inside };
        before = word >> 63;
    }
}

/// Makes a start of every unit in a block of `len` bytes.
#[inline(always)]
pub fn allow_every_unit(work: &PrepareScratch, len: usize, starts: &mut Bitmap) {
    for (starts, inner) in starts.0[..=len / CHUNK].iter_mut().zip(&work.inner.0) {
        *starts = if work.is_ascii { u64::MAX } else { !inner };
    }
    starts.0[len / CHUNK] &= low_bits(len);
}

/// Drops each start that has an end fewer than `shortest` bytes after it.
#[inline(always)]
pub fn drop_short_words(shortest: usize, near_end: &mut Bitmap, block: &mut Block) {
    let chunks = block.len / CHUNK + 1;
    // This gathers, by doubling, the places with an end 1 to `seen` bytes ahead.
    let near_end = &mut near_end.0[..=chunks];
    let ends = &block.ends.0[..=chunks];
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
