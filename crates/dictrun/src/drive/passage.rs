//! A passage of a document on its way to a job, and the same with its hits.

use std::collections::HashSet;
use std::ops::Range;

use dictio::document::{self, Extract, OpenObjects, Spot, Values};

use super::baton::Baton;
use crate::find::{Found, Hits, Scanner, Start};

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

/// Which hits of an extract a job is given.
#[derive(Clone, Copy, Default)]
pub struct View {
    pub only_prose: bool,
    /// Changes are made in the extract's own order, and to every copy of a text.
    pub is_for_changes: bool,
}

/// What is searched is the passage's extract if it has one, its values if it has a syntax, and otherwise the passage itself.
pub struct SearchedPassage<'p> {
    pub written: Written<'p>,
    pub found: Found<'p, dictcore::Hits<'p>>,
    /// The passage's own part of what is searched. Every hit starts there, and may end past it.
    pub own: Range<usize>,
    /// The start of that which lies under hits of the passage before.
    pub covered: Range<usize>,
    pub objects: Option<&'p Baton<OpenObjects>>,
    /// How many hits were left out for being in code or links.
    pub outside_prose: u64,
}

/// The way from what is searched to the file.
#[derive(Clone, Copy)]
pub struct Written<'p> {
    pub passage: &'p document::Passage,
    pub window: Option<&'p Window>,
    pub values: Option<&'p Values>,
    pub extract: Option<&'p Extract>,
    pub only_prose: bool,
}

impl Passage {
    /// Where a place in what was just searched is in the passage.
    pub fn written_start(&self, values: &Values, at: usize) -> usize {
        let passage = &self.text;
        let values = passage.syntax.is_some().then_some(values);
        let extract = passage.extract.as_deref();
        Written { passage, window: None, values, extract, only_prose: false }
            .range(at..at + 1)
            .start
    }

    /// `values` is just room.
    pub fn search<'p>(
        &'p self,
        scanner: &'p mut Scanner<'_>,
        values: &'p mut Values,
        view: View,
    ) -> SearchedPassage<'p> {
        let passage = &self.text;
        let extract = passage.extract.as_deref();
        let written = Written {
            passage,
            window: self.window.as_ref(),
            values: None,
            extract,
            only_prose: view.only_prose,
        };
        if let Some(extract) = extract {
            let Found { text, readings, hits } = scanner.find(&extract.text);
            let mut all = Vec::new();
            hits.for_each(|hit| all.push(hit));
            let count = all.len();
            all.retain(|hit| written.is_wanted(hit.range()));
            let outside_prose = (count - all.len()) as u64;
            if !view.is_for_changes {
                written.arrange(&mut all, |hit| hit.range());
            }
            let found = Found { text, readings, hits: Hits::Listed(all.into_iter()) };
            return SearchedPassage {
                written,
                found,
                own: 0..text.len(),
                covered: 0..0,
                objects: None,
                outside_prose,
            };
        }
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
            written: Written { values, ..written },
            found: scanner.find_between(text, seam, own.end, !is_plain),
            own,
            covered: seam.covered(),
            objects: self.objects.as_ref(),
            outside_prose: 0,
        }
    }
}

impl Written<'_> {
    /// Whether a range of what is searched is any of the job's business.
    pub fn is_wanted(self, range: Range<usize>) -> bool {
        !self.only_prose || self.extract.is_none_or(|extract| extract.is_prose(range))
    }

    /// Puts what was found in an extract in the order of its places, and leaves each place in once.
    pub fn arrange<T>(self, found: &mut Vec<T>, range: impl Fn(&T) -> Range<usize>) {
        let Some(extract) = self.extract else { return };
        if extract.has_repeats {
            let mut seen = HashSet::new();
            found.retain(|item| {
                let raw = extract.raw_range(range(item));
                raw.is_empty() || seen.insert(raw)
            });
        }
        if !extract.has_parts() {
            found.sort_by_cached_key(|item| extract.raw_range(range(item)).start);
        }
    }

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
        match (self.values, self.extract) {
            (Some(values), _) => values.marks.raw_range(range),
            (_, Some(extract)) if !extract.has_parts() => extract.raw_range(range),
            _ => range,
        }
    }
}

/// What a thread takes of a document at a time.
pub enum Part {
    Passage(Passage),
    Records(document::RecordBatch),
}

impl Part {
    pub fn len(&self) -> usize {
        match self {
            Self::Passage(passage) => passage.text.own.len(),
            Self::Records(batch) => batch.bytes.len(),
        }
    }
}
