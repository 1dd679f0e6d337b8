//! What a list is compiled with, and an index remembers.

use std::fmt;
use std::str::FromStr;

/// Which characters are word characters. A hit may not have one just outside either end.
///
/// ```
/// use dictcore::Boundary;
///
/// assert_eq!("ascii-letters".parse(), Ok(Boundary::AsciiLetters));
/// assert_eq!(Boundary::default().to_string(), "unicode");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Boundary {
    /// Letters, marks, digits and connectors such as `_`, in every script. In scripts without
    /// spaces, such as Han and Thai, a hit may start and end at any character but a mark.
    #[default]
    Unicode,
    /// `A`–`Z` and `a`–`z`.
    AsciiLetters,
    /// None: every substring counts.
    None,
}

impl Boundary {
    /// In the order of their codes in a header.
    pub(crate) const ALL: [Self; 3] = [Self::Unicode, Self::AsciiLetters, Self::None];

    fn name(self) -> &'static str {
        match self {
            Self::Unicode => "unicode",
            Self::AsciiLetters => "ascii-letters",
            Self::None => "none",
        }
    }
}

impl fmt::Display for Boundary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The error for a name that is not a [`Boundary`]'s.
///
/// ```
/// let error = "word".parse::<dictcore::Boundary>().unwrap_err();
/// assert!(error.to_string().contains("ascii-letters"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown boundary rule {0:?}: expected unicode, ascii-letters or none")]
pub struct ParseBoundaryError(String);

impl FromStr for Boundary {
    type Err = ParseBoundaryError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.into_iter().find(|boundary| boundary.name() == name);
        known.ok_or_else(|| ParseBoundaryError(name.to_owned()))
    }
}

/// The matching rules that are fixed when a list is compiled.
///
/// ```
/// use dictcore::{Boundary, Settings};
///
/// let genes = Settings::default()
///     .with_case_sensitive(true)
///     .with_boundary(Boundary::Unicode)
///     .with_word_chars("-");
/// assert!(genes.is_case_sensitive());
/// assert_eq!((genes.boundary(), genes.word_chars()), (Boundary::Unicode, "-"));
///
/// let dictionary = dictc::Builder::from_terms(genes, ["HLA"])?.build()?;
/// assert_eq!(dictionary.find_iter("HLA, hla and HLA-A").count(), 1);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Settings {
    case_sensitive: bool,
    boundary: Boundary,
    word_chars: String,
}

impl Settings {
    /// Tells upper case from lower case. By default they are equal.
    #[must_use]
    pub fn with_case_sensitive(self, case_sensitive: bool) -> Self {
        Self { case_sensitive, ..self }
    }

    /// Sets the boundary rule. The default is [`Boundary::Unicode`].
    #[must_use]
    pub fn with_boundary(self, boundary: Boundary) -> Self {
        Self { boundary, ..self }
    }

    /// Makes these characters word characters, beside those of the boundary rule.
    #[must_use]
    pub fn with_word_chars(self, word_chars: impl Into<String>) -> Self {
        Self { word_chars: word_chars.into(), ..self }
    }

    /// Whether upper case differs from lower case.
    pub fn is_case_sensitive(&self) -> bool {
        self.case_sensitive
    }

    /// The boundary rule.
    pub fn boundary(&self) -> Boundary {
        self.boundary
    }

    /// The added word characters. An index gives their compared forms, each once.
    pub fn word_chars(&self) -> &str {
        &self.word_chars
    }
}
