//! The settings that are fixed when a list is compiled.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use dictcore::{Boundary, Settings};

#[derive(clap::Args)]
#[command(next_help_heading = "Settings, which an index remembers")]
pub struct SettingsArgs {
    /// Tell upper case from lower case
    #[arg(short = 's', long, overrides_with = "ignore_case")]
    case_sensitive: bool,
    /// Treat upper and lower case as equal [default]
    #[arg(short = 'i', long)]
    ignore_case: bool,
    /// Which characters make up words; `none` finds every substring [default: unicode]
    #[arg(long, value_name = "RULE", value_parser =
        PossibleValuesParser::new(["unicode", "ascii-letters", "none"]).try_map(|name| name.parse::<Boundary>()))]
    boundary: Option<Boundary>,
    /// More characters that make up words, such as - or '
    #[arg(long, value_name = "CHARS", allow_hyphen_values = true)]
    word_chars: Option<String>,
}

impl SettingsArgs {
    /// `base`, changed by the flags that were given.
    pub fn over(&self, base: &Settings) -> Settings {
        let case_sensitive = self.case_sensitive || (base.is_case_sensitive() && !self.ignore_case);
        Settings::default()
            .with_case_sensitive(case_sensitive)
            .with_boundary(self.boundary.unwrap_or(base.boundary()))
            .with_word_chars(self.word_chars.as_deref().unwrap_or(base.word_chars()))
    }
}

/// The flags that give `settings`, quoted for a POSIX shell where they need it.
pub fn flags_of(settings: &Settings) -> String {
    let case = if settings.is_case_sensitive() { "--case-sensitive" } else { "--ignore-case" };
    let flags = format!("{case} --boundary {}", settings.boundary());
    match settings.word_chars() {
        "" => flags,
        chars if chars.chars().all(|c| c.is_alphanumeric() || "%+,-./:=@_".contains(c)) => {
            format!("{flags} --word-chars={chars}")
        }
        chars => format!("{flags} --word-chars='{}'", chars.replace('\'', r"'\''")),
    }
}
