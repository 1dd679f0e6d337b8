//! A searcher with all else that a job finds.

use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use dictcore::{Counts, Dictionary, Hit, PatternNames, Searcher};
use dictio::unescape::Escapes;

use crate::find::{Finder, Query, Scanner};
use crate::finders::Finders;
use crate::patterns::PatternHit;
use crate::{Error, Patterns};

/// A [`Searcher`] as the command uses it, for a [`Run`](crate::Run)'s jobs or for texts in memory.
///
/// It also finds the other spellings of a dictionary's indicators and of its people's phone numbers. Making one for a list of
/// indicators reads its ranges and URLs, so keep it for the next job. [`Patterns`] has another example.
///
/// ```
/// let ranges = dictc::Builder::from_terms(Default::default(), ["192.0.2.0/24"])?.judging_boundary().build()?;
/// let hits = dictrun::Search::from(ranges.searcher()).find_all("from 192.0.2[.]77")?;
/// assert!(hits.iter().map(|hit| (hit.range(), hit.id())).eq([(5..17, 0)]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Search<'d> {
    pub(crate) searcher: Searcher<'d>,
    pub(crate) patterns: Option<&'d Patterns>,
    finders: Finders,
    others: Arc<[Arc<dyn Finder>]>,
}

impl<'d> From<Searcher<'d>> for Search<'d> {
    fn from(searcher: Searcher<'d>) -> Self {
        Finders::of(searcher.dictionary()).search(searcher, None)
    }
}

impl Finders {
    /// `searcher` must be of the dictionary that these are of.
    pub fn search<'d>(&self, searcher: Searcher<'d>, patterns: Option<&'d Patterns>) -> Search<'d> {
        let patterns = patterns.filter(|patterns| !patterns.is_empty());
        let others = self.with(searcher.dictionary(), None, patterns).into();
        Search { searcher, patterns, finders: self.clone(), others }
    }
}

impl<'d> Search<'d> {
    /// Finds these too. Their hits are chosen together with the dictionary's, which wins on the same span.
    pub fn with_patterns(self, patterns: &'d Patterns) -> Self {
        self.finders.search(self.searcher, Some(patterns))
    }

    /// The hits in a text as it stands. It fails only on a match of an expression that is too long.
    pub fn find_all(&self, text: &(impl AsRef<[u8]> + ?Sized)) -> Result<Vec<Hit>, Error> {
        let mut scanner = self.scanner();
        let hits = scanner.find(text.as_ref()).hits.collect();
        scanner.check_limit().map(|()| hits)
    }

    /// What a hit in `text` is, if it is a pattern's. Any other is of the term with its id.
    pub fn pattern_hit(
        &self,
        hit: Hit,
        text: &(impl AsRef<[u8]> + ?Sized),
    ) -> Option<PatternHit<'d>> {
        self.patterns?.hit(hit, text.as_ref())
    }

    /// Adds some of its hits in `text` to the open document of `counts`, those of patterns too.
    #[inline(always)]
    pub fn count_into(
        &self,
        counts: &mut Counts<'d>,
        text: &[u8],
        hits: impl Iterator<Item = Hit>,
    ) {
        let Some(patterns) = self.patterns else { return counts.extend(hits) };
        hits.for_each(|hit| match hit.pattern() {
            Some(pattern) => counts.add_unlisted(
                patterns.label(pattern),
                || patterns.plain_form(pattern, &text[hit.range()]),
                |form| patterns.keep(form),
            ),
            None => counts.add(hit.id()),
        });
    }

    /// For texts as they stand.
    #[doc(hidden)]
    pub fn scanner(&self) -> Scanner<'_> {
        Scanner::new(self.query(), Escapes::only([]))
    }

    /// The search that it was made from.
    pub fn searcher(&self) -> Searcher<'d> {
        self.searcher
    }

    /// Whether its searcher gives all its hits.
    pub fn is_searcher_alone(&self) -> bool {
        self.others.is_empty()
    }

    /// The same with another search of the same dictionary.
    pub fn map(self, change: impl FnOnce(Searcher<'d>) -> Searcher<'d>) -> Self {
        Self { searcher: change(self.searcher), ..self }
    }

    pub(crate) fn dictionary(&self) -> &'d Dictionary {
        self.searcher.dictionary()
    }

    pub(crate) fn query(&self) -> Query<'_> {
        Query { others: &self.others, patterns: self.patterns, ..self.searcher.into() }
    }

    /// All that decides its hits.
    pub(crate) fn recipe(&self) -> impl Hash {
        (self.searcher, self.patterns)
    }
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("searcher", &self.searcher)
            .field("patterns", &self.patterns)
            .finish()
    }
}
