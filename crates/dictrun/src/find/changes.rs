//! From the hits of a text with escapes to the changes that replace them.
//!
//! A union of hits that holds an escape is replaced in the reading that shows it as text, so a mask has a
//! star for each character and a template can keep its case. Tags and colour codes inside it stay:
//!
//! ```text
//! <b>Jos&eacute;</b> Li    becomes    <b>X</b>
//! ```

use std::ops::Range;

use dictcore::{Hit, Replacer};
use dictio::json;
use dictio::unescape::Readings;

use super::Found;

/// Takes a range of the text, and the first so many of these bytes to put there.
pub trait OnChange: FnMut(Range<usize>, &[u8], usize) {}

impl<F: FnMut(Range<usize>, &[u8], usize)> OnChange for F {}

/// Gives the changes to `found`'s text before `end`, in order. `covered` is that of its seam.
#[inline(always)]
pub fn for_each_change(
    replacer: Replacer<'_>,
    Found { text, readings, hits }: Found<'_, impl Iterator<Item = Hit>>,
    covered: Range<usize>,
    end: usize,
    mut on_change: impl OnChange,
) {
    if readings.last() == 0 && !readings.is_all_json() {
        return replacer.for_each_change_at(
            &text[..end],
            covered,
            hits,
            #[inline(always)]
            |change| on_change(change.range(), change.onward(), change.text().len()),
        );
    }
    let mut listed = Vec::new();
    hits.for_each(|hit| listed.push(hit));
    if !listed.is_empty() || !covered.is_empty() {
        Changes { replacer, text, readings, end }.tell(covered, &listed, &mut on_change);
    }
}

#[derive(Clone, Copy)]
struct Changes<'a> {
    replacer: Replacer<'a>,
    text: &'a [u8],
    readings: &'a Readings,
    end: usize,
}

impl Changes<'_> {
    /// Runs of hits that are far from any escape go to the replacer as they are.
    #[inline(never)]
    fn tell(self, mut covered: Range<usize>, hits: &[Hit], on_change: &mut impl OnChange) {
        let escaped = self.readings.escaped_ranges(self.text.len());
        let mut escaped = &escaped[..];
        let mut plain = 0;
        let mut first = 0;
        let mut union = covered.clone();
        for place in 0..=hits.len() {
            let next = hits.get(place).map_or(usize::MAX..usize::MAX, |hit| hit.range());
            if next.start < union.end {
                union.end = union.end.max(next.end);
                continue;
            }
            while escaped.first().is_some_and(|range| range.end <= union.start) {
                escaped = &escaped[1..];
            }
            if !union.is_empty() && escaped.first().is_some_and(|range| range.start < union.end) {
                let before = std::mem::replace(&mut covered, 0..0);
                let is_continued = union.start < before.end;
                self.tell_plain(
                    if is_continued { 0..0 } else { before },
                    &hits[plain..first],
                    on_change,
                );
                self.tell_union(union, is_continued, &hits[first..place], on_change);
                plain = place;
            }
            union = next;
            first = place;
        }
        self.tell_plain(covered, &hits[plain..], on_change);
    }

    #[inline]
    fn tell_plain(self, covered: Range<usize>, hits: &[Hit], on_change: &mut impl OnChange) {
        if !hits.is_empty() || !covered.is_empty() {
            self.replacer.for_each_change_at(
                &self.text[..self.end],
                covered,
                hits.iter().copied(),
                #[inline(always)]
                |change| on_change(change.range(), change.onward(), change.text().len()),
            );
        }
    }

    /// With `is_continued`, the union began in an earlier passage, which has its replacement.
    fn tell_union(
        self,
        union: Range<usize>,
        is_continued: bool,
        hits: &[Hit],
        on_change: &mut dyn OnChange,
    ) {
        let readings = self.readings;
        let union = union.start..union.end.min(self.end);
        let shows_it = |&reading: &usize| {
            let read = readings.read_range(reading, union.clone());
            !read.is_empty() && readings.written_range(reading, read) == union
        };
        let reading = (1..=readings.last()).rfind(shows_it).unwrap_or(0);
        let read = readings.read_range(reading, union.clone());
        let mut markup = readings.markup_in(union.clone());
        markup.retain(|kept| union.start < kept.start && kept.end < union.end);

        let mut changes = Vec::new();
        let first = hits.first().filter(|_| !is_continued).map(|hit| hit.with_range(read.clone()));
        let covered = if is_continued { read } else { 0..0 };
        self.replacer.for_each_change_at(
            readings.text(reading, self.text),
            covered,
            first.into_iter(),
            |change| {
                let Range { start, end } = readings.written_range(reading, change.range());
                let [mut start, end] = [start, end].map(|at| at.min(union.end));
                let mut new = Vec::new();
                match readings.is_in_json(start) {
                    true => json::escape(change.text(), &mut new),
                    false => new.extend_from_slice(change.text()),
                }
                let whole = start..end;
                for kept in
                    markup.iter().filter(|kept| whole.start <= kept.start && kept.end <= whole.end)
                {
                    changes.push((start..kept.start, std::mem::take(&mut new)));
                    start = kept.end;
                }
                changes.push((start..end, new));
            },
        );
        // A tag that stays may hold a name of its own.
        for kept in markup {
            let hits = &hits[hits.partition_point(|hit| hit.start() < kept.start)..];
            let inside = hits.iter().take_while(|hit| hit.start() < kept.end);
            let mut inside =
                inside.map(|hit| hit.with_range(hit.start()..hit.end().min(kept.end))).peekable();
            while let Some(first) = inside.next() {
                let mut inner = first.range();
                while let Some(hit) = inside.next_if(|hit| hit.start() < inner.end) {
                    inner.end = inner.end.max(hit.end());
                }
                self.tell_union(inner, false, &[first], &mut |range, new: &[u8], len| {
                    changes.push((range, new[..len].to_vec()));
                });
            }
        }
        changes.sort_by_key(|(range, _)| range.start);
        changes.into_iter().for_each(|(range, new)| on_change(range, &new, new.len()));
    }
}
