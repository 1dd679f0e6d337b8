//! The parts of preparing that take a chunk at a time.

use super::draft::{Draft, low_bits};
use super::forms::kind;
use super::tables::Tables;
use crate::kernel::Steps;
use crate::kernel::block::{Bitmap, Block, CHUNK, CHUNKS, LeadMasks};
use crate::kernel::plan::AsciiPlan;

/// Copies the text with its ASCII folded, and leaves the other bytes in `todo`.
#[inline(always)]
pub fn fold_ascii(
    steps: impl Steps,
    plan: &AsciiPlan,
    text: &[u8],
    draft: &mut Draft,
    block: &mut Block,
) {
    let last = block.len / CHUNK;
    let (whole, _) = text.as_chunks::<CHUNK>();
    let mut padded = [0; CHUNK];
    if whole.len() == last {
        padded[..block.len % CHUNK].copy_from_slice(&text[last * CHUNK..block.len]);
    }
    let (mut after_return, mut beyond_ascii) = (0, 0);
    for (at, out) in block.bytes.as_chunks_mut().0[..=last].iter_mut().enumerate() {
        let masks = steps.fold_ascii(plan, whole.get(at).unwrap_or(&padded), out);
        draft.word.0[at] = masks.word;
        block.starts.0[at] = masks.first;
        draft.todo.0[at] = masks.beyond_ascii;
        beyond_ascii |= masks.beyond_ascii;
        if plan.space.is_some() {
            draft.space.0[at] = masks.space;
            let new_lines = masks.line_feeds & !(masks.returns << 1 | after_return);
            draft.breaks.0[at] = (masks.returns | new_lines) & masks.space;
            after_return = masks.returns >> 63;
        }
    }
    for bitmap in [&mut draft.word, &mut block.starts, &mut draft.todo, &mut draft.space] {
        bitmap.0[last] &= low_bits(block.len);
    }
    draft.is_ascii = beyond_ascii == 0;
}

/// Deals with the characters in the window or in a plain range, and leaves the other lead bytes in `todo`.
#[inline(always)]
pub fn classify_leads(steps: impl Steps, tables: &Tables, draft: &mut Draft, block: &mut Block) {
    let last = block.len / CHUNK;
    for at in 0..=last {
        let (beyond_ascii, mut masks) = (draft.todo.0[at], LeadMasks::default());
        if beyond_ascii != 0 {
            let text = block.bytes[at * CHUNK..].first_chunk_mut().expect("the block is padded");
            masks = match &tables.window {
                Some(window) => steps.code_window(window, &tables.plain, text, beyond_ascii),
                None => steps.classify_leads(&tables.plain, text, beyond_ascii),
            };
        }
        let LeadMasks { known, coded, three_bytes, word, unspaced, mark, first, others } = masks;
        for (leads, mask) in draft.taken.iter_mut().zip([known, coded, three_bytes, word, unspaced])
        {
            leads.0[at + 1] = mask;
        }
        (draft.mark.0[at], draft.todo.0[at]) = (mark, others);
        block.starts.0[at] |= first;
    }
    spread_leads(draft, last);
}

/// Gives the later bytes of each character what its lead has. The compiler does this with vectors.
#[inline(always)]
fn spread_leads(draft: &mut Draft, last: usize) {
    let ([known, coded, three_bytes, word, unspaced], mut dropped) = (&draft.taken, 0);
    for at in 0..(last + 1).min(CHUNKS - 1) {
        let later = |leads: &Bitmap| {
            let [before, here] =
                [at, at + 1].map(|at| [leads.0[at], leads.0[at] & three_bytes.0[at]]);
            here[0] << 1 | here[1] << 2 | before[0] >> 63 | before[1] >> 62
        };
        draft.word.0[at] |= word.0[at + 1] | later(word);
        draft.unspaced.0[at] = unspaced.0[at + 1] | later(unspaced);
        (draft.inner.0[at], draft.dropped.0[at]) = (later(known), later(coded));
        dropped |= later(coded);
    }
    draft.has_dropped = dropped != 0;
}

/// Lists the leads in `todo`, and says how many there are.
#[inline(always)]
pub fn list_leads(steps: impl Steps, draft: &mut Draft, len: usize) -> usize {
    let mut count = 0;
    for (chunk, &bits) in draft.todo.0[..=len / CHUNK].iter().enumerate() {
        let room = draft.leads[count..].first_chunk_mut().expect("the list is padded");
        steps.list_bits(bits, (chunk * CHUNK) as u16, room);
        count += bits.count_ones() as usize;
    }
    count
}

/// Moves the kinds into the bitmaps. Each lies in a chunk with a lead in `todo`, or next to one.
#[inline(always)]
pub fn take_kinds(steps: impl Steps, draft: &mut Draft, block: &mut Block) {
    let last = block.len / CHUNK;
    draft.todo.0[last + 1] = 0;
    let (mut before, mut dropped) = (0, 0);
    for (at, kinds) in draft.kinds.as_chunks_mut::<CHUNK>().0[..=last].iter_mut().enumerate() {
        let (here, after) = (draft.todo.0[at], draft.todo.0[at + 1]);
        // A cluster has at most one character that the vectors took, and that is its first.
        if std::mem::replace(&mut before, here) >> 60 | here | after << 60 == 0 {
            continue;
        }
        let planes = steps.bit_planes(kinds);
        *kinds = [0; CHUNK];
        let bitmaps = [
            (kind::WORD, &mut draft.word),
            (kind::UNSPACED, &mut draft.unspaced),
            (kind::MARK, &mut draft.mark),
            (kind::INNER, &mut draft.inner),
            (kind::FIRST, &mut block.starts),
            (kind::DROPPED, &mut draft.dropped),
            (kind::SPACE, &mut draft.space),
        ];
        for (kind, bitmap) in bitmaps {
            bitmap.0[at] =
                bitmap.0[at] & !planes[usize::from(kind::KNOWN)] | planes[usize::from(kind)];
        }
        dropped |= planes[usize::from(kind::DROPPED)];
    }
    draft.has_dropped |= dropped != 0;
}
