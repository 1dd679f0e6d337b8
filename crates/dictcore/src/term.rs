//! An entry of a dictionary.

use std::borrow::Cow;
use std::fmt;

use crate::catalog::Padded;
use crate::index::{Index, SpellingReader};
use crate::{Attributes, Trait, Traits};

/// Thousands of people may have one last name.
const MOST_JOINED_LABELS: usize = 8;

/// A term of a [`Dictionary`](crate::Dictionary), with its labels.
///
/// ```
/// let mut builder = dictc::Builder::new(Default::default());
/// builder.add_labelled("Paris", "city")?;
/// builder.add_labelled("PARIS", "prince")?;
/// let dictionary = builder.build()?;
///
/// let term = dictionary.term(0).unwrap();
/// assert_eq!((term.id(), term.text()), (0, "Paris"));
/// assert_eq!(term.labels().collect::<Vec<_>>(), ["city", "prince"]);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Term<'a> {
    index: &'a Index,
    id: u32,
}

impl<'a> Term<'a> {
    #[inline]
    pub(crate) fn new(index: &'a Index, id: u32) -> Self {
        Self { index, id }
    }

    /// Its position among the compared forms of all terms, sorted by their bytes. Terms with the same
    /// form follow the bytes of their spellings.
    #[inline]
    pub fn id(self) -> u32 {
        self.id
    }

    /// The term as the list first spelled it. The first call for a term recovers it from the index,
    /// and the dictionary then keeps it.
    #[inline]
    pub fn text(self) -> &'a str {
        self.index.text(self.id)
    }

    /// [`Self::text`], given the text of one of its hits. That makes the first call for a term several
    /// times as fast. Any other text gives the same result.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["New York"])?.build()?;
    /// let text = "to NEW\nYORK";
    /// let hit = dictionary.find_iter(text).next().unwrap();
    /// assert_eq!(dictionary.term(hit.id()).unwrap().text_from_hit(&text[hit.range()]), "New York");
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[inline]
    pub fn text_from_hit(self, hit_text: &(impl AsRef<[u8]> + ?Sized)) -> &'a str {
        self.index.text_guessing(self.id, hit_text.as_ref())
    }

    /// The list's later spellings of it, if they hit something that [`Self::text`] does not.
    ///
    /// ```
    /// let settings = dictcore::Settings::default().with_folds([dictcore::Fold::Accents]);
    /// let words = dictc::Builder::from_terms(settings, ["schon", "SCHON", "schön"])?.build()?;
    /// assert_eq!(Vec::from_iter(words.get("schoen").unwrap().other_spellings()), ["schön"]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    pub fn other_spellings(self) -> impl Iterator<Item = &'a str> {
        self.index.list_extras.other_spellings(&self.index.lens, self.id)
    }

    /// Its distinct labels, in the list's order.
    #[inline]
    pub fn labels(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.index.catalog().labels(self.id).map(Padded::text)
    }

    /// The label that stands for it: its first. One that is [`Trait::Shared`] is put down to nobody alone, so it
    /// gives its labels with `|` between them, and `…` for any past the eighth.
    #[inline]
    pub fn label(self) -> Option<Cow<'a, str>> {
        let mut labels = self.labels();
        if labels.len() < 2 || !self.traits().has(Trait::Shared) {
            return labels.next().map(Cow::from);
        }
        let more = (labels.len() > MOST_JOINED_LABELS).then_some("…");
        Some(Vec::from_iter(labels.take(MOST_JOINED_LABELS).chain(more)).join("|").into())
    }

    /// What its list said of it alone. [`Trait`] has an example.
    #[inline]
    pub fn traits(self) -> Traits {
        self.index.traits.of(&self.index.lens, self.id)
    }

    /// The attributes of each row that gave it, in the list's order. [`Attributes`] has an example.
    pub fn attributes(self) -> impl ExactSizeIterator<Item = Attributes<'a>> + Clone {
        let table = &self.index.attributes;
        table.rows_of(&self.index.lens, self.id).map(|row| Attributes { names: &table.names, row })
    }
}

impl fmt::Debug for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Term")
            .field("id", &self.id)
            .field("text", &self.text())
            .field("labels", &self.labels().collect::<Vec<_>>())
            .finish()
    }
}

/// Reads the text of terms. Unlike [`Term::text`] it keeps none and takes no lock, so it suits terms
/// that are wanted once. It is fastest in the order of their ids.
///
/// ```
/// let drinks = dictc::Builder::from_terms(Default::default(), ["tea", "Cocoa"])?.build()?;
/// let mut reader = drinks.term_reader();
/// let lengths: Vec<_> = drinks.terms().map(|term| reader.text(term).len()).collect();
/// assert_eq!(lengths, [5, 3]);
///
/// let meals = dictc::Builder::from_terms(Default::default(), ["Lunch"])?.build()?;
/// assert_eq!(reader.text(meals.term(0).unwrap()), "Lunch");
/// # Ok::<(), dictc::Error>(())
/// ```
pub struct TermReader<'a> {
    index: &'a Index,
    spellings: SpellingReader<'a>,
}

impl<'a> TermReader<'a> {
    pub(crate) fn new(index: &'a Index) -> Self {
        Self { index, spellings: index.spelling_reader() }
    }

    /// The term as the list first spelled it. It may be of any dictionary.
    #[inline]
    pub fn text(&mut self, term: Term<'a>) -> &str {
        if !std::ptr::eq(self.index, term.index) {
            *self = Self::new(term.index);
        }
        self.spellings.read(term.id).text
    }
}

impl fmt::Debug for TermReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TermReader").finish_non_exhaustive()
    }
}
