//! A cell of JSON or Parquet, which unlike one of CSV may hold several values.

use std::borrow::Cow;

use super::strings::quote;

/// A cell of a list.
#[derive(Clone, Debug)]
pub enum Cell<'a> {
    /// A string or a number. Null is empty.
    One(Cow<'a, str>),
    /// A list of those, less its nulls.
    Several(Vec<Cow<'a, str>>),
    /// Anything else, as it is written.
    Other(Cow<'a, str>),
}

impl Cell<'_> {
    /// One with nothing in it.
    pub const EMPTY: Self = Self::One(Cow::Borrowed(""));

    /// All of it. Several values are a JSON array of strings, and none are empty.
    pub fn text(&self) -> Cow<'_, str> {
        let values = match self {
            Self::One(text) | Self::Other(text) => return Cow::Borrowed(text),
            Self::Several(values) => values,
        };
        let mut json = Vec::new();
        for (place, value) in values.iter().enumerate() {
            json.push(if place == 0 { b'[' } else { b',' });
            quote(value, &mut json);
        }
        json.extend(values.first().map(|_| b']'));
        String::from_utf8_lossy(&json).into_owned().into()
    }
}

/// Enough to tell a heading or a blank: of several values, the first.
impl AsRef<str> for Cell<'_> {
    #[inline]
    fn as_ref(&self) -> &str {
        match self {
            Self::One(text) | Self::Other(text) => text,
            Self::Several(values) => values.first().map_or("", |value| value),
        }
    }
}

impl<'a> From<&'a str> for Cell<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self::One(text.into())
    }
}

/// `17` for `17.0`, which is how a column of whole numbers with a gap in it is often saved.
pub fn without_zero_fraction(number: &str) -> &str {
    let is_whole = |(_, fraction): &(&str, &str)| fraction.bytes().all(|digit| digit == b'0');
    number.split_once('.').filter(is_whole).map_or(number, |(whole, _)| whole)
}
