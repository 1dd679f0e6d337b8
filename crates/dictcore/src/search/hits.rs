//! The hits of a slice.

use std::fmt;
use std::iter::FusedIterator;

use super::cursor::{Cursor, SHORT_BLOCK};
use super::{Input, Preceding};
use crate::{Dictionary, Hit, Searcher};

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
