//! A replacer with all that it finds.

use std::fmt;
use std::hash::Hash;
use std::io::{self, Read, Write};
use std::sync::Arc;

use dictc::Twin;
use dictcore::{Dictionary, MatchKind, Replacer};
use dictio::decode::Pace;
use dictio::document::Passages;
use dictio::unescape::{Escapes, Readings};

use super::{ChangeList, Changer, separators, written};
use crate::find::{Finder, Found, Query, Scanner, Start, TextSeams};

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
    /// Whether hits need their ids, even if the replacer has no use for them.
    names_terms: bool,
}

/// What takes time to work out, and borrows nothing.
#[derive(Clone)]
pub struct Prepared {
    others: Arc<[Arc<dyn Finder>]>,
    written: Option<Dictionary>,
}

impl<'a> From<Replacer<'a>> for Replacement<'a> {
    fn from(replacer: Replacer<'a>) -> Self {
        Prepared::new(replacer, None).of(replacer)
    }
}

impl Prepared {
    /// `twin` is that of the replacer's dictionary.
    pub fn new(replacer: Replacer<'_>, twin: Option<Arc<Twin>>) -> Self {
        let others = twin.into_iter().map(|twin| twin as Arc<dyn Finder>).collect();
        let bare = Self { others, written: None }.of(replacer);
        Self { written: written::with_hits_inside(replacer, bare.query()), ..bare.prepared }
    }

    /// `replacer` must be like the one that it was made for.
    pub fn of(self, replacer: Replacer<'_>) -> Replacement<'_> {
        Replacement { replacer, prepared: self, names_terms: false }
    }
}

impl<'a> Replacement<'a> {
    /// Also covers the hits of the dictionary's loose [`Twin`], which is built here. A replacement by label
    /// corrects text, and has none.
    pub fn with_twin(replacer: Replacer<'a>) -> Result<Self, dictc::Error> {
        let twin =
            if replacer.is_by_label() { None } else { Twin::of(replacer.searcher().dictionary())? };
        Ok(Prepared::new(replacer, twin.map(Arc::new)).of(replacer))
    }

    /// What the command makes of one value, such as a cell. It must be under 4 GiB.
    pub fn replace(&self, text: &str) -> String {
        let mut new = Vec::new();
        self.replace_each([text.as_bytes()], |replaced| replaced.clone_into(&mut new));
        // Hits hold whole characters, so nothing is lost.
        String::from_utf8(new)
            .unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned())
    }

    /// The same for many, which need not be UTF-8. They are searched together, which is far faster for short ones.
    pub fn replace_each<'t>(
        &self,
        texts: impl IntoIterator<Item = &'t [u8]>,
        mut on_replaced: impl FnMut(&[u8]),
    ) {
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
            writer.write_all(&new)?;
        }
        writer.flush()
    }

    pub(crate) fn query(&self) -> Query<'_> {
        let Prepared { others, written } = &self.prepared;
        let corrects = self.replacer.is_by_label();
        let mut searcher = self.replacer.searcher();
        if self.names_terms {
            searcher = searcher.with_ids();
        }
        // A hit that stays, or that another joins, must not hide those that start under it.
        if corrects && (searcher.may_straddle() || written.is_some()) {
            searcher = searcher.with_match_kind(MatchKind::LongestAtEachStart);
        }
        Query { searcher, others, spared: written.as_ref(), corrects }
    }

    /// All that decides what it writes.
    pub(crate) fn recipe(&self) -> impl Hash {
        (self.replacer, self.prepared.others.len())
    }

    pub(crate) fn with_ids(self) -> Self {
        Self { names_terms: true, ..self }
    }

    pub(crate) fn redacts(&self) -> bool {
        !self.replacer.is_by_label()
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
        let is_in_text = is_in_text.filter(|_| self.redacts() && may_have_separators());
        Changer { replacer: self.replacer, query, text, readings, is_in_text }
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
        let has_twin = !self.prepared.others.is_empty();
        f.debug_struct("Replacement")
            .field("replacer", &self.replacer)
            .field("has_twin", &has_twin)
            .finish()
    }
}
