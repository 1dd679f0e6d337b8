//! The kinds of replacement, on slices and streams.

use std::io::{self, Read, Write};
use std::ops::Range;
use std::sync::LazyLock;

use super::Template;
use super::changes::{Change, Changes, Replacement};
use crate::search::MatchKind;
use crate::{
    Dictionary, Fold, FuzzyError, Hit, PatternNames, Piece, Pieces, Searcher, TextHits, Trait,
};

/// Output is passed on in amounts of about this size, however long the replacements are.
const FLUSH_AT: usize = 64 << 10;

static LABEL: LazyLock<Template> =
    LazyLock::new(|| Template::new("{label}").expect("it is a template"));

/// Replaces the hits of a [`Dictionary`].
///
/// All forms but that by labels cover each union of overlapping hits, so nothing of either name is left.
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
#[derive(Clone, Copy, Debug, Hash)]
#[must_use]
pub struct Replacer<'a> {
    searcher: Searcher<'a>,
    replacement: Replacement<'a>,
    keeps_case: bool,
    patterns: Option<&'a dyn PatternNames>,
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

fn require_labels(dictionary: &Dictionary) -> Result<(), UnlabelledTerm> {
    let unlabelled = || Some(dictionary.terms().find(|term| term.labels().len() == 0)?.id());
    match dictionary.index.first_unlabelled.get_or_init(unlabelled) {
        Some(id) => Err(UnlabelledTerm(dictionary.index.text(*id).into())),
        None => Ok(()),
    }
}

fn room_for(text: &[u8]) -> Vec<u8> {
    Vec::with_capacity(text.len() + text.len() / 8 + 32)
}

impl<'a> Replacer<'a> {
    /// Replaces each hit by its term's first label. Every term must have one. Where they are
    /// [people's](Trait::Person) or [tokens](Trait::Token), that corrects nothing, so it is the template `{label}`.
    pub fn with_labels(dictionary: &'a Dictionary) -> Result<Self, UnlabelledTerm> {
        if dictionary.traits().has(Trait::Person) || dictionary.traits().has(Trait::Token) {
            return Self::with_template(dictionary, &LABEL);
        }
        require_labels(dictionary)?;
        let searcher = dictionary.searcher();
        Ok(Self {
            searcher,
            replacement: Replacement::FirstLabel,
            keeps_case: false,
            patterns: None,
        })
    }

    /// Replaces each union of overlapping hits by `template`, filled in. If that has `{label}`, every
    /// term must have one, but for [`Template::with_terms_as_labels`].
    pub fn with_template(
        dictionary: &'a Dictionary,
        template: &'a Template,
    ) -> Result<Self, UnlabelledTerm> {
        if template.has_label() {
            require_labels(dictionary)?;
        }
        Ok(Self::redacting(dictionary, Replacement::Template(template)))
    }

    /// Replaces each union of overlapping hits by `text`, once.
    pub fn with_text(dictionary: &'a Dictionary, text: &'a str) -> Self {
        Self::redacting(dictionary, Replacement::Text(text))
    }

    /// Replaces each character of every hit by `*`, but keeps line breaks.
    pub fn masking(dictionary: &'a Dictionary) -> Self {
        Self::redacting(dictionary, Replacement::Mask)
    }

    fn redacting(dictionary: &'a Dictionary, replacement: Replacement<'a>) -> Self {
        let searcher = dictionary.searcher().with_match_kind(MatchKind::LongestAtEachStart);
        Self { searcher, replacement, keeps_case: false, patterns: None }
    }

    /// Lets it replace the hits of patterns too, as [`Self::replace_at`] may be given. Those are hidden and not corrected, so a replacement
    /// by label becomes the template `{label}`. [`PatternNames`] has an example.
    pub fn naming(self, patterns: &'a dyn PatternNames) -> Self {
        let replacement =
            if self.is_by_label() { Replacement::Template(&LABEL) } else { self.replacement };
        let searcher = self.searcher.with_match_kind(MatchKind::LongestAtEachStart);
        Self { searcher, replacement, patterns: Some(patterns), ..self }
    }

    /// Gives each replacement the case of what it replaces: lower, Capitalised or UPPER. After a hit
    /// in any other case it stays as it is. A `{token}` always does, as does a label that differs from its term only in case.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["color"])?.build()?;
    /// let replacer = dictcore::Replacer::with_text(&dictionary, "colour").keeping_case(true);
    /// assert_eq!(replacer.replace("Color, COLOR, color"), "Colour, COLOUR, colour");
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn keeping_case(self, keeps_case: bool) -> Self {
        Self { keeps_case, ..self }
    }

    /// As [`Searcher::within_lines`].
    pub fn within_lines(self, within_lines: bool) -> Self {
        Self { searcher: self.searcher.within_lines(within_lines), ..self }
    }

    /// Replaces near hits too: see [`Searcher::fuzzy`].
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["Ada Lovelace"])?.build()?;
    /// let replacer = dictcore::Replacer::with_text(&dictionary, "X").fuzzy(1)?;
    /// assert_eq!(replacer.replace("to Ada Lovlace"), "to X");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn fuzzy(self, edits: u8) -> Result<Self, FuzzyError> {
        Ok(Self { searcher: self.searcher.fuzzy(edits)?, ..self })
    }

    /// Replaces in a string.
    pub fn replace(self, text: &str) -> String {
        // Hits hold whole characters, so nothing is lost.
        String::from_utf8(self.replace_bytes(text.as_bytes()))
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// Replaces in bytes that need not be UTF-8.
    pub fn replace_bytes(self, text: &[u8]) -> Vec<u8> {
        let mut out = room_for(text);
        self.append(text, self.searcher().find_iter(text), &mut out);
        out
    }

    /// The search whose hits it replaces, for a [batch](Searcher::batch) of texts.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let replacer = dictcore::Replacer::masking(&dictionary);
    /// let mut batch = replacer.searcher().batch([&b"tea"[..], b"no tea"]);
    /// let mut masked = Vec::new();
    /// while let Some(hits) = batch.next_text() {
    ///     masked.push(replacer.replace_hits(hits));
    /// }
    /// assert_eq!(masked, [&b"***"[..], b"no ***"]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[inline]
    pub fn searcher(self) -> Searcher<'a> {
        let keeps_unions_whole = self.reads_unions();
        Searcher { finds_ids: self.needs_ids(), keeps_unions_whole, ..self.searcher }
    }

    #[inline]
    fn needs_ids(self) -> bool {
        matches!(self.replacement, Replacement::FirstLabel | Replacement::Template(_))
    }

    /// [`Self::replace_bytes`] for a text of a batch. The text is searched again if the batch is not one
    /// of [`Self::searcher`], or if hits have been taken.
    pub fn replace_hits(self, hits: TextHits<'_>) -> Vec<u8> {
        let mut out = room_for(hits.text());
        self.append_replaced(hits, &mut out);
        out
    }

    /// [`Self::replace_hits`], at the end of a buffer that many texts share.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let replacer = dictcore::Replacer::masking(&dictionary);
    /// let mut out = b"> ".to_vec();
    /// replacer.append_replaced(replacer.searcher().batch([&b"no tea"[..]]).next_text().unwrap(), &mut out);
    /// assert_eq!(out, b"> no ***");
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[inline(always)]
    pub fn append_replaced(self, hits: TextHits<'_>, out: &mut Vec<u8>) {
        let text = hits.text();
        match self.can_use(&hits) {
            true => self.append(text, hits, out),
            false => self.append(text, self.searcher().find_iter(text), out),
        }
    }

    /// Gives each change that [`Self::replace_hits`] makes. They are in order and do not overlap.
    /// This serves text that is stored escaped, so what stays of a hit is in no range: a line break
    /// under a mask, or a template's first `{text}`.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let replacer = dictcore::Replacer::masking(&dictionary);
    /// let mut batch = replacer.searcher().batch([&b"more tea"[..]]);
    /// let mut changes = Vec::new();
    /// replacer.for_each_change_of(batch.next_text().unwrap(), |change| {
    ///     changes.push((change.range(), change.text().to_vec()));
    /// });
    /// assert_eq!(changes, [(5..8, b"***".to_vec())]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[inline]
    pub fn for_each_change_of(self, hits: TextHits<'_>, on_change: impl FnMut(Change<'_>)) {
        let text = hits.text();
        let mut again = None;
        let hits = match self.can_use(&hits) {
            true => Some(hits),
            false => again.insert(self.searcher().batch([text])).next_text(),
        };
        self.changes(text).tell(0..0, hits.expect("the batch has a text"), on_change);
    }

    #[inline]
    fn can_use(self, hits: &TextHits<'_>) -> bool {
        hits.untouched_search().is_some_and(|searcher| self.can_use_hits_of(searcher))
    }

    #[inline(always)]
    fn append(self, text: &[u8], hits: impl Iterator<Item = Hit>, out: &mut Vec<u8>) {
        let mut hits = hits.peekable();
        // Most short texts have no hit, and then nothing need be set up.
        if hits.peek().is_none() {
            return out.extend_from_slice(text);
        }
        self.changes(text).apply(0..0, hits, out, |_| {});
    }

    /// [`Self::for_each_change_of`] for one of [`Self::pieces`], with the errors of [`Self::replace_piece`]. The ranges
    /// lie within [`Piece::text`], so the rest of a hit is dropped by the next piece.
    pub fn for_each_change_in(
        self,
        piece: &Piece<'_>,
        on_change: impl FnMut(Change<'_>),
    ) -> io::Result<()> {
        self.check_is_own(piece)?;
        let hits = piece.hits().with_ids(self.needs_ids());
        self.changes(piece.text()).tell(0..piece.preceding.covered, hits, on_change);
        Ok(())
    }

    /// Gives the changes for hits that were found in some other way, as between two [seams](crate::Seam).
    ///
    /// They must be in order, and be such as [`Self::searcher`] gives. `covered` is
    /// [`Seam::covered`](crate::Seam::covered), or `0..0`. The last hits may end past `text`.
    ///
    /// ```
    /// let names = dictc::Builder::from_terms(Default::default(), ["Ann"])?.build()?;
    /// let replacer = dictcore::Replacer::masking(&names);
    /// let hits = replacer.searcher().find_iter("Ann, Ann").skip(1);
    /// let mut changed = Vec::new();
    /// replacer.for_each_change_at(b"Ann, Ann", 0..0, hits, |change| changed.push(change.range()));
    /// assert_eq!(changed, [5..8]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[inline]
    pub fn for_each_change_at(
        self,
        text: &[u8],
        covered: Range<usize>,
        hits: impl Iterator<Item = Hit>,
        on_change: impl FnMut(Change<'_>),
    ) {
        self.changes(text).tell(covered, hits, on_change);
    }

    /// Whether it corrects text, as one from [`Self::with_labels`] does, where the others redact it.
    pub fn is_by_label(self) -> bool {
        matches!(self.replacement, Replacement::FirstLabel)
    }

    /// Whether it is from [`Self::masking`].
    pub fn is_masking(self) -> bool {
        matches!(self.replacement, Replacement::Mask)
    }

    /// Whether what it writes hides a hit, and yet tells it from those with another label or plain form.
    pub fn can_be_undone(self) -> bool {
        matches!(self.replacement, Replacement::Template(it) if it.tells_apart(self.patterns.is_some()))
    }

    /// What [`Self::keeping_case`] was given.
    pub fn keeps_case(self) -> bool {
        self.keeps_case
    }

    /// Gives what it puts for each term as that is listed and for each pattern, with the id of a hit. A text that is the same for all
    /// comes once. Stars do not come, and nor does a replacement that depends on a pattern's hit, or repeats a hit or its term.
    ///
    /// ```
    /// let drinks = dictc::Builder::from_terms(Default::default(), ["milk", "tea"])?.build()?;
    /// let template = dictcore::Template::new("#{id}")?;
    /// let mut all = Vec::new();
    /// dictcore::Replacer::with_template(&drinks, &template)?.for_each_replacement(|_, new| all.push(new.to_vec()));
    /// assert_eq!(all, [b"#0", b"#1"]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn for_each_replacement(self, mut on_replacement: impl FnMut(u32, &[u8])) {
        let dictionary = self.searcher.dictionary;
        let template = match self.replacement {
            Replacement::Mask => return,
            Replacement::Text(text) if !self.keeps_case => {
                return on_replacement(0, text.as_bytes());
            }
            Replacement::Template(template) => Some(template),
            _ => None,
        };
        let mut replace = |id: u32, text: &str| {
            let hits = [Hit::of_term(id, 0..text.len())].into_iter();
            self.changes(text.as_bytes()).tell(0..0, hits, |it| on_replacement(id, it.text()));
        };
        let mut reader = dictionary.term_reader();
        for term in dictionary.terms().filter(|&term| template.is_none_or(|it| !it.repeats(term))) {
            replace(term.id(), if self.reads_unions() { reader.text(term) } else { "?" });
        }
        let patterns = self.patterns.filter(|_| template.is_none_or(|it| !it.reads_patterns()));
        for pattern in 0..patterns.map_or(0, PatternNames::count) {
            replace(Hit::of_pattern(pattern, 0..0).id, "?");
        }
    }

    fn changes<'t>(self, text: &'t [u8]) -> Changes<'a, 't> {
        let Self { searcher: Searcher { dictionary, .. }, replacement, keeps_case, patterns } =
            self;
        Changes { dictionary, replacement, keeps_case, patterns, text }
    }

    /// Whether what is put in a union's place depends on all of its text.
    fn reads_unions(self) -> bool {
        self.keeps_case
            || matches!(self.replacement, Replacement::Template(template) if template.has_text())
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
    ///
    /// With `{text}` or [`Self::keeping_case`], a union is held whole. One of over 1 MiB may then be an
    /// [`io::ErrorKind::InvalidData`] error.
    pub fn pieces<R: Read>(self, reader: R) -> Pieces<'a, R> {
        Searcher { keeps_unions_whole: self.reads_unions(), ..self.searcher }.pieces(reader)
    }

    /// Replaces in one of [`Self::pieces`]. The outputs, in order, are the stream's.
    ///
    /// A piece that was cut for another search is an [`io::ErrorKind::InvalidInput`] error, unless that
    /// search is sure to cover the same text.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let replacer = dictcore::Replacer::masking(&dictionary);
    /// let mut out = Vec::new();
    /// for piece in replacer.pieces("more tea".as_bytes()) {
    ///     replacer.replace_piece(&piece?, &mut out)?;
    /// }
    /// assert_eq!(out, b"more ***");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn replace_piece(self, piece: &Piece<'_>, writer: impl Write) -> io::Result<()> {
        self.check_is_own(piece)?;
        let hits = piece.hits().with_ids(self.needs_ids());
        self.replace_at(piece.text(), 0..piece.preceding.covered, hits, writer)
    }

    /// Writes `text` from the start of `covered` on, with the changes of [`Self::for_each_change_at`].
    pub fn replace_at(
        self,
        text: &[u8],
        covered: Range<usize>,
        hits: impl Iterator<Item = Hit>,
        mut writer: impl Write,
    ) -> io::Result<()> {
        let mut out = Vec::with_capacity(2 * FLUSH_AT.min(text.len()));
        let mut written = Ok(());
        let mut write =
            |out: &[u8]| self.searcher.check_unchanged().and_then(|()| writer.write_all(out));
        self.changes(text).apply(covered, hits, &mut out, |out| {
            if out.len() >= FLUSH_AT {
                if written.is_ok() {
                    written = write(out);
                }
                out.clear();
            }
        });
        written.and_then(|()| write(&out))
    }

    fn check_is_own(self, piece: &Piece<'_>) -> io::Result<()> {
        self.searcher.check_unchanged()?;
        if self.can_use_hits_of(piece.searcher)
            && (piece.searcher.keeps_unions_whole || !self.reads_unions())
        {
            return Ok(());
        }
        let message = "this piece was cut for another search; take pieces from Replacer::pieces";
        Err(io::Error::new(io::ErrorKind::InvalidInput, message))
    }

    #[inline]
    fn can_use_hits_of(self, other: Searcher<'_>) -> bool {
        let own = self.searcher;
        let index = self.searcher.index();
        let drops_overlaps =
            |searcher: Searcher<'_>| searcher.match_kind == MatchKind::LeftmostLongest;
        // A single word can lie inside another, but only a zero-width space lets it reach past.
        let may_straddle = || own.may_straddle() || index.settings.has_fold(Fold::Invisible);
        let covers_alike = drops_overlaps(own) == drops_overlaps(other) || !may_straddle();
        let is_same_list = std::ptr::eq(own.dictionary, other.dictionary)
            || own.dictionary.content_id() == other.dictionary.content_id();
        is_same_list
            && (own.line_breaks == other.line_breaks || !index.crosses_lines())
            && own.edits == other.edits
            && covers_alike
            && (other.finds_ids || !self.needs_ids())
    }
}
