//! Step 3 for an index in which a key that is found need not be a hit.
//!
//! The batch walk gives the longest key at each start. Mostly that key's [`Verdict`] settles it without a branch.
//! If not, its senses are held to the text. Only where a shorter key may matter does the exact walker start over.

use std::hint::select_unpredictable;

use super::exact::{Pending, Place, domain, has_capitals};
use super::resolve::Resolver;
use super::{Choice, Scan};
use crate::format::senses::Role;
use crate::index::{Verdict, precedence};
use crate::kernel::block::{BLOCK, Block, Candidate, Found};
use crate::kernel::scratch::Scratch;

/// Puts the next hits in `scratch.found`, and says how many.
#[inline(never)]
pub fn resolve(resolver: &mut Resolver, scan: &Scan<'_>, scratch: &mut Scratch) -> usize {
    let Scratch { block, found, candidates, .. } = scratch;
    if resolver.next == 0 {
        candidates.copy_from(found, resolver.candidates);
    }
    let mut judge = Judge { resolver, scan, block, candidates, found, count: 0 };
    while judge.take_simple_ones() && judge.take_doubtful_one().is_ok() {}
    judge.count
}

struct Judge<'a> {
    resolver: &'a mut Resolver,
    scan: &'a Scan<'a>,
    block: &'a Block,
    candidates: &'a Found,
    found: &'a mut Found,
    count: usize,
}

impl Judge<'_> {
    /// Says whether it stopped at a candidate that needs a closer look, and has room for its hits.
    fn take_simple_ones(&mut self) -> bool {
        let (searcher, origin) = (self.scan.searcher, self.resolver.origin);
        let (index, text) = (searcher.index(), &self.scan.text[origin..]);
        let is_overlapping = searcher.choice == Choice::Overlapping;
        let doubts = Verdict::UNSURE | if is_overlapping { Verdict::HAS_SHORTER } else { 0 };
        let drops_overlaps = searcher.choice == Choice::LeftmostLongest;
        let id_mask = if searcher.finds_ids { Verdict::ID } else { 0 };
        let [mut free, mut spared] =
            [self.resolver.free, self.resolver.spared].map(|at| at.saturating_sub(origin) as u32);
        let (mut next, mut count) = (self.resolver.next, self.count);
        let last = self.resolver.candidates.min(next + (BLOCK - count));
        while next < last {
            let hit = self.block.in_text(self.candidates.get(next % BLOCK));
            let verdict = index.meanings.verdict(hit.id);
            let is_small = text.get(hit.start as usize).is_some_and(u8::is_ascii_lowercase);
            let is_plain_domain = || {
                let outside = [(hit.start as usize).wrapping_sub(1), hit.end as usize];
                outside.into_iter().all(|at| domain::is_plain_edge(text.get(at)))
            };
            if hit.is_unfinished()
                | verdict.has(select_unpredictable(is_small, doubts, doubts | Verdict::IF_SMALL))
                || (index.rules.is_for_domains() && !is_plain_domain())
            {
                break;
            }
            spared = spared.max(select_unpredictable(verdict.has(Verdict::SPARES), hit.end, 0));
            let keep = !verdict.has(Verdict::NO_HIT)
                & (hit.end > spared)
                & (!drops_overlaps | (hit.start >= free));
            self.found.put(count % BLOCK, Candidate { id: verdict.0 & id_mask, ..hit });
            free = select_unpredictable(keep, hit.end, free);
            (next, count) = (next + 1, count + usize::from(keep));
        }
        (self.resolver.free, self.resolver.spared) =
            (origin + free as usize, origin + spared as usize);
        (self.resolver.next, self.count) = (next, count);
        next < last && (!is_overlapping || Resolver::has_room_for_a_start(count))
    }

    fn take_doubtful_one(&mut self) -> Result<(), Pending> {
        let (searcher, first) = (self.scan.searcher, self.count);
        let hit = self.block.in_text(self.candidates.get(self.resolver.next));
        self.resolver.next += 1;
        let is_covered = searcher.choice == Choice::LeftmostLongest
            && self.resolver.origin + (hit.start as usize) < self.resolver.free;
        // An exception may start under a hit.
        if is_covered && !searcher.index().meanings.has_exceptions {
            return Ok(());
        }
        let by_senses = if hit.is_unfinished() { None } else { self.by_its_senses(hit) };
        let mut push = |hit| {
            self.count = if searcher.choice == Choice::Overlapping { self.count } else { first };
            self.found.put(self.count, hit);
            self.count += usize::from(!is_covered);
        };
        match by_senses {
            Some(id) => id.into_iter().for_each(|id| push(Candidate { id, ..hit })),
            None => self.resolver.finish(self.scan, hit.start, push)?,
        }
        self.found.reverse(first..self.count);
        if self.count > first {
            self.resolver.free = self.resolver.origin + self.found.ends[first] as usize;
        }
        Ok(())
    }

    /// The term that a candidate is a hit of, if any. `None` if its own key does not settle that.
    fn by_its_senses(&mut self, hit: Candidate) -> Option<Option<u32>> {
        let (searcher, end) = (self.scan.searcher, self.resolver.origin + hit.end as usize);
        let start: Place<'_> = self.resolver.place(self.scan, hit.start);
        let senses = searcher.index().meanings.senses(hit.id);
        let kin = senses.clone().next()?.1.kin;
        if kin.heeds_shorter
            || (kin.has_shorter && searcher.choice == Choice::Overlapping)
            || !(domain::start_holds(start, end) && domain::end_holds(start, end).ok()?)
        {
            return None;
        }
        let held = senses.filter(|(_, manner)| {
            manner.role != Role::Name && has_capitals(start, 0, &[], &manner.capitals)
        });
        match held
            .min_by_key(|&(id, manner)| (manner.role != Role::Exception, precedence(id, manner)))
        {
            None => (!kin.has_shorter).then_some(None),
            Some((_, manner)) if manner.role == Role::Exception => {
                self.resolver.spared = end.max(self.resolver.spared);
                Some(None)
            }
            Some((id, _)) => Some((end > self.resolver.spared).then_some(if searcher.finds_ids {
                id
            } else {
                0
            })),
        }
    }
}
