//! A replacer with all that it finds.

use std::fmt;
use std::hash::Hash;
use std::io::{self, Read, Write};
use std::sync::Arc;

use dictc::Twin;
use dictcore::{Dictionary, MatchKind, Replacer, Trait};
use dictio::decode::Pace;
use dictio::document::Passages;
use dictio::unescape::{Escapes, Readings};

use super::separators::Kept;
use super::{ChangeList, Changer, TokenMap, separators, written};
use crate::find::{Finder, Found, Query, Scanner, Start, TextSeams};
use crate::finders::Finders;
use crate::{Error, Patterns};

/// A [`Replacer`] as the command uses it, for [`Run::replace`](crate::Run::replace) or for texts in memory.
///
/// It finds hits through escapes, and leaves alone those inside what it writes, so a second run changes nothing.
/// [`Self::with_twin`] also finds the names that are spelled another way, and `From<Replacer>` does not.
///
/// ```
/// use dictcore::Replacer;
/// use dictrun::Replacement;
///
/// let names = dictc::Builder::from_terms(Default::default(), ["Ann Lée", "Name"])?.build()?;
/// let replacer = Replacer::with_text(&names, "[name]");
/// let text = "<b>Ann</b> L&eacute;e, [name], ann.lee@example.org";
/// assert_eq!(Replacement::with_twin(replacer)?.replace(text), "<b>[name]</b>, [name], [name]@example.org");
/// assert_eq!(Replacement::from(replacer).replace(text), "<b>[name]</b>, [name], ann.lee@example.org");
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Replacement<'a> {
    pub(crate) replacer: Replacer<'a>,
    prepared: Prepared,
    patterns: Option<&'a Patterns>,
    pub(crate) token_map: Option<&'a TokenMap>,
    /// Whether it is to have a twin, if it redacts.
    is_loose: bool,
    /// Whether hits need their ids, even if the replacer has no use for them.
    names_terms: bool,
}

/// What takes time to work out, and borrows nothing.
#[derive(Clone)]
pub struct Prepared {
    finders: Finders,
    twin: Option<Arc<Twin>>,
    others: Arc<[Arc<dyn Finder>]>,
    written: Option<Dictionary>,
}

impl<'a> From<Replacer<'a>> for Replacement<'a> {
    fn from(replacer: Replacer<'a>) -> Self {
        let finders = Finders::of(replacer.searcher().dictionary());
        Prepared::new(replacer, finders, None, None).of(replacer, None)
    }
}

impl Prepared {
    /// `finders` and `twin` are those of the replacer's dictionary. `patterns` must not be empty.
    pub fn new(
        replacer: Replacer<'_>,
        finders: Finders,
        twin: Option<Arc<Twin>>,
        patterns: Option<&Patterns>,
    ) -> Self {
        let others = finders.with(replacer.searcher().dictionary(), twin.clone(), patterns).into();
        let bare = Self { finders, twin, others, written: None }.of(replacer, patterns);
        Self { written: written::with_hits_inside(bare.replacer, bare.query()), ..bare.prepared }
    }

    /// Both must be like those that it was made for.
    pub fn of<'a>(self, replacer: Replacer<'a>, patterns: Option<&'a Patterns>) -> Replacement<'a> {
        let replacer = patterns.map_or(replacer, |patterns| replacer.naming(patterns));
        Replacement {
            replacer,
            prepared: self,
            patterns,
            token_map: None,
            is_loose: false,
            names_terms: false,
        }
    }
}

fn twin_of(replacer: Replacer<'_>) -> Result<Option<Arc<Twin>>, dictc::Error> {
    Ok(Twin::of(replacer.searcher().dictionary())?.map(Arc::new))
}

impl<'a> Replacement<'a> {
    /// Also covers the hits of the dictionary's loose [`Twin`], which is built here. A replacement by label
    /// corrects text, and has none.
    pub fn with_twin(replacer: Replacer<'a>) -> Result<Self, dictc::Error> {
        let twin = if replacer.is_by_label() { None } else { twin_of(replacer)? };
        let finders = Finders::of(replacer.searcher().dictionary());
        Ok(Self {
            is_loose: true,
            ..Prepared::new(replacer, finders, twin, None).of(replacer, None)
        })
    }

    /// Also covers the hits of these. It then redacts, even by label. [`TokenMap`] has an example.
    pub fn with_patterns(self, patterns: &'a Patterns) -> Result<Self, dictc::Error> {
        if patterns.is_empty() {
            return Ok(self);
        }
        let Self {
            replacer, prepared: Prepared { finders, twin, .. }, token_map, is_loose, ..
        } = self;
        let twin = if is_loose && replacer.is_by_label() { twin_of(replacer)? } else { twin };
        let prepared = Prepared::new(replacer, finders, twin, Some(patterns));
        Ok(Self { token_map, is_loose, ..prepared.of(replacer, Some(patterns)) })
    }

    /// Tells `map` what each replacement stands for. It fails unless they [can be undone](Replacer::can_be_undone), so give any patterns first.
    pub fn noting(self, map: &'a TokenMap) -> Result<Self, Error> {
        match self.can_be_undone() {
            true => Ok(Self { token_map: Some(map), ..self }),
            false => Err(Error::of_options(
                "a token map needs a template with {token}, and without {text}",
            )),
        }
    }

    /// Whether [`Self::noting`] would take a map.
    pub fn can_be_undone(&self) -> bool {
        self.replacer.can_be_undone()
    }

    /// What the command makes of one value, such as a cell. It must be under 4 GiB. A match that is too long for its expression is replaced like any other.
    pub fn replace(&self, text: &str) -> String {
        let mut new = Vec::new();
        let _ = self.replace_each([text.as_bytes()], |replaced| replaced.clone_into(&mut new));
        // Hits hold whole characters, so nothing is lost.
        String::from_utf8(new)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// The same for many, which need not be UTF-8. They are searched together, which is far faster for short ones.
    /// It fails at the end if a match was too long for its expression.
    pub fn replace_each<'t>(
        &self,
        texts: impl IntoIterator<Item = &'t [u8]>,
        mut on_replaced: impl FnMut(&[u8]),
    ) -> Result<(), Error> {
        const SEARCHED_TOGETHER: usize = 64 << 10;
        let mut scanner = Scanner::new(self.query(), Escapes::default());
        let mut changes = ChangeList::default();
        let mut texts = texts.into_iter().peekable();
        let mut joined = Vec::new();
        let mut ranges = Vec::new();
        let mut new = Vec::new();
        while texts.peek().is_some() {
            joined.clear();
            while let Some(text) = texts.next_if(|_| joined.len() < SEARCHED_TOGETHER) {
                ranges.push(joined.len()..joined.len() + text.len());
                joined.extend_from_slice(text);
                joined.push(0);
            }
            self.find_changes(&mut scanner, &joined, &mut changes);
            let mut next = 0;
            for range in ranges.drain(..) {
                new.clear();
                changes.apply(&joined, range, &mut next, &mut new);
                on_replaced(&new);
            }
        }
        scanner.check_limit()
    }

    /// The same for one value of any length, in bounded memory. With `{text}` or [`Replacer::keeping_case`], hits
    /// that overlap in a chain of over 1 MiB are an [`io::ErrorKind::InvalidData`] error.
    pub fn replace_stream(&self, reader: impl Read, mut writer: impl Write) -> io::Result<()> {
        let check_unchanged =
            || self.query().searcher.dictionary().check_unchanged().map_err(io::Error::other);
        let mut passages = Passages::new(reader, Pace::Pipe, false);
        let mut seams = TextSeams::new(self.query(), Escapes::default(), false);
        let mut scanner = Scanner::new(self.query(), Escapes::default());
        let mut changes = ChangeList::default();
        let mut new = Vec::new();
        while let Some(passage) = passages.next(&mut seams) {
            let passage = passage.map_err(|error| {
                io::Error::new(
                    error.io_error().map_or(io::ErrorKind::InvalidData, io::Error::kind),
                    error,
                )
            })?;
            check_unchanged()?;
            let own = passage.own.clone();
            let Start { seam, is_plain } = seams.take_start(own.start);
            let Found { text, readings, hits } =
                scanner.find_between(passage.text(), seam, own.end, !is_plain);
            changes.fill(
                self.changer(text, readings, None),
                seam.covered(),
                own.end,
                hits,
                Vec::new(),
            );
            new.clear();
            changes.apply(text, own, &mut 0, &mut new);
            check_unchanged()?;
            scanner
                .check_limit()
                .map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))?;
            writer.write_all(&new)?;
        }
        writer.flush()
    }

    pub(crate) fn query(&self) -> Query<'_> {
        let Prepared { others, written, .. } = &self.prepared;
        let corrects = self.replacer.is_by_label();
        let mut searcher = self.replacer.searcher();
        if self.names_terms {
            searcher = searcher.with_ids();
        }
        // A hit that stays, or that another joins, must not hide those that start under it.
        if corrects && (searcher.may_straddle() || written.is_some()) {
            searcher = searcher.with_match_kind(MatchKind::LongestAtEachStart);
        }
        Query { searcher, others, patterns: self.patterns, spared: written.as_ref(), corrects }
    }

    /// All that decides what it writes.
    pub(crate) fn recipe(&self) -> impl Hash {
        (
            self.replacer,
            self.prepared.twin.is_some(),
            self.patterns,
            self.token_map.map(TokenMap::path),
        )
    }

    pub(crate) fn with_ids(self) -> Self {
        Self { names_terms: true, ..self }
    }

    pub(crate) fn redacts(&self) -> bool {
        !self.replacer.is_by_label()
    }

    /// Whether it undoes a redaction.
    pub(crate) fn restores(&self) -> bool {
        self.replacer.searcher().dictionary().traits().has(Trait::Token)
    }

    /// Whether a hit may lie over neighbouring values.
    pub(crate) fn joins_values(&self) -> bool {
        self.redacts() && self.query().has_phrases()
    }

    /// `is_in_text` says whether a place is in plain text, and not in a value.
    #[inline]
    pub(crate) fn changer<'c>(
        &'c self,
        text: &'c [u8],
        readings: &'c Readings,
        is_in_text: Option<&'c dyn Fn(usize) -> bool>,
    ) -> Changer<'c> {
        let query = self.query();
        let may_hold = |&sign: &u8| sign.is_ascii() && query.searcher.may_hold(sign);
        let may_have_separators =
            || !query.others.is_empty() || separators::SIGNS.iter().any(may_hold);
        let is_in_text =
            is_in_text.filter(|_| self.redacts() && !self.restores() && may_have_separators());
        Changer {
            replacer: self.replacer,
            query,
            text,
            readings,
            is_in_text,
            kept: if self.prepared.finders.is_empty() { Kept::All } else { Kept::AllButSpellings },
            token_map: self.token_map,
        }
    }

    /// In a whole text of values.
    pub(crate) fn find_changes(
        &self,
        scanner: &mut Scanner<'_>,
        text: &[u8],
        changes: &mut ChangeList,
    ) {
        let Found { readings, hits, .. } = scanner.find(text);
        changes.fill(self.changer(text, readings, None), 0..0, text.len(), hits, Vec::new());
    }
}

impl fmt::Debug for Replacement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let has_twin = self.prepared.twin.is_some();
        f.debug_struct("Replacement")
            .field("replacer", &self.replacer)
            .field("has_twin", &has_twin)
            .finish()
    }
}
