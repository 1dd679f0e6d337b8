//! Finds the starts in a block that may have a near hit, and adds them to the candidates as unfinished ones.

use super::memo::{Memo, MemoState};
use crate::Searcher;
use crate::kernel::block::{Block, Candidate, DEEPEST, SENTINEL};
use crate::kernel::scratch::Scratch;
use crate::kernel::{KernelOps, Task};
use crate::prepare::{PrepareScratch, RawBlock, prepare};
use crate::search::pool::Pooled;
use crate::text::{is_spaced_letter, utf8};

/// `scratch` has the block of `raw`, and `count` candidates from its batch walk.
pub struct NearFilter<'a> {
    pub searcher: Searcher<'a>,
    pub raw: RawBlock<'a>,
    pub work: &'a mut PrepareScratch,
    pub scratch: &'a mut Scratch,
    pub count: &'a mut usize,
}

impl Task for NearFilter<'_> {
    #[inline(always)]
    fn run(self, ops: impl KernelOps) {
        let Self { searcher, raw, work, scratch, count } = self;
        // The block in hand lacks the letters that no term has, and the starts that no term's first byte follows.
        let mut own = Pooled::<Scratch>::take();
        let Scratch { block, found, .. } = &mut *own;
        prepare(ops, searcher.index().near_tables(), searcher.line_breaks, raw, work, block);
        let starts = block.starts.list(block.len, &mut found.starts);
        let kept = keep_near(searcher, block, &mut found.starts[..starts]);
        if kept > 0 {
            *count = merge(&found.starts[..kept], scratch, *count);
        }
    }
}

/// Packs the starts that may have a near hit, as places in the text, and says how many they are.
#[inline(never)]
fn keep_near(searcher: Searcher<'_>, block: &Block, starts: &mut [u32]) -> usize {
    let mut memo = Pooled::<Memo>::take();
    let mut kept = 0;
    for at in 0..starts.len() {
        let start = starts[at];
        starts[kept] = block.place_in_text(start);
        kept += usize::from(may_hit(searcher, &mut memo, block, start as usize));
    }
    kept
}

#[inline(always)]
fn may_hit(searcher: Searcher<'_>, memo: &mut Memo, block: &Block, start: usize) -> bool {
    let mut from = memo.root(searcher);
    let mut settled = start;
    let mut end = start;
    let limit = block.len.min(start + DEEPEST) + 1;
    while let Some(next_end) = block.ends.next_from(end + 1, limit, true) {
        end = next_end;
        let state = memo.step(searcher, from, &block.bytes[settled..], end - settled);
        if state.may_hit() {
            break;
        }
        if !run_may_go_on(state, &block.bytes[end..]) {
            if !state.goes_on() {
                return false;
            }
            (from, settled) = (state, end);
        }
    }
    true
}

#[inline(always)]
fn run_may_go_on(state: MemoState, onward: &[u8]) -> bool {
    match onward[0] {
        byte @ ..=0x7F => state.is_open() & byte.is_ascii_alphabetic(),
        SENTINEL => state.is_open(),
        _ => state.is_open() && utf8::char_at(onward, 0).is_some_and(is_spaced_letter),
    }
}

/// An unfinished candidate at each of `starts` takes the place of any other there. Says how many there then are.
#[inline(never)]
fn merge(starts: &[u32], scratch: &mut Scratch, count: usize) -> usize {
    let Scratch { block, found, candidates, .. } = scratch;
    candidates.copy_from(found, count);
    let mut next = 0;
    let mut len = 0;
    let mut place = 0;
    for &start in starts {
        if block.is_compacted {
            let onward = &block.origins[place as usize..block.len];
            place += onward.iter().take_while(|&&origin| u32::from(origin) < start).count() as u32;
        } else {
            place = start;
        }
        while next < count && candidates.starts[next] <= place {
            found.put(len, candidates.get(next));
            len += usize::from(candidates.starts[next] < place);
            next += 1;
        }
        // Only white space is missing from that block, and no hit starts there.
        debug_assert_eq!(block.place_in_text(place), start);
        found.put(len, Candidate::unfinished(place));
        len += 1;
    }
    found.append(len, candidates, next..count)
}
