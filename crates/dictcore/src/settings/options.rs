//! The settings together.

use super::boundary::Boundary;
use super::fold::{Fold, Folds};
use super::language::Language;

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
    pub(crate) folds: Folds,
    smart_case: bool,
    wildcards: bool,
    plurals: bool,
    names: bool,
    language: Option<Language>,
}

impl Settings {
    /// Tells upper case from lower case. By default they are equal. It turns the other rules for case off.
    #[must_use]
    pub fn with_case_sensitive(self, case_sensitive: bool) -> Self {
        Self { case_sensitive, ..self.without_case_rule_if(case_sensitive) }
    }

    /// A term's capitals must be capitals in the text, and its other letters may have either case. Terms
    /// that differ in their capitals are then distinct. It turns the other rules for case off.
    ///
    /// ```
    /// let settings = dictcore::Settings::default().with_smart_case(true);
    /// let places = dictc::Builder::from_terms(settings, ["US", "Nice"])?.build()?;
    /// assert_eq!(places.find_iter("nice of us").count(), 0);
    /// assert_eq!(places.find_iter("NICE and the US").count(), 2);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn with_smart_case(self, smart_case: bool) -> Self {
        Self { smart_case, ..self.without_case_rule_if(smart_case) }
    }

    /// A term with capitals that is also a common word needs its capitals, and every other term hits in any
    /// case. It turns the other rules for case off. The common words are English, unless the builder is given others.
    ///
    /// ```
    /// let settings = dictcore::Settings::default().with_names(true);
    /// let genes = dictc::Builder::from_terms(settings, ["WAS", "BRCA1"])?.build()?;
    /// let hits = Vec::from_iter(genes.find_iter("WAS was Brca1").map(|hit| hit.range()));
    /// assert_eq!(hits, [0..3, 8..13]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn with_names(self, names: bool) -> Self {
        Self { names, ..self.without_case_rule_if(names) }
    }

    fn without_case_rule_if(self, gets_another: bool) -> Self {
        match gets_another {
            true => Self { case_sensitive: false, smart_case: false, names: false, ..self },
            false => self,
        }
    }

    /// A term also hits where each of its words has the same stem in this language. A word with a digit, a wildcard
    /// and a term all in capitals are not inflected.
    ///
    /// ```
    /// let settings = dictcore::Settings::default().with_language(Some("ru".parse()?));
    /// let places = dictc::Builder::from_terms(settings, ["Красная площадь"])?.build()?;
    /// assert_eq!(places.find_iter("на Красной площади").count(), 1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn with_language(self, language: Option<Language>) -> Self {
        Self { language, ..self }
    }

    /// Ignores these kinds of difference, and no others. The default is [`Fold::DEFAULT`]. [`Fold`] has an example.
    #[must_use]
    pub fn with_folds(self, folds: impl IntoIterator<Item = Fold>) -> Self {
        Self { folds: folds.into_iter().collect(), ..self }
    }

    /// A `*` at a term's start or end stands for the rest of a word, and `\*` is a star.
    ///
    /// ```
    /// let settings = dictcore::Settings::default().with_wildcards(true);
    /// let stems = dictc::Builder::from_terms(settings, ["cheat*", "*phobia"])?.build()?;
    /// let hits = Vec::from_iter(stems.find_iter("cheaters, xenophobia").map(|hit| hit.range()));
    /// assert_eq!(hits, [0..8, 10..20]);
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn with_wildcards(self, wildcards: bool) -> Self {
        Self { wildcards, ..self }
    }

    /// A term's regular English plurals hit as that term.
    ///
    /// ```
    /// let settings = dictcore::Settings::default().with_plurals(true);
    /// let words = dictc::Builder::from_terms(settings, ["tax policy"])?.build()?;
    /// assert_eq!(words.get("tax policies").unwrap().text(), "tax policy");
    /// # Ok::<(), dictc::Error>(())
    /// ```
    #[must_use]
    pub fn with_plurals(self, plurals: bool) -> Self {
        Self { plurals, ..self }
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

    /// Whether a term's capitals must be capitals in the text.
    pub fn is_smart_case(&self) -> bool {
        self.smart_case
    }

    /// Whether the terms that are also common words need their capitals.
    pub fn is_for_names(&self) -> bool {
        self.names
    }

    /// The language whose inflections hit.
    pub fn language(&self) -> Option<Language> {
        self.language
    }

    /// The kinds of difference that are ignored, in the order of [`Fold::ALL`].
    pub fn folds(&self) -> impl Iterator<Item = Fold> + use<> {
        let folds = self.folds;
        Fold::ALL.into_iter().filter(move |&fold| folds.has(fold))
    }

    /// Whether this kind of difference is ignored.
    pub fn has_fold(&self, fold: Fold) -> bool {
        self.folds.has(fold)
    }

    /// Whether a `*` at a term's start or end is a wildcard.
    pub fn has_wildcards(&self) -> bool {
        self.wildcards
    }

    /// Whether plurals hit.
    pub fn has_plurals(&self) -> bool {
        self.plurals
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
