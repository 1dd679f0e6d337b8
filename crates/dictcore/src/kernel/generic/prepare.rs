//! Classifies, folds and packs 64 bytes of text at a time.
//!
//! Nearly all of it rests on one instruction, the byte shuffle, which looks up every byte of a vector
//! in a table of 16. That is enough for any set of ASCII bytes: the low nibble picks a row of the set,
//! the high nibble picks a bit, and the byte is a member if the row has that bit.
//!
//! ```text
//! byte            'a' = 0x61
//! set[1]          1101_1000      of 0x01, 0x11 … 0x71, the words' bytes are '1', 'A', 'a' and 'q'
//! 1 << 6          0100_0000      they overlap, so 'a' is in the set
//! ```
//!
//! Beyond ASCII, a character's lead byte is looked up in the same way, 16 leads to a table. It gives
//! a range of second bytes, whose characters all have one class and compare as themselves, as Han does.
//! Whatever no table here settles is left in a mask, and `crate::prepare` takes it a character at a time.

use super::operations::{ByteOps, SET_BITS, load_at};
use crate::format::filters::SkipFilter;
use crate::kernel::block::{AsciiMasks, BLOCK, CHUNK, LeadMasks};
use crate::kernel::plan::{AsciiPlan, CodeWindow, PlainLeads};
use crate::text::Units;
use crate::text::flags::FIRST_LEAD;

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
    let mut bytes = s.load_bytes(chunk);
    let mut planes = [0; 8];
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

#[cfg_attr(optimised, inline(always))]
pub fn classify_leads<S: ByteOps>(
    s: S,
    leads: &PlainLeads,
    text: &[u8; CHUNK + 2],
    beyond_ascii: u64,
) -> LeadMasks {
    let three_bytes = s.at_least(load_at(s, text, 0), s.splat_byte(0xE0));
    // Most alphabets have none, and are spared a third of the work.
    if three_bytes == 0 {
        classify_rows::<S, 2>(s, leads, text, beyond_ascii, 0)
    } else {
        classify_rows::<S, 3>(s, leads, text, beyond_ascii, three_bytes)
    }
}

/// Looks at the first `ROWS` rows of 16 leads. The third holds those of three bytes.
#[cfg_attr(optimised, inline(always))]
fn classify_rows<S: ByteOps, const ROWS: usize>(
    s: S,
    leads: &PlainLeads,
    text: &[u8; CHUNK + 2],
    beyond_ascii: u64,
    three_bytes: u64,
) -> LeadMasks {
    let bytes = load_at(s, text, 0);
    let mut first_second = s.splat_byte(0);
    let mut seconds = s.splat_byte(0);
    for row in 0..ROWS {
        // Sets the top bit of every byte outside this row of 16 leads.
        let in_row = s.sub_bytes(bytes, s.splat_byte(FIRST_LEAD + 16 * row as u8));
        let in_row = s.saturating_add_bytes(in_row, s.splat_byte(0x70));
        first_second =
            s.or_bytes(first_second, s.look_up(&leads.first_second.as_chunks().0[row], in_row));
        seconds = s.or_bytes(seconds, s.look_up(&leads.seconds.as_chunks().0[row], in_row));
    }
    let lowest = s.or_bytes(s.and_bytes(first_second, s.splat_byte(0x3F)), s.splat_byte(0x80));
    let past_lowest = s.sub_bytes(load_at(s, text, 1), lowest);
    let in_range = !s.at_least(past_lowest, s.and_bytes(seconds, s.splat_byte(0x7F)));
    let third = s.sub_bytes(load_at(s, text, 2), s.splat_byte(0x80));
    let plain = beyond_ascii & in_range & !(three_bytes & s.at_least(third, s.splat_byte(0x40)));
    const { assert!(PlainLeads::WORD == 0x80 && PlainLeads::STARTS_TERM == 0x80) };
    LeadMasks {
        known: plain,
        coded: 0,
        mark: 0,
        three_bytes: plain & three_bytes,
        word: plain & s.top_bits(first_second),
        unspaced: plain & s.overlap(first_second, s.splat_byte(PlainLeads::UNSPACED)),
        first: plain & s.top_bits(seconds),
        others: !plain & beyond_ascii & s.at_least(bytes, s.splat_byte(FIRST_LEAD)),
    }
}

#[cfg_attr(optimised, inline(always))]
pub fn code_window<S: ByteOps>(
    s: S,
    window: &CodeWindow,
    leads: &PlainLeads,
    text: &mut [u8; CHUNK + 2],
    beyond_ascii: u64,
) -> LeadMasks {
    let bytes = load_at(s, text, 0);
    let page_at = usize::from(window.lead.is_some());
    let pages = load_at(s, text, page_at);
    let lasts = load_at(s, text, page_at + 1);
    let pages = s.xor_bytes(pages, s.splat_byte(window.page));
    let lasts = s.xor_bytes(lasts, s.splat_byte(0x80));
    // Now a page is 0 or 1 and a last byte below 64, in the window. Anything else gets its top bit set.
    let mut outside = s.or_bytes(
        s.saturating_add_bytes(pages, s.splat_byte(0x7E)),
        s.saturating_add_bytes(lasts, s.splat_byte(0x40)),
    );
    if let Some(lead) = window.lead {
        let other_lead = s.xor_bytes(bytes, s.splat_byte(lead));
        outside = s.or_bytes(outside, s.saturating_add_bytes(other_lead, s.splat_byte(0x7F)));
    }
    let mut places = s.or_bytes(lasts, s.look_up(&PAGE_STARTS, pages));
    places = s.or_bytes(places, s.and_bytes(outside, s.splat_byte(0x80)));

    let mut codes = look_up_code(s, window, places);
    let letters = s.top_bits(codes) & beyond_ascii;
    let mut rest = beyond_ascii & !letters;
    let other_leads = rest & s.at_least(bytes, s.splat_byte(FIRST_LEAD));
    let mut marks = 0;
    if other_leads != 0 && window.has_marks {
        marks = window.lone_marks(other_leads & s.overlap(codes, codes), letters, beyond_ascii);
        rest &= !marks;
        // A place that has nothing stays below the top bit.
        codes = s.by_top_bit(
            codes,
            codes,
            s.saturating_add_bytes(codes, s.splat_byte(CodeWindow::MARK_OFFSET)),
        );
    }
    let others = if other_leads != marks {
        classify_leads(s, leads, text, rest)
    } else {
        LeadMasks::default()
    };
    let uncoded = s.by_top_bit(bytes, s.splat_byte(Units::INVALID), bytes);
    s.store_bytes(
        s.by_top_bit(codes, codes, uncoded),
        text.first_chunk_mut().expect("it is longer"),
    );
    window.masks(letters, marks, others)
}

#[cfg_attr(optimised, inline(always))]
fn look_up_code<S: ByteOps>(s: S, window: &CodeWindow, mut places: S::Bytes) -> S::Bytes {
    if let Some(codes) = s.look_up_wide(&window.codes, places) {
        return codes;
    }
    // A place finds the changes of its own row and of all before it. For the others it has gone negative.
    let mut codes = s.splat_byte(0);
    for changes in &window.changes {
        codes = s.xor_bytes(codes, s.look_up(changes, places));
        places = s.saturating_sub_signed(places, s.splat_byte(16));
    }
    codes
}

const PAGE_STARTS: [u8; 16] = [0, 64, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
