//! Step 3: turn a walked block's candidates into hits, in text order.

use super::exact::{self, Pending, Place, Spared};
use super::pool::Pooled;
use super::{Choice, Scan};
use crate::format::header::LONGEST_COMPARED_FORM;
use crate::kernel::block::{BLOCK, Block, Candidate, Found};
use crate::kernel::scratch::Scratch;

/// A block is crowded if each exact walk lets this many unfinished lanes be dropped.
const CROWD: usize = 32;

#[derive(Default)]
pub struct Resolver {
    /// Where the block starts in the text.
    pub origin: usize,
    pub(super) next: usize,
    pub(super) candidates: usize,
    /// No hit may start before here.
    pub free: usize,
    pub spared: Spared,
    /// The start of the first hit that depends on text yet to come. Nothing is reported past it.
    pub pending: Option<usize>,
    /// Whether the batch walk of the last block was mostly wasted on starts that long hits cover.
    pub crowded: bool,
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
        let Scratch { block, found, .. } = scratch;
        let meanings = &scan.searcher.index().meanings;
        if scan.searcher.finds_ids && !meanings.keys_are_terms() && self.next == 0 {
            found.ids[..self.candidates].iter_mut().for_each(|key| *key = meanings.plain_id(*key));
        }
        if block.is_compacted && scan.searcher.choice != Choice::Overlapping {
            (0..self.candidates.min(BLOCK))
                .for_each(|at| found.put(at, block.in_text(found.get(at))));
        }
        match scan.searcher.choice {
            Choice::LeftmostLongest => self.longest::<true>(scan, &mut scratch.found),
            Choice::LongestAtEachStart => self.longest::<false>(scan, &mut scratch.found),
            Choice::Overlapping => self.overlapping(scan, scratch),
        }
    }

    #[inline(always)]
    fn longest<const DROP_OVERLAPS: bool>(&mut self, scan: Scan<'_>, found: &mut Found) -> usize {
        let candidates = self.candidates.min(BLOCK);
        let mut free = if DROP_OVERLAPS { self.free.saturating_sub(self.origin) as u32 } else { 0 };
        let apart = if found.starts[0] < free { 0 } else { count_apart(found, candidates) };
        let mut count = apart;
        if DROP_OVERLAPS && count > 0 {
            free = found.ends[count - 1];
        }
        let (mut dropped, mut walked) = (0, 0);
        for next in apart..candidates {
            let mut hit = found.get(next);
            if hit.is_unfinished() {
                if hit.start < free {
                    dropped += 1;
                    continue;
                }
                walked += 1;
                match self.finish_longest(scan, hit.start) {
                    Ok(Some(longest)) => hit = longest,
                    Ok(None) => continue,
                    Err(Pending) => break,
                }
            }
            // No branch: in unspaced text, whether a candidate is covered is a coin toss.
            let keep = hit.start >= free;
            found.put(count % BLOCK, hit);
            count += usize::from(keep);
            if DROP_OVERLAPS {
                free = std::hint::select_unpredictable(keep, hit.end, free);
            }
        }
        if self.pending.is_none() {
            self.crowded = dropped > (CROWD * walked).max(candidates / 2);
        }
        self.free = self.origin + free as usize;
        self.next = self.candidates;
        count
    }

    #[inline(never)]
    fn finish_longest(&mut self, scan: Scan<'_>, start: u32) -> Result<Option<Candidate>, Pending> {
        let mut longest = None;
        self.finish(&scan, start, |hit| longest = Some(hit)).map(|()| longest)
    }

    /// Gives the exact walker's hits at `start`, shortest first.
    pub(super) fn finish(
        &mut self,
        scan: &Scan<'_>,
        start: u32,
        mut on_hit: impl FnMut(Candidate),
    ) -> Result<(), Pending> {
        let (origin, place) = (self.origin, self.place(scan, start));
        exact::hits_at(place, &mut self.spared, &mut Pooled::take(), |end, id| {
            on_hit(Candidate { start, end: (end - origin) as u32, id });
        })
        .inspect_err(|_| self.pending = Some(place.at))
    }

    /// `start` is not before the last that was asked for.
    #[inline]
    pub(super) fn place<'a>(&mut self, scan: &'a Scan<'a>, start: u32) -> Place<'a> {
        let place = Place::new(scan, self.sequence_start, self.origin + start as usize);
        self.sequence_start = place.sequence;
        place
    }

    /// Whether, after `count` hits, `found` has room for one of every length that a key and a wildcard allow.
    pub(super) fn has_room_for_a_start(count: usize) -> bool {
        count + 2 * LONGEST_COMPARED_FORM < BLOCK
    }

    fn overlapping(&mut self, scan: Scan<'_>, scratch: &mut Scratch) -> usize {
        let Scratch { block, found, candidates, .. } = scratch;
        if self.next == 0 {
            candidates.copy_from(found, self.candidates);
        }
        let mut count = 0;
        while self.next < self.candidates && Self::has_room_for_a_start(count) {
            let (longest, first) = (candidates.get(self.next), count);
            self.next += 1;
            let mut push = |hit| {
                found.put(count, hit);
                count += 1;
            };
            if !longest.is_unfinished() {
                if !scan.searcher.index().plan.single_words {
                    shorter_hits(scan, block, longest, |hit| push(block.in_text(hit)));
                }
                push(block.in_text(longest));
            } else if self.finish(&scan, block.in_text(longest).start, push).is_err() {
                return first;
            }
            found.reverse(first..count);
        }
        count
    }
}

/// How many candidates, from the first, end before the next starts. Those are hits as they stand,
/// and in a list of words they are nearly all. An unfinished one ends past the block.
#[inline(always)]
fn count_apart(found: &Found, candidates: usize) -> usize {
    const AT_ONCE: usize = 32;
    let next_starts = found.starts[1..candidates.max(1)].as_chunks::<AT_ONCE>().0;
    let mut apart = 0;
    for (next_starts, ends) in next_starts.iter().zip(found.ends.as_chunks::<AT_ONCE>().0) {
        let mut gaps = 0;
        for at in 0..AT_ONCE {
            gaps |= next_starts[at].wrapping_sub(ends[at]);
        }
        if (gaps as i32) < 0 {
            break;
        }
        apart += AT_ONCE;
    }
    apart
}

/// The hits that start where `longest` does and end inside it, shortest first.
fn shorter_hits(
    scan: Scan<'_>,
    block: &Block,
    longest: Candidate,
    mut on_hit: impl FnMut(Candidate),
) {
    let (trie, meanings) = (scan.searcher.trie(), &scan.searcher.index().meanings);
    let start = longest.start as usize;
    let Some(last_end) = (start + 1..longest.end as usize).rfind(|&end| block.ends.get(end)) else {
        return;
    };
    let mut node = trie.root;
    for end in start + 1..=last_end {
        let Some(child) = trie.child(node, block.bytes[end - 1]) else { return };
        node = child;
        if let Some(key) = trie.id(node).filter(|_| block.ends.get(end)) {
            let id = if scan.searcher.finds_ids { meanings.plain_id(key) } else { 0 };
            on_hit(Candidate { end: end as u32, id, ..longest });
        }
    }
}
