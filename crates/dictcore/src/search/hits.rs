//! The hits of a slice, found a block at a time.

use std::fmt;
use std::iter::FusedIterator;

use super::pool::Pooled;
use super::prepare::prepare;
use super::resolve::Resolver;
use super::{Preceding, Scan};
use crate::kernel::block::{BLOCK, Found, Scratch};
use crate::kernel::{Steps, Task};
use crate::text::{Class, sequence};
use crate::{Dictionary, Hit, Searcher};

/// The block after a long skip. It must hold any one sequence.
const SHORTEST_BLOCK: usize = 128;
const _: () = assert!(SHORTEST_BLOCK >= sequence::LONGEST);
/// A shorter skip saves less than a short block costs.
const USEFUL_SKIP: usize = 256;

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
    scan: Scan<'a>,
    scratch: Pooled<Scratch>,
    resolver: Resolver,
    /// The hits in `scratch.found` that have not been given out.
    next: usize,
    count: usize,
    /// Where the next block starts, and the class of what precedes the last one.
    position: usize,
    before: Class,
    block_len: usize,
    /// Hits start before here.
    stop: usize,
}

impl Dictionary {
    /// The hits in `text`: the leftmost, the longest there, and on from its end. The text need not
    /// be valid UTF-8. After a thread's first call, none allocates.
    #[inline]
    pub fn find_iter<'a>(&'a self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Hits<'a> {
        self.searcher().find_iter(text)
    }
}

impl<'a> Searcher<'a> {
    /// The hits in `text`, found on the calling thread as they are asked for.
    #[inline]
    pub fn find_iter(self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Hits<'a> {
        let text = text.as_ref();
        Hits::new(
            Scan { searcher: self, text, open_ended: false },
            Preceding::default(),
            text.len(),
        )
    }
}

impl<'a> Hits<'a> {
    /// A sequence must start at `stop`.
    #[inline]
    pub(crate) fn new(scan: Scan<'a>, preceding: Preceding, stop: usize) -> Self {
        let mut resolver = Resolver::default();
        (resolver.free, resolver.crowded) = (preceding.covered, preceding.crowded);
        Self {
            scan,
            scratch: Pooled::take(),
            resolver,
            next: 0,
            count: 0,
            position: 0,
            before: preceding.before,
            block_len: BLOCK,
            stop,
        }
    }

    /// Where the search of an open-ended text had to stop, once it has.
    pub(crate) fn pending(&self) -> Option<usize> {
        self.resolver.pending
    }

    pub(crate) fn is_crowded(&self) -> bool {
        self.resolver.crowded
    }

    #[inline]
    fn is_exhausted(&self) -> bool {
        self.pending().is_some() || (self.position >= self.stop && !self.resolver.has_candidates())
    }

    /// Finds more hits, and says whether there were any.
    #[inline(never)]
    fn refill(&mut self) -> bool {
        (self.next, self.count) = (0, 0);
        let kernel = self.scan.searcher.dictionary.kernel;
        while self.count == 0 && !self.is_exhausted() {
            kernel.run(Refill(self));
        }
        self.count > 0
    }

    #[inline(always)]
    fn walk_next_block(&mut self, steps: impl Steps) {
        let (scan, index) = (self.scan, self.scan.searcher.index());
        let mut start = self.position;
        if let Some(filter) = &index.plan.skip_filter {
            let skipped = steps.skip(filter, &scan.text[start..], self.stop - start);
            start += skipped;
            let doubled = (2 * self.block_len).min(BLOCK);
            self.block_len = if skipped >= USEFUL_SKIP { SHORTEST_BLOCK } else { doubled };
        }
        if start > 0 {
            self.before = index.rules.class_before(scan.text, self.resolver.origin, start);
        }
        self.position = match start + self.block_len {
            end if end >= self.stop => self.stop,
            end => sequence::start_of(scan.text, start, end),
        };
        let scratch = &mut *self.scratch;
        prepare(steps, scan, start..self.position, self.before, scratch);
        let candidates = if self.resolver.crowded {
            scratch.leave_all_unfinished()
        } else {
            steps.walk(&index.trie(), &index.plan, scratch)
        };
        self.resolver.begin_block(start, candidates);
    }
}

struct Refill<'h, 'a>(&'h mut Hits<'a>);

impl Task for Refill<'_, '_> {
    #[inline(always)]
    fn run(self, steps: impl Steps) {
        let hits = self.0;
        if !hits.resolver.has_candidates() {
            hits.walk_next_block(steps);
        }
        hits.count = hits.resolver.resolve(hits.scan, &mut hits.scratch);
    }
}

#[inline(always)]
fn hit(origin: usize, found: &Found, at: usize) -> Hit {
    Hit {
        start: origin + found.starts[at] as usize,
        end: origin + found.ends[at] as usize,
        id: found.ids[at],
    }
}

impl Iterator for Hits<'_> {
    type Item = Hit;

    #[inline(always)]
    fn next(&mut self) -> Option<Hit> {
        if self.next == self.count && !self.refill() {
            return None;
        }
        self.next += 1;
        Some(hit(self.resolver.origin, &self.scratch.found, self.next - 1))
    }

    #[inline]
    fn fold<B, F: FnMut(B, Hit) -> B>(mut self, mut folded: B, mut f: F) -> B {
        while self.next < self.count || self.refill() {
            let (origin, found) = (self.resolver.origin, &self.scratch.found);
            for at in self.next..self.count.min(BLOCK) {
                folded = f(folded, hit(origin, found, at));
            }
            self.next = self.count;
        }
        folded
    }
}

impl FusedIterator for Hits<'_> {}

impl fmt::Debug for Hits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hits").field("searched", &self.position).finish_non_exhaustive()
    }
}
