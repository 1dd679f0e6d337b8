//! Collects terms, and runs the stages that turn them into an index.

use std::borrow::Cow;
use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use dictcore::internal::canonical_settings;
use dictcore::internal::text::Rules;
use dictcore::{Dictionary, Settings};

use crate::entries::Entries;
use crate::error::Cause;
use crate::terms::Terms;
use crate::{Error, ListOptions, ListSummary, encode, layout, list};

pub(crate) const LONGEST_TERM: usize = 1024;
pub(crate) const LONGEST_LINE: usize = 1 << 20;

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
        let settings = canonical_settings(&settings);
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

    /// Adds the terms of the list at `path`. After an error, the rows before it stay added.
    pub fn add_file(
        &mut self,
        path: impl AsRef<Path>,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        let path = path.as_ref();
        let file =
            File::open(path).map_err(|error| Error::from(Cause::Read(error)).in_file(path))?;
        self.add_list(path, file, options)
    }

    /// Like [`Self::add_file`], for a list from anywhere. `name` appears in messages, and its
    /// extension chooses the format unless `options` does.
    ///
    /// ```
    /// let mut builder = dictc::Builder::new(Default::default());
    /// builder.add_list("cities.csv", "Oslo;Norway\nLima;Peru\n".as_bytes(), &Default::default())?;
    /// assert_eq!(builder.build()?.term(0).unwrap().labels().next(), Some("Peru"));
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn add_list(
        &mut self,
        name: impl AsRef<Path>,
        mut reader: impl Read,
        options: &ListOptions,
    ) -> Result<ListSummary, Error> {
        let name = name.as_ref();
        list::read(self, name, &mut reader, options).map_err(|error| error.in_file(name))
    }

    /// Builds the index in memory. The same terms and settings always give the same bytes.
    pub fn build(self) -> Result<Dictionary, Error> {
        let terms = Terms::from_entries(self.entries);
        let array = layout::lay_out(&terms.keys)?;
        let (ptn, lens) = encode::encode(&self.settings, &self.rules, &terms, &array);
        Dictionary::from_bytes(ptn, lens).map_err(|error| Cause::Index(error).into())
    }
}

impl fmt::Debug for Builder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Builder").field("settings", &self.settings).finish_non_exhaustive()
    }
}

/// Drops outer white space and collapses the rest. A BOM counts as outer white space, since lists
/// joined with `cat` have one in the middle.
#[inline]
pub(crate) fn tidy(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return text.into();
    }
    let text = text.trim_matches(is_blank);
    let mut after_space = false;
    let is_tidy = text.chars().all(|c| {
        let fits = !c.is_whitespace() || (c == ' ' && !after_space);
        after_space = c == ' ';
        fits
    });
    if is_tidy { text.into() } else { text.split_whitespace().collect::<Vec<_>>().join(" ").into() }
}

pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}
