//! The changes to a text of values, held until it is known which value each is in.

use std::ops::Range;

use dictcore::Hit;
use dictio::document::append_first;

use super::Changer;

/// A shorter text is copied sooner than it is compared.
const WORTH_SHARING: usize = 32;

/// One value serves many texts, to keep its buffers.
#[derive(Default)]
pub struct ChangeList {
    /// Each range of the text, with that of its replacement in `new`.
    changes: Vec<(Range<u32>, Range<usize>)>,
    new: Vec<u8>,
    keeps_hits: bool,
    hits: Vec<Hit>,
}

fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl ChangeList {
    /// One that can give its [`Self::changed_unions`].
    pub fn keeping_hits() -> Self {
        Self { keeps_hits: true, ..Self::default() }
    }

    /// Takes the changes before `end`. `parts` are more hits, from [`super::Neighbours`].
    #[inline(always)]
    pub fn fill(
        &mut self,
        changer: Changer<'_>,
        covered: Range<usize>,
        end: usize,
        hits: impl Iterator<Item = Hit>,
        parts: Vec<Hit>,
    ) {
        let mut all = std::mem::take(&mut self.hits);
        all.clear();
        self.clear();
        if parts.is_empty() && !self.keeps_hits {
            changer.for_each_change(
                covered,
                end,
                hits,
                #[inline(always)]
                |range, onward: &[u8], len| self.push(range, onward, len),
            );
        } else {
            // A value that is a term by itself still gets the token of the whole name.
            all.extend(parts);
            hits.for_each(|hit| all.push(hit));
            all.sort_by_key(|hit| hit.start());
            changer.for_each_change(
                covered,
                end,
                all.iter().copied(),
                |range, onward: &[u8], len| self.push(range, onward, len),
            );
        }
        // So that the last text, too, is copied as one vector.
        self.new.extend_from_slice(&[0; WORTH_SHARING]);
        self.hits = all;
    }

    #[inline(always)]
    fn push(&mut self, range: Range<usize>, onward: &[u8], len: usize) {
        // The same text is kept once, however long it is.
        let last = self.changes.last().map_or(0..0, |(_, last)| last.clone());
        let is_same = len > WORTH_SHARING && self.new[last.clone()] == onward[..len];
        let start = self.new.len();
        append_first(onward, if is_same { 0 } else { len }, &mut self.new);
        let new = if is_same { last } else { start..self.new.len() };
        self.changes.push((range.start as u32..range.end as u32, new));
    }

    pub fn clear(&mut self) {
        self.changes.clear();
        self.new.clear();
    }

    /// Takes the changes of a later text, which starts at `origin`.
    pub fn append(&mut self, later: &mut Self, origin: usize) {
        if self.is_empty() && origin == 0 {
            std::mem::swap(&mut self.changes, &mut later.changes);
            return std::mem::swap(&mut self.new, &mut later.new);
        }
        let shift = self.new.len();
        let moved = |range: Range<u32>| origin as u32 + range.start..origin as u32 + range.end;
        self.changes.extend(
            later
                .changes
                .drain(..)
                .map(|(range, new)| (moved(range), shift + new.start..shift + new.end)),
        );
        self.new.append(&mut later.new);
    }

    pub fn is_empty(&self) -> bool {
        self.changes.is_empty()
    }

    pub fn retain(&mut self, mut keeps: impl FnMut(Range<usize>) -> bool) {
        self.changes.retain(|(range, _)| keeps(wide(range)));
    }

    /// Adds some texts at these places, each after the changes that end there.
    pub fn insert(&mut self, insertions: Vec<(usize, Vec<u8>)>) {
        if !insertions.is_empty() {
            insertions.into_iter().for_each(|(at, text)| self.push(at..at, &text, text.len()));
            self.changes.sort_by_key(|(range, _)| range.start);
        }
    }

    /// Each range, with the first so many of these bytes to put there.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Range<usize>, &[u8], usize)> + Clone {
        self.changes.iter().map(|(range, new)| (wide(range), &self.new[new.start..], new.len()))
    }

    /// Those from the `next` on that start by the end of a value, as ranges of that. It passes any before the value.
    #[inline]
    pub fn in_value<'s>(
        &'s self,
        value: Range<usize>,
        next: &'s mut usize,
    ) -> impl Iterator<Item = (Range<usize>, &'s [u8], usize)> {
        std::iter::from_fn(move || {
            loop {
                let (range, new) = self
                    .changes
                    .get(*next)
                    .filter(|(range, _)| range.start as usize <= value.end)?;
                *next += 1;
                if let Some(start) = (range.start as usize).checked_sub(value.start) {
                    return Some((start..start + range.len(), &self.new[new.start..], new.len()));
                }
            }
        })
    }

    /// Appends a value of `text` with its changes.
    #[inline]
    pub fn apply(&self, text: &[u8], value: Range<usize>, next: &mut usize, out: &mut Vec<u8>) {
        let Range { start, end } = value;
        let mut copied = 0;
        for (range, onward, len) in self.in_value(value, next) {
            // Two hits may share an escape.
            append_first(&text[start + copied..], range.start.saturating_sub(copied), out);
            append_first(onward, len, out);
            copied = copied.max(range.end);
        }
        out.extend_from_slice(&text[start + copied..end]);
    }

    /// Each union of hits that something else would stand for, as its first hit, if hits are kept. `text` starts at `origin`.
    pub fn changed_unions(&self, text: &[u8], origin: usize) -> Vec<Hit> {
        let mut unions = if self.keeps_hits { self.hits.clone() } else { Vec::new() };
        unions.dedup_by(|hit, union| {
            let overlaps = hit.start() < union.end();
            if overlaps {
                *union = union.with_range(union.start()..union.end().max(hit.end()));
            }
            overlaps
        });
        let differs = |(range, onward, len): &(Range<usize>, &[u8], usize)| {
            text[range.clone()] != onward[..*len]
        };
        let mut changed = self.iter().filter(differs).map(|(range, ..)| range).peekable();
        unions.retain(|union| {
            let is_before =
                |range: &Range<usize>| range.start < union.start() && range.end <= union.start();
            while changed.next_if(is_before).is_some() {}
            changed.peek().is_some_and(|range| range.start < union.end())
        });
        unions
            .into_iter()
            .map(|union| union.with_range(origin + union.start()..origin + union.end()))
            .collect()
    }
}
