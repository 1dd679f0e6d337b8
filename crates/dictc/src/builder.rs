//! Collects terms, and runs the stages that turn them into an index.

use std::fmt;

use dictcore::internal::text::Rules;
use dictcore::{Dictionary, Settings};
use dictio::internal::tidy;

use crate::error::{Cause, Error};
use crate::index::{Entries, Terms, encode};
use crate::limits::{LONGEST_LINE, LONGEST_TERM};

/// Collects terms in any order and builds a [`Dictionary`].
///
/// Outer white space is dropped, inner white space becomes one space, and an empty term is ignored.
/// Terms that compare equal are one, with the first spelling and each distinct label.
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add("  green \t tea ")?;
/// builder.add_labelled("GREEN TEA", "drink")?;
/// let dictionary = builder.build()?;
///
/// let term = dictionary.term(0).unwrap();
/// assert_eq!((dictionary.len(), term.text(), term.labels().next()), (1, "green tea", Some("drink")));
/// # Ok::<(), dictc::Error>(())
/// ```
pub struct Builder {
    settings: Settings,
    rules: Rules,
    entries: Entries,
}

impl Builder {
    /// A builder with no terms yet.
    pub fn new(settings: Settings) -> Self {
        let settings = settings.canonical();
        Self { rules: Rules::new(&settings), settings, entries: Entries::default() }
    }

    /// A builder that holds these terms, without labels.
    ///
    /// ```
    /// let builder = dictc::Builder::from_terms(Default::default(), ["pear", "Pear", "plum"])?;
    /// assert_eq!(builder.build()?.len(), 2);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn from_terms(
        settings: Settings,
        terms: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self, Error> {
        let mut builder = Self::new(settings);
        terms.into_iter().try_for_each(|term| builder.add(term.as_ref()))?;
        Ok(builder)
    }

    /// Adds a term of up to 1,024 bytes, without a NUL.
    pub fn add(&mut self, term: &str) -> Result<(), Error> {
        self.add_labelled(term, "")
    }

    /// Adds a term and one of its labels, together up to 1 MiB. An empty label is none.
    pub fn add_labelled(&mut self, term: &str, label: &str) -> Result<(), Error> {
        let (term, label) = (tidy(term), tidy(label));
        if term.len() > LONGEST_TERM {
            return Err(Cause::LongTerm(term.len()).into());
        }
        if term.len() + 1 + label.len() > LONGEST_LINE {
            return Err(Cause::LongLine.into());
        }
        if term.contains('\0') || label.contains('\0') {
            return Err(Cause::NulInTerm.into());
        }
        if !term.is_empty() {
            self.entries.push(&self.rules, &term, &label);
        }
        Ok(())
    }

    /// Builds the index in memory. The same terms and settings always give the same bytes, within
    /// a format version.
    pub fn build(self) -> Result<Dictionary, Error> {
        let terms = Terms::from_entries(self.entries);
        let (ptn, lens) = encode(&self.settings, &self.rules, &terms)?;
        Dictionary::from_bytes(ptn, lens).map_err(|error| Cause::Index(error).into())
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("settings", &self.settings).finish_non_exhaustive()
    }
}
