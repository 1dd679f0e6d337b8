//! Step 2 for an index with wildcards: a batch walk for each type of key, merged into one list of candidates.
//!
//! A literal needs no end to hold, so its walk is told that one holds everywhere. The block's true boundaries then
//! extend what it found. With the terms `cheat*` and `*coin`:
//!
//! ```text
//! text                 cheaters buy bitcoin
//! leading literals     ^^^^^---                 walked from each start, and extended to the next end
//! inner literals                    ---^^^^     walked from each byte, and extended to the last start
//! ```
//!
//! Any doubt makes a candidate unfinished, which leaves its start to the exact walker.

use super::exact::boundary::LONGEST_EXTENSION;
use super::pool::Pooled;
use super::{Input, MatchKind};
use crate::index::{Index, KeyAction, KeyType};
use crate::kernel::block::{
    BLOCK, Bitmap, Block, CHUNK, Candidate, CandidateList, DEEPEST, SENTINEL,
};
use crate::kernel::plan::WalkPlan;
use crate::kernel::scratch::{Scratch, WildcardScratch};
use crate::kernel::{KernelOps, Task};

/// Leaves the candidates in `scratch.found`, and their number in `count`. It is a task of its own, so that
/// other searches do not carry its copy of the walk.
pub struct WildcardWalks<'a> {
    pub input: &'a Input<'a>,
    pub scratch: &'a mut Scratch,
    pub count: &'a mut usize,
}

impl Task for WildcardWalks<'_> {
    #[inline(always)]
    fn run(self, ops: impl KernelOps) {
        *self.count = walk(ops, self.input, self.scratch, &mut Pooled::take());
    }
}

#[inline(always)]
fn walk(
    ops: impl KernelOps,
    input: &Input<'_>,
    scratch: &mut Scratch,
    saved: &mut WildcardScratch,
) -> usize {
    let index = input.searcher.index();
    let chunks = scratch.block.len / CHUNK + 1;
    let has_inner_literals = index.sense_table.last_key(KeyType::InnerLiteral).is_some();
    if has_inner_literals {
        if scratch.block.len > BLOCK {
            return scratch.leave_all_unfinished();
        }
        saved.starts.0[..chunks].copy_from_slice(&scratch.block.starts.0[..chunks]);
        find_first_bytes(ops, input, &mut scratch.block, &mut saved.first_bytes);
    }
    let with_margin = chunks + DEEPEST / CHUNK + 1;
    saved.ends.0[..with_margin].copy_from_slice(&scratch.block.ends.0[..with_margin]);

    let mut merged = 0;
    for key_type in [KeyType::Whole, KeyType::LeadingLiteral, KeyType::InnerLiteral] {
        let Some((trie, jumps)) = index.trie_of(key_type).zip(index.jumps_of(key_type)) else {
            continue;
        };
        if key_type != KeyType::Whole {
            scratch.block.ends.0[..with_margin].fill(u64::MAX);
        }
        if key_type == KeyType::InnerLiteral {
            scratch.block.starts.0[..chunks].copy_from_slice(&saved.first_bytes.0[..chunks]);
        }
        let plan = if key_type == KeyType::Whole { &index.plan } else { &WalkPlan::FOR_LITERALS };
        let mut count = ops.walk(&trie, plan, jumps, scratch);
        let extender =
            Extender { index, block: &scratch.block, starts: &saved.starts, ends: &saved.ends };
        match key_type {
            KeyType::Whole => {}
            KeyType::LeadingLiteral => extender.extend_leading(&mut scratch.found, count),
            KeyType::InnerLiteral => {
                count = extender.extend_inner(&mut scratch.found, count, &mut scratch.candidates)
            }
        }
        merged = merge(input, scratch, count, &mut saved.merged, merged);
    }
    merged
}

/// Finds the bytes that a key may begin with, and keeps only the starts that have one.
#[inline(always)]
fn find_first_bytes(
    ops: impl KernelOps,
    input: &Input<'_>,
    block: &mut Block,
    first_bytes: &mut Bitmap,
) {
    let tables = &input.searcher.index().tables;
    let plan = tables.ascii(input.searcher.line_breaks);
    let last = block.len / CHUNK;
    let spaces = if tables.start_filter.allows(b' ') { u64::MAX } else { 0 };
    for (at, chunk) in block.bytes.as_chunks().0[..=last].iter().enumerate() {
        let masks = ops.fold_ascii(plan, chunk, &mut [0; CHUNK]);
        block.starts.0[at] &= masks.first | masks.beyond_ascii;
        first_bytes.0[at] = masks.first | masks.beyond_ascii | masks.space & spaces;
    }
    first_bytes.0[last] &= (1 << (block.len % CHUNK)) - 1;
}

struct Extender<'a> {
    index: &'a Index,
    block: &'a Block,
    /// Every place where a start holds, and where an end does.
    starts: &'a Bitmap,
    ends: &'a Bitmap,
}

impl Extender<'_> {
    #[inline(never)]
    fn extend_leading(&self, found: &mut CandidateList, count: usize) {
        for at in 0..count.min(BLOCK) {
            let literal = found.get(at);
            found.put(
                at,
                self.extended(literal, literal.start)
                    .unwrap_or(Candidate::unfinished(literal.start)),
            );
        }
    }

    /// A literal from `start` to the next end, unless that needs a closer look.
    #[inline(always)]
    fn extended(&self, literal: Candidate, start: u32) -> Option<Candidate> {
        let block = self.block;
        let literal_end = literal.end as usize;
        if literal.is_unfinished()
            || block.bytes[literal_end - 1] == b' '
            || !self.index.rules.class(' ').is_gap()
        {
            return None;
        }
        let end = self.ends.next_from(literal_end, block.len + 1, true)?;
        let hit = Candidate { start, end: end as u32, id: literal.id };
        let in_text = block.in_text(hit);
        let is_plain = block.filters_apply || !block.bytes[literal_end..end].contains(&SENTINEL);
        (is_plain && in_text.end - in_text.start <= LONGEST_EXTENSION as u32).then_some(hit)
    }

    /// Says how many candidates are left. `room` is any spare list.
    #[inline(never)]
    fn extend_inner(
        &self,
        found: &mut CandidateList,
        count: usize,
        room: &mut CandidateList,
    ) -> usize {
        room.copy_from(found, count);
        let mut kept = 0;
        for literal in (0..count.min(BLOCK)).map(|at| room.get(at)) {
            // Without a start in this block, it was left to the exact walker with the last.
            let Some(start) = self.starts.last_up_to(literal.start as usize) else { continue };
            match self.inner_hit(literal, start as u32) {
                Some(None) => {}
                Some(Some(hit)) if kept == 0 || found.starts[kept - 1] < hit.start => {
                    found.put(kept, hit);
                    kept += 1;
                }
                _ => self.leave_unfinished(start, found, &mut kept),
            }
        }
        // The literal of the last word may lie in the next block.
        if !self.ends.get(self.block.len)
            && let Some(start) = self.starts.last_up_to(self.block.len)
        {
            self.leave_unfinished(start, found, &mut kept);
        }
        kept
    }

    /// What an inner literal makes of the word at `start`: a candidate or none. `None` if that needs a closer look.
    #[inline(always)]
    fn inner_hit(&self, literal: Candidate, start: u32) -> Option<Option<Candidate>> {
        let bytes = &self.block.bytes;
        let sense_table = &self.index.sense_table;
        let at = literal.start as usize;
        let action = sense_table.action(literal.id);
        // The second byte of a code can look like a first.
        let codes = self.index.trie().codes;
        let may_be_inside_code =
            || !codes.is_empty() && codes.first_character(&bytes[at - 1..at]).is_none();
        if literal.is_unfinished()
            || action.has(KeyAction::UNSURE)
            || self.index.rules.is_for_domains()
            || bytes[at] == b' '
            || (literal.start > start && may_be_inside_code())
        {
            return None;
        }
        let hit = self.extended(literal, start)?;
        let mut open_ends = sense_table.senses(literal.id).map(|(_, kind)| kind.open_end);
        if hit.end == literal.end || open_ends.clone().all(|is_open| is_open) {
            return Some(Some(hit));
        }
        (!open_ends.any(|is_open| is_open) && !action.has(KeyAction::HAS_SHORTER)).then_some(None)
    }

    /// Under `domain`, a start after `.` or `:` may not hold after all, so the earlier ones are left too.
    fn leave_unfinished(&self, last: usize, found: &mut CandidateList, kept: &mut usize) {
        let done =
            kept.checked_sub(1).map(|last| found.get(last)).filter(|last| last.is_unfinished());
        let mut first = last;
        while self.index.rules.is_for_domains()
            && done.is_none_or(|done| (done.start as usize) < first)
            && first > 0
            // A character that no key has is not there as itself.
            && matches!(self.block.bytes[first - 1], b'.' | b':' | 0x80..)
            && let Some(earlier) = self.starts.last_up_to(first - 1)
        {
            first = earlier;
        }
        *kept = found.starts[..*kept].partition_point(|&start| (start as usize) < first);
        for start in (first..=last).filter(|&start| self.starts.get(start)) {
            found.put(*kept, Candidate::unfinished(start as u32));
            *kept += 1;
        }
    }
}

/// Makes both `found` and `earlier` the union of the two, with one candidate for each start, and says how many.
#[inline(never)]
fn merge(
    input: &Input<'_>,
    scratch: &mut Scratch,
    count: usize,
    earlier: &mut CandidateList,
    earlier_count: usize,
) -> usize {
    let Scratch { found, candidates: own, .. } = scratch;
    let mut total = count;
    if earlier_count > 0 {
        own.copy_from(found, count);
        let mut copied = 0;
        total = 0;
        for literal in (0..count).map(|at| own.get(at)) {
            let before = copied
                + earlier.starts[copied..earlier_count]
                    .partition_point(|&start| start < literal.start);
            total = found.append(total, earlier, copied..before);
            let same = (before < earlier_count)
                .then(|| earlier.get(before))
                .filter(|other| other.start == literal.start);
            found.put(total, same.map_or(literal, |other| either(input, other, literal)));
            (total, copied) = (total + 1, before + usize::from(same.is_some()));
        }
        total = found.append(total, earlier, copied..earlier_count);
    }
    earlier.copy_from(found, total);
    total
}

/// One candidate for two with the same start, of which `literal` is a wildcard's.
fn either(input: &Input<'_>, other: Candidate, literal: Candidate) -> Candidate {
    let sense_table = &input.searcher.index().sense_table;
    let is_plain = |hit: Candidate| !hit.is_unfinished() && sense_table.action(hit.id).is_plain();
    let is_whole = || sense_table.senses(other.id).all(|(_, kind)| !kind.is_open());
    let is_simple =
        is_plain(other) && is_plain(literal) && input.searcher.match_kind != MatchKind::Overlapping;
    match () {
        () if is_simple && literal.end > other.end => literal,
        () if is_simple && (other.end > literal.end || is_whole()) => other,
        () => Candidate::unfinished(literal.start),
    }
}
