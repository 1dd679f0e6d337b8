//! Collects terms, and runs the stages that turn them into an index.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::fmt;
use std::path::{Path, PathBuf};

use dictcore::internal::text::Rules;
use dictcore::internal::{sources, with_sources};
use dictcore::{Boundary, Dictionary, Settings, Term, Trait, Traits};
use dictio::white_space::{is_blank, tidy};

use crate::common_words::CommonWords;
use crate::error::{Cause, Error};
use crate::index::{Contents, Entries, Gift, Keys, Stems, Terms, encode};
use crate::indicators;
use crate::limits::{LONGEST_FORM, LONGEST_LINE, LONGEST_TERM, MOST_ON_BOTH_SIDES};
use crate::spelling::{Inflector, Pattern, Speller};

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
    pub(crate) entries: Entries,
    exceptions: Vec<String>,
    common_words: Vec<String>,
    sources: Vec<PathBuf>,
    keeps_boundary: bool,
    /// Whether the terms are a list's, and so may show it to be one of indicators.
    pub(crate) judges_boundary: bool,
    keeps_wildcards: bool,
    /// Whether a term has nothing but stars, which no wildcard can.
    has_only_stars: bool,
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
            common_words: Vec::new(),
            sources: Vec::new(),
            keeps_boundary: false,
            judges_boundary: false,
            keeps_wildcards: false,
            has_only_stars: false,
            last_form: Vec::new(),
        }
    }

    /// Keeps the default boundary rule for a list of hosts or other indicators, which would otherwise make it [`Boundary::Domain`].
    /// Any other rule always stays.
    #[must_use]
    pub fn keeping_boundary(self, keeps_boundary: bool) -> Self {
        Self { keeps_boundary, ..self }
    }

    /// Takes [`Boundary::Domain`] if nine terms in ten are host names, addresses, ranges, URLs or hashes, as it does once it has read a list.
    ///
    /// ```
    /// let builder = dictc::Builder::from_terms(Default::default(), ["evil.example", "192.0.2.0/24"])?;
    /// assert_eq!(builder.judging_boundary().build()?.settings().boundary(), dictcore::Boundary::Domain);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn judging_boundary(self) -> Self {
        Self { judges_boundary: true, ..self }
    }

    /// Keeps wildcards off for a list with many terms like `cheat*`, which would otherwise turn them on.
    ///
    /// ```
    /// for (keeps, hits) in [(false, 1), (true, 0)] {
    ///     let mut builder = dictc::Builder::new(Default::default()).keeping_wildcards(keeps);
    ///     builder.add_list("stems", "cheat*\nscam*\n".as_bytes(), &Default::default())?;
    ///     assert_eq!(builder.build()?.find_iter("cheaters").count(), hits);
    /// }
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn keeping_wildcards(self, keeps_wildcards: bool) -> Self {
        Self { keeps_wildcards, ..self }
    }

    /// Neither this nor [`Self::take_wildcards`] changes a compared form, so the terms that were added hold.
    pub(crate) fn take_boundary(&mut self, boundary: Boundary) {
        if self.may_take(boundary) {
            self.settings = self.settings.clone().with_boundary(boundary);
            self.rules = Rules::new(&self.settings);
        }
    }

    fn may_take(&self, boundary: Boundary) -> bool {
        !self.keeps_boundary
            && self.settings.boundary() == Boundary::default()
            && self.settings.clone().with_boundary(boundary).check().is_ok()
    }

    /// Whether it has the domain boundary, or would take it for its terms so far.
    pub(crate) fn is_for_indicators(&self) -> bool {
        if !self.may_take(Boundary::Domain) {
            return self.settings.boundary() == Boundary::Domain;
        }
        // E-mail addresses count for neither side.
        let [mut sure, mut others] = [0; 2];
        let most_others = self.entries.iter().len() / 10;
        for entry in self.entries.iter() {
            match indicators::is_sure(entry.text()) {
                true => sure += 1,
                false => others += usize::from(!indicators::is_email(entry.text())),
            }
            if others > most_others {
                return false;
            }
        }
        sure > 0 && sure >= 9 * others
    }

    pub(crate) fn may_take_wildcards(&self) -> bool {
        !self.keeps_wildcards && !self.settings.has_wildcards()
    }

    /// Says whether that turned them on.
    pub(crate) fn take_wildcards(&mut self) -> bool {
        let is_open = self.may_take_wildcards();
        if is_open {
            self.settings = self.settings.clone().with_wildcards(true);
            self.rules = Rules::new(&self.settings);
        }
        is_open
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
        let term = tidy(term);
        let label = tidy(label);
        if label.contains('\0') {
            return Err(Cause::NulInTerm.into());
        }
        self.compare(&term, label.len())?;
        if !self.last_form.is_empty() {
            let label = self.entries.label(&label);
            self.entries.push(&self.last_form, &term, label, Traits::NONE);
        }
        Ok(())
    }

    /// Adds a row of a list: some terms, such as a name and its aliases, which all get these labels and
    /// these [attributes](dictcore::Attributes). After an error, none of it is added.
    ///
    /// An attribute is a name and a value. A value loses its outer white space, and its line ends become
    /// LF. Together they take up to 1 MiB, and an index has up to 255 names. A row cannot have both over 100
    /// terms and over 100 labels.
    ///
    /// ```
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_row(&["Mumbai", "Bombay"], &["city", "port"], &[("country", "IN")])?;
    /// let places = builder.build()?;
    ///
    /// let term = places.get("bombay").unwrap();
    /// assert_eq!(Vec::from_iter(term.labels()), ["city", "port"]);
    /// assert_eq!(term.attributes().next().unwrap().get("country"), Some("IN"));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_row(
        &mut self,
        terms: &[&str],
        labels: &[&str],
        attributes: &[(&str, &str)],
    ) -> Result<(), Error> {
        self.add_row_noting(terms, &[], labels, attributes, |_, _| {})
    }

    /// Adds the terms of another dictionary, with their other spellings, labels, attributes and traits, and its
    /// [sources](Self::add_source).
    ///
    /// ```
    /// let old = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let mut builder = dictc::Builder::new(old.settings().clone().with_plurals(true));
    /// builder.add_terms_of(&old)?;
    /// assert_eq!(builder.build()?.find_iter("two teas").count(), 1);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_terms_of(&mut self, dictionary: &Dictionary) -> Result<(), Error> {
        sources(dictionary).iter().for_each(|source| self.add_source(source));
        self.entries.are_judged = dictionary.settings().is_for_names();
        let added = self.add_each_term_of(dictionary);
        self.entries.are_judged = false;
        added
    }

    fn add_each_term_of(&mut self, dictionary: &Dictionary) -> Result<(), Error> {
        let gives_up_names = dictionary.settings().is_for_names() && !self.settings.is_for_names();
        let mut reader = dictionary.term_reader();
        for term in dictionary.terms() {
            let traits = match gives_up_names && !term.traits().has(Trait::Person) {
                true => term.traits().with(Trait::Capitals, false),
                false => term.traits(),
            };
            let mut add = |text, labels: &[&str], attributes: &[(&str, &str)]| {
                self.add_row_noting(&[text], &[traits], labels, attributes, |_, _| {})
            };
            let labels = Vec::from_iter(term.labels());
            let text = reader.text(term);
            add(text, &labels, &[])?;
            term.attributes().try_for_each(|row| add(text, &[], &Vec::from_iter(row.iter())))?;
            // These settings may tell them apart.
            term.other_spellings().try_for_each(|spelling| add(spelling, &labels, &[]))?;
        }
        Ok(())
    }

    /// `traits` are those of the first so many terms. Calls `note` after each term.
    pub(crate) fn add_row_noting(
        &mut self,
        terms: &[&str],
        traits: &[Traits],
        labels: &[&str],
        attributes: &[(&str, &str)],
        mut note: impl FnMut(&Self, &str),
    ) -> Result<(), Error> {
        if terms.len().min(labels.len()) > MOST_ON_BOTH_SIDES {
            return Err(Cause::CrowdedRow.into());
        }
        let labels = Vec::from_iter(labels.iter().map(|label| tidy(label)));
        let longest_label = labels.iter().map(|label| label.len()).max().unwrap_or(0);
        let attribute_texts = || attributes.iter().flat_map(|&(name, value)| [name, value]);
        if attribute_texts().map(str::len).sum::<usize>() > LONGEST_LINE {
            return Err(Cause::LongAttributes.into());
        }
        if labels
            .iter()
            .map(|label| &**label)
            .chain(attribute_texts())
            .any(|text| text.contains('\0'))
        {
            return Err(Cause::NulInTerm.into());
        }
        terms.iter().try_for_each(|term| self.compare(&tidy(term), longest_label))?;

        let values = Vec::from_iter(attributes.iter().map(|(_, value)| attribute_value(value)));
        let named = attributes.iter().zip(&values).map(|(&(name, _), value)| (name, &**value));
        let row = (!values.is_empty()).then(|| self.entries.attributes.push(named)).transpose()?;
        let mut gifts = Vec::from_iter(labels.iter().map(|label| self.entries.label(label)));
        gifts.extend(row.map(Gift::Attributes).or(gifts.is_empty().then_some(Gift::Nothing)));
        for (place, term) in terms.iter().map(|term| tidy(term)).enumerate() {
            let mut traits = traits.get(place).copied().unwrap_or_default();
            self.rules.compare_term(&term, &mut self.last_form);
            for &gift in gifts.iter().filter(|_| !self.last_form.is_empty()) {
                self.entries.push(&self.last_form, &term, gift, traits);
                // Only the first label says who is meant.
                traits = traits.with(Trait::Person, false);
            }
            note(self, &term);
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
        self.compare(&exception, 0)?;
        self.exceptions.extend((!self.last_form.is_empty()).then(|| exception.into()));
        Ok(())
    }

    /// Adds a word for [`Settings::with_names`] to hold the terms to. Those that are added take the place of the English
    /// ones, and the index does not hold them. [`Self::add_common_word_list`] has an example.
    pub fn add_common_word(&mut self, word: &str) {
        self.common_words.push(tidy(word).into());
    }

    /// Says that some terms come from this file, so that [`save`](crate::save) opens the index to nobody who cannot
    /// read it. [`Self::add_file`] does so by itself.
    pub fn add_source(&mut self, path: impl AsRef<Path>) {
        let path = path.as_ref();
        // A pipe says nothing of who may know what came through it.
        if path.is_file() {
            self.sources.extend(path.canonicalize().or_else(|_| std::path::absolute(path)));
        }
    }

    /// Adds a spelling of the term `origin` of another dictionary, unless folding makes it too long or too short.
    pub(crate) fn add_to_twin(
        &mut self,
        spelling: &str,
        origin: Option<Term<'_>>,
        keeps: impl Fn(&Self) -> bool,
    ) {
        if self.compare(spelling, 0).is_err() || self.last_form.is_empty() || !keeps(self) {
            return;
        }
        match origin {
            Some(term) => {
                self.entries.are_judged = true;
                self.entries.push(
                    &self.last_form,
                    spelling,
                    Gift::Origin(term.id()),
                    term.traits(),
                );
            }
            None => self.exceptions.push(spelling.into()),
        }
    }

    /// Checks a tidy term, and leaves its compared form in `last_form`.
    #[inline]
    fn compare(&mut self, term: &str, label_len: usize) -> Result<(), Cause> {
        if term.len() > LONGEST_TERM {
            return Err(Cause::LongTerm(term.len()));
        }
        if term.len() + 1 + label_len > LONGEST_LINE {
            return Err(Cause::LongLine);
        }
        if term.contains('\0') {
            return Err(Cause::NulInTerm);
        }
        self.rules.compare_term(term, &mut self.last_form);
        if self.last_form.len() > LONGEST_FORM {
            return Err(Cause::LongForm(self.last_form.len()));
        }
        if Pattern::is_only_stars(term, &self.last_form) {
            if self.settings.has_wildcards() {
                return Err(Cause::OnlyStars);
            }
            self.has_only_stars = true;
        }
        Ok(())
    }

    /// Builds the index in memory. The same terms and settings always give the same bytes, within
    /// a format version.
    pub fn build(self) -> Result<Dictionary, Error> {
        self.build_with_origins().map(|(dictionary, _)| dictionary)
    }

    /// Also gives [`Terms::origins`].
    pub(crate) fn build_with_origins(mut self) -> Result<(Dictionary, Vec<u32>), Error> {
        if self.judges_boundary && self.is_for_indicators() {
            self.take_boundary(Boundary::Domain);
        }
        if self.has_only_stars && self.settings.has_wildcards() {
            return Err(Cause::OnlyStars.into());
        }
        let Self { settings, rules, mut entries, mut exceptions, common_words, sources, .. } = self;
        settings.check().map_err(Cause::Settings)?;
        exceptions.sort_unstable();
        exceptions.dedup();
        let inflector = Inflector::new(&settings);
        let mut speller = Speller::new(&settings, &rules);
        if settings.is_for_names() {
            // A twin's terms are all judged, and never need these.
            let words =
                LazyCell::new(|| CommonWords::new(&rules, inflector.as_ref(), &common_words));
            entries
                .judge(!common_words.is_empty(), |spelling| words.include(&mut speller, spelling));
        }
        let terms = Terms::from_entries(entries, &settings, &mut speller);
        let needs_keys =
            Speller::is_needed(&settings) || !exceptions.is_empty() || !terms.traits.is_empty();
        let keys =
            needs_keys.then(|| Keys::of(&rules, &mut speller, &terms, &exceptions)).flatten();
        let settings = &settings;
        let rules = &rules;
        let keys = keys.as_ref();
        let stems = inflector.map(|inflector| Stems::of(&inflector, &terms, keys, &exceptions));
        let stems = stems.as_ref();
        let (ptn, lens) = encode(&Contents {
            settings,
            rules,
            terms: &terms,
            keys,
            stems,
            exceptions: &exceptions,
        })?;
        let dictionary = Dictionary::from_bytes(ptn, lens).map_err(Cause::Index)?;
        Ok((with_sources(dictionary, sources), terms.origins))
    }
}

/// The same whichever system saved the list.
fn attribute_value(cell: &str) -> Cow<'_, str> {
    match cell.trim_matches(is_blank) {
        value if value.contains('\r') => value.replace("\r\n", "\n").replace('\r', "\n").into(),
        value => value.into(),
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("settings", &self.settings).finish_non_exhaustive()
    }
}
