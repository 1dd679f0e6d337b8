//! The options of a search.

use crate::format::trie::Trie;
use crate::index::Index;
use crate::text::LineBreaks;
use crate::{Boundary, Dictionary};

/// Which of the hits whose ends hold are reported.
///
/// ```
/// use dictcore::MatchKind;
///
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["a", "a b", "b c"])?.build()?;
/// let count = |kind| dictionary.searcher().with_match_kind(kind).find_iter("a b c").count();
/// assert_eq!(count(MatchKind::LeftmostLongest), 1);
/// assert_eq!(count(MatchKind::LongestAtEachStart), 2);
/// assert_eq!(count(MatchKind::Overlapping), 3);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum MatchKind {
    /// The leftmost, the longest there, and on from its end.
    LeftmostLongest,
    /// Covers the same text as `Overlapping`, with at most one hit per start.
    LongestAtEachStart,
    /// All of them, by start and then longest first.
    Overlapping,
}

/// A [`Dictionary`] and the options of a search. Read sizes never change the hits or their order.
///
/// ```
/// let terms = ["night bus", "bus stop"];
/// let dictionary = dictc::Builder::from_terms(Default::default(), terms)?.build()?;
/// let searcher = dictionary.searcher();
/// assert_eq!(searcher.find_iter("the night bus stop").count(), 1);
/// assert_eq!(searcher.overlapping(true).find_iter("the night bus stop").count(), 2);
/// assert_eq!(searcher.within_lines(true).find_iter("bus\nstop").count(), 0);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Hash)]
#[must_use]
pub struct Searcher<'a> {
    pub(crate) dictionary: &'a Dictionary,
    pub(crate) match_kind: MatchKind,
    pub(crate) line_breaks: LineBreaks,
    pub(crate) finds_ids: bool,
    /// The most in a near hit. With 0 there are none.
    pub(crate) edits: u8,
    /// Whether a stream is cut only where no hit crosses.
    pub(crate) keeps_unions_whole: bool,
}

/// The error from [`Searcher::fuzzy`].
///
/// ```
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["Lisbon"])?.build()?;
/// assert_eq!(dictionary.searcher().fuzzy(3).unwrap_err(), dictcore::FuzzyError::TooManyEdits(3));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FuzzyError {
    /// More than two edits were asked for.
    #[error("a near hit has at most 2 edits, not {0}")]
    TooManyEdits(u8),
    /// The index is of [`Boundary::None`].
    #[error("near hits need the ends of words, and this index has the boundary \"none\"")]
    NoBoundary,
}

impl Dictionary {
    /// A search with more options: see [`Searcher`].
    #[inline]
    pub fn searcher(&self) -> Searcher<'_> {
        Searcher::new(self)
    }
}

impl<'a> Searcher<'a> {
    #[inline]
    fn new(dictionary: &'a Dictionary) -> Self {
        Self {
            dictionary,
            match_kind: MatchKind::LeftmostLongest,
            line_breaks: LineBreaks::One,
            finds_ids: true,
            edits: 0,
            keeps_unions_whole: false,
        }
    }

    /// Reports every hit whose ends hold, by start and then longest first.
    pub fn overlapping(self, overlapping: bool) -> Self {
        self.with_match_kind(if overlapping {
            MatchKind::Overlapping
        } else {
            MatchKind::LeftmostLongest
        })
    }

    /// Keeps phrases from crossing a line end, as if each line were searched by itself.
    pub fn within_lines(self, within_lines: bool) -> Self {
        Self { line_breaks: if within_lines { LineBreaks::None } else { LineBreaks::One }, ..self }
    }

    /// Finds near hits too, of up to `edits` edits: 1 or 2, or 0 for none.
    ///
    /// An edit adds, drops or changes a letter, or swaps two. Spaces, punctuation, digits and scripts without
    /// spaces must be the same. A term needs 5 letters for one edit and 9 for two, and variants and wildcards
    /// get none. Each thread keeps a memo of the words that it has met, which is of bounded size.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["Lisbon", "Oslo"])?.build()?;
    /// let hits = dictionary.searcher().fuzzy(1)?.find_all("Lsibon, Olso, Oslo");
    /// let found: Vec<_> = hits.iter().map(|hit| (hit.range(), hit.edits())).collect();
    /// assert_eq!(found, [(0..6, 1), (14..18, 0)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fuzzy(self, edits: u8) -> Result<Self, FuzzyError> {
        match edits {
            3.. => Err(FuzzyError::TooManyEdits(edits)),
            1.. if self.index().settings.boundary() == Boundary::None => {
                Err(FuzzyError::NoBoundary)
            }
            _ => Ok(Self { edits, ..self }),
        }
    }

    /// Saves the work of finding which term each hit is of. Every hit's id is then 0.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["milk", "tea"])?.build()?;
    /// let hit = dictionary.searcher().without_ids().find_iter("more tea").next().unwrap();
    /// assert_eq!((hit.range(), hit.id()), (5..8, 0));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[inline]
    pub fn without_ids(self) -> Self {
        Self { finds_ids: false, ..self }
    }

    /// Undoes [`Self::without_ids`].
    pub fn with_ids(self) -> Self {
        Self { finds_ids: true, ..self }
    }

    /// Whether every hit is ASCII without a space or an apostrophe, each of which has twins beyond
    /// ASCII. Such hits are found even in text whose encoding is not known.
    ///
    /// ```
    /// let is_ascii = |term| {
    ///     let dictionary = dictc::Builder::from_terms(Default::default(), [term])?.build()?;
    ///     Ok::<_, dictc::Error>(dictionary.searcher().finds_only_ascii_words())
    /// };
    /// assert!(is_ascii("e-mail")? && !is_ascii("café")? && !is_ascii("green tea")?);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn finds_only_ascii_words(self) -> bool {
        let index = self.index();
        let alphabet = index.alphabet();
        self.edits == 0
            && index.stem_table.is_none()
            && !index.settings.has_fold(crate::Fold::Accents)
            && !(0x80..=0xFF).chain(*b" '").any(|byte| alphabet.contains(byte))
    }

    /// Whether a backslash is only ever a gap between words: it is in no term, and no exception or added
    /// word character could make it matter. A JSON string then has no hit that its decoded text lacks.
    pub fn ignores_backslashes(self) -> bool {
        let index = self.index();
        !index.alphabet().contains(b'\\')
            && !index.sense_table.has_exceptions
            && index.rules.class('\\').is_gap()
    }

    /// Whether one hit may start inside another and end after it, other than at a zero-width space.
    pub fn may_straddle(self) -> bool {
        self.index().may_straddle() || self.edits > 0
    }

    /// Whether a term has a space, or punctuation that counts as one.
    pub fn has_phrases(self) -> bool {
        self.index().header.most_spaces > 0
    }

    /// The bytes of the longest term, as it is compared, or with a language the most that an inflection of one may have.
    pub fn longest_term(self) -> usize {
        usize::from(self.index().header.longest) + self.index().stretch()
    }

    /// Whether a hit may hold this character of ASCII, which is no letter.
    pub fn may_hold(self, byte: u8) -> bool {
        let index = self.index();
        let compared = index.rules.compared(char::from(byte));
        index.alphabet().contains(compared as u8)
            || index.sense_table.has_wildcards()
            || (index.stem_table.is_some() && index.rules.class(compared).is_word())
            || (compared == ' ' && index.crosses_lines())
    }

    /// What [`Self::within_lines`] was given.
    pub fn is_within_lines(self) -> bool {
        self.line_breaks == LineBreaks::None
    }

    /// The dictionary that it searches with.
    #[inline]
    pub fn dictionary(self) -> &'a Dictionary {
        self.dictionary
    }

    /// Says which hits are reported.
    pub fn with_match_kind(self, match_kind: MatchKind) -> Self {
        Self { match_kind, ..self }
    }

    /// Which hits are reported.
    #[inline]
    pub fn match_kind(self) -> MatchKind {
        self.match_kind
    }

    /// Whether a stream is cut only where no hit crosses, as some [replacers](crate::Replacer) need.
    pub fn keeps_unions_whole(self) -> bool {
        self.keeps_unions_whole
    }

    /// Its ids are capped at 0 where none are wanted, and a walk then leaves out their sums.
    #[inline]
    pub(crate) fn trie(self) -> Trie<'a> {
        let trie = self.index().trie();
        let needs_keys = self.finds_ids || self.index().needs_verifying;
        Trie { last_id: if needs_keys { trie.last_id } else { 0 }, ..trie }
    }

    /// How many bytes decide whether a hit starts somewhere. Folds and wildcards can take more:
    /// see [`Self::surroundings`].
    pub fn reach(self) -> usize {
        // An edit may add a character of four bytes, whose sequence is four times as long.
        self.index().plan.reach + self.index().stretch() + 16 * usize::from(self.edits)
    }

    #[inline]
    pub(crate) fn index(self) -> &'a Index {
        &self.dictionary.index
    }
}
