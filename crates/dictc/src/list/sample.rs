//! Some lines of a list, by which its layout is judged.

use std::borrow::Cow;
use std::path::Path;

use dictio::document::{Rest, lines};
use dictio::position::line_end;
use dictio::white_space::trimmed;

use super::comments::uncommented_len;
use super::names::has_extension;
use super::row::{share, shown};
use super::text::Text;
use super::{Argument, ListOptions, Remedy};
use crate::Error;

/// What a list may be, each with the options that then read it.
pub type Choices = Vec<(&'static str, Vec<Argument>)>;

const FIRST_LINES: usize = 100;
const SPREAD_LINES: usize = 150;
const MOST_BYTES_OF_A_LINE: usize = 2000;

/// The lines are not blank, and have no comments and no outer white space.
pub struct Sample<'t> {
    pub text: &'t Text,
    pub options: &'t ListOptions,
    name: &'t Path,
    /// With their numbers.
    pub first: Vec<(u64, Cow<'t, str>)>,
    /// From all through a long list, since a sorted one starts with its oddest terms.
    pub typical: Vec<Cow<'t, str>>,
}

impl<'t> Sample<'t> {
    pub fn new(text: &'t Text, name: &'t Path, options: &'t ListOptions) -> Self {
        let bytes = &text.bytes[..];
        let content = |line: &'t [u8]| {
            let line = &line[..line.len().min(MOST_BYTES_OF_A_LINE)];
            let line = &line[..uncommented_len(line, &options.comments)];
            Some(String::from_utf8_lossy(&line[trimmed(line)])).filter(|line| !line.is_empty())
        };
        let mut all = lines(Rest { text: bytes, line: 1, bom: 0 })
            .filter(|record| record.line > options.skipped_lines)
            .filter_map(|record| Some((record.line, content(record.body)?)));
        let first = Vec::from_iter(all.by_ref().take(FIRST_LINES));
        let line_after = |step: usize| {
            let rest = &bytes[bytes.len() / SPREAD_LINES * step..];
            let rest = &rest[..rest.len().min(2 * MOST_BYTES_OF_A_LINE)];
            let rest = &rest[line_end(rest)?.1..];
            content(&rest[..line_end(rest).map_or(rest.len(), |(end, _)| end)])
        };
        let mut typical = match all.next() {
            Some(_) => Vec::from_iter((0..SPREAD_LINES).filter_map(line_after)),
            None => Vec::new(),
        };
        if typical.len() < SPREAD_LINES / 10 {
            typical = first.iter().map(|(_, line)| line.clone()).collect();
        }
        Self { text, options, name, first, typical }
    }

    pub fn is_named(&self, extensions: &[&str]) -> bool {
        has_extension(self.name, extensions)
    }

    pub fn file_name_is(&self, name: &str) -> bool {
        self.name.file_stem().is_some_and(|stem| stem == name)
    }

    /// The first line.
    pub fn top(&self) -> &str {
        self.first.first().map_or("", |(_, line)| line)
    }

    pub fn any(&self, is_so: impl Fn(&str) -> bool) -> bool {
        self.first.iter().map(|(_, line)| line).chain(&self.typical).any(|line| is_so(line))
    }

    /// How many of the lines are so, from 0 to 1.
    pub fn share(&self, is_so: impl Fn(&str) -> bool) -> f64 {
        share(&self.typical, |line| is_so(line))
    }

    pub fn most(&self, is_so: impl Fn(&str) -> bool) -> bool {
        self.share(is_so) > 0.5
    }

    pub fn has_tabs(&self) -> bool {
        self.most(|line| line.contains('\t'))
    }

    /// The error for a list that is in doubt, with its first lines. Reading them as they stand is the last choice.
    pub fn refusal(&self, doubt: String, choices: Choices) -> Error {
        let plain = vec![Argument::text("list_format", "plain")];
        let choices = choices.into_iter().chain([("each line is a term as it stands", plain)]);
        let rows = self.first.iter().map(|(number, line)| shown(*number, &[line]));
        Error::doubtful(doubt, Remedy::choices(choices), rows)
    }
}
