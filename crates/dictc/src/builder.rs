//! Collects terms, and runs the stages that turn them into an index.

use std::fmt;

use dictcore::internal::text::Rules;
use dictcore::{Dictionary, Settings};
use dictio::internal::tidy;

use crate::error::{Cause, Error};
use crate::index::{Contents, Entries, Keys, Terms, encode};
use crate::limits::{LONGEST_FORM, LONGEST_LINE, LONGEST_TERM};
use crate::spelling::{Pattern, Speller};

/// Collects terms in any order and builds a [`Dictionary`].
///
/// Outer white space is dropped, inner white space becomes one space, and a term is ignored if it is
/// empty, or folding leaves nothing of it.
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
    pub(crate) settings: Settings,
    pub(crate) rules: Rules,
    entries: Entries,
    exceptions: Vec<String>,
    /// The compared form of the last term or exception that was given.
    pub(crate) last_form: Vec<u8>,
}

impl Builder {
    /// A builder with no terms yet.
    pub fn new(settings: Settings) -> Self {
        let settings = settings.canonical();
        Self {
            rules: Rules::new(&settings),
            settings,
            entries: Entries::default(),
            exceptions: Vec::new(),
            last_form: Vec::new(),
        }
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
        self.compare(&term, &label)?;
        if !self.last_form.is_empty() {
            self.entries.push(&self.last_form, &term, &label);
        }
        Ok(())
    }

    /// Adds an exception. It is found as a term would be, and no hit that lies wholly inside it counts.
    ///
    /// ```
    /// let mut builder = dictc::Builder::from_terms(Default::default(), ["bank"])?;
    /// builder.add_exception("river bank")?;
    /// assert_eq!(builder.build()?.find_iter("the bank by the river bank").count(), 1);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_exception(&mut self, exception: &str) -> Result<(), Error> {
        let exception = tidy(exception);
        self.compare(&exception, "")?;
        self.exceptions.extend((!self.last_form.is_empty()).then(|| exception.into()));
        Ok(())
    }

    /// Checks a tidy term, and leaves its compared form in `last_form`.
    #[inline]
    fn compare(&mut self, term: &str, label: &str) -> Result<(), Cause> {
        if term.len() > LONGEST_TERM {
            return Err(Cause::LongTerm(term.len()));
        }
        if term.len() + 1 + label.len() > LONGEST_LINE {
            return Err(Cause::LongLine);
        }
        if term.contains('\0') || label.contains('\0') {
            return Err(Cause::NulInTerm);
        }
        self.rules.compare_term(term, &mut self.last_form);
        if self.last_form.len() > LONGEST_FORM {
            return Err(Cause::LongForm(self.last_form.len()));
        }
        if Pattern::is_only_stars(&self.settings, term, &self.last_form) {
            return Err(Cause::OnlyStars);
        }
        Ok(())
    }

    /// Builds the index in memory. The same terms and settings always give the same bytes, within
    /// a format version.
    pub fn build(self) -> Result<Dictionary, Error> {
        let Self { settings, rules, entries, mut exceptions, .. } = self;
        settings.check().map_err(Cause::Settings)?;
        exceptions.sort_unstable();
        exceptions.dedup();
        let mut speller = Speller::new(&settings, &rules);
        let terms = Terms::from_entries(entries, &settings, &mut speller);
        let needs_keys = Speller::is_needed(&settings) || !exceptions.is_empty();
        let keys =
            needs_keys.then(|| Keys::of(&rules, &mut speller, &terms, &exceptions)).flatten();
        let (settings, rules, keys) = (&settings, &rules, keys.as_ref());
        let (ptn, lens) =
            encode(&Contents { settings, rules, terms: &terms, keys, exceptions: &exceptions })?;
        Dictionary::from_bytes(ptn, lens).map_err(|error| Cause::Index(error).into())
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("settings", &self.settings).finish_non_exhaustive()
    }
}
