//! Where a term was found.

use std::ops::Range;

/// No index has so many terms.
const FIRST_PATTERN: u32 = 1 << 31;

/// A term found in a slice. Offsets count bytes of the original text.
///
/// ```
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["port"])?.build()?;
/// let text = "İzmir PORT";
/// let hit = dictionary.find_iter(text).next().unwrap();
/// assert_eq!((hit.start(), hit.end(), hit.id()), (7, 11, 0));
/// assert_eq!(&text[hit.range()], "PORT");
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Hit {
    pub(crate) start: usize,
    pub(crate) end: usize,
    pub(crate) id: u32,
    pub(crate) edits: u8,
}

impl Hit {
    /// One of the term with this id, which was found in some other way.
    #[inline]
    pub fn of_term(id: u32, Range { start, end }: Range<usize>) -> Self {
        Self { start, end, id, edits: 0 }
    }

    /// One of the pattern with this number. [`PatternNames`](crate::PatternNames) has an example.
    #[inline]
    pub fn of_pattern(pattern: usize, range: Range<usize>) -> Self {
        Self::of_term(FIRST_PATTERN + pattern as u32, range)
    }

    /// The number of its pattern, if it is no term's hit. Its id then has no term. This crate's searches give none.
    #[inline]
    pub fn pattern(self) -> Option<usize> {
        self.id.checked_sub(FIRST_PATTERN).map(|pattern| pattern as usize)
    }

    /// The offset of its first byte.
    #[inline]
    pub fn start(self) -> usize {
        self.start
    }

    /// The offset just past its last byte.
    #[inline]
    pub fn end(self) -> usize {
        self.end
    }

    /// `start..end`.
    #[inline]
    pub fn range(self) -> Range<usize> {
        self.start..self.end
    }

    /// The same hit at another place, as in the text that the searched one was decoded from.
    #[inline]
    #[must_use]
    pub fn with_range(self, Range { start, end }: Range<usize>) -> Self {
        Self { start, end, ..self }
    }

    /// The same hit, of another term.
    #[inline]
    #[must_use]
    pub fn with_id(self, id: u32) -> Self {
        Self { id, ..self }
    }

    /// The id of its term: see [`Dictionary::term`](crate::Dictionary::term).
    #[inline]
    pub fn id(self) -> u32 {
        self.id
    }

    /// How far it is from its term. Only a [fuzzy](crate::Searcher::fuzzy) search gives more than 0.
    #[inline]
    pub fn edits(self) -> u8 {
        self.edits
    }
}

/// A term found in a stream, with the text that matched. Offsets count from the stream's start.
///
/// ```
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["port"])?.build()?;
/// dictionary.searcher().search_on_this_thread("a Port".as_bytes(), |hit| {
///     assert_eq!((hit.start(), hit.end(), hit.id(), hit.text()), (2, 6, 0, &b"Port"[..]));
///     Ok(())
/// })?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StreamHit<'a> {
    pub(crate) start: u64,
    pub(crate) text: &'a [u8],
    pub(crate) id: u32,
    pub(crate) edits: u8,
}

impl<'a> StreamHit<'a> {
    /// The offset of its first byte.
    #[inline]
    pub fn start(self) -> u64 {
        self.start
    }

    /// The offset just past its last byte.
    #[inline]
    pub fn end(self) -> u64 {
        self.start + self.text.len() as u64
    }

    /// The id of its term: see [`Dictionary::term`](crate::Dictionary::term).
    #[inline]
    pub fn id(self) -> u32 {
        self.id
    }

    /// As [`Hit::edits`].
    #[inline]
    pub fn edits(self) -> u8 {
        self.edits
    }

    /// The bytes from `start` to `end`.
    #[inline]
    pub fn text(self) -> &'a [u8] {
        self.text
    }
}
