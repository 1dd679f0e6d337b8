//! Sorting the characters beyond ASCII by their first bytes, with vectors.

use super::operations::{ByteOps, load_at};
use crate::kernel::block::{CHUNK, LeadMasks};
use crate::kernel::plan::{CodeWindow, PlainLeads};
use crate::text::Units;
use crate::text::flags::FIRST_LEAD;

#[cfg_attr(optimised, inline(always))]
pub fn classify<S: ByteOps>(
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
    let (bytes, page_at) = (load_at(s, text, 0), usize::from(window.lead.is_some()));
    let (pages, lasts) = (load_at(s, text, page_at), load_at(s, text, page_at + 1));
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
    let (other_leads, mut marks) = (rest & s.at_least(bytes, s.splat_byte(FIRST_LEAD)), 0);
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
    let others =
        if other_leads != marks { classify(s, leads, text, rest) } else { LeadMasks::default() };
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
