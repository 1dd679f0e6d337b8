//! `--fuzzy`, the one matching rule that is not compiled into an index.

use anyhow::{Result, anyhow};
use dictcore::{Dictionary, FuzzyError, Replacer, Searcher};

use crate::output::messages;

#[derive(clap::Args)]
pub struct FuzzyArgs {
    /// Find misspelled terms too, up to K edits away; a term needs 5 letters for 1, and 9 for 2
    #[arg(long, value_name = "K", value_parser = edits)]
    fuzzy: Option<u8>,
}

fn edits(text: &str) -> Result<u8, &'static str> {
    text.parse().ok().filter(|edits| (1..=2).contains(edits)).ok_or("expected 1 or 2 edits")
}

impl FuzzyArgs {
    pub fn is_given(&self) -> bool {
        self.fuzzy.is_some()
    }

    pub fn searcher<'a>(&self, dictionary: &'a Dictionary) -> Result<Searcher<'a>> {
        let searcher = dictionary.searcher().fuzzy(self.fuzzy.unwrap_or(0)).map_err(explain)?;
        self.warn_if_idle(dictionary);
        Ok(searcher)
    }

    pub fn replacer<'a>(&self, replacer: Replacer<'a>) -> Result<Replacer<'a>> {
        let replacer = replacer.fuzzy(self.fuzzy.unwrap_or(0)).map_err(explain)?;
        self.warn_if_idle(replacer.searcher().dictionary());
        Ok(replacer)
    }

    fn warn_if_idle(&self, dictionary: &Dictionary) {
        if self.is_given() && !dictionary.is_empty() && !dictionary.may_have_near_hits() {
            messages::warning(
                "--fuzzy finds nothing more here: it needs a term that is no wildcard, and has 5 \
                 letters of a script with spaces",
            );
        }
    }
}

fn explain(error: FuzzyError) -> anyhow::Error {
    match error {
        FuzzyError::NoBoundary => anyhow!(
            "--fuzzy needs the ends of words, which --boundary none does not have; compile the \
             list with another boundary, such as letters"
        ),
        error => anyhow!("--fuzzy: {error}"),
    }
}
