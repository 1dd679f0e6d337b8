//! How far the search of a text has got. It takes a block at a time, as hits are asked for.

use super::judge::Judge;
use super::pool::Pooled;
use super::resolve::Resolver;
use super::wildcards::Walks;
use super::{Preceding, Scan, near};
use crate::format::filters::SkipFilter;
use crate::kernel::block::BLOCK;
use crate::kernel::scratch::Scratch;
use crate::kernel::{Steps, Task};
use crate::prepare::{Draft, Stretch, hyphenations, prepare};
use crate::text::{Class, sequence};
use crate::{Fold, Hit};

/// The block after a long skip.
const SHORTEST_BLOCK: usize = 128;
/// The first block, where one of the first hits may be all that is wanted.
pub const SHORT_BLOCK: usize = 2 * SHORTEST_BLOCK;
/// A shorter skip saves less than a short block costs.
const USEFUL_SKIP: usize = 256;

/// Every call must be given the same text, until it starts again.
pub struct Cursor {
    scratch: Pooled<Scratch>,
    draft: Pooled<Draft>,
    pub resolver: Resolver,
    /// The hits in `scratch.found` that have not been given out.
    next: usize,
    count: usize,
    /// Where the next block starts, and the class of what precedes the last one.
    pub position: usize,
    before: Class,
    /// That of the next block. Each is twice as long as the last, up to [`BLOCK`].
    pub block_len: usize,
    /// Hits start before here, and a sequence starts here.
    stop: usize,
}

impl Cursor {
    #[inline]
    pub fn new(preceding: Preceding, stop: usize) -> Self {
        let mut resolver = Resolver::default();
        (resolver.free, resolver.crowded) = (preceding.covered, preceding.crowded);
        resolver.spared = preceding.spared;
        Self {
            scratch: Pooled::take(),
            draft: Pooled::take(),
            resolver,
            next: 0,
            count: 0,
            position: 0,
            before: preceding.before,
            block_len: BLOCK,
            stop,
        }
    }

    /// Starts on another whole text.
    #[inline]
    pub fn start_again(&mut self, len: usize, block_len: usize) {
        (self.resolver, self.before) = Default::default();
        (self.next, self.count, self.position) = (0, 0, 0);
        (self.stop, self.block_len) = (len, block_len);
    }

    /// Whether the text may have more hits.
    #[inline]
    pub fn has_more(&self) -> bool {
        self.next < self.count || !self.is_exhausted(self.stop)
    }

    #[inline]
    fn is_exhausted(&self, limit: usize) -> bool {
        self.resolver.pending.is_some()
            || (self.position >= limit.min(self.stop) && !self.resolver.has_candidates())
    }

    /// The next hit, if it starts before `limit`. `scan` is made only when needed, so that the caller's
    /// parts of it can stay in registers.
    #[inline(always)]
    pub fn next_before<'a>(
        &mut self,
        scan: impl FnOnce() -> Scan<'a>,
        limit: usize,
    ) -> Option<Hit> {
        if self.next == self.count && (self.is_exhausted(limit) || !self.refill(&scan(), limit)) {
            return None;
        }
        let hit = hit(self.resolver.origin, &self.scratch, self.next);
        self.next += usize::from(hit.start < limit);
        (hit.start < limit).then_some(hit)
    }

    #[inline(always)]
    pub fn is_next_before(&self, limit: usize) -> bool {
        self.next < self.count && hit(self.resolver.origin, &self.scratch, self.next).start < limit
    }

    /// Passes the hits at hand that start before `limit`, and counts them. How many a short text has is a
    /// coin toss, so this has no branch for each.
    #[inline(always)]
    pub fn pass_before(&mut self, limit: usize) -> usize {
        const AT_ONCE: usize = 8;
        let first = self.next;
        let limit = limit.saturating_sub(self.resolver.origin).min(BLOCK) as i32;
        loop {
            let starts = &self.scratch.found.starts[self.next.min(BLOCK)..][..AT_ONCE];
            let left = (self.count - self.next) as i32;
            let is_before =
                |(at, &start): (i32, &u32)| u32::from((at < left) & ((start as i32) < limit));
            let passed = (0..).zip(starts).map(is_before).sum::<u32>() as usize;
            self.next += passed;
            if passed < AT_ONCE {
                return self.next - first;
            }
        }
    }

    /// Gives all the hits that are left.
    #[inline(always)]
    pub fn fold<B>(&mut self, scan: &Scan<'_>, mut folded: B, mut f: impl FnMut(B, Hit) -> B) -> B {
        while self.next < self.count || self.refill(scan, self.stop) {
            let (origin, scratch) = (self.resolver.origin, &*self.scratch);
            for at in self.next..self.count.min(BLOCK) {
                folded = f(folded, hit(origin, scratch, at));
            }
            self.next = self.count;
        }
        folded
    }

    /// Finds more hits, in the blocks that start before `limit`, and says whether there were any.
    #[inline(never)]
    fn refill(&mut self, scan: &Scan<'_>, limit: usize) -> bool {
        (self.next, self.count) = (0, 0);
        while self.count == 0 && !self.is_exhausted(limit) {
            scan.searcher.dictionary.kernel.run(Refill(self, scan));
        }
        self.count > 0
    }

    #[inline(always)]
    fn walk_next_block(&mut self, steps: impl Steps, scan: Scan<'_>) {
        let (searcher, index) = (scan.searcher, scan.searcher.index());
        let mut start = self.position;
        if let Some(filter) = index.plan.skip_filter.as_ref().filter(|_| searcher.edits == 0) {
            let onward = &scan.text[start..];
            let mut skipped = steps.skip(filter, onward, self.stop - start);
            if index.rules.folding().has(Fold::Punctuation)
                && let Some(dash) = hyphenations::first_in_ascii(
                    &index.rules,
                    searcher.line_breaks,
                    onward,
                    skipped + SkipFilter::ROWS,
                )
            {
                skipped = dash.saturating_sub(SkipFilter::ROWS);
            }
            start += skipped;
            self.block_len = if skipped >= USEFUL_SKIP { SHORTEST_BLOCK } else { self.block_len };
        }
        if start > 0 {
            self.before = index.rules.class_before(scan.text, self.resolver.origin, start);
        }
        self.position = match start + self.block_len {
            end if end >= self.stop => self.stop,
            end => match sequence::start_of(&index.rules, scan.text, start, end) {
                end if end > start => end,
                _ => sequence::at(&index.rules, scan.text, start).end,
            },
        };
        self.block_len = (2 * self.block_len).min(BLOCK);
        let stretch = Stretch {
            onward: &scan.text[start..],
            len: self.position - start,
            before: self.before,
            ends_text: self.position == scan.text.len() && !scan.open_ended,
        };
        let scratch = &mut *self.scratch;
        prepare(
            steps,
            &index.tables,
            searcher.line_breaks,
            stretch,
            &mut self.draft,
            &mut scratch.block,
        );
        let (kernel, mut count) = (searcher.dictionary.kernel, 0);
        if self.resolver.crowded {
            count = scratch.leave_all_unfinished();
        } else if index.meanings.has_stems() {
            kernel.run(Walks { scan: &scan, scratch, count: &mut count });
        } else {
            count = steps.walk(&searcher.trie(), &index.plan, index.jumps(), scratch);
        }
        if searcher.edits > 0 {
            let draft = &mut self.draft;
            kernel.run(near::Filter { searcher, stretch, draft, scratch, count: &mut count });
        }
        if index.needs_judging {
            kernel.run(Judge { scan: &scan, origin: start, scratch, count: &mut count });
        } else if searcher.finds_ids && !index.meanings.keys_are_terms() {
            scratch.found.ids[..count]
                .iter_mut()
                .for_each(|key| *key = index.meanings.plain_id(*key));
        }
        self.resolver.begin_block(start, count);
    }
}

struct Refill<'c, 'a>(&'c mut Cursor, &'c Scan<'a>);

impl Task for Refill<'_, '_> {
    #[inline(always)]
    fn run(self, steps: impl Steps) {
        let Self(cursor, &scan) = self;
        if !cursor.resolver.has_candidates() {
            cursor.walk_next_block(steps, scan);
        }
        let (index, resolver, scratch) =
            (scan.searcher.index(), &mut cursor.resolver, &mut *cursor.scratch);
        cursor.count = resolver.resolve(scan, scratch);
        if scratch.block.has_clusters && index.rules.folding().has(Fold::Invisible) {
            leave_out_invisible(&scan, resolver.origin, &mut scratch.found.ends[..cursor.count]);
        }
    }
}

#[inline(never)]
fn leave_out_invisible(scan: &Scan<'_>, origin: usize, ends: &mut [u32]) {
    let (rules, text) = (&scan.searcher.index().rules, &scan.text[origin..]);
    for end in ends.iter_mut().filter(|end| !text[**end as usize - 1].is_ascii()) {
        *end = rules.visible_end(text, 0, *end as usize) as u32;
    }
}

#[inline(always)]
fn hit(origin: usize, Scratch { found, edits, .. }: &Scratch, at: usize) -> Hit {
    Hit {
        start: origin + found.starts[at] as usize,
        end: origin + found.ends[at] as usize,
        id: found.ids[at],
        edits: edits.get(at),
    }
}
