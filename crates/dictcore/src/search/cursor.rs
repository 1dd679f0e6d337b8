//! The search of one slice, a block at a time, as its hits are asked for.
//!
//! [`Hits`] is the iterator that a user holds, and [`Cursor`] is its state without the text, so that a
//! batch can use one cursor for many texts. The cursor keeps the hits of one block in a buffer. Giving
//! one out is a few loads, inlined into the caller's loop. Only an empty buffer calls into the kernel,
//! which prepares, walks, verifies and resolves the next block.
//!
//! A block is wasted past the last hit that the caller wants, and on text that the skip filter could
//! have passed over. So blocks start short where either is likely, and double up to [`BLOCK`]:
//!
//! ```text
//! has_hit        |256|512  |1024     |…
//! after a skip   ············|128|256 |512  |…
//! ```

use std::fmt;
use std::iter::FusedIterator;

use super::inflected::add_inflections;
use super::pool::Pooled;
use super::resolve::Resolver;
use super::verify::Verify;
use super::wildcards::WildcardWalks;
use super::{Input, Preceding, near};
use crate::format::filters::SkipFilter;
use crate::kernel::block::BLOCK;
use crate::kernel::scratch::Scratch;
use crate::kernel::{KernelOps, Task};
use crate::prepare::{PrepareScratch, RawBlock, hyphenations, prepare};
use crate::text::{Class, sequence};
use crate::{Dictionary, Fold, Hit, Searcher};

/// An iterator over the hits in a slice, from [`Dictionary::find_iter`].
///
/// ```
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["b"])?.build()?;
/// let starts: Vec<usize> = dictionary.find_iter("b ab B.").map(|hit| hit.start()).collect();
/// assert_eq!(starts, [0, 5]);
/// # Ok::<(), dictc::Error>(())
/// ```
#[must_use = "iterators are lazy"]
pub struct Hits<'a> {
    input: Input<'a>,
    cursor: Cursor,
}

impl Dictionary {
    /// The hits in `text`: the leftmost, the longest there, and on from its end. The text need not
    /// be valid UTF-8. It allocates only a thread's buffers and a dictionary's tables, once each.
    #[inline]
    pub fn find_iter<'a>(&'a self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Hits<'a> {
        self.searcher().find_iter(text)
    }
}

impl<'a> Searcher<'a> {
    /// The hits in `text`, found as they are asked for.
    #[inline]
    pub fn find_iter(self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Hits<'a> {
        let text = text.as_ref();
        Hits::new(Input::whole(self, text), Preceding::default(), text.len())
    }

    /// All the hits in `text`.
    pub fn find_all(self, text: &(impl AsRef<[u8]> + ?Sized)) -> Vec<Hit> {
        self.find_iter(text.as_ref()).collect()
    }

    /// Whether `text` has a hit. It searches little further than the first.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// assert!(dictionary.searcher().has_hit("more tea") && !dictionary.searcher().has_hit("teapot"));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn has_hit(self, text: &(impl AsRef<[u8]> + ?Sized)) -> bool {
        let mut hits = self.without_ids().find_iter(text.as_ref());
        hits.cursor.block_len = SHORT_BLOCK;
        hits.next().is_some()
    }
}

impl<'a> Hits<'a> {
    /// A sequence must start at `stop`.
    #[inline]
    pub(crate) fn new(input: Input<'a>, preceding: Preceding, stop: usize) -> Self {
        Self {
            input: Input { domain_context: preceding.domain_context, ..input },
            cursor: Cursor::new(preceding, stop),
        }
    }

    /// For the hits from `start` on. The text before that shows how it begins.
    #[inline]
    pub(crate) fn starting_at(
        input: Input<'a>,
        start: usize,
        preceding: Preceding,
        stop: usize,
    ) -> Self {
        let preceding = Preceding {
            covered: start + preceding.covered,
            exception_end: start + preceding.exception_end,
            mostly_covered: preceding.mostly_covered,
            ..Preceding::default()
        };
        let mut hits = Self::new(input, preceding, stop);
        hits.cursor.position = start;
        hits
    }

    /// Where the search of an open-ended text had to stop, once it has.
    pub(crate) fn pending(&self) -> Option<usize> {
        self.cursor.resolver.pending
    }

    /// Where the exceptions end that start in it.
    pub(crate) fn exception_end(mut self) -> usize {
        self.cursor.fold(&self.input, (), |(), _| ());
        self.cursor.resolver.exception_end
    }

    pub(crate) fn is_mostly_covered(&self) -> bool {
        self.cursor.resolver.mostly_covered
    }

    /// Later blocks are searched without ids, unless `are_needed`.
    #[inline]
    pub(crate) fn with_ids(mut self, are_needed: bool) -> Self {
        self.input.searcher.finds_ids &= are_needed;
        self
    }
}

impl Iterator for Hits<'_> {
    type Item = Hit;

    #[inline(always)]
    fn next(&mut self) -> Option<Hit> {
        self.cursor.next_before(|| self.input, usize::MAX)
    }

    #[inline]
    fn fold<B, F: FnMut(B, Hit) -> B>(mut self, folded: B, f: F) -> B {
        self.cursor.fold(&self.input, folded, f)
    }

    #[inline]
    fn count(self) -> usize {
        self.with_ids(false).fold(0, |count, _| count + 1)
    }
}

impl FusedIterator for Hits<'_> {}

impl fmt::Debug for Hits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hits").field("searched", &self.cursor.position).finish_non_exhaustive()
    }
}

/// The block after a long skip.
const SHORTEST_BLOCK: usize = 128;
/// The first block, where one of the first hits may be all that is wanted.
pub const SHORT_BLOCK: usize = 2 * SHORTEST_BLOCK;
/// A shorter skip saves less than a short block costs.
const USEFUL_SKIP: usize = 256;

/// Every call must be given the same text, until it starts again.
pub struct Cursor {
    scratch: Pooled<Scratch>,
    work: Pooled<PrepareScratch>,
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
        (resolver.covered_to, resolver.mostly_covered) =
            (preceding.covered, preceding.mostly_covered);
        resolver.exception_end = preceding.exception_end;
        Self {
            scratch: Pooled::take(),
            work: Pooled::take(),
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

    /// The next hit, if it starts before `limit`. `input` is made only when needed, so that the caller's
    /// parts of it can stay in registers.
    #[inline(always)]
    pub fn next_before<'a>(
        &mut self,
        input: impl FnOnce() -> Input<'a>,
        limit: usize,
    ) -> Option<Hit> {
        if self.next == self.count && (self.is_exhausted(limit) || !self.refill(&input(), limit)) {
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
    pub fn fold<B>(
        &mut self,
        input: &Input<'_>,
        mut folded: B,
        mut f: impl FnMut(B, Hit) -> B,
    ) -> B {
        while self.next < self.count || self.refill(input, self.stop) {
            let origin = self.resolver.origin;
            let scratch = &*self.scratch;
            for at in self.next..self.count.min(BLOCK) {
                folded = f(folded, hit(origin, scratch, at));
            }
            self.next = self.count;
        }
        folded
    }

    /// Finds more hits, in the blocks that start before `limit`, and says whether there were any.
    #[inline(never)]
    fn refill(&mut self, input: &Input<'_>, limit: usize) -> bool {
        (self.next, self.count) = (0, 0);
        while self.count == 0 && !self.is_exhausted(limit) {
            input.searcher.dictionary.kernel.run(Refill(self, input));
        }
        self.count > 0
    }

    #[inline(always)]
    fn walk_next_block(&mut self, ops: impl KernelOps, input: Input<'_>) {
        let searcher = input.searcher;
        let index = input.searcher.index();
        let mut start = self.position;
        if let Some(filter) = index.plan.skip_filter.as_ref().filter(|_| searcher.edits == 0) {
            let onward = &input.text[start..];
            let mut skipped = ops.skip(filter, onward, self.stop - start);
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
            self.before = index.rules.class_before(input.text, self.resolver.origin, start);
        }
        self.position = match start + self.block_len {
            end if end >= self.stop => self.stop,
            end => match sequence::start_of(&index.rules, input.text, start, end) {
                end if end > start => end,
                _ => sequence::at(&index.rules, input.text, start).end,
            },
        };
        self.block_len = (2 * self.block_len).min(BLOCK);
        let raw = RawBlock {
            onward: &input.text[start..],
            len: self.position - start,
            before: self.before,
            ends_text: self.position == input.text.len() && !input.open_ended,
        };
        let scratch = &mut *self.scratch;
        prepare(ops, &index.tables, searcher.line_breaks, raw, &mut self.work, &mut scratch.block);
        let kernel = searcher.dictionary.kernel;
        let mut count = 0;
        if self.resolver.mostly_covered {
            count = scratch.leave_all_unfinished();
        } else if index.sense_table.has_wildcards() {
            kernel.run(WildcardWalks { input: &input, scratch, count: &mut count });
        } else {
            count = ops.walk(&searcher.trie(), &index.plan, index.jumps(), scratch);
        }
        if searcher.edits > 0 {
            let work = &mut self.work;
            kernel.run(near::NearFilter { searcher, raw, work, scratch, count: &mut count });
        }
        let work = &*self.work;
        if index.needs_verifying {
            kernel.run(Verify {
                input: &input,
                origin: start,
                raw,
                work,
                scratch,
                count: &mut count,
            });
        } else {
            if searcher.finds_ids && !index.sense_table.keys_are_terms() {
                scratch.found.ids[..count]
                    .iter_mut()
                    .for_each(|key| *key = index.sense_table.plain_id(*key));
            }
            add_inflections(&input, raw, work, scratch, &mut count);
        }
        self.resolver.begin_block(start, count);
    }
}

struct Refill<'c, 'a>(&'c mut Cursor, &'c Input<'a>);

impl Task for Refill<'_, '_> {
    #[inline(always)]
    fn run(self, ops: impl KernelOps) {
        let Self(cursor, &input) = self;
        if !cursor.resolver.has_candidates() {
            cursor.walk_next_block(ops, input);
        }
        let index = input.searcher.index();
        let resolver = &mut cursor.resolver;
        let scratch = &mut *cursor.scratch;
        cursor.count = resolver.resolve(input, scratch);
        if scratch.block.has_clusters && index.rules.folding().has(Fold::Invisible) {
            leave_out_invisible(&input, resolver.origin, &mut scratch.found.ends[..cursor.count]);
        }
    }
}

#[inline(never)]
fn leave_out_invisible(input: &Input<'_>, origin: usize, ends: &mut [u32]) {
    let rules = &input.searcher.index().rules;
    let text = &input.text[origin..];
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
