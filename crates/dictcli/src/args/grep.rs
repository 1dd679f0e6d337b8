//! The flags of `dictcli grep`, which are GNU grep's.

use std::env;
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::num::IntErrorKind::{NegOverflow, PosOverflow};
use std::path::PathBuf;

use anyhow::{Context, Result};

use super::grep_globs::GlobArgs;
use super::inputs::Threads;
use crate::grep::{
    BinaryFiles, Extent, Layout, Locale, Options, Patterns, Recursion, Report, Rules, Selection,
};
use crate::output::stdout;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum When {
    #[value(aliases = ["yes", "force"])]
    Always,
    #[value(aliases = ["no", "none"])]
    Never,
    #[value(aliases = ["tty", "if-tty"])]
    Auto,
}

const MATCHING: &str = "Matching";
const OUTPUT: &str = "Output";
const CONTEXT: &str = "Context";
const FILES: &str = "Files";

#[derive(clap::Args)]
pub struct GrepArgs {
    /// Patterns, one a line, unless -e or -f is given; then files, where none or - is standard input
    #[arg(value_name = "PATTERNS|FILE")]
    operands: Vec<OsString>,
    /// Print help
    #[arg(long, action = clap::ArgAction::Help)]
    help: Option<bool>,
    /// How many threads to use [default: one for each core, up to 8]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,

    /// Take patterns as they are; without it, regular-expression syntax is an error
    #[arg(short = 'F', long, help_heading = MATCHING)]
    fixed_strings: bool,
    /// Find these patterns, one a line; repeatable
    #[arg(short = 'e', long, value_name = "PATTERNS", help_heading = MATCHING)]
    regexp: Vec<OsString>,
    /// Find each line of FILE, or the terms of an index NAME.ptn; repeatable
    #[arg(short = 'f', long, value_name = "FILE", help_heading = MATCHING)]
    file: Vec<PathBuf>,
    /// Treat upper and lower case as equal
    #[arg(short = 'i', long, help_heading = MATCHING)]
    ignore_case: bool,
    /// Undo -i
    #[arg(long, overrides_with = "ignore_case", help_heading = MATCHING)]
    no_ignore_case: bool,
    /// Find only whole words
    #[arg(short = 'w', long, help_heading = MATCHING)]
    word_regexp: bool,
    /// Find only whole lines
    #[arg(short = 'x', long, help_heading = MATCHING)]
    line_regexp: bool,
    /// Select the lines without a match
    #[arg(short = 'v', long, help_heading = MATCHING)]
    invert_match: bool,
    /// Leave a file after N selected lines
    #[arg(short = 'm', long, value_name = "N", value_parser = number, help_heading = MATCHING)]
    max_count: Option<i64>,

    /// Print each match, and not its line
    #[arg(short = 'o', long, help_heading = OUTPUT)]
    only_matching: bool,
    /// Print only how many lines each file has selected
    #[arg(short = 'c', long, help_heading = OUTPUT)]
    count: bool,
    /// Print only the names of files with a selected line
    #[arg(short = 'l', long, help_heading = OUTPUT)]
    files_with_matches: bool,
    /// Print only the names of files without one
    #[arg(short = 'L', long, overrides_with = "files_with_matches", help_heading = OUTPUT)]
    files_without_match: bool,
    /// Print nothing, and stop at the first selected line
    #[arg(short = 'q', long, alias = "silent", help_heading = OUTPUT)]
    quiet: bool,
    /// Say nothing of files that cannot be read
    #[arg(short = 's', long, help_heading = OUTPUT)]
    no_messages: bool,
    /// Print each line's number
    #[arg(short = 'n', long, help_heading = OUTPUT)]
    line_number: bool,
    /// Print each line's or match's offset in bytes
    #[arg(short = 'b', long, help_heading = OUTPUT)]
    byte_offset: bool,
    /// Print file names, even for one file
    #[arg(short = 'H', long, help_heading = OUTPUT)]
    with_filename: bool,
    /// Print no file names before lines
    #[arg(short = 'h', long, overrides_with = "with_filename", help_heading = OUTPUT)]
    no_filename: bool,
    /// The name of standard input
    #[arg(long, value_name = "NAME", default_value = "(standard input)", help_heading = OUTPUT)]
    label: OsString,
    /// Put a NUL after each file name
    #[arg(short = 'Z', long, help_heading = OUTPUT)]
    null: bool,
    /// Colour matches, names and numbers; alone it means auto, which is on a terminal
    #[arg(long, alias = "colour", value_name = "WHEN", num_args = 0..=1, require_equals = true,
        default_missing_value = "auto", ignore_case = true, help_heading = OUTPUT)]
    color: Option<When>,
    /// Changes nothing: lines are always printed before more input is awaited
    #[arg(long, help_heading = OUTPUT)]
    line_buffered: bool,

    /// Print N lines after each selected line
    #[arg(short = 'A', long, value_name = "N", value_parser = lines, help_heading = CONTEXT)]
    after_context: Option<usize>,
    /// Print N lines before each
    #[arg(short = 'B', long, value_name = "N", value_parser = lines, help_heading = CONTEXT)]
    before_context: Option<usize>,
    /// Print N lines on both sides; -N is the same
    #[arg(short = 'C', long, value_name = "N", value_parser = lines, help_heading = CONTEXT)]
    context: Option<usize>,
    /// The line between groups of context
    #[arg(long, value_name = "TEXT", default_value = "--", help_heading = CONTEXT)]
    group_separator: OsString,
    /// Print no such line
    #[arg(long, overrides_with = "group_separator", help_heading = CONTEXT)]
    no_group_separator: bool,

    /// Search folders, or with no FILE the working folder
    #[arg(short = 'r', long, help_heading = FILES)]
    recursive: bool,
    /// The same, and follow the links in them
    #[arg(short = 'R', long, help_heading = FILES)]
    dereference_recursive: bool,
    /// What to do with a binary file
    #[arg(long, value_name = "WAY", default_value = "binary", help_heading = FILES)]
    binary_files: BinaryFiles,
    /// Search and print binary files as text
    #[arg(short = 'a', long, overrides_with = "binary_files", help_heading = FILES)]
    text: bool,
    /// Take binary files to have no match
    #[arg(short = 'I', long, overrides_with_all = ["binary_files", "text"], help_heading = FILES)]
    skip_binary: bool,
    #[command(flatten)]
    globs: GlobArgs,
}

/// One that is too big counts as the biggest.
fn number(text: &str) -> Result<i64, &'static str> {
    text.trim_start().parse().or_else(|error: std::num::ParseIntError| match error.kind() {
        PosOverflow => Ok(i64::MAX),
        NegOverflow => Ok(i64::MIN),
        _ => Err("expected a number of lines"),
    })
}

fn lines(text: &str) -> Result<usize, &'static str> {
    let lines = u64::try_from(number(text)?).map_err(|_| "expected 0 or more lines")?;
    Ok(lines.try_into().unwrap_or(usize::MAX))
}

impl GrepArgs {
    fn has_patterns_as_operand(&self) -> bool {
        self.regexp.is_empty() && self.file.is_empty()
    }

    pub fn patterns(&self) -> Result<Patterns> {
        let mut patterns = Patterns::default();
        if self.has_patterns_as_operand() {
            let first = self.operands.first();
            let first =
                first.context("there is no pattern; give one, or a file of them with -f")?;
            patterns.add_words(first, self.fixed_strings)?;
        }
        self.regexp.iter().try_for_each(|words| patterns.add_words(words, self.fixed_strings))?;
        self.file.iter().try_for_each(|path| patterns.add_file(path, self.fixed_strings))?;
        Ok(patterns)
    }

    pub fn threads(&self) -> usize {
        Threads { threads: self.threads }.get()
    }

    pub fn rules(&self) -> Rules {
        let extent = match self {
            Self { line_regexp: true, .. } => Extent::Line,
            Self { word_regexp: true, .. } => Extent::Words,
            _ => Extent::Any,
        };
        Rules { extent, ignores_case: self.ignore_case, locale: Locale::of_environment() }
    }

    pub fn selection(&self) -> Result<Selection> {
        let paths = self.operands.iter().skip(self.has_patterns_as_operand().into());
        let recursion = match self {
            Self { dereference_recursive: true, .. } => Recursion::FollowingLinks,
            Self { recursive: true, .. } => Recursion::Plain,
            _ => Recursion::None,
        };
        let files = self.globs.for_files()?;
        let folders = self.globs.for_folders()?;
        Ok(Selection { paths: paths.map(PathBuf::from).collect(), recursion, files, folders })
    }

    pub fn options(&self, selection: &Selection, locale: Locale) -> Options {
        let report = match self {
            Self { quiet: true, .. } => Report::Nothing,
            _ if stdout::is_discarded() => Report::Discarded,
            Self { files_with_matches: true, .. } => Report::FilesWithLines,
            Self { files_without_match: true, .. } => Report::FilesWithoutLines,
            Self { count: true, .. } => Report::Count,
            _ => Report::Lines,
        };
        let binary_files = match self {
            Self { text: true, .. } => BinaryFiles::Text,
            Self { skip_binary: true, .. } => BinaryFiles::WithoutMatch,
            _ => self.binary_files,
        };
        let before = self.before_context.or(self.context);
        let after = self.after_context.or(self.context);
        let has_groups = before.or(after).is_some() && !self.no_group_separator;
        let layout = Layout {
            with_name: self.with_filename || (!self.no_filename && selection.has_several()),
            with_number: self.line_number,
            with_offset: self.byte_offset,
            nul_after_name: self.null,
            only_matching: self.only_matching,
            is_coloured: self.is_coloured(),
            wants_utf8: binary_files != BinaryFiles::Text && locale == Locale::Utf8,
            group_separator: has_groups.then(|| self.group_separator.as_encoded_bytes().into()),
        };
        Options {
            report,
            inverts: self.invert_match,
            limit: self.max_count.and_then(|most| most.try_into().ok()),
            lines_before: before.unwrap_or(0),
            lines_after: after.unwrap_or(0),
            binary_files,
            is_silent: self.no_messages,
            label: self.label.clone(),
            layout,
        }
    }

    fn is_coloured(&self) -> bool {
        let can =
            || io::stdout().is_terminal() && env::var_os("TERM").is_some_and(|it| it != "dumb");
        self.color == Some(When::Always) || (self.color == Some(When::Auto) && can())
    }
}
