//! The languages that Snowball has a stemmer for.

use std::borrow::Cow;
use std::fmt;
use std::str::FromStr;

use frostem::Algorithm;

/// A language whose words are compared by their [Snowball](https://snowballstem.org/) stems.
///
/// It is parsed from its code or its English name, in any case. A region after the code is ignored.
///
/// ```
/// use dictcore::Language;
///
/// let portuguese: Language = "pt-BR".parse()?;
/// assert_eq!((portuguese.code(), portuguese.name()), ("pt", "portuguese"));
/// assert_eq!(portuguese.stem("cidades"), "cidad");
/// # Ok::<(), dictcore::ParseLanguageError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Language {
    code: &'static str,
    algorithm: Algorithm,
}

/// Those of ISO 639-1. Snowball's other stemmers are older or rival ones for English and Dutch.
const CODES: [&str; 36] = [
    "ar", "az", "ca", "cs", "da", "de", "el", "en", "eo", "es", "et", "eu", "fa", "fi", "fr", "ga",
    "hi", "hu", "hy", "id", "it", "lt", "ne", "nl", "no", "pl", "pt", "ro", "ru", "sr", "st", "sv",
    "ta", "tr", "uk", "yi",
];

impl Language {
    /// The version of the `frostem` crate, whose middle number is the date of Snowball's rules. An index records it.
    pub const STEMMER_VERSION: &str = "3.20261223.1";

    /// In the order of their codes.
    pub fn all() -> impl Iterator<Item = Self> {
        CODES.into_iter().filter_map(|code| {
            Algorithm::from_name(code).ok().map(|algorithm| Self { code, algorithm })
        })
    }

    /// Its two letters.
    pub fn code(self) -> &'static str {
        self.code
    }

    /// Its English name, in lower case.
    pub fn name(self) -> &'static str {
        self.algorithm.name()
    }

    /// The stem of a word that is in lower case.
    pub fn stem(self, word: &str) -> Cow<'_, str> {
        frostem::Stemmer::new(self.algorithm).stem(word)
    }

    /// Whether `I` is the capital of `ı`, and `İ` that of `i`.
    pub(crate) fn has_dotless_i(self) -> bool {
        matches!(self.algorithm, Algorithm::Turkish | Algorithm::Azerbaijani)
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.code)
    }
}

/// The error for a name that is not a [`Language`]'s. It lists the known ones.
///
/// ```
/// let error = "klingon".parse::<dictcore::Language>().unwrap_err();
/// assert!(error.to_string().contains("ru (russian)"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown language {0:?}: expected one of {known}", known = known())]
pub struct ParseLanguageError(String);

fn known() -> String {
    let named = Language::all().map(|language| format!("{language} ({})", language.name()));
    Vec::from_iter(named).join(", ")
}

impl FromStr for Language {
    type Err = ParseLanguageError;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let lower = name.trim().to_ascii_lowercase();
        let bare = match lower.split_once(['-', '_']).filter(|(code, _)| code.len() == 2) {
            Some((code, _region)) => code,
            None => &lower,
        };
        // Snowball's Norwegian is for both of its written standards.
        let bare = if matches!(bare, "nb" | "nn") { "no" } else { bare };
        let algorithm = Algorithm::from_name(bare).ok();
        Self::all()
            .find(|language| Some(language.algorithm) == algorithm)
            .ok_or_else(|| ParseLanguageError(name.to_owned()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_language_of_snowball_has_a_code() {
        let has_code = |algorithm| Language::all().any(|it| it.algorithm == algorithm);
        let left = Algorithm::all().iter().filter(|&&algorithm| !has_code(algorithm));
        let left = Vec::from_iter(left.map(|algorithm| algorithm.name()));
        assert_eq!(left, ["dutch_porter", "earlymodernenglish", "lovins", "porter"]);
        assert_eq!(Language::all().count(), CODES.len());
    }

    #[test]
    fn the_recorded_version_is_the_pinned_one() {
        let pin = format!("frostem = \"={}\"", Language::STEMMER_VERSION);
        assert!(include_str!("../../Cargo.toml").contains(&pin));
    }
}
