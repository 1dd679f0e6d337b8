//! The boundary rules, by name.

use std::fmt;
use std::str::FromStr;

/// Where a hit may start and end. Under the first three, it may have no word character just outside.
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
    /// A hit may not cut a run of letters, or a run of digits. So `spam` hits in `_spam_` and `spam2`.
    Letters,
    /// For host names and addresses: `evil.com` hits in `cdn.evil.com`, but not in `evil.com.au` or
    /// `my-evil.com`.
    Domain,
}

impl Boundary {
    /// In the order of their codes in a header.
    pub(crate) const ALL: [Self; 5] =
        [Self::Unicode, Self::AsciiLetters, Self::None, Self::Letters, Self::Domain];

    fn name(self) -> &'static str {
        match self {
            Self::Unicode => "unicode",
            Self::AsciiLetters => "ascii-letters",
            Self::None => "none",
            Self::Letters => "letters",
            Self::Domain => "domain",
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
#[error("unknown boundary rule {0:?}: expected unicode, letters, domain, ascii-letters or none")]
pub struct ParseBoundaryError(String);

impl FromStr for Boundary {
    type Err = ParseBoundaryError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.into_iter().find(|boundary| boundary.name() == name);
        known.ok_or_else(|| ParseBoundaryError(name.to_owned()))
    }
}
