//! Which finders a search has beside its dictionary.

use std::sync::{Arc, OnceLock};

use dictc::{Builder, Twin};
use dictcore::{Boundary, Dictionary};

use crate::Patterns;
use crate::find::{Exceptions, Finder};
use crate::indicators::Indicators;
use crate::patterns::ListedPhones;
use crate::patterns::shape::Anchored;

/// Those that a dictionary's own terms call for. Making them may read many of its terms, so they are worth keeping.
#[derive(Clone, Default)]
pub struct Finders {
    indicators: Option<Arc<dyn Finder>>,
    phones: Option<Arc<dyn Finder>>,
    exceptions: Arc<OnceLock<Option<Arc<dyn Finder>>>>,
}

impl Finders {
    /// Most dictionaries call for none.
    pub fn of(dictionary: &Dictionary) -> Self {
        let is_for_domains =
            dictionary.settings().boundary() == Boundary::Domain && !dictionary.is_empty();
        Self {
            indicators: is_for_domains.then(|| Arc::new(Indicators::of(dictionary)) as _),
            phones: ListedPhones::of(dictionary).map(|phones| Arc::new(Anchored(phones)) as _),
            exceptions: Arc::default(),
        }
    }

    /// Whether the dictionary's own search finds all its hits.
    pub fn is_empty(&self) -> bool {
        self.indicators.is_none() && self.phones.is_none()
    }

    /// All of a search's, in the order in which they win a span and [rule out](Finder::rule_out) hits. `dictionary` is the one that these are of.
    pub(crate) fn with(
        &self,
        dictionary: &Dictionary,
        twin: Option<Arc<Twin>>,
        patterns: Option<&Patterns>,
    ) -> Vec<Arc<dyn Finder>> {
        // A twin has its own exceptions.
        let needs_exceptions = !self.is_empty() || patterns.is_some();
        let exceptions = needs_exceptions
            .then(|| self.exceptions.get_or_init(|| exceptions_of(dictionary)).clone());
        let listed = [self.indicators.clone(), self.phones.clone(), twin.map(|twin| twin as _)];
        let patterns = patterns.into_iter().flat_map(Patterns::finders);
        listed.into_iter().flatten().chain(patterns).chain(exceptions.flatten()).collect()
    }
}

/// They are read as indicators too, so that a range spares its addresses.
fn exceptions_of(dictionary: &Dictionary) -> Option<Arc<dyn Finder>> {
    dictionary.exceptions().next()?;
    let index = Builder::from_terms(dictionary.settings().clone(), dictionary.exceptions())
        .ok()?
        .build()
        .ok()?;
    let others = vec![Arc::new(Indicators::of(&index)) as _];
    Some(Arc::new(Exceptions { index, others }))
}
