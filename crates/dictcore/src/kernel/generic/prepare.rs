//! Skipping, folding and packing text with vectors.

use super::operations::{ByteOps, SET_BITS, load_at};
use crate::format::filters::SkipFilter;
use crate::kernel::block::{AsciiMasks, BLOCK, CHUNK};
use crate::kernel::plan::AsciiPlan;

/// The rows of a skip filter that are enough to rule out most chunks.
const USUAL_ROWS: usize = 5;
const BIT_OF_NIBBLE: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 0, 0, 0, 0, 0, 0, 0, 0];

#[cfg_attr(optimised, inline(always))]
pub fn skip<S: ByteOps>(s: S, filter: &SkipFilter, text: &[u8], most: usize) -> usize {
    let mut skipped = 0;
    // One byte more than the filter reads, as a mark there would change the byte before it.
    while let Some(window) = text[skipped..].first_chunk::<{ CHUNK + SkipFilter::ROWS }>() {
        let first = load_at(s, window, 0);
        let all = s.or_bytes(first, load_at(s, window, SkipFilter::ROWS));
        if skipped >= most || s.any(s.and_bytes(all, s.splat_byte(0x80))) {
            break;
        }
        let mut buckets = s.look_up(&filter.0[0], first);
        for row in 1..USUAL_ROWS {
            buckets = s.and_bytes(buckets, s.look_up(&filter.0[row], load_at(s, window, row)));
        }
        if s.any(buckets) {
            for row in USUAL_ROWS..SkipFilter::ROWS {
                buckets = s.and_bytes(buckets, s.look_up(&filter.0[row], load_at(s, window, row)));
            }
            if s.any(buckets) {
                skipped += s.overlap(buckets, buckets).trailing_zeros() as usize;
                break;
            }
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
    out: &mut [u8; CHUNK],
) -> AsciiMasks {
    // The CPU's own prefetching stops while a block is walked.
    s.prefetch(chunk, BLOCK);
    let bytes = s.load_bytes(chunk);
    let bit = s.look_up(&BIT_OF_NIBBLE, s.high_nibbles(bytes));
    let mut folded = if plan.folds_case { s.ascii_lowercase(bytes) } else { bytes };
    let mut masks = AsciiMasks {
        word: s.overlap(s.look_up(&plan.word.0, bytes), bit),
        first: s.overlap(s.look_up(&plan.first.0, bytes), bit),
        beyond_ascii: s.top_bits(bytes),
        ..AsciiMasks::default()
    };
    if let Some(set) = &plan.space {
        let is_space =
            s.saturating_add_bytes(s.and_bytes(s.look_up(&set.0, bytes), bit), s.splat_byte(0x7F));
        folded = s.by_top_bit(is_space, s.splat_byte(b' '), folded);
        masks.space = s.top_bits(is_space);
        masks.line_feeds = s.equal_bytes(bytes, s.splat_byte(b'\n'));
        masks.returns = s.equal_bytes(bytes, s.splat_byte(b'\r'));
    }
    s.store_bytes(folded, out);
    masks
}

#[cfg_attr(optimised, inline(always))]
pub fn bit_planes<S: ByteOps>(s: S, chunk: &[u8; CHUNK]) -> [u64; 8] {
    let (mut bytes, mut planes) = (s.load_bytes(chunk), [0; 8]);
    for plane in planes.iter_mut().rev() {
        *plane = s.top_bits(bytes);
        bytes = s.double_bytes(bytes);
    }
    planes
}

#[cfg_attr(optimised, inline(always))]
pub fn keep_bytes<S: ByteOps>(
    s: S,
    chunk: &[u8; CHUNK],
    keep: u64,
    origin: u16,
    bytes: &mut [u8; CHUNK + 8],
    origins: &mut [u16; CHUNK + 8],
) {
    if let Some((kept, places)) = s.compress_bytes(s.load_bytes(chunk), keep, origin) {
        s.store_bytes(kept, bytes.first_chunk_mut().expect("it is longer"));
        return origins[..CHUNK].copy_from_slice(&places);
    }
    let mut count = 0;
    for eighth in 0..8 {
        let keep = (keep >> (8 * eighth)) as u8;
        let places = &SET_BITS[usize::from(keep)];
        let (kept, places) =
            s.pick_eight(&chunk.as_chunks().0[eighth], places, origin + 8 * eighth as u16);
        bytes[count..count + 8].copy_from_slice(&kept);
        origins[count..count + 8].copy_from_slice(&places);
        count += keep.count_ones() as usize;
    }
}
