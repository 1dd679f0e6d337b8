//! Gives each passage the text around it, so that a hit near a seam has all its context.

use std::collections::VecDeque;

use super::Part;
use super::passage::{Passage, Window};
use crate::context::{LONGEST_CHARACTER, first_characters, last_characters};

/// A passage is held back until enough text has come after it.
pub struct Windows<'a> {
    characters: usize,
    /// Whether the next read may be long in coming, so that it pays to see if any hit needs it.
    may_wait: bool,
    before: Vec<u8>,
    held: VecDeque<Passage<'a>>,
    /// How the document ended, if it has.
    end: Option<Option<dictio::Error>>,
}

impl<'a> Windows<'a> {
    pub fn new(characters: usize, may_wait: bool) -> Self {
        Self { characters, may_wait, before: Vec::new(), held: VecDeque::new(), end: None }
    }

    pub fn next(
        &mut self,
        parts: &mut impl Iterator<Item = Result<Part<'a>, dictio::Error>>,
    ) -> Option<Result<Part<'a>, dictio::Error>> {
        let mut hits_end = None;
        loop {
            if let Some(first) = self.held.front() {
                let hits_end = *hits_end.get_or_insert_with(|| self.hits_end(first));
                let most = self.characters.saturating_mul(LONGEST_CHARACTER);
                let text = self.text_until(hits_end.unwrap_or(0).saturating_add(most));
                let is_enough = |end: usize| {
                    let after = text.get(self.before.len() + end..);
                    after.is_some_and(|after| first_characters(after, self.characters).is_some())
                };
                if self.end.is_some() || hits_end.is_none_or(is_enough) {
                    return self.release(text).map(Ok);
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

    /// No hit of the passage ends after this. `None` if it has none.
    fn hits_end(&self, passage: &Passage<'_>) -> Option<usize> {
        if !self.may_wait {
            return Some(passage.raw_len_at_hand());
        }
        let end = passage.piece.hits().max_by_key(|hit| hit.end())?;
        Some(passage.raw_range(end.range()).end)
    }

    /// What came before, all of the first passage, and what follows it up to `end` from its start.
    fn text_until(&self, end: usize) -> Vec<u8> {
        let mut text = self.before.clone();
        for (place, raw) in self.held.iter().map(Passage::raw).enumerate() {
            let room = end.saturating_sub(text.len() - self.before.len());
            text.extend_from_slice(if place == 0 { raw } else { &raw[..raw.len().min(room)] });
        }
        text
    }

    fn release(&mut self, text: Vec<u8>) -> Option<Part<'a>> {
        let (mut passage, start) = (self.held.pop_front()?, self.before.len());
        self.before = last_characters(&text[..start + passage.raw().len()], self.characters).into();
        passage.window = Some(Window { text, start, characters: self.characters });
        Some(Part::Passage(passage))
    }
}
