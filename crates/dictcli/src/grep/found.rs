//! The matches in some lines.

use std::ops::Range;

/// Ranges are in order and apart.
#[derive(Default)]
pub struct Found {
    /// Each unbroken run of lines that have a match, with their line ends.
    pub runs: Vec<Range<usize>>,
    /// Every match, if they are to be shown.
    pub matches: Vec<Range<usize>>,
}

impl Found {
    /// Adds the line that holds `at`, which is not before any that was added.
    #[inline]
    pub fn add_line_at(&mut self, text: &[u8], at: usize) {
        if self.runs.last().is_some_and(|run| at < run.end) {
            return;
        }
        let line = line_at(text, at);
        match self.runs.last_mut() {
            Some(run) if run.end == line.start => run.end = line.end,
            _ => self.runs.push(line),
        }
    }

    pub fn matches_in(&self, line: &Range<usize>) -> &[Range<usize>] {
        let later = &self.matches[self.matches.partition_point(|found| found.start < line.start)..];
        &later[..later.iter().take_while(|found| found.start < line.end).count()]
    }

    /// The first `len` bytes as runs of lines, with whether they have matches. Some are empty.
    pub fn stretches(&self, len: usize) -> impl Iterator<Item = (Range<usize>, bool)> {
        let mut end = 0;
        self.runs.iter().cloned().chain(Some(len..len)).flat_map(move |run| {
            [(std::mem::replace(&mut end, run.end)..run.start, false), (run, true)]
        })
    }
}

/// Just past the first newline from `at` on.
#[inline]
pub fn line_end(text: &[u8], at: usize) -> usize {
    memchr::memchr(b'\n', &text[at..]).map_or(text.len(), |end| at + end + 1)
}

/// With its line end.
#[inline]
pub fn line_at(text: &[u8], at: usize) -> Range<usize> {
    memchr::memrchr(b'\n', &text[..at]).map_or(0, |end| end + 1)..line_end(text, at)
}

/// Each with its line end.
pub fn lines_in(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut start = range.start;
    memchr::memchr_iter(b'\n', &text[range.clone()]).map(move |newline| {
        let end = range.start + newline + 1;
        std::mem::replace(&mut start, end)..end
    })
}

pub fn count_lines(text: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', text).count() as u64
}
