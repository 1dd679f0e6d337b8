//! Skipping, folding and classifying text with vectors.

use super::operations::ByteOps;
use crate::format::filters::SkipFilter;
use crate::kernel::block::{AsciiMasks, BLOCK, CHUNK, FILLER, LeadMasks};
use crate::kernel::plan::{AsciiPlan, PlainLeads};
use crate::text::flags::FIRST_LEAD;

const BIT_OF_NIBBLE: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];
/// By the low bits of ASCII white space. A 1 turns a filler into a marker.
const IS_NOT_PLAIN_SPACE: [u8; 16] = [0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1];

#[cfg_attr(optimised, inline(always))]
fn load_at<S: ByteOps>(s: S, bytes: &[u8], at: usize) -> S::Bytes {
    s.load_bytes(bytes[at..].first_chunk().expect("the window holds a chunk at each offset"))
}

#[cfg_attr(optimised, inline(always))]
pub fn skip<S: ByteOps>(s: S, filter: &SkipFilter, text: &[u8], most: usize) -> usize {
    let mut skipped = 0;
    // One byte more than the filter reads, as a mark there would change the byte before it.
    while let Some(window) = text[skipped..].first_chunk::<{ CHUNK + SkipFilter::ROWS }>() {
        let first = load_at(s, window, 0);
        if skipped >= most
            || s.top_bits(s.or_bytes(first, load_at(s, window, SkipFilter::ROWS))) != 0
        {
            break;
        }
        let mut buckets = s.look_up(&filter.0[0], first);
        for row in 1..SkipFilter::ROWS {
            buckets = s.and_bytes(buckets, s.look_up(&filter.0[row], load_at(s, window, row)));
        }
        let candidates = s.overlap(buckets, buckets);
        if candidates != 0 {
            skipped += candidates.trailing_zeros() as usize;
            break;
        }
        skipped += CHUNK;
    }
    skipped.min(most)
}

#[cfg_attr(optimised, inline(always))]
pub fn fold_ascii<S: ByteOps>(
    s: S,
    plan: &AsciiPlan,
    chunk: &[u8; CHUNK],
    after_space: bool,
    out: &mut [u8; CHUNK],
) -> AsciiMasks {
    // The CPU's own prefetching stops while a block is walked.
    s.prefetch(chunk, BLOCK);
    let bytes = s.load_bytes(chunk);
    let bit = s.look_up(&BIT_OF_NIBBLE, s.high_nibbles(bytes));
    let mut folded = if plan.folds_case { s.ascii_lowercase(bytes) } else { bytes };
    let mut space = 0;
    if let Some(set) = &plan.space {
        space = s.overlap(s.look_up(&set.0, bytes), bit);
        let repeated = space & (space << 1 | u64::from(after_space));
        // A line break may be the run's second, which only the exact walker knows.
        let stand_ins = s.or_bytes(s.splat_byte(FILLER), s.look_up(&IS_NOT_PLAIN_SPACE, bytes));
        folded = s.replace(s.replace(folded, space, s.splat_byte(b' ')), repeated, stand_ins);
    }
    s.store_bytes(folded, out);
    AsciiMasks {
        word: s.overlap(s.look_up(&plan.word.0, bytes), bit),
        first: s.overlap(s.look_up(&plan.first.0, bytes), bit),
        space,
        beyond_ascii: s.top_bits(bytes),
    }
}

#[cfg_attr(optimised, inline(always))]
pub fn classify_leads<S: ByteOps>(
    s: S,
    leads: &PlainLeads,
    window: &[u8; CHUNK + 2],
    beyond_ascii: u64,
) -> LeadMasks {
    let three_bytes = s.at_least(load_at(s, window, 0), s.splat_byte(0xE0));
    // Most alphabets have none, and are spared a third of the work.
    if three_bytes == 0 {
        classify_rows::<S, 2>(s, leads, window, beyond_ascii, 0)
    } else {
        classify_rows::<S, 3>(s, leads, window, beyond_ascii, three_bytes)
    }
}

/// Looks at the first `ROWS` rows of 16 leads. The third holds those of three bytes.
#[cfg_attr(optimised, inline(always))]
fn classify_rows<S: ByteOps, const ROWS: usize>(
    s: S,
    leads: &PlainLeads,
    window: &[u8; CHUNK + 2],
    beyond_ascii: u64,
    three_bytes: u64,
) -> LeadMasks {
    let bytes = load_at(s, window, 0);
    let (mut first_second, mut seconds) = (s.splat_byte(0), s.splat_byte(0));
    for row in 0..ROWS {
        // Sets the top bit of every byte outside this row of 16 leads.
        let in_row = s.sub_bytes(bytes, s.splat_byte(FIRST_LEAD + 16 * row as u8));
        let in_row = s.saturating_add_bytes(in_row, s.splat_byte(0x70));
        first_second =
            s.or_bytes(first_second, s.look_up(&leads.first_second.as_chunks().0[row], in_row));
        seconds = s.or_bytes(seconds, s.look_up(&leads.seconds.as_chunks().0[row], in_row));
    }
    let lowest = s.or_bytes(s.and_bytes(first_second, s.splat_byte(0x3F)), s.splat_byte(0x80));
    let past_lowest = s.sub_bytes(load_at(s, window, 1), lowest);
    let in_range = !s.at_least(past_lowest, s.and_bytes(seconds, s.splat_byte(0x7F)));
    let third = s.sub_bytes(load_at(s, window, 2), s.splat_byte(0x80));
    let plain = in_range & !(three_bytes & s.at_least(third, s.splat_byte(0x40)));
    const { assert!(PlainLeads::WORD == 0x80 && PlainLeads::STARTS_TERM == 0x80) };
    LeadMasks {
        plain,
        three_bytes: plain & three_bytes,
        word: plain & s.top_bits(first_second),
        unspaced: plain & s.overlap(first_second, s.splat_byte(PlainLeads::UNSPACED)),
        first: plain & s.top_bits(seconds),
        others: !plain & beyond_ascii & s.at_least(bytes, s.splat_byte(FIRST_LEAD)),
    }
}
