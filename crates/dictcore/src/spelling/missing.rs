//! The words that no hit wholly covers.

use std::fmt;
use std::io::Read;
use std::ops::Range;

use super::cover::Cover;
use super::uncovered::uncovered_words;
use crate::search::MatchKind;
use crate::{Dictionary, Piece, Pieces, Searcher};

/// Text without white space is cut here even so, to bound memory.
const LONGEST_WAIT: usize = 1 << 20;

impl Dictionary {
    /// The words of `text` that no hit wholly covers. An inner apostrophe is part of a word, and a
    /// final `'s` is not. Words with digits, and URLs, are skipped. [`SpellCheck`] takes streams.
    ///
    /// ```
    /// let words = dictc::Builder::from_terms(Default::default(), ["the", "dog"])?.build()?;
    /// assert_eq!(words.missing("The dog's bnoe, r2d2"), [10..14]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn missing(&self, text: &(impl AsRef<[u8]> + ?Sized)) -> Vec<Range<usize>> {
        let searcher = covering(self).without_ids();
        let mut cover = Cover::default();
        searcher.find_iter(text).for_each(|hit| cover.add(hit.start as u64..hit.end as u64));
        uncovered_words(self, &mut cover, text.as_ref(), 0)
    }
}

fn covering(dictionary: &Dictionary) -> Searcher<'_> {
    dictionary.searcher().with_match_kind(MatchKind::LongestAtEachStart)
}

/// [`Dictionary::missing`] for a stream, in bounded memory.
///
/// A word may straddle two pieces, so text waits here until white space has followed it.
///
/// ```
/// let words = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
/// let mut check = dictcore::SpellCheck::new(&words);
/// let mut starts = Vec::new();
/// let mut note = |checked: dictcore::Checked| {
///     starts.extend(checked.missing.iter().map(|word| checked.offset + word.start as u64));
/// };
/// for piece in check.pieces("taa, tea, tee".as_bytes()) {
///     note(check.push(&piece?));
/// }
/// note(check.finish());
/// assert_eq!(starts, [0, 10]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct SpellCheck<'a> {
    searcher: Searcher<'a>,
    cover: Cover,
    text: Vec<u8>,
    /// Where `text` starts in the stream, and how much of it has been given out.
    offset: u64,
    checked: usize,
}

/// A stretch of a stream, from a [`SpellCheck`]. Laid end to end, they are the stream.
#[derive(Debug)]
#[non_exhaustive]
pub struct Checked<'a> {
    /// Where it starts in the stream.
    pub offset: u64,
    /// Its bytes, if any were ready.
    pub text: &'a [u8],
    /// The words of `text` that no hit wholly covers.
    pub missing: Vec<Range<usize>>,
}

impl<'a> SpellCheck<'a> {
    /// A check that has seen no text yet.
    pub fn new(dictionary: &'a Dictionary) -> Self {
        Self {
            searcher: covering(dictionary),
            cover: Cover::default(),
            text: Vec::new(),
            offset: 0,
            checked: 0,
        }
    }

    /// Cuts a stream of UTF-8 into pieces for [`Self::push`].
    pub fn pieces<R: Read>(&self, reader: R) -> Pieces<'a, R> {
        self.searcher.pieces(reader)
    }

    /// Takes the next of [`Self::pieces`], and checks as much as is now settled.
    pub fn push(&mut self, piece: &Piece<'_>) -> Checked<'_> {
        self.text.drain(..std::mem::take(&mut self.checked));
        let waited = self.text.len();
        self.offset = piece.offset().saturating_sub(waited as u64);
        self.text.extend_from_slice(piece.text());
        let hits = piece.hits().with_ids(false);
        let offset = piece.offset();
        hits.for_each(|hit| self.cover.add(offset + hit.start as u64..offset + hit.end as u64));
        let settled = match piece.text().iter().rposition(u8::is_ascii_whitespace) {
            Some(last) => waited + last + 1,
            None if self.text.len() > LONGEST_WAIT => {
                let is_gap = |byte: &u8| byte.is_ascii_punctuation() && !b"'_".contains(byte);
                let gap = self.text.iter().rposition(is_gap).filter(|&gap| gap > LONGEST_WAIT / 2);
                gap.map_or(self.text.len(), |gap| gap + 1)
            }
            None => 0,
        };
        let missing = self.check(settled);
        self.give(settled, missing)
    }

    /// Checks what is left at the stream's end. Another stream may follow.
    pub fn finish(&mut self) -> Checked<'_> {
        self.text.drain(..self.checked);
        self.offset += self.checked as u64;
        let missing = self.check(self.text.len());
        self.cover = Cover::default();
        self.give(self.text.len(), missing)
    }

    fn check(&mut self, len: usize) -> Vec<Range<usize>> {
        uncovered_words(self.searcher.dictionary, &mut self.cover, &self.text[..len], self.offset)
    }

    fn give(&mut self, len: usize, missing: Vec<Range<usize>>) -> Checked<'_> {
        self.checked = len;
        Checked { offset: self.offset, text: &self.text[..len], missing }
    }
}

impl fmt::Debug for SpellCheck<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SpellCheck").field("offset", &self.offset).finish_non_exhaustive()
    }
}
