//! What comes between cells, or between the terms in one.

use std::fmt;

/// What comes between cells, or between the terms in one. It knows no quoting.
///
/// ```
/// use dictc::{Builder, ListOptions};
///
/// let options = ListOptions::default().with_delimiter("=>").with_split(',');
/// let mut builder = Builder::new(Default::default());
/// builder.add_list("synonyms", "java_2e, j2ee => java\n".as_bytes(), &options)?;
/// assert_eq!(builder.build()?.get("J2EE").unwrap().labels().next(), Some("java"));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// Exactly this. It cannot be empty, or hold a line end.
    Text(String),
    /// Any run of white space.
    WhiteSpace,
}

impl Separator {
    #[inline]
    pub(super) fn split<'t>(&self, text: &'t str, mut take: impl FnMut(&'t str)) {
        match self {
            Self::Text(separator) => text.split(separator.as_str()).for_each(take),
            Self::WhiteSpace => text
                .split(dictio::white_space::is_blank)
                .filter(|part| !part.is_empty())
                .for_each(&mut take),
        }
    }

    pub(super) fn as_char(&self) -> Option<char> {
        if let Self::Text(text) = self { text.parse().ok() } else { None }
    }
}

impl From<&str> for Separator {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<char> for Separator {
    fn from(c: char) -> Self {
        Self::Text(c.into())
    }
}

/// The text, or `whitespace`.
impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if let Self::Text(text) = self { text } else { "whitespace" })
    }
}
