//! Many texts, searched as if each were alone.
//!
//! A short text does not fill the lanes, and pays for a block's set-up all the same. So short ones are
//! copied end to end, with a byte between them that is in no term and is like the edge of a text.

use std::fmt;
use std::iter::{Fuse, FusedIterator};
use std::ops::Range;

use super::cursor::{Cursor, SHORT_BLOCK};
use super::pool::{JoinedTexts, Pooled};
use super::{Input, Preceding};
use crate::kernel::block::BLOCK;
use crate::{Hit, Searcher};

/// A longer text is searched where it lies, and only as far as its hits are taken.
const LONGEST_JOINED: usize = 2048;
/// The first byte of U+0300. Unless it is folded, no earlier character can join the one before it.
const FIRST_JOINING_LEAD: u8 = 0xCC;

/// The search of many texts, from [`Searcher::batch`].
///
/// ```
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["green tea", "tea"])?.build()?;
/// let texts = ["Tea or green", "tea", "no", "green tea"];
/// let mut batch = dictionary.searcher().batch(texts.iter().map(|text| text.as_bytes()));
/// let mut found = Vec::new();
/// while let Some(hits) = batch.next_text() {
///     found.push(Vec::from_iter(hits.map(|hit| hit.range())));
/// }
/// assert_eq!(found, [vec![0..3], vec![0..3], vec![], vec![0..9]]);
/// # Ok::<(), dictc::Error>(())
/// ```
#[must_use = "nothing is searched until hits are taken"]
pub struct BatchSearch<'a, I> {
    searcher: Searcher<'a>,
    texts: Fuse<I>,
    joined: Pooled<JoinedTexts>,
    /// The number of joined texts that have been given out, and where the next starts.
    given: usize,
    start: usize,
    /// The text that follows the joined ones, if it was too long or they had no room for it.
    waiting: Option<&'a [u8]>,
    cursor: Cursor,
    /// Whether the cursor is in a long text, and the length of the first block of the next.
    is_in_long: bool,
    first_block: usize,
}

impl<'a> Searcher<'a> {
    /// Searches many texts, each for the hits that [`Self::find_iter`] would give. For short texts this
    /// is several times as fast. It reads ahead in `texts`.
    pub fn batch<I: IntoIterator<Item = &'a [u8]>>(self, texts: I) -> BatchSearch<'a, I::IntoIter> {
        let mut joined = Pooled::<JoinedTexts>::take();
        joined.ends.clear();
        BatchSearch {
            searcher: self,
            texts: texts.into_iter().fuse(),
            joined,
            given: 0,
            start: 0,
            waiting: None,
            cursor: Cursor::new(Preceding::default(), 0),
            is_in_long: false,
            first_block: BLOCK,
        }
    }
}

impl<'a, I: Iterator<Item = &'a [u8]>> BatchSearch<'a, I> {
    /// The hits of the next text. They need not all be taken.
    #[inline(always)]
    pub fn next_text(&mut self) -> Option<TextHits<'_>> {
        let mut long = None;
        if self.given == self.joined.ends.len() {
            long = self.take_more()?;
        }
        let (text, range) = match long {
            Some(text) => (text, 0..text.len()),
            None => {
                let range = self.start..self.joined.ends[self.given] as usize;
                (self.given, self.start) = (self.given + 1, range.end + 1);
                (&self.joined.bytes[..], range)
            }
        };
        Some(TextHits {
            searcher: &self.searcher,
            scanned: text,
            range,
            cursor: &mut self.cursor,
            has_given: false,
        })
    }

    /// Gives a long text, or joins at least one short one.
    #[inline(never)]
    fn take_more(&mut self) -> Option<Option<&'a [u8]>> {
        if std::mem::take(&mut self.is_in_long) {
            // A caller that stopped early in the last text is likely to in the next.
            let stopped_early = self.cursor.has_more() && self.cursor.position <= self.first_block;
            let next = if stopped_early { self.first_block / 2 } else { self.first_block * 2 };
            self.first_block = next.clamp(SHORT_BLOCK, BLOCK);
        }
        let mut text = self.waiting.take().or_else(|| self.texts.next())?;
        let JoinedTexts { bytes, ends } = &mut *self.joined;
        ends.clear();
        (self.given, self.start) = (0, 0);
        if text.len() > LONGEST_JOINED {
            self.is_in_long = true;
            self.cursor.start_again(text.len(), self.first_block);
            return Some(Some(text));
        }

        // An invalid byte always serves, but NUL keeps a block ASCII.
        let rules = &self.searcher.index().rules;
        let is_nul_an_edge = rules.class('\0').is_gap();
        let first_joining_lead = if rules.folding().reshapes() { 0x80 } else { FIRST_JOINING_LEAD };
        bytes.clear();
        loop {
            bytes.extend_from_slice(text);
            ends.push(bytes.len() as u32);
            let Some(next) = self.texts.next() else { break };
            if next.len() > LONGEST_JOINED || bytes.len() + 1 + next.len() > BLOCK {
                self.waiting = Some(next);
                break;
            }
            let may_join = next.first().is_some_and(|&byte| byte >= first_joining_lead);
            bytes.push(if is_nul_an_edge && !may_join { 0 } else { 0xFF });
            text = next;
        }
        self.cursor.start_again(bytes.len(), BLOCK);
        Some(None)
    }
}

impl<I> fmt::Debug for BatchSearch<'_, I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchSearch").field("searcher", &self.searcher).finish_non_exhaustive()
    }
}

/// An iterator over the hits of one text of a [`BatchSearch`], with offsets in that text.
#[must_use = "iterators are lazy"]
pub struct TextHits<'b> {
    searcher: &'b Searcher<'b>,
    scanned: &'b [u8],
    /// Where the text lies in that.
    range: Range<usize>,
    cursor: &'b mut Cursor,
    has_given: bool,
}

impl<'b> TextHits<'b> {
    /// The text's bytes.
    #[inline]
    pub fn text(&self) -> &'b [u8] {
        &self.scanned[self.range.clone()]
    }

    /// The search that it is of, unless a hit has been taken.
    #[inline]
    pub(crate) fn untouched_search(&self) -> Option<Searcher<'b>> {
        (!self.has_given).then_some(*self.searcher)
    }
}

impl Iterator for TextHits<'_> {
    type Item = Hit;

    #[inline(always)]
    fn next(&mut self) -> Option<Hit> {
        loop {
            let input = || Input::whole(*self.searcher, self.scanned);
            let hit = self.cursor.next_before(input, self.range.end)?;
            // An earlier one was left by the taker of an earlier text.
            if let Some(start) = hit.start.checked_sub(self.range.start) {
                self.has_given = true;
                // Only a forged term can hold the byte between two texts.
                let end = hit.end.min(self.range.end) - self.range.start;
                return Some(Hit { start, end, ..hit });
            }
        }
    }

    #[inline(always)]
    fn count(mut self) -> usize {
        if self.cursor.is_next_before(self.range.start) {
            self.cursor.pass_before(self.range.start);
        }
        let mut count = self.cursor.pass_before(self.range.end);
        while self.next().is_some() {
            count += 1 + self.cursor.pass_before(self.range.end);
        }
        count
    }
}

impl FusedIterator for TextHits<'_> {}

impl fmt::Debug for TextHits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextHits").field("len", &self.range.len()).finish_non_exhaustive()
    }
}
