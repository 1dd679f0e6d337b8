//! The strings that a workbook's cells share.
//!
//! Each is searched in every cell that shows it, since `Lee` may be a hit beside `Ann` and none beside `Bob`. A cell that
//! changes is given a new string, and one that is then left without a cell is emptied.

use std::collections::HashMap;
use std::ops::Range;

use super::names::Names;
use super::part::{Part, extract_text, preserve_spaces, tag_at, without_elements};
use crate::Error;
use crate::document::{Change, Context, Extract, Extractor, Visitor, changes_in, spliced};
use crate::formats::markup::tokens::{Token, local};

struct Shared {
    /// Its element, and what that holds.
    written: Range<usize>,
    inside: Range<usize>,
    text: Range<usize>,
    is_shown: bool,
    is_kept: bool,
}

#[derive(Default)]
pub struct Strings {
    raw: String,
    extract: Extract,
    all: Vec<Shared>,
    /// The text of each reading aid, with its string's number.
    phonetics: Vec<(usize, Range<usize>)>,
    /// The elements to be added, each with its number.
    added: HashMap<Vec<u8>, usize>,
    /// Where the root's tags start.
    root: Range<usize>,
}

fn moved(changes: Vec<Change>, by: usize) -> impl Iterator<Item = Change> {
    changes.into_iter().map(move |(range, new)| (range.start + by..range.end + by, new))
}

impl Strings {
    pub fn read(raw: String, visitor: &mut dyn Visitor) -> Result<Self, Error> {
        let mut strings = Self::default();
        let mut names = Names::default();
        let mut part = Part::new("", &raw, &mut names, visitor);
        let mut start = 0..0;
        part.walk(|part, token, open| match token {
            Token::Start(tag) if open.is_empty() => strings.root.start = tag.range.start,
            Token::End(tag) if open.is_empty() => strings.root.end = tag.range.start,
            Token::Start(tag) if local(tag.name) == "si" => start = tag.range,
            Token::End(tag) if local(tag.name) == "si" => {
                let inside = start.end..tag.range.start.max(start.end);
                let text = part.out.end_value();
                strings.all.push(Shared {
                    written: start.start..tag.range.end,
                    inside,
                    text,
                    is_shown: false,
                    is_kept: false,
                });
            }
            Token::Text(range) if open.last().is_some_and(|name| local(name) == "t") => {
                let fill = |out: &mut Extractor| {
                    extract_text(part.raw, range.clone(), Context::Text.prose(), out)
                };
                match open.iter().any(|name| local(name) == "rPh") {
                    true => strings.phonetics.push((strings.all.len(), part.out.aside(fill))),
                    false => fill(&mut part.out),
                }
            }
            _ => {}
        })?;
        strings.extract = part.out.finish();
        Ok(Self { raw, ..strings })
    }

    pub fn text(&self, number: usize) -> &[u8] {
        self.all.get(number).map_or(&[], |string| &self.extract.text[string.text.clone()])
    }

    /// Takes the changes to a cell that shows a string, and gives the number of its new one, if it needs that.
    pub fn settle(&mut self, number: usize, changes: Vec<Change>) -> Option<usize> {
        let string = self.all.get_mut(number)?;
        string.is_shown = true;
        string.is_kept |= changes.is_empty();
        if changes.is_empty() {
            return None;
        }
        let changes = Vec::from_iter(moved(changes, string.text.start));
        let mut splices = self.extract.splices(self.raw.as_bytes(), &changes);
        preserve_spaces(&self.raw, &mut splices);
        let old = &self.raw[string.written.clone()];
        let start = string.written.start;
        let mut splices = Vec::from_iter(
            splices.into_iter().map(|(range, new)| (range.start - start..range.end - start, new)),
        );
        // A reading aid spells the old name in another script.
        splices.extend(without_elements(old, |tag| local(tag.name) == "rPh"));
        let next = self.all.len() + self.added.len();
        Some(*self.added.entry(spliced(old.as_bytes(), splices)).or_insert(next))
    }

    /// Searches what no cell has shown, and gives the part with its splices.
    pub fn finish(self, name: &str, visitor: &mut dyn Visitor) -> (String, Vec<Change>) {
        let is_emptied = |string: &Shared| string.is_shown && !string.is_kept;
        let unshown = self.all.iter().filter(|string| !string.is_shown).map(|string| &string.text);
        let phonetics = self
            .phonetics
            .iter()
            .filter(|(number, _)| !self.all.get(*number).is_some_and(is_emptied));
        let mut extractor = Extractor::in_part(name);
        let texts = unshown.chain(phonetics.map(|(_, text)| text));
        let texts = Vec::from_iter(
            texts.map(|text| (text.start, extractor.whole(&self.extract.text[text.clone()], true))),
        );
        let found = visitor.text(None, &mut extractor.finish());
        let changes =
            texts.into_iter().flat_map(|(start, shown)| moved(changes_in(&found, shown), start));
        let mut splices = self.extract.splices(self.raw.as_bytes(), &Vec::from_iter(changes));

        let root = tag_at(&self.raw, self.root.start);
        let prefix = root.as_ref().map_or("", |root| root.prefix());
        let emptied = self.all.iter().filter(|string| is_emptied(string));
        splices
            .extend(emptied.map(|string| (string.inside.clone(), format!("<{prefix}t/>").into())));
        if !self.added.is_empty() {
            let count = (self.all.len() + self.added.len()).to_string();
            splices.extend(
                root.and_then(|root| root.attribute("uniqueCount"))
                    .map(|it| (it.range, count.into())),
            );
            let mut added = Vec::from_iter(self.added);
            added.sort_by_key(|(_, number)| *number);
            splices.push((
                self.root.end..self.root.end,
                added.into_iter().flat_map(|(element, _)| element).collect(),
            ));
        }
        (self.raw, splices)
    }
}
