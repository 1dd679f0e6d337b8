//! The parts of preparing that take a chunk at a time.

use super::draft::{Draft, low_bits};
use super::forms::kind;
use super::tables::Tables;
use crate::kernel::Steps;
use crate::kernel::block::{Block, CHUNK, LeadMasks};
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
    // What characters at the end of one chunk spill into the next: word, unspaced, inner, dropped.
    let (mut spilt, mut dropped) = ([0; 4], 0);
    for at in 0..=last {
        let beyond_ascii = draft.todo.0[at];
        if beyond_ascii == 0 {
            draft.mark.0[at] = 0;
            (draft.unspaced.0[at], draft.inner.0[at], draft.dropped.0[at]) = (0, 0, 0);
            continue;
        }
        let inside = if at == last { low_bits(block.len) } else { u64::MAX };
        let text = block.bytes[at * CHUNK..].first_chunk_mut().expect("the block is padded");
        let masks = match &tables.window {
            Some(window) => steps.code_window(window, &tables.plain, text, beyond_ascii),
            None => steps.classify_leads(&tables.plain, text, beyond_ascii),
        };
        let LeadMasks { known, coded, three_bytes, word, unspaced, mark, first, others } = masks;
        draft.mark.0[at] = mark & inside;
        let mut tails = [word, unspaced, known, coded];
        for (tail, spilt) in tails.iter_mut().zip(&mut spilt) {
            let (leads, long_leads) = (*tail & inside, *tail & inside & three_bytes);
            *tail = leads << 1 | long_leads << 2 | *spilt;
            *spilt = leads >> 63 | long_leads >> 62;
        }
        draft.word.0[at] |= word & inside | tails[0];
        draft.unspaced.0[at] = unspaced & inside | tails[1];
        (draft.inner.0[at], draft.dropped.0[at]) = (tails[2], tails[3]);
        dropped |= tails[3];
        block.starts.0[at] |= first & inside;
        draft.todo.0[at] = others & inside;
    }
    draft.has_dropped = dropped != 0;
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
