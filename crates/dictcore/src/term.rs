//! An entry of a dictionary.

use std::fmt;

use crate::catalog::Padded;
use crate::index::Index;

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

    /// Its position among the compared forms of all terms, sorted by their bytes.
    #[inline]
    pub fn id(self) -> u32 {
        self.id
    }

    /// The term as the list first spelled it.
    #[inline]
    pub fn text(self) -> &'a str {
        self.index.catalog().term(self.id).text()
    }

    /// Its distinct labels, in the list's order.
    #[inline]
    pub fn labels(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        self.index.catalog().labels(self.id).map(Padded::text)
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
