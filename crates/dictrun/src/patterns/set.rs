//! The patterns that a job looks for, and the names of their hits.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use dictcore::{Hit, PatternNames};
use dictio::unescape::{Escapes, Readings};

use super::card::{self, Cards};
use super::email::Emails;
use super::iban::{self, Ibans};
use super::ip::{self, Addresses};
use super::kind::{PatternError, PatternKind};
use super::phone::{Phones, Region};
use super::regex::{Expression, LONGEST_MATCH};
use super::shape::Anchored;
use super::url::{self, Urls};
use crate::find::{Finder, Wanted};

const DEFAULT_REGION: &str = "US";
/// The kinds have the first numbers. Each expression then has two: one for its hits, and one for those that are too long.
const KINDS: usize = PatternKind::ALL.len();

/// What to find beside a dictionary's terms. [`Search`](crate::Search) and [`Replacement`](crate::Replacement) take it.
///
/// ```
/// use dictrun::{PatternKind, Patterns, Search};
///
/// let patterns = Patterns::default().with_kinds([PatternKind::Phone]).with_region("GB")?.with_regex(r"(?<order>ORD-\d+)")?;
/// let nothing = dictc::Builder::new(Default::default()).build()?;
/// let search = Search::from(nothing.searcher()).with_patterns(&patterns);
///
/// let text = "Call 020 7946 0958 about ORD-17.";
/// let found = Vec::from_iter(search.find_all(text)?.into_iter().filter_map(|hit| search.pattern_hit(hit, text)));
/// assert!(found.iter().map(|it| (it.label, &*it.plain_form)).eq([("phone", "+442079460958"), ("order", "ORD-17")]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Default)]
#[must_use]
pub struct Patterns {
    kinds: Vec<PatternKind>,
    regions: Vec<Arc<Region>>,
    expressions: Vec<Arc<Expression>>,
    /// Made from the first two.
    phones: Option<Arc<Anchored<Phones>>>,
    /// The plain forms that were counted, which the rows of counts borrow.
    kept: boxcar::Vec<String>,
}

/// What stands for the term and the labels of a pattern's hit. [`Patterns`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternHit<'p> {
    /// Its kind, the name of its expression's first named group, or `regex`.
    pub label: &'p str,
    /// It is the same for every spelling. That of an expression's hit is its text.
    pub plain_form: String,
}

impl Patterns {
    /// The most bytes in a match of an expression.
    pub const LONGEST_MATCH: usize = LONGEST_MATCH;

    /// Adds some that are built in.
    pub fn with_kinds(mut self, kinds: impl IntoIterator<Item = PatternKind>) -> Self {
        self.kinds.extend(kinds);
        self.kinds.sort_unstable();
        self.kinds.dedup();
        self.with_phones()
    }

    /// Adds a country, by its two letters, whose phone numbers need no `+`. Without any, that is `US`. The first in which a number is valid gives its plain form.
    pub fn with_region(mut self, name: &str) -> Result<Self, PatternError> {
        let region = Region::named(name.trim()).ok_or_else(|| {
            PatternError::new(format!(
                "{name:?} is no country's code; expected two letters, such as US, GB or DE"
            ))
        })?;
        self.regions.push(region.into());
        Ok(self.with_phones())
    }

    /// Adds a regular expression, in the syntax of the `regex` crate. It matches within a line, and a match of over 1,024 bytes is an error.
    pub fn with_regex(mut self, source: &str) -> Result<Self, PatternError> {
        let number = KINDS + 2 * self.expressions.len();
        self.expressions.push(Expression::new(source, [number, number + 1])?.into());
        Ok(self)
    }

    fn with_phones(self) -> Self {
        let phones = self.kinds.contains(&PatternKind::Phone).then(|| {
            let default = self.regions.is_empty().then(|| Region::named(DEFAULT_REGION)).flatten();
            Anchored(Phones(self.regions.iter().cloned().chain(default.map(Arc::new)).collect()))
                .into()
        });
        Self { phones, ..self }
    }

    /// Whether it finds nothing.
    pub fn is_empty(&self) -> bool {
        self.kinds.is_empty() && self.expressions.is_empty()
    }

    /// Each label that its hits can have, once.
    pub fn labels(&self) -> Vec<&str> {
        let all = self
            .kinds
            .iter()
            .map(|kind| kind.name())
            .chain(self.expressions.iter().map(|it| &*it.label));
        all.fold(Vec::new(), |mut labels, label| {
            labels.extend((!labels.contains(&label)).then_some(label));
            labels
        })
    }

    /// On the same span, a user's own expression wins over a kind. A phone number has no check digit, and loses to any.
    pub(crate) fn finders(&self) -> impl Iterator<Item = Arc<dyn Finder>> {
        let expressions = self.expressions.iter().map(|it| Arc::clone(it) as Arc<dyn Finder>);
        let mut kinds = self.kinds.clone();
        kinds.sort_by_key(|&kind| kind == PatternKind::Phone);
        expressions.chain(kinds.into_iter().filter_map(|kind| self.finder(kind)))
    }

    fn finder(&self, kind: PatternKind) -> Option<Arc<dyn Finder>> {
        Some(match kind {
            PatternKind::Email => Arc::new(Anchored(Emails)),
            PatternKind::Phone => self.phones.clone()?,
            PatternKind::Card => Arc::new(Anchored(Cards)),
            PatternKind::Iban => Arc::new(Anchored(Ibans)),
            PatternKind::Ip => Arc::new(Anchored(Addresses)),
            PatternKind::Url => Arc::new(Anchored(Urls)),
        })
    }

    fn expression(&self, pattern: usize) -> Option<&Arc<Expression>> {
        self.expressions.get(pattern.checked_sub(KINDS)? / 2)
    }

    /// The expression of a hit that is past its limit.
    #[inline]
    pub(crate) fn past_limit(&self, hit: Hit) -> Option<&str> {
        let pattern = hit.pattern().filter(|pattern| pattern.wrapping_sub(KINDS) % 2 == 1)?;
        Some(&self.expression(pattern)?.source)
    }

    /// What a hit in `text` is. `None` for a term's.
    #[inline]
    pub fn hit(&self, hit: Hit, text: &[u8]) -> Option<PatternHit<'_>> {
        let pattern = hit.pattern()?;
        Some(PatternHit {
            label: self.label(pattern),
            plain_form: self.plain_form(pattern, &text[hit.range()]),
        })
    }

    pub(crate) fn keep(&self, plain_form: String) -> &str {
        &self.kept[self.kept.push(plain_form)]
    }

    /// If all of `text`, as it stands, is one hit.
    fn plain_form_of_whole(&self, pattern: usize, text: &[u8]) -> Option<String> {
        let kind = PatternKind::ALL.get(pattern).copied();
        let finder = match kind {
            Some(kind) => self.finder(kind)?,
            None => self.expression(pattern)?.clone(),
        };
        let mut hits = Vec::new();
        finder.find(
            text,
            0..text.len().min(1),
            Wanted { every_length: false, within_lines: false },
            &mut hits,
        );
        let whole =
            str::from_utf8(text).ok().filter(|_| hits.iter().any(|hit| hit.end() == text.len()))?;
        match kind {
            Some(PatternKind::Email) => Some(whole.to_lowercase()),
            Some(PatternKind::Phone) => self.phones.as_ref()?.0.plain_form(text),
            Some(PatternKind::Card) => card::plain_form(text),
            Some(PatternKind::Iban) => Some(iban::plain_form(text)),
            Some(PatternKind::Ip) => ip::plain_form(text),
            Some(PatternKind::Url) => Some(url::plain_form(whole)),
            None => Some(whole.into()),
        }
    }
}

impl PatternNames for Patterns {
    fn count(&self) -> usize {
        KINDS + 2 * self.expressions.len()
    }

    fn label(&self, pattern: usize) -> &str {
        let of_kind = || PatternKind::ALL.get(pattern).map_or("", |kind| kind.name());
        self.expression(pattern).map_or_else(of_kind, |expression| &expression.label)
    }

    /// It is that of the first reading that is one hit. A union of several stands for itself.
    fn plain_form(&self, pattern: usize, text: &[u8]) -> String {
        self.plain_form_of_whole(pattern, text).unwrap_or_else(|| {
            let mut readings = Readings::default();
            readings.decode(text, Escapes::default());
            let mut decoded = (1..=readings.last()).map(|reading| readings.text(reading, text));
            let form = decoded.find_map(|text| self.plain_form_of_whole(pattern, text));
            form.unwrap_or_else(|| String::from_utf8_lossy(text).into())
        })
    }
}

/// The copy has kept no plain forms.
impl Clone for Patterns {
    fn clone(&self) -> Self {
        Self {
            kinds: self.kinds.clone(),
            regions: self.regions.clone(),
            expressions: self.expressions.clone(),
            phones: self.phones.clone(),
            kept: boxcar::Vec::new(),
        }
    }
}

impl Patterns {
    fn description(&self) -> (&[PatternKind], Vec<&str>, Vec<&str>) {
        let sources = self.expressions.iter().map(|it| &*it.source).collect();
        (&self.kinds, self.regions.iter().map(|region| region.id).collect(), sources)
    }
}

impl PartialEq for Patterns {
    fn eq(&self, other: &Self) -> bool {
        self.description() == other.description()
    }
}

impl Hash for Patterns {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.description().hash(state);
    }
}

impl fmt::Debug for Patterns {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Patterns").field(&self.description()).finish()
    }
}
