//! Settings that cannot go together.

/// The error from [`Settings::check`](crate::Settings::check).
///
/// ```
/// use dictcore::{Conflict, Fold, Settings};
///
/// let settings = Settings::default().with_folds(Fold::ALL).with_word_chars("+-");
/// assert_eq!(settings.check(), Err(Conflict::PunctuationInWords('-')));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Conflict {
    /// Punctuation is folded under [`Boundary::Domain`](crate::Boundary::Domain).
    #[error("the domain boundary needs the dots and dashes that folding punctuation takes away")]
    PunctuationInDomains,
    /// Punctuation is folded, and this one of its characters is a word character.
    #[error("{0:?} cannot be a word character, since folding punctuation takes it away")]
    PunctuationInWords(char),
    /// There is a language, and this boundary rule cuts its words.
    #[error("stems need whole words, which the boundary \"{0}\" does not give")]
    StemsWithoutWords(crate::Boundary),
}
