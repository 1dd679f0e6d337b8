//! The settings that are fixed when a list is compiled.

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use dictc::Builder;
use dictcore::{Boundary, Conflict, Fold, Language, Settings};
use dictio::wording::shell_word;

#[derive(clap::Args)]
#[command(next_help_heading = "Settings, which an index remembers")]
pub struct SettingsArgs {
    /// Tell upper case from lower case
    #[arg(short = 's', long, overrides_with_all = ["ignore_case", "smart_case", "names"])]
    case_sensitive: bool,
    /// Treat upper and lower case as equal [default]
    #[arg(short = 'i', long, overrides_with_all = ["smart_case", "names"])]
    pub(super) ignore_case: bool,
    /// A term's capitals must be capitals in the text, so US misses us
    #[arg(short = 'S', long, overrides_with = "names")]
    smart_case: bool,
    /// A term that is also a common word needs its capitals, so Nice misses nice but BRCA1 hits Brca1
    #[arg(long)]
    names: bool,
    /// The common words of --names, which it implies. It can be repeated [default: English ones]
    #[arg(long, value_name = "LIST", conflicts_with_all = ["case_sensitive", "ignore_case", "smart_case"])]
    pub common_words: Vec<PathBuf>,
    /// Also find each term's inflected forms in this language, such as en, de or ru
    #[arg(long, value_name = "CODE")]
    language: Option<Language>,
    /// Also ignore these kinds of difference, separated by commas [default: shapes,invisible]
    #[arg(long, value_name = "KIND", value_delimiter = ',', value_parser = folds())]
    fold: Vec<String>,
    /// Fold all four kinds
    #[arg(long)]
    loose: bool,
    /// Also find each term's regular English plurals
    #[arg(long)]
    plurals: bool,
    /// A * at a term's start or end stands for the rest of a word [default: if one term in ten ends so]
    #[arg(long, overrides_with = "no_wildcards")]
    wildcards: bool,
    /// Every * is a star
    #[arg(long)]
    no_wildcards: bool,
    /// Where a hit may start and end; `none` finds every substring [default: unicode, or domain for hosts]
    #[arg(long, value_name = "RULE", value_parser =
        PossibleValuesParser::new(["unicode", "letters", "domain", "ascii-letters", "none"]).try_map(|name| name.parse::<Boundary>()))]
    boundary: Option<Boundary>,
    /// More characters that make up words, such as - or '
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    word_chars: Option<String>,
    /// Drop each hit that lies wholly inside a word or phrase of this list. It can be repeated
    #[arg(id = "except", long = "except", value_name = "LIST")]
    pub exceptions: Vec<PathBuf>,
}

fn folds() -> PossibleValuesParser {
    let kinds = [
        ("shapes", "Ligatures, full and half width, and styled letters"),
        ("accents", "Accents and vowel points"),
        ("invisible", "Soft hyphens, zero-width characters and direction marks"),
        ("punctuation", "Dashes and _ . , / count as white space"),
        ("none", "Take the default kinds away, so that only those named are folded"),
    ];
    PossibleValuesParser::new(kinds.map(|(name, help)| PossibleValue::new(name).help(help)))
}

impl SettingsArgs {
    /// A list may change only the settings that no flag names.
    pub fn builder(&self) -> Result<Builder> {
        let builder = Builder::new(self.over(&Settings::default())?);
        Ok(builder.keeping_boundary(self.boundary.is_some()).keeping_wildcards(self.no_wildcards))
    }

    /// Those of exceptions, and those of common words.
    pub fn lists(&self) -> impl Iterator<Item = &PathBuf> {
        self.exceptions.iter().chain(&self.common_words)
    }

    /// `base`, changed by the flags that were given.
    pub fn over(&self, base: &Settings) -> Result<Settings> {
        let names = self.names || !self.common_words.is_empty();
        let keeps_case = !(self.case_sensitive || self.ignore_case || self.smart_case || names);
        let is_named = |name: &str| self.fold.iter().any(|given| given == name);
        let folds = Fold::ALL.into_iter().filter(|&fold| {
            self.loose || is_named(&fold.to_string()) || (base.has_fold(fold) && !is_named("none"))
        });
        // An index may have its own rules for the same kinds.
        let settings = match folds.clone().eq(base.folds()) {
            true => base.clone(),
            false => base.clone().with_folds(folds),
        };
        let settings = settings
            .with_case_sensitive(self.case_sensitive || (keeps_case && base.is_case_sensitive()))
            .with_smart_case(self.smart_case || (keeps_case && base.is_smart_case()))
            .with_names(names || (keeps_case && base.is_for_names()))
            .with_language(self.language.or(base.language()))
            .with_plurals(self.plurals || base.has_plurals())
            .with_wildcards(self.wildcards || (base.has_wildcards() && !self.no_wildcards))
            .with_boundary(self.boundary.unwrap_or(base.boundary()))
            .with_word_chars(self.word_chars.as_deref().unwrap_or(base.word_chars()));
        settings.check().map_err(|conflict| {
            let other = match conflict {
                Conflict::StemsWithoutWords(_) => return anyhow!("{conflict}; leave out --language or --boundary"),
                Conflict::PunctuationInDomains => "--boundary domain",
                _ => "--word-chars",
            };
            anyhow!(
                "{conflict}; change {other}, or in place of --loose or --fold punctuation give --fold accents"
            )
        })?;
        Ok(settings)
    }
}

/// The flags that give `settings`, quoted for a POSIX shell where they need it.
pub fn flags_of(settings: &Settings) -> String {
    let case = match () {
        () if settings.is_case_sensitive() => "--case-sensitive",
        () if settings.is_smart_case() => "--smart-case",
        () if settings.is_for_names() => "--names",
        () => "--ignore-case",
    };
    let mut flags = format!("{case} --boundary {}", settings.boundary());
    let has_defaults = Fold::DEFAULT.into_iter().all(|fold| settings.has_fold(fold));
    let named = settings.folds().filter(|fold| !(has_defaults && Fold::DEFAULT.contains(fold)));
    let none = (!has_defaults).then(|| "none".to_owned());
    let folds = Vec::from_iter(none.into_iter().chain(named.map(|fold| fold.to_string())));
    flags.extend((!folds.is_empty()).then(|| format!(" --fold {}", folds.join(","))));
    flags.extend(settings.language().map(|language| format!(" --language {language}")));
    flags.extend(settings.has_plurals().then_some(" --plurals"));
    flags.extend(settings.has_wildcards().then_some(" --wildcards"));
    match settings.word_chars() {
        "" => flags,
        chars => format!("{flags} --word-chars={}", shell_word(chars)),
    }
}

/// With commas between them.
pub fn folds_of(settings: &Settings) -> String {
    Vec::from_iter(settings.folds().map(|fold| fold.to_string())).join(",")
}
