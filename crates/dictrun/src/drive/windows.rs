//! Gives each passage the text around it, so that a hit near a seam has all its context.

use std::collections::VecDeque;
use std::ops::Range;

use dictio::document::Values;

use super::passage::{Part, Passage, View, Window};
use crate::context::{LONGEST_CHARACTER, first_characters, last_characters};
use crate::find::Scanner;

/// A passage is held back until enough text has come after it.
pub struct Windows<'a> {
    characters: usize,
    /// Where the next read may be long in coming, it pays to see with this if any hit needs it.
    scanner: Option<Scanner<'a>>,
    before: Vec<u8>,
    held: VecDeque<Passage>,
    /// How the document ended, if it has.
    end: Option<Option<dictio::Error>>,
}

impl<'a> Windows<'a> {
    pub fn new(characters: usize, scanner: Option<Scanner<'a>>) -> Self {
        Self { characters, scanner, before: Vec::new(), held: VecDeque::new(), end: None }
    }

    pub fn next(
        &mut self,
        parts: &mut impl Iterator<Item = Result<Part, dictio::Error>>,
    ) -> Option<Result<Part, dictio::Error>> {
        let mut hits_end = None;
        loop {
            if !self.held.is_empty() {
                let hits_end = *hits_end.get_or_insert_with(|| self.hits_end());
                if self.end.is_some() || hits_end.is_none_or(|end| self.has_context_after(end)) {
                    return self.release(hits_end.unwrap_or(0)).map(Ok);
                }
            } else if let Some(end) = &mut self.end {
                return end.take().map(Err);
            }
            match parts.next() {
                Some(Ok(Part::Passage(passage))) => self.held.push_back(passage),
                Some(Ok(batch)) => return Some(Ok(batch)),
                end => self.end = Some(end.and_then(Result::err)),
            }
        }
    }

    /// No hit of the first passage ends after this, from the start of its own text. `None` if it has none.
    fn hits_end(&mut self) -> Option<usize> {
        let passage = self.held.front()?;
        let end = match &mut self.scanner {
            Some(scanner) => {
                let mut values = Values::default();
                let searched = passage.search(scanner, &mut values, View::default());
                searched.found.hits.map(|hit| searched.written.range(hit.range()).end).max()?
            }
            None => passage.text.text().len(),
        };
        Some(end - passage.text.own.start)
    }

    fn context_end(&self, hits_end: usize) -> usize {
        hits_end.saturating_add(self.characters.saturating_mul(LONGEST_CHARACTER))
    }

    fn has_context_after(&self, hits_end: usize) -> bool {
        let mut after = Vec::new();
        self.copy_held(hits_end..self.context_end(hits_end), &mut after);
        first_characters(&after, self.characters).is_some()
    }

    /// Appends what there is of a range that counts from the start of the first passage.
    fn copy_held(&self, mut range: Range<usize>, text: &mut Vec<u8>) {
        for raw in self.held.iter().map(|passage| passage.text.own_text()) {
            text.extend_from_slice(&raw[range.start.min(raw.len())..range.end.min(raw.len())]);
            range = range.start.saturating_sub(raw.len())..range.end.saturating_sub(raw.len());
        }
    }

    fn release(&mut self, hits_end: usize) -> Option<Part> {
        let len = self.held.front()?.text.own.len();
        let mut text = std::mem::take(&mut self.before);
        let start = text.len();
        self.copy_held(0..len.max(self.context_end(hits_end)), &mut text);
        self.before = last_characters(&text[..start + len], self.characters).into();
        let window = Some(Window { text, start, characters: self.characters });
        self.held.pop_front().map(|passage| Part::Passage(Passage { window, ..passage }))
    }
}
