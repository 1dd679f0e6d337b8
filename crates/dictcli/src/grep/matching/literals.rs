//! Finds patterns byte for byte, through an index of their shadows.

use std::ops::Range;

use anyhow::Result;
use dictc::Builder;
use dictcore::{Boundary, Dictionary, Settings};
use foldhash::HashSet;

use super::shadow::Shadow;
use super::wanted::{Keeper, Wanted};
use crate::grep::found::line_at;
use crate::grep::patterns::each;

/// The longest term of an index.
pub const LONGEST: usize = 1024;

pub struct Literals<'p> {
    shadows: Dictionary,
    /// It is left out if each pattern is its own shadow.
    patterns: Option<HashSet<&'p [u8]>>,
}

impl<'p> Literals<'p> {
    /// Leaves out the empty pattern, and those that are too long.
    pub fn new(lines: &'p [u8], shadow: Shadow) -> Result<Option<Self>> {
        let boundary = if shadow.words_by.is_some() { Boundary::Unicode } else { Boundary::None };
        let settings =
            Settings::default().with_folds([]).with_case_sensitive(true).with_boundary(boundary);
        let mut cast = Vec::new();
        shadow.cast(lines, &mut cast);
        let terms = str::from_utf8(&cast)?.split('\n').filter(|term| term.len() <= LONGEST);
        let shadows = Builder::from_terms(settings, terms)?.build()?;
        let patterns = (cast != lines).then(|| each(lines).collect());
        Ok((!shadows.is_empty()).then_some(Self { shadows, patterns }))
    }

    pub fn find(&self, text: &[u8], shadow: &[u8], keeper: &mut Keeper<'_>) {
        let is_real = |found: &Range<usize>| match &self.patterns {
            Some(patterns) => patterns.contains(&text[found.clone()]),
            None => text[found.clone()] == shadow[found.clone()],
        };
        let searcher = self.shadows.searcher().without_ids();
        let overlaps = keeper.wanted == Wanted::Overlapping;
        searcher.overlapping(overlaps).find_iter(shadow).for_each(|hit| {
            if hit.start() < keeper.from {
                return;
            }
            if is_real(&hit.range()) {
                return keeper.offer(hit.range());
            }
            if overlaps {
                return;
            }
            // A false hit may have hidden real ones, so its line is searched for them all.
            let line = line_at(shadow, hit.start());
            for hit in searcher.overlapping(true).find_iter(&shadow[line.clone()]) {
                let found = line.start + hit.start()..line.start + hit.end();
                if found.start >= keeper.from && is_real(&found) {
                    keeper.offer(found);
                }
            }
            keeper.from = line.end;
        });
    }
}
