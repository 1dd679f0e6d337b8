//! The last step: turn a walked block's candidates into hits, in text order.
//!
//! The walk gives the longest key at every start, so candidates may overlap. Going from left to right,
//! one that starts under the last hit is dropped:
//!
//! ```text
//! text         New York Times         terms: `New York`, `York Times`, `Times`
//! candidates   0..8  4..14  9..14
//! hits         0..8         9..14
//! ```
//!
//! A candidate that the walk left unfinished goes to the exact walker here, so that one under a hit need
//! not be walked at all. An overlapping search drops none, and adds the shorter keys at each start.

use super::exact::{self, ExceptionEnd, Pending, Place};
use super::pool::Pooled;
use super::{Input, MatchKind};
use crate::format::header::LONGEST_COMPARED_FORM;
use crate::kernel::block::{BLOCK, Block, Candidate, CandidateList};
use crate::kernel::scratch::{Edits, Scratch};

/// A block is mostly covered if each exact walk lets this many unfinished lanes be dropped.
const COVERED_PER_WALK: usize = 32;

#[derive(Default)]
pub struct Resolver {
    /// Where the block starts in the text.
    pub origin: usize,
    next: usize,
    candidates: usize,
    /// No hit may start before here.
    pub covered_to: usize,
    /// Of the exceptions that the exact walker has met or been told of. The verifier has applied the others.
    pub exception_end: ExceptionEnd,
    /// The start of the first hit that depends on text yet to come. Nothing is reported past it.
    pub pending: Option<usize>,
    /// Whether the batch walk of the last block was mostly wasted on starts that long hits cover.
    pub mostly_covered: bool,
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
    pub fn resolve(&mut self, input: Input<'_>, scratch: &mut Scratch) -> usize {
        let Scratch { block, found, edits, .. } = scratch;
        edits.clear();
        if block.is_compacted && input.searcher.match_kind != MatchKind::Overlapping {
            (0..self.candidates.min(BLOCK))
                .for_each(|at| found.put(at, block.in_text(found.get(at))));
        }
        match input.searcher.match_kind {
            MatchKind::LeftmostLongest => self.longest::<true>(input, block, found, edits),
            MatchKind::LongestAtEachStart => self.longest::<false>(input, block, found, edits),
            MatchKind::Overlapping => self.overlapping(input, scratch),
        }
    }

    #[inline(always)]
    fn longest<const DROP_OVERLAPS: bool>(
        &mut self,
        input: Input<'_>,
        block: &Block,
        found: &mut CandidateList,
        edits: &mut Edits,
    ) -> usize {
        let candidates = self.candidates.min(BLOCK);
        let mut covered_to =
            if DROP_OVERLAPS { self.covered_to.saturating_sub(self.origin) as u32 } else { 0 };
        let mut exception_end = self.exception_end.saturating_sub(self.origin) as u32;
        let apart = if found.starts[0] < covered_to.max(exception_end) {
            0
        } else {
            count_apart(found, candidates)
        };
        let mut count = apart;
        if DROP_OVERLAPS && count > 0 {
            covered_to = found.ends[count - 1];
        }
        let mut dropped = 0;
        let mut walked = 0;
        for next in apart..candidates {
            let mut hit = found.get(next);
            if hit.is_unfinished() {
                // An exception may start under a hit.
                if hit.start < covered_to && !input.searcher.index().sense_table.has_exceptions {
                    dropped += 1;
                    continue;
                }
                walked += 1;
                let longest = self.finish_longest(input, block, hit);
                exception_end = self.exception_end.saturating_sub(self.origin) as u32;
                match longest {
                    Ok(Some((longest, its_edits))) => {
                        hit = longest;
                        if hit.start >= covered_to && hit.end > exception_end {
                            edits.put(count, its_edits);
                        }
                    }
                    Ok(None) => continue,
                    Err(Pending) => break,
                }
            }
            // No branch: in unspaced text, whether a candidate is covered is a coin toss.
            let keep = (hit.start >= covered_to) & (hit.end > exception_end);
            found.put(count % BLOCK, hit);
            count += usize::from(keep);
            if DROP_OVERLAPS {
                covered_to = std::hint::select_unpredictable(keep, hit.end, covered_to);
            }
        }
        if self.pending.is_none() {
            self.mostly_covered = dropped > (COVERED_PER_WALK * walked).max(candidates / 2);
        }
        self.covered_to = self.origin + covered_to as usize;
        self.next = self.candidates;
        count
    }

    #[inline(never)]
    fn finish_longest(
        &mut self,
        input: Input<'_>,
        block: &Block,
        unfinished: Candidate,
    ) -> Result<Option<(Candidate, u8)>, Pending> {
        let mut longest = None;
        self.finish(&input, block, unfinished, |hit, edits| longest = Some((hit, edits)))
            .map(|()| longest)
    }

    /// Gives the exact walker's hits at a candidate's start in the text, shortest first, each with its edits.
    fn finish(
        &mut self,
        input: &Input<'_>,
        block: &Block,
        Candidate { start, id, .. }: Candidate,
        mut on_hit: impl FnMut(Candidate, u8),
    ) -> Result<(), Pending> {
        let origin = self.origin;
        if input.searcher.index().sense_table.has_exceptions && id > 0 {
            // The verifier left there the end of an exception that it found.
            self.exception_end = self.exception_end.max(origin + block.place_in_text(id) as usize);
        }
        let place = Place::new(input, self.sequence_start, origin + start as usize);
        self.sequence_start = place.sequence;
        exact::hits_at(place, &mut self.exception_end, &mut Pooled::take(), |hit| {
            on_hit(Candidate { start, end: (hit.end - origin) as u32, id: hit.id }, hit.edits);
        })
        .inspect_err(|_| self.pending = Some(place.at))
    }

    /// Stops while `found` still has room for a hit of every length that a key and a wildcard allow.
    fn overlapping(&mut self, input: Input<'_>, scratch: &mut Scratch) -> usize {
        let Scratch { block, found, candidates, edits, .. } = scratch;
        if self.next == 0 {
            candidates.copy_from(found, self.candidates);
        }
        let mut count = 0;
        while self.next < self.candidates && count + 2 * LONGEST_COMPARED_FORM < BLOCK {
            let longest = candidates.get(self.next);
            let first = count;
            self.next += 1;
            let mut push = |hit, its_edits| {
                found.put(count, hit);
                edits.put(count, its_edits);
                count += 1;
            };
            let index = input.searcher.index();
            let in_text = block.in_text(longest);
            if longest.is_unfinished() {
                if self.finish(&input, block, in_text, push).is_err() {
                    return first;
                }
            } else if self.origin + in_text.end as usize > self.exception_end {
                // The verifier leaves a key with shorter ones unfinished, and so does the search for inflections.
                if !index.plan.single_words && !index.needs_verifying && index.stem_table.is_none()
                {
                    shorter_hits(input, block, longest, |hit| push(block.in_text(hit), 0));
                }
                push(in_text, 0);
            }
            found.reverse(first..count);
            edits.reverse(first..count);
        }
        count
    }
}

/// How many candidates, from the first, end before the next starts. Those are hits as they stand,
/// and in a list of words they are nearly all. An unfinished one ends past the block.
#[inline(always)]
fn count_apart(found: &CandidateList, candidates: usize) -> usize {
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
    input: Input<'_>,
    block: &Block,
    longest: Candidate,
    mut on_hit: impl FnMut(Candidate),
) {
    let trie = input.searcher.trie();
    let sense_table = &input.searcher.index().sense_table;
    let start = longest.start as usize;
    let Some(last_end) = (start + 1..longest.end as usize).rfind(|&end| block.ends.get(end)) else {
        return;
    };
    let mut node = trie.root;
    for end in start + 1..=last_end {
        let Some(child) = trie.child(node, block.bytes[end - 1]) else { return };
        node = child;
        if let Some(key) = trie.id(node).filter(|_| block.ends.get(end)) {
            let id = if input.searcher.finds_ids { sense_table.plain_id(key) } else { 0 };
            on_hit(Candidate { end: end as u32, id, ..longest });
        }
    }
}
