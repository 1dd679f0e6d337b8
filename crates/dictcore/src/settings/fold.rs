//! The kinds of folding, by name.

use std::fmt;
use std::str::FromStr;

/// A kind of difference between a term and a text that can be ignored.
///
/// ```
/// use dictcore::{Fold, Settings};
///
/// let loose = Settings::default().with_folds(Fold::ALL);
/// let places = dictc::Builder::from_terms(loose, ["São Paulo", "St. Louis"])?.build()?;
/// assert_eq!(places.find_iter("Sao-Paulo, ＳＴ Lou\u{AD}is").count(), 2);
/// assert_eq!("accents".parse(), Ok(Fold::Accents));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fold {
    /// Ligatures, full and half width, and styled letters and digits.
    Shapes,
    /// Accents and vowel points. `ß` equals `ss`, and a term's `ä ö ü` may be spelled `ae oe ue`.
    Accents,
    /// Soft hyphens, zero-width characters and direction marks. A zero-width space or a direction mark may
    /// also end a word. What holds an emoji together stays.
    Invisible,
    /// Dashes and `_ . , /` count as white space, and a term's hyphens are optional.
    Punctuation,
}

impl Fold {
    /// Every kind.
    pub const ALL: [Self; 4] = [Self::Shapes, Self::Accents, Self::Invisible, Self::Punctuation];

    /// Those that are on by default, since a reader cannot see the differences.
    pub const DEFAULT: [Self; 2] = [Self::Shapes, Self::Invisible];

    fn name(self) -> &'static str {
        match self {
            Self::Shapes => "shapes",
            Self::Accents => "accents",
            Self::Invisible => "invisible",
            Self::Punctuation => "punctuation",
        }
    }
}

impl fmt::Display for Fold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// The error for a name that is not a [`Fold`]'s.
///
/// ```
/// assert!("case".parse::<dictcore::Fold>().unwrap_err().to_string().contains("accents"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown kind of folding {0:?}: expected shapes, accents, invisible or punctuation")]
pub struct ParseFoldError(String);

impl FromStr for Fold {
    type Err = ParseFoldError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let known = Self::ALL.into_iter().find(|fold| fold.name() == name);
        known.ok_or_else(|| ParseFoldError(name.to_owned()))
    }
}

/// A bit for each of [`Fold::ALL`], and two that no user asks for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Folds(pub u8);

impl Default for Folds {
    fn default() -> Self {
        Fold::DEFAULT.into_iter().collect()
    }
}

impl Folds {
    /// [`Fold::Invisible`] drops every such character, and does nothing else. The keys of an index
    /// that was saved so lack an emoji's joiners, so it must go on being searched so.
    pub const ONLY_DROPS: u8 = 1 << 4;
    /// [`Fold::Punctuation`] takes all punctuation and symbols for white space, as a loose twin does.
    pub const ALL_SEPARATORS: u8 = 1 << 5;

    #[inline]
    pub fn has_bit(self, bit: u8) -> bool {
        self.0 & bit != 0
    }

    #[inline]
    pub fn has(self, fold: Fold) -> bool {
        self.0 >> fold as u8 & 1 != 0
    }
}

impl FromIterator<Fold> for Folds {
    fn from_iter<I: IntoIterator<Item = Fold>>(folds: I) -> Self {
        Self(folds.into_iter().fold(0, |all, fold| all | 1 << fold as u8))
    }
}

impl fmt::Debug for Folds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(Fold::ALL.into_iter().filter(|&fold| self.has(fold))).finish()
    }
}
