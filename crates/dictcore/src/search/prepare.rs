//! Step 1: fold a block, and work out where hits may start and end.
//!
//! With the terms `new york` and `bus`, where `_` is a filler, which a lane passes over:
//!
//! ```text
//! text     New  York, a Bus
//! bytes    new _york, a bus
//! starts   ^            ^       after no word character, and with a term's first byte
//! ends        ^^    ^^ ^   ^    before no word character
//! ```

use std::ops::Range;

use super::{Scan, prepare_unicode};
use crate::kernel::Steps;
use crate::kernel::block::{Block, CHUNK, DEEPEST, MARKER, Scratch};
use crate::kernel::plan::{AsciiPlan, PlainLeads};
use crate::text::{Class, Units};

/// Sequences start at both ends of `range`, and `before` is the class of what precedes it.
#[inline(always)]
pub fn prepare(
    steps: impl Steps,
    scan: Scan<'_>,
    range: Range<usize>,
    before: Class,
    Scratch { block, lanes, .. }: &mut Scratch,
) {
    let index = scan.searcher.index();
    let plan = &index.plan;
    let ends_text = range.end == scan.text.len() && !scan.open_ended;
    block.len = range.len();
    let ascii = plan.ascii(scan.searcher.line_breaks);
    let all_ascii = fold_ascii(steps, ascii, &scan.text[range.start..], block);
    block.bytes[block.len] = if ends_text { Units::INVALID } else { MARKER };

    let mut shortest_word = usize::from(plan.start_filter.shortest_word);
    if all_ascii {
        find_boundaries::<false>(before, block);
    } else {
        classify_plain(steps, &plan.plain, block);
        // The lanes are idle until the walk.
        let count = block.todo.list(block.len, &mut lanes.starts);
        let leads = &lanes.starts[..count];
        if prepare_unicode::finish(index, &scan.text[range], leads, block).some_unit_grew {
            shortest_word = 1;
        }
        find_boundaries::<true>(before, block);
    }

    let last = block.len / CHUNK;
    block.ends.0[last] &= low_bits(block.len) | u64::from(ends_text) << (block.len % CHUNK);
    block.ends.0[last + 1..][..DEEPEST / CHUNK + 1].fill(0);
    if shortest_word > 1 {
        drop_short_words(shortest_word, block);
    }
}

/// The bits of the last chunk that lie inside a block of `len` bytes.
#[inline(always)]
fn low_bits(len: usize) -> u64 {
    (1 << (len % CHUNK)) - 1
}

/// Says whether the block is all ASCII. `text` may go on past the block.
#[inline(always)]
fn fold_ascii(steps: impl Steps, plan: &AsciiPlan, text: &[u8], block: &mut Block) -> bool {
    let last = block.len / CHUNK;
    let (whole, _) = text.as_chunks::<CHUNK>();
    let mut padded = [0; CHUNK];
    if whole.len() == last {
        padded[..block.len % CHUNK].copy_from_slice(&text[last * CHUNK..block.len]);
    }
    let (mut after_space, mut beyond_ascii) = (false, 0);
    for (at, out) in block.bytes.as_chunks_mut().0[..=last].iter_mut().enumerate() {
        let masks = steps.fold_ascii(plan, whole.get(at).unwrap_or(&padded), after_space, out);
        after_space = masks.space >> 63 != 0;
        block.word.0[at] = masks.word;
        block.starts.0[at] = masks.first;
        block.todo.0[at] = masks.beyond_ascii;
        beyond_ascii |= masks.beyond_ascii;
    }
    for bitmap in [&mut block.word, &mut block.starts, &mut block.todo] {
        bitmap.0[last] &= low_bits(block.len);
    }
    beyond_ascii == 0
}

/// Classifies the characters in plain ranges, and leaves the other lead bytes in `todo`.
#[inline(always)]
fn classify_plain(steps: impl Steps, leads: &PlainLeads, block: &mut Block) {
    let last = block.len / CHUNK;
    // What characters at the end of one chunk spill into the next: word, unspaced, inner.
    let mut spilt = [0; 3];
    for at in 0..=last {
        block.mark.0[at] = 0;
        if block.todo.0[at] == 0 {
            block.unspaced.0[at] = 0;
            block.inner.0[at] = 0;
            continue;
        }
        let inside = if at == last { low_bits(block.len) } else { u64::MAX };
        let window = block.bytes[at * CHUNK..].first_chunk().expect("the block is padded");
        let masks = steps.classify_leads(leads, window, block.todo.0[at]);
        let mut tails = [masks.word, masks.unspaced, masks.plain];
        for (tail, spilt) in tails.iter_mut().zip(&mut spilt) {
            let (leads, long_leads) = (*tail & inside, *tail & inside & masks.three_bytes);
            *tail = leads << 1 | long_leads << 2 | *spilt;
            *spilt = leads >> 63 | long_leads >> 62;
        }
        block.word.0[at] |= masks.word & inside | tails[0];
        block.unspaced.0[at] = masks.unspaced & inside | tails[1];
        block.inner.0[at] = tails[2];
        block.starts.0[at] |= masks.first & inside;
        block.todo.0[at] = masks.others & inside;
    }
}

/// [`Class::start_holds`] and [`Class::end_holds`], 64 places at a time.
#[inline(always)]
fn find_boundaries<const BEYOND_ASCII: bool>(before: Class, block: &mut Block) {
    let mut word_before = u64::from(before.is_word());
    let mut unspaced_before = u64::from(before.is_unspaced());
    for at in 0..=block.len / CHUNK {
        let word = block.word.0[at];
        let (unspaced, mark, inner) = if BEYOND_ASCII {
            (block.unspaced.0[at], block.mark.0[at], block.inner.0[at])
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
fn drop_short_words(shortest: usize, block: &mut Block) {
    let last = block.len / CHUNK;
    // `todo` gathers, by doubling, the places with an end 1 to `seen` bytes ahead.
    for at in 0..=last {
        block.todo.0[at] = block.ends.0[at] >> 1 | block.ends.0[at + 1] << 63;
    }
    block.todo.0[last + 1] = 0;
    let mut seen = 1;
    while seen < shortest - 1 {
        let shift = seen.min(shortest - 1 - seen);
        for at in 0..=last {
            block.todo.0[at] |= block.todo.0[at] >> shift | block.todo.0[at + 1] << (64 - shift);
        }
        seen += shift;
    }
    for at in 0..=last {
        block.starts.0[at] &= !block.todo.0[at];
    }
}
