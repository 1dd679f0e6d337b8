//! What is selected, and what is said about it.

use std::ffi::OsString;

use super::layout::Layout;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Report {
    Lines,
    Count,
    FilesWithLines,
    FilesWithoutLines,
    Nothing,
    /// Output goes to `/dev/null`, so a file is left at its first selected line.
    Discarded,
}

/// What becomes of a file with a NUL.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum BinaryFiles {
    /// Say that it matches, and print none of it
    Binary,
    /// Search and print it as any other
    Text,
    /// Take it to have no match
    WithoutMatch,
}

pub struct Options {
    pub report: Report,
    pub inverts: bool,
    /// The most lines that are selected from each file.
    pub limit: Option<u64>,
    pub lines_before: usize,
    pub lines_after: usize,
    pub binary_files: BinaryFiles,
    /// Whether a file that cannot be read goes unmentioned.
    pub is_silent: bool,
    /// The name of standard input.
    pub label: OsString,
    pub layout: Layout,
}

impl Options {
    /// Whether a file may be left before its end.
    pub fn stops_early(&self) -> bool {
        self.limit.is_some() || !matches!(self.report, Report::Lines | Report::Count)
    }

    /// Whether standard input is read to its end or to the limit, so that what writes to it does not fail.
    pub fn drains_input(&self) -> bool {
        matches!(self.report, Report::Lines | Report::Count | Report::Discarded)
    }

    /// Whether it matters where in a line the matches are.
    pub fn shows_matches(&self) -> bool {
        self.report == Report::Lines && (self.layout.only_matching || self.layout.is_coloured)
    }
}
