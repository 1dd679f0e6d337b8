//! Step 3: turn a walked block's candidates into hits, in text order.

use super::block::{BLOCK, Block, Found, Scratch, UNFINISHED};
use super::exact::{self, Pending};
use super::{Choice, Scan};
use crate::text::sequence;

/// A candidate is a lane with a hit, or one that the exact walker must finish. The walk leaves
/// them packed: `length << 16 | start` in `lanes.starts`, and the slot in `lanes.slots`.
#[derive(Default)]
pub struct Resolver {
    /// Where the block starts in the text.
    pub origin: usize,
    next: usize,
    candidates: usize,
    /// No hit may start before here.
    pub free: usize,
    /// The start of the first hit that depends on text yet to come. Nothing is reported past it.
    pub pending: Option<usize>,
    /// A sequence starts here, at or before the next candidate.
    sequence_start: usize,
}

impl Resolver {
    pub fn begin_block(&mut self, origin: usize, candidates: usize) {
        (self.origin, self.sequence_start) = (origin, origin);
        (self.next, self.candidates) = (0, candidates);
    }

    pub fn has_candidates(&self) -> bool {
        self.next < self.candidates && self.pending.is_none()
    }

    /// Puts the next hits in `scratch.found`, and says how many.
    #[inline(always)]
    pub fn resolve(&mut self, scan: Scan<'_>, scratch: &mut Scratch) -> usize {
        let count = match scan.searcher.choice {
            Choice::LeftmostLongest => self.longest::<true>(scan, scratch),
            Choice::LongestAtEachStart => self.longest::<false>(scan, scratch),
            Choice::Overlapping => self.overlapping(scan, scratch),
        };
        let ids = scan.searcher.index().ids();
        for found in &mut scratch.found[..count] {
            found.id = ids.of(found.id);
        }
        count
    }

    #[inline(always)]
    fn longest<const DROP_OVERLAPS: bool>(
        &mut self,
        scan: Scan<'_>,
        scratch: &mut Scratch,
    ) -> usize {
        let Scratch { lanes, found, .. } = scratch;
        let mut free = if DROP_OVERLAPS { self.free.saturating_sub(self.origin) as u32 } else { 0 };
        let mut count = 0;
        for (&span, &slot) in lanes.starts[..self.candidates].iter().zip(&lanes.slots) {
            let (start, len) = (span & 0xFFFF, span >> 16);
            let mut hit = Found { start, end: start + len, id: slot };
            if len == UNFINISHED {
                if start < free {
                    continue;
                }
                match self.finish_longest(scan, start) {
                    Ok(Some(longest)) => hit = longest,
                    Ok(None) => continue,
                    Err(Pending) => break,
                }
            }
            // No branch: in unspaced text, whether a candidate is covered is a coin toss.
            let keep = start >= free;
            found[count % BLOCK] = hit;
            count += usize::from(keep);
            if DROP_OVERLAPS {
                free = std::hint::select_unpredictable(keep, hit.end, free);
            }
        }
        self.free = self.origin + free as usize;
        self.next = self.candidates;
        count
    }

    #[inline(never)]
    fn finish_longest(&mut self, scan: Scan<'_>, start: u32) -> Result<Option<Found>, Pending> {
        let mut longest = None;
        self.finish(scan, start, |found| longest = Some(found)).map(|()| longest)
    }

    fn finish(
        &mut self,
        scan: Scan<'_>,
        start: u32,
        mut on_hit: impl FnMut(Found),
    ) -> Result<(), Pending> {
        let (origin, at) = (self.origin, self.origin + start as usize);
        self.sequence_start = sequence::start_of(scan.text, self.sequence_start, at);
        exact::walk(scan, self.sequence_start, at, |end, slot| {
            on_hit(Found { start, end: (end - origin) as u32, id: slot });
        })
        .inspect_err(|_| self.pending = Some(at))
    }

    /// Stops early when `found` is nearly full.
    fn overlapping(&mut self, scan: Scan<'_>, scratch: &mut Scratch) -> usize {
        let Scratch { block, lanes, found } = scratch;
        let mut count = 0;
        while self.next < self.candidates && count < BLOCK {
            let (span, slot) = (lanes.starts[self.next], lanes.slots[self.next]);
            let (start, len) = (span & 0xFFFF, span >> 16);
            self.next += 1;
            let first = count;
            let mut push = |hit| {
                found[count] = hit;
                count += 1;
            };
            if len != UNFINISHED {
                let longest = Found { start, end: start + len, id: slot };
                if !scan.searcher.index().plan.start_filter.single_words {
                    shorter_hits(scan, block, longest, &mut push);
                }
                push(longest);
            } else if self.finish(scan, start, push).is_err() {
                return first;
            }
            found[first..count].reverse();
        }
        count
    }
}

/// The hits that start where `longest` does and end inside it, shortest first.
fn shorter_hits(scan: Scan<'_>, block: &Block, longest: Found, mut on_hit: impl FnMut(Found)) {
    let trie = scan.searcher.index().trie();
    let start = longest.start as usize;
    let Some(last_end) = (start + 1..longest.end as usize).rfind(|&end| block.ends.get(end)) else {
        return;
    };
    let mut node = trie.root();
    for end in start + 1..=last_end {
        let Some(child) = trie.child(node, block.bytes[end - 1]) else { return };
        node = child;
        if node.ends_term() && block.ends.get(end) {
            on_hit(Found { end: end as u32, id: node.slot, ..longest });
        }
    }
}
