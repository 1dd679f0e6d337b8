//! How a column is named.

use icu_normalizer::ComposingNormalizerBorrowed;

/// A column of a list or of a document.
///
/// ```
/// use dictio::Column;
///
/// assert_eq!(Column::from("text"), Column::Name("text".into()));
/// assert_eq!(Column::from(2), Column::Number(2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Column {
    /// Its position, from 1.
    Number(usize),
    /// Its heading, in any case. The row that holds it is the header, and rows above are titles.
    Name(String),
}

impl Column {
    /// As a user types one: a whole number, or else a name.
    ///
    /// ```
    /// use dictio::Column;
    ///
    /// assert_eq!(["2", "2nd"].map(Column::number_or_name), [2.into(), "2nd".into()]);
    /// ```
    pub fn number_or_name(text: &str) -> Self {
        text.parse().map_or_else(|_| text.into(), Self::Number)
    }
}

impl From<usize> for Column {
    fn from(number: usize) -> Self {
        Self::Number(number)
    }
}

impl From<&str> for Column {
    fn from(name: &str) -> Self {
        Self::Name(name.into())
    }
}

/// The name or the number.
impl std::fmt::Display for Column {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Name(name) => name.fmt(f),
        }
    }
}

/// Leaves out case, normal form and the shape of an apostrophe.
pub(crate) fn compared_name(heading: &str) -> String {
    let nfc = ComposingNormalizerBorrowed::new_nfc();
    // Lower case alone would keep the two sigmas apart, and upper case alone `ß` and `ẞ`.
    let folded = nfc.normalize(heading).to_lowercase().to_uppercase().replace('’', "'");
    nfc.normalize(&folded).into_owned()
}
