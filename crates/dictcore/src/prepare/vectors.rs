//! The parts of preparing that take a chunk at a time.

use super::forms::byte_flag;
use super::scratch::{PrepareScratch, low_bits};
use super::tables::Tables;
use crate::kernel::KernelOps;
use crate::kernel::block::{Bitmap, Block, CHUNK, CHUNKS, LeadMasks};
use crate::kernel::plan::AsciiPlan;

/// Copies the text with its ASCII folded, and leaves the other bytes in `todo`.
#[inline(always)]
pub fn fold_ascii(
    ops: impl KernelOps,
    plan: &AsciiPlan,
    text: &[u8],
    work: &mut PrepareScratch,
    block: &mut Block,
) {
    let last = block.len / CHUNK;
    let (whole, _) = text.as_chunks::<CHUNK>();
    let mut padded = [0; CHUNK];
    if whole.len() == last {
        padded[..block.len % CHUNK].copy_from_slice(&text[last * CHUNK..block.len]);
    }
    let mut after_return = 0;
    let mut beyond_ascii = 0;
    for (at, out) in block.bytes.as_chunks_mut().0[..=last].iter_mut().enumerate() {
        let masks = ops.fold_ascii(plan, whole.get(at).unwrap_or(&padded), out);
        work.word.0[at] = masks.word;
        block.starts.0[at] = masks.first;
        work.todo.0[at] = masks.beyond_ascii;
        beyond_ascii |= masks.beyond_ascii;
        if plan.space.is_some() {
            work.space.0[at] = masks.space;
            let new_lines = masks.line_feeds & !(masks.returns << 1 | after_return);
            work.breaks.0[at] = (masks.returns | new_lines) & masks.space;
            after_return = masks.returns >> 63;
        }
    }
    for bitmap in [&mut work.word, &mut block.starts, &mut work.todo, &mut work.space] {
        bitmap.0[last] &= low_bits(block.len);
    }
    work.is_ascii = beyond_ascii == 0;
}

/// Deals with the characters in the window or in a plain range, and leaves the other lead bytes in `todo`.
#[inline(always)]
pub fn classify_leads(
    ops: impl KernelOps,
    tables: &Tables,
    work: &mut PrepareScratch,
    block: &mut Block,
) {
    let last = block.len / CHUNK;
    for at in 0..=last {
        let beyond_ascii = work.todo.0[at];
        let mut masks = LeadMasks::default();
        if beyond_ascii != 0 {
            let text = block.bytes[at * CHUNK..].first_chunk_mut().expect("the block is padded");
            masks = match &tables.window {
                Some(window) => ops.code_window(window, &tables.plain, text, beyond_ascii),
                None => ops.classify_leads(&tables.plain, text, beyond_ascii),
            };
        }
        let LeadMasks { known, coded, three_bytes, word, unspaced, mark, first, others } = masks;
        for (leads, mask) in work.taken.iter_mut().zip([known, coded, three_bytes, word, unspaced])
        {
            leads.0[at + 1] = mask;
        }
        (work.mark.0[at], work.todo.0[at]) = (mark, others);
        block.starts.0[at] |= first;
    }
    spread_leads(work, last);
}

/// Gives the later bytes of each character what its lead has. The compiler does this with vectors.
#[inline(always)]
fn spread_leads(work: &mut PrepareScratch, last: usize) {
    let [known, coded, three_bytes, word, unspaced] = &work.taken;
    let mut dropped = 0;
    for at in 0..(last + 1).min(CHUNKS - 1) {
        let later = |leads: &Bitmap| {
            let [before, here] =
                [at, at + 1].map(|at| [leads.0[at], leads.0[at] & three_bytes.0[at]]);
            here[0] << 1 | here[1] << 2 | before[0] >> 63 | before[1] >> 62
        };
        work.word.0[at] |= word.0[at + 1] | later(word);
        work.unspaced.0[at] = unspaced.0[at + 1] | later(unspaced);
        (work.inner.0[at], work.dropped.0[at]) = (later(known), later(coded));
        dropped |= later(coded);
    }
    work.has_dropped = dropped != 0;
}

/// Lists the leads in `todo`, and says how many there are.
#[inline(always)]
pub fn list_leads(ops: impl KernelOps, work: &mut PrepareScratch, len: usize) -> usize {
    let mut count = 0;
    for (chunk, &bits) in work.todo.0[..=len / CHUNK].iter().enumerate() {
        let room = work.leads[count..].first_chunk_mut().expect("the list is padded");
        ops.list_bits(bits, (chunk * CHUNK) as u16, room);
        count += bits.count_ones() as usize;
    }
    count
}

/// Moves the bytes' flags into the bitmaps. Each lies in a chunk with a lead in `todo`, or next to one.
#[inline(always)]
pub fn take_byte_flags(ops: impl KernelOps, work: &mut PrepareScratch, block: &mut Block) {
    let last = block.len / CHUNK;
    work.todo.0[last + 1] = 0;
    let mut before = 0;
    let mut dropped = 0;
    for (at, byte_flags) in
        work.byte_flags.as_chunks_mut::<CHUNK>().0[..=last].iter_mut().enumerate()
    {
        let here = work.todo.0[at];
        let after = work.todo.0[at + 1];
        // The vectors took only a cluster's first character, or an emoji just after a joiner.
        if std::mem::replace(&mut before, here) >> 56 | here | after << 60 == 0 {
            continue;
        }
        let planes = ops.bit_planes(byte_flags);
        *byte_flags = [0; CHUNK];
        let bitmaps = [
            (byte_flag::WORD, &mut work.word),
            (byte_flag::UNSPACED, &mut work.unspaced),
            (byte_flag::MARK, &mut work.mark),
            (byte_flag::INNER, &mut work.inner),
            (byte_flag::FIRST, &mut block.starts),
            (byte_flag::DROPPED, &mut work.dropped),
            (byte_flag::SPACE, &mut work.space),
        ];
        for (byte_flag, bitmap) in bitmaps {
            bitmap.0[at] = bitmap.0[at] & !planes[usize::from(byte_flag::KNOWN)]
                | planes[usize::from(byte_flag)];
        }
        dropped |= planes[usize::from(byte_flag::DROPPED)];
    }
    work.has_dropped |= dropped != 0;
}
