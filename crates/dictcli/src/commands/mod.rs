//! One small file for each command.

mod compile;
mod count;
mod dump;
mod filter;
mod grep;
mod info;
mod lookup;
mod missing;
mod replace;
mod search;
#[cfg(unix)]
mod serve;
mod tag;
mod upgrade;

use anyhow::Result;
use clap::CommandFactory;

use crate::lab::{classic, compare};
use crate::output::stdout;
use crate::status::Status;

/// Finds every word and phrase of a dictionary in any amount of text.
///
/// The exit status is 0 if something was found, 1 if nothing was, and 2 after an error.
#[derive(clap::Parser)]
#[command(
    version,
    max_term_width = 100,
    after_help = "Example:\n  dictcli compile places.txt\n  dictcli search places.ptn news/"
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(clap::Subcommand)]
pub enum Command {
    /// Compile a list into an index: NAME.ptn and NAME.lens
    #[command(
        after_help = "Example:\n  dictcli compile genes.csv --case-sensitive --word-chars=- -o genes"
    )]
    Compile(compile::Args),
    /// Print every hit, as line:column:text and its labels
    #[command(
        after_help = "Example:\n  dictcli search places.ptn news/ --context 30\n  dictcli search places.ptn news/ --format jsonl"
    )]
    Search(search::Args),
    /// Count the hits and the documents of each term or label
    #[command(
        after_help = "Example:\n  dictcli count places.ptn news/ --by label --examples 2\n  dictcli count places.ptn news/ --format html > hits.html"
    )]
    Count(count::Args),
    /// Print the lines or records that have a hit, unchanged
    #[command(
        after_help = "Example:\n  dictcli filter blocklist.txt corpus.jsonl.gz --json-field text -v --rejected blocked.jsonl"
    )]
    Filter(filter::Args),
    /// Replace each hit by its label, a text, a template or a mask
    #[command(
        after_help = "Example:\n  dictcli replace names.txt letter.txt --with '[name]'\n  dictcli replace names.txt tickets/ --mask --output-dir safe/\n  dictcli replace style.tsv docs/ --diff"
    )]
    Replace(replace::Args),
    /// Add to each record its hits, their terms and labels, and how much of it they cover
    #[command(
        after_help = "Example:\n  dictcli tag places.ptn news.parquet --column body --output-dir tagged/"
    )]
    Tag(tag::Args),
    /// Print the words that no hit covers: a spell check
    #[command(after_help = "Example:\n  dictcli missing words.ptn essay.txt --suggest")]
    Missing(missing::Args),
    /// Stand in for grep -F, with GNU grep's flags, defaults and output
    #[command(
        disable_help_flag = true,
        args_override_self = true,
        override_usage = "dictcli grep [OPTIONS] PATTERNS [FILE]...\n       dictcli grep [OPTIONS] -f LIST [FILE]...",
        after_help = "Example:\n  dictcli grep -Fwf ids.txt orders.log\n  dictcli grep -rn -f places.ptn news/"
    )]
    Grep(grep::Args),
    /// Look up a term, its completions, or the terms near it
    #[command(after_help = "Example:\n  dictcli lookup words.ptn recieve --distance 2")]
    Lookup(lookup::Args),
    /// Check an index, and print its settings and sizes
    #[command(after_help = "Example:\n  dictcli info places.ptn")]
    Info(info::Args),
    /// Print an index's list again, and its settings on standard error
    #[command(after_help = "Example:\n  dictcli dump places.ptn > places.txt")]
    Dump(dump::Args),
    /// Rewrite an index of an earlier release in today's smaller format
    #[command(after_help = "Example:\n  dictcli upgrade places.ptn")]
    Upgrade(upgrade::Args),
    /// Measure this index beside Aho-Corasick automata
    #[command(after_help = "Example:\n  dictcli compare words.txt book.txt")]
    Compare(compare::Args),
    /// Run the classic single-pattern algorithms side by side
    #[command(
        after_help = "Example:\n  dictcli classic needle book.txt -j 2\n  dictcli classic --sweep book.txt --plot sweep.svg"
    )]
    Classic(classic::Args),
    /// Search lines that arrive on a socket
    #[cfg(unix)]
    #[command(
        after_help = "Example:\n  dictcli serve places.ptn &\n  echo 'Lost in New York' | nc -N 127.0.0.1 7878"
    )]
    Serve(serve::Args),
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  dictcli completions bash > ~/.local/share/bash-completion/completions/dictcli"
    )]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    pub fn run(self) -> Result<Status> {
        match self {
            Self::Compile(args) => compile::run(&args),
            Self::Search(args) => search::run(&args),
            Self::Count(args) => count::run(&args),
            Self::Filter(args) => filter::run(&args),
            Self::Replace(args) => replace::run(&args),
            Self::Tag(args) => tag::run(&args),
            Self::Missing(args) => missing::run(&args),
            Self::Grep(args) => grep::run(&args),
            Self::Lookup(args) => lookup::run(&args),
            Self::Info(args) => info::run(&args),
            Self::Dump(args) => dump::run(&args),
            Self::Upgrade(args) => upgrade::run(&args),
            Self::Compare(args) => compare::run(&args),
            Self::Classic(args) => classic::run(&args),
            #[cfg(unix)]
            Self::Serve(args) => serve::run(&args),
            Self::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Cli::command(), "dictcli", &mut script);
                stdout::write(&script);
                Ok(Status::Success)
            }
        }
    }
}
