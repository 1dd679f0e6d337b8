//! Goes through one file's lines: counts those that are selected, and prints them with their context.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::PathBuf;

use super::found::{Found, count_lines, lines_in};
use super::layout::Line;
use super::options::{Options, Report};
use crate::output::Printer;

/// Some whole lines of a file, searched.
pub struct Searched<'a> {
    pub text: &'a [u8],
    pub offset: u64,
    pub is_binary: bool,
    pub found: &'a Found,
}

pub struct Selecting<'a> {
    options: &'a Options,
    pub name: PathBuf,
    /// It is exact only where it is printed or limited; otherwise it says whether there are any.
    pub selected: u64,
    /// Where the last selected line ends, if there is a limit.
    pub selected_until: u64,
    /// Whether something was not printed for being binary.
    pub has_withheld: bool,
    /// Whether the rest of the file can change nothing.
    pub is_settled: bool,
    /// Whether a line has been selected, from this file or an earlier one.
    pub follows_group: bool,
    /// The lines that have been passed, if they are numbered.
    passed: u64,
    /// Lines of context that the last selected line is still owed.
    owed: usize,
    /// The lines that would go before the next selected one, and whether each can be shown.
    held: VecDeque<(Vec<u8>, bool)>,
    /// Whether nothing has been left out since the last line that was printed.
    is_adjacent: bool,
}

impl<'a> Selecting<'a> {
    pub fn new(options: &'a Options, name: PathBuf, follows_group: bool) -> Self {
        Self {
            options,
            name,
            selected: 0,
            selected_until: 0,
            has_withheld: false,
            is_settled: false,
            follows_group,
            passed: 0,
            owed: 0,
            held: VecDeque::new(),
            is_adjacent: false,
        }
    }

    pub fn has_reached_limit(&self) -> bool {
        self.options.limit == Some(self.selected)
    }

    pub fn take(&mut self, lines: &Searched<'_>, out: &mut Printer) {
        for (mut range, has_matches) in lines.found.stretches(lines.text.len()) {
            if self.is_settled {
                return;
            }
            if has_matches != self.options.inverts && !range.is_empty() && !self.has_reached_limit()
            {
                range.start = self.select(lines, range.clone(), out);
            }
            if !range.is_empty() && self.options.report == Report::Lines {
                self.pass(lines, range, out);
            }
            self.is_settled |= self.has_reached_limit() && self.owed == 0;
        }
    }

    /// Selects as many of these lines as it may, and says where those end.
    fn select(
        &mut self,
        lines: &Searched<'_>,
        mut range: Range<usize>,
        out: &mut Printer,
    ) -> usize {
        let Options { report, limit, layout, .. } = self.options;
        if let Some(limit) = limit {
            let left = usize::try_from(limit - self.selected).unwrap_or(usize::MAX);
            range.end = lines_in(lines.text, range.clone()).take(left).fold(0, |_, line| line.end);
            self.selected_until = lines.offset + range.end as u64;
        }
        let text = &lines.text[range.clone()];
        self.selected +=
            if limit.is_some() || *report == Report::Count { count_lines(text) } else { 1 };
        let follows_group = std::mem::replace(&mut self.follows_group, true);
        if *report != Report::Lines || lines.is_binary {
            self.has_withheld |= *report == Report::Lines;
            self.is_settled = *report != Report::Count;
            return range.end;
        }
        if !std::mem::replace(&mut self.is_adjacent, true) && follows_group {
            layout.between_groups(out.buffer());
        }
        while let Some((line, is_shown)) = self.held.pop_front() {
            out.buffer().extend_from_slice(&line);
            self.has_withheld |= !is_shown;
        }
        if layout.copies(text) {
            out.buffer().extend_from_slice(text);
        } else {
            for line in lines_in(lines.text, range.clone()) {
                self.has_withheld |= !self.print(lines, line, true, out.buffer());
            }
        }
        self.owed = self.options.lines_after;
        range.end
    }

    /// Passes lines that are not selected. The first may be owed, and the last are held.
    fn pass(&mut self, lines: &Searched<'_>, mut range: Range<usize>, out: &mut Printer) {
        if lines.is_binary {
            self.owed = 0;
        }
        if self.owed > 0 {
            for line in lines_in(lines.text, range.clone()).take(self.owed) {
                (range.start, self.owed) = (line.end, self.owed - 1);
                self.has_withheld |= !self.print(lines, line, false, out.buffer());
            }
        }
        let most = self.options.lines_before;
        let held_from = match most {
            0 => range.end,
            _ => memchr::memrchr_iter(b'\n', &lines.text[range.clone()])
                .nth(most)
                .map_or(range.start, |newline| range.start + newline + 1),
        };
        self.is_adjacent &= held_from == range.start;
        if self.options.layout.with_number {
            self.passed += count_lines(&lines.text[range.start..held_from]);
        }
        for line in lines_in(lines.text, held_from..range.end) {
            let mut printed = Vec::new();
            let is_shown = self.print(lines, line, false, &mut printed);
            self.held.push_back((printed, is_shown));
            if self.held.len() > most {
                self.held.pop_front();
                self.is_adjacent = false;
            }
        }
    }

    fn print(
        &mut self,
        &Searched { text, offset, found, .. }: &Searched<'_>,
        range: Range<usize>,
        is_selected: bool,
        out: &mut Vec<u8>,
    ) -> bool {
        self.passed += 1;
        let name = self.name.as_os_str().as_encoded_bytes();
        // After the limit, a line with a match is only context.
        let matches =
            if is_selected != self.options.inverts { found.matches_in(&range) } else { &[] };
        let line = Line { name, number: self.passed, offset, text, range, matches, is_selected };
        self.options.layout.line(&line, out)
    }
}
