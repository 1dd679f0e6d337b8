//! Text with its hits replaced or masked, and every other byte unchanged.

use std::borrow::Cow;
use std::io::{self, Read, Write};
use std::ops::Range;

use crate::catalog::Padded;
use crate::search::Choice;
use crate::text::utf8;
use crate::{Dictionary, Hits, Piece, Pieces, Searcher};

/// Output is passed on in amounts of about this size, however long the replacements are.
const FLUSH_AT: usize = 64 << 10;

#[derive(Clone, Copy, Debug)]
enum Replacement<'a> {
    FirstLabel,
    Text(&'a str),
    Mask,
}

/// Replaces the hits of a [`Dictionary`].
///
/// The two redacting forms cover each union of overlapping hits, so nothing of either name is left.
///
/// ```
/// use dictcore::Replacer;
///
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_labelled("Ada King", "[person]")?;
/// builder.add_labelled("King Street", "[place]")?;
/// let dictionary = builder.build()?;
///
/// let text = "at Ada King Street.";
/// assert_eq!(Replacer::with_labels(&dictionary)?.replace(text), "at [person] Street.");
/// assert_eq!(Replacer::with_text(&dictionary, "X").replace(text), "at X.");
/// assert_eq!(Replacer::masking(&dictionary).replace(text), "at ***************.");
///
/// let replacer = Replacer::with_text(&dictionary, "").within_lines(true);
/// assert_eq!(replacer.replace_bytes(b"\xFFada king"), b"\xFF");
/// let mut out = Vec::new();
/// replacer.replace_stream("Ada\nKing".as_bytes(), &mut out)?;
/// assert_eq!(out, b"Ada\nKing");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Replacer<'a> {
    searcher: Searcher<'a>,
    replacement: Replacement<'a>,
}

/// The error for replacing by labels where a term has none.
///
/// ```
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
/// assert_eq!(dictcore::Replacer::with_labels(&dictionary).unwrap_err().term(), "tea");
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the term {0:?} has no label to replace it with")]
pub struct UnlabelledTerm(String);

impl UnlabelledTerm {
    /// The first such term.
    pub fn term(&self) -> &str {
        &self.0
    }
}

impl<'a> Replacer<'a> {
    /// Replaces each hit by its term's first label. Every term must have one.
    pub fn with_labels(dictionary: &'a Dictionary) -> Result<Self, UnlabelledTerm> {
        let unlabelled = || Some(dictionary.terms().find(|term| term.labels().len() == 0)?.id());
        match dictionary.index.first_unlabelled.get_or_init(unlabelled) {
            Some(id) => Err(UnlabelledTerm(dictionary.index.catalog().term(*id).text().into())),
            None => {
                Ok(Self { searcher: dictionary.searcher(), replacement: Replacement::FirstLabel })
            }
        }
    }

    /// Replaces each union of overlapping hits by `text`, once.
    pub fn with_text(dictionary: &'a Dictionary, text: &'a str) -> Self {
        Self::redacting(dictionary, Replacement::Text(text))
    }

    /// Replaces each character of every hit by `*`, but keeps LF and CR.
    pub fn masking(dictionary: &'a Dictionary) -> Self {
        Self::redacting(dictionary, Replacement::Mask)
    }

    fn redacting(dictionary: &'a Dictionary, replacement: Replacement<'a>) -> Self {
        Self { searcher: dictionary.searcher().choosing(Choice::LongestAtEachStart), replacement }
    }

    /// As [`Searcher::within_lines`].
    pub fn within_lines(self, within_lines: bool) -> Self {
        Self { searcher: self.searcher.within_lines(within_lines), ..self }
    }

    /// Replaces in a string.
    pub fn replace(self, text: &str) -> String {
        // Hits hold whole characters, so nothing is lost.
        String::from_utf8(self.replace_bytes(text.as_bytes()))
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// Replaces in bytes that need not be UTF-8.
    pub fn replace_bytes(self, text: &[u8]) -> Vec<u8> {
        let mut out = Vec::with_capacity(text.len() + text.len() / 8 + 32);
        let kept_whole = self.rewrite(text, 0, self.searcher.find_iter(text), &mut out, |_| Ok(()));
        debug_assert!(kept_whole.is_ok());
        out
    }

    /// The ranges of `text` that [`Self::replace_bytes`] replaces, each with what it puts there. They
    /// are in order and apart. This serves text that is stored escaped.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let mut changes = dictcore::Replacer::masking(&dictionary).replacements(b"more tea");
    /// assert_eq!(changes.next(), Some((5..8, "***".into())));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn replacements(
        self,
        text: &'a [u8],
    ) -> impl Iterator<Item = (Range<usize>, Cow<'a, str>)> {
        let mut hits = self.searcher.find_iter(text).peekable();
        std::iter::from_fn(move || {
            let first = hits.next()?;
            let mut union = first.range();
            while let Some(hit) = hits.next_if(|hit| hit.start < union.end) {
                union.end = union.end.max(hit.end);
            }
            let new = match self.replacement {
                Replacement::Text(text) => text.into(),
                Replacement::FirstLabel => {
                    let label = self.searcher.index().catalog().labels(first.id).next();
                    label.unwrap_or_default().text().into()
                }
                Replacement::Mask => {
                    let mut stars = Vec::new();
                    mask(&text[union.start..], union.len(), &mut stars);
                    String::from_utf8(stars).unwrap_or_default().into()
                }
            };
            Some((union, new))
        })
    }

    /// Replaces in a stream of any length, in bounded memory.
    ///
    /// The stream must be UTF-8: gzip or UTF-16 is copied unchanged. `dictio::Decoded` is a reader
    /// that undoes those, and `dictrun` does whole files and records.
    pub fn replace_stream(self, reader: impl Read, mut writer: impl Write) -> io::Result<()> {
        self.pieces(reader).try_for_each(|piece| self.replace_piece(&piece?, &mut writer))?;
        writer.flush()
    }

    /// Cuts a stream into pieces for [`Self::replace_piece`], which threads can share out.
    pub fn pieces<R: Read>(self, reader: R) -> Pieces<'a, R> {
        self.searcher.pieces(reader)
    }

    /// Replaces in one of [`Self::pieces`]. The outputs, in order, are the stream's.
    ///
    /// A piece that was cut for another search is an [`io::ErrorKind::InvalidInput`] error, unless that
    /// search is sure to cover the same text.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let (replacer, mut out) = (dictcore::Replacer::masking(&dictionary), Vec::new());
    /// for piece in replacer.pieces("more tea".as_bytes()) {
    ///     replacer.replace_piece(&piece?, &mut out)?;
    /// }
    /// assert_eq!(out, b"more ***");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_piece(self, piece: &Piece<'_>, mut writer: impl Write) -> io::Result<()> {
        if !self.can_use_hits_of(piece.searcher) {
            let message =
                "this piece was cut for another search; take pieces from Replacer::pieces";
            return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
        }
        let mut out = Vec::with_capacity(2 * FLUSH_AT.min(piece.text().len()));
        let flush = |out: &mut Vec<u8>| writer.write_all(out).map(|()| out.clear());
        self.rewrite(piece.text(), piece.preceding.covered, piece.hits(), &mut out, flush)?;
        writer.write_all(&out)
    }

    fn can_use_hits_of(self, other: Searcher<'_>) -> bool {
        let (own, index) = (self.searcher, self.searcher.index());
        let drops_overlaps = |searcher: Searcher<'_>| searcher.choice == Choice::LeftmostLongest;
        // A single word can lie inside another, but never reaches past it.
        let covers_alike =
            drops_overlaps(own) == drops_overlaps(other) || index.plan.start_filter.single_words;
        own.dictionary.content_id() == other.dictionary.content_id()
            && (own.line_breaks == other.line_breaks || index.header.most_spaces == 0)
            && covers_alike
    }

    /// The first `covered` bytes belong to an earlier hit, and the last hits may end past `text`.
    fn rewrite(
        self,
        text: &[u8],
        mut covered: usize,
        hits: Hits<'_>,
        out: &mut Vec<u8>,
        mut flush: impl FnMut(&mut Vec<u8>) -> io::Result<()>,
    ) -> io::Result<()> {
        let terms = self.searcher.dictionary.len();
        let first_label = self.searcher.index().catalog().first_labels(terms);
        let from = |at: usize| text.get(at..).unwrap_or_default();
        if let Replacement::Mask = self.replacement {
            mask(text, covered, out);
        }
        for hit in hits {
            let starts_union = hit.start >= covered;
            Padded::within(text, covered..hit.start).append_to(out);
            match self.replacement {
                Replacement::Mask => {
                    let start = hit.start.max(covered);
                    mask(from(start), hit.end.saturating_sub(start), out);
                }
                Replacement::Text(text) if starts_union => out.extend_from_slice(text.as_bytes()),
                Replacement::FirstLabel if starts_union => first_label(hit.id).append_to(out),
                _ => {}
            }
            covered = covered.max(hit.end);
            if out.len() >= FLUSH_AT {
                flush(out)?;
            }
        }
        out.extend_from_slice(from(covered));
        Ok(())
    }
}

/// Appends the mask of the first `len` bytes of `text`.
#[inline(always)]
fn mask(text: &[u8], len: usize, out: &mut Vec<u8>) {
    if let Some(&chunk) = text.first_chunk::<16>().filter(|_| len <= 16) {
        // A byte from ` ` to 0x7F has bit 5 or bit 6, and not bit 7.
        let (bytes, tops) = (u128::from_le_bytes(chunk), u128::from_le_bytes([0x80; 16]));
        let others = (bytes | !(bytes << 1 | bytes << 2)) & tops;
        if others.trailing_zeros() as usize / 8 >= len {
            return Padded::within(&[b'*'; 32], 0..len).append_to(out);
        }
    }
    let characters = text.iter().take(len).filter(|&&byte| !utf8::is_continuation(byte));
    out.extend(characters.map(|&byte| if matches!(byte, b'\n' | b'\r') { byte } else { b'*' }));
}
