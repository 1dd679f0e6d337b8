//! The flags for what is found beside a dictionary, or without one.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use dictcore::{Boundary, Dictionary};
use dictrun::{PatternError, PatternKind, Patterns, Search};

use super::dict::{DictArgs, NO_LIST};
use crate::output::messages::{self, WithRows};
use crate::output::shown;

#[derive(clap::Args)]
#[command(next_help_heading = "Patterns")]
pub struct PatternArgs {
    /// Also find these, separated by commas: email, phone, card, iban, ip, url, or all
    #[arg(long, value_name = "KIND", value_delimiter = ',')]
    find: Vec<String>,
    /// The country of phone numbers that have no +, such as GB; repeatable [default: US]
    #[arg(long, value_name = "CC", value_delimiter = ',')]
    region: Vec<String>,
    /// Also find a regular expression, within a line; its first named group is its label; repeatable
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    regex: Vec<String>,
    /// Find only patterns: there is no DICT, and every argument is a path
    #[arg(id = NO_LIST, long = "no-list")]
    no_list: bool,
}

fn about(flag: &str, error: &PatternError) -> anyhow::Error {
    WithRows { message: format!("{flag}: {error}"), rows: error.rows().into() }.into()
}

/// So many of a list's terms are looked at.
const SAMPLE: usize = 2000;

/// Whoever forgets `--no-list` has their first file taken for the list, and never searched.
pub fn warn_if_text(dict: &DictArgs, dictionary: &Dictionary, patterns: &Patterns) {
    if patterns.is_empty()
        || !dict.is_named()
        || dict.is_index()
        || dictionary.settings().boundary() == Boundary::Domain
    {
        return;
    }
    let Ok(nothing) = dictc::Builder::new(Default::default()).build() else { return };
    let search = Search::from(nothing.searcher()).with_patterns(patterns);
    let is_a_line = |text: &str| {
        let hits = text.contains([' ', ',', '=']).then(|| search.find_all(text).ok()).flatten();
        hits.is_some_and(|hits| hits.iter().any(|hit| hit.range().len() + 4 < text.len()))
    };
    if dictionary.terms().take(SAMPLE).any(|term| is_a_line(term.text())) {
        let name = shown(dict.name());
        messages::warning(format_args!(
            "{name} is read as the list, and is not searched, though a pattern has a hit inside one of its terms; --no-list searches it"
        ));
    }
}

impl PatternArgs {
    /// For a run on `paths`.
    pub fn load_for(&self, dict: &DictArgs, paths: &[PathBuf]) -> Result<Patterns> {
        let patterns = self.load(dict)?;
        if !patterns.is_empty() && dict.is_named() && paths.is_empty() && io::stdin().is_terminal()
        {
            let name = shown(dict.name());
            messages::note(format_args!(
                "{name} is the list, and the text is what you type; --no-list searches {name}"
            ));
        }
        Ok(patterns)
    }

    pub fn load(&self, dict: &DictArgs) -> Result<Patterns> {
        let kinds = PatternKind::named(&self.find).map_err(|error| about("--find", &error))?;
        ensure!(
            self.region.is_empty() || kinds.contains(&PatternKind::Phone),
            "--region is for --find phone; a table's own numbers are found in any country's spelling"
        );
        let mut patterns = Patterns::default();
        for region in &self.region {
            patterns = patterns.with_region(region).map_err(|error| about("--region", &error))?;
        }
        for source in &self.regex {
            let added = patterns.clone().with_regex(source).and_then(|added| {
                match dict.has_ignore_case_flag() {
                    true => patterns.with_regex(&format!("(?i){source}")),
                    false => Ok(added),
                }
            });
            patterns = added.map_err(|error| about("--regex", &error))?;
        }
        let patterns = patterns.with_kinds(kinds);
        ensure!(
            !self.no_list || !patterns.is_empty(),
            "--no-list leaves nothing to find; give --find or --regex"
        );
        Ok(patterns)
    }
}
