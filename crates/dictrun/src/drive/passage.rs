//! A passage of a document on its way to a job, and the same with its hits.

use std::ops::Range;

use dictio::document::{self, OpenObjects, Spot, Values};

use super::baton::Baton;
use crate::find::{Found, Scanner, Start};

pub struct Passage {
    pub text: document::Passage,
    pub start: Start,
    pub window: Option<Window>,
    /// Where a job must keep keys distinct.
    pub objects: Option<Baton<OpenObjects>>,
}

/// A passage's own text, with enough around it for the context of every hit.
pub struct Window {
    pub text: Vec<u8>,
    /// Where the passage starts in it.
    pub start: usize,
    pub characters: usize,
}

/// What is searched is the passage's values if it has a syntax, and otherwise the passage itself.
pub struct SearchedPassage<'p> {
    pub written: Written<'p>,
    pub found: Found<'p, dictcore::Hits<'p>>,
    /// The passage's own part of what is searched. Every hit starts there, and may end past it.
    pub own: Range<usize>,
    /// The start of that which lies under hits of the passage before.
    pub covered: Range<usize>,
    pub objects: Option<&'p Baton<OpenObjects>>,
}

/// The way from what is searched to the file.
#[derive(Clone, Copy)]
pub struct Written<'p> {
    pub passage: &'p document::Passage,
    pub window: Option<&'p Window>,
    pub values: Option<&'p Values>,
}

impl Passage {
    /// `values` is just room.
    pub fn search<'p>(
        &'p self,
        scanner: &'p mut Scanner<'_>,
        values: &'p mut Values,
    ) -> SearchedPassage<'p> {
        let passage = &self.text;
        let values = passage.syntax.as_deref().map(|syntax| {
            values.read(syntax, passage.text());
            &*values
        });
        let text = values.map_or(passage.text(), |values| &values.text);
        let decoded = |at| values.map_or(at, |values| values.marks.decoded(at));
        let own = decoded(passage.own.start)..decoded(passage.own.end);
        let Start { seam, is_plain } = self.start;
        let seam = seam.moved_to(own.start);
        SearchedPassage {
            written: Written { passage, window: self.window.as_ref(), values },
            found: scanner.find_between(text, seam, own.end, !is_plain),
            own,
            covered: seam.covered(),
            objects: self.objects.as_ref(),
        }
    }
}

impl Written<'_> {
    /// Where a value of the passage's text is in what is searched.
    #[inline(always)]
    pub fn searched(self, spot: Spot) -> Range<usize> {
        let Range { start, end } = spot.inside(self.passage.text());
        self.values
            .map_or(start..end, |values| values.marks.decoded(start)..values.marks.decoded(end))
    }

    /// A range of what is searched, as one of the passage's text.
    #[inline(always)]
    pub fn range(self, range: Range<usize>) -> Range<usize> {
        match self.values {
            Some(values) => values.marks.raw_range(range),
            None => range,
        }
    }
}

/// What a thread takes of a document at a time.
pub enum Part {
    Passage(Passage),
    Records(document::RecordBatch),
}
