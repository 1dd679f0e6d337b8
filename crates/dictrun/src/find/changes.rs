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

use super::{Finder, Found};

/// As `<a b=>` is.
const SHORTEST_WITH_ATTRIBUTE: usize = 6;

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
    Changes { replacer, text, readings }.tell(covered, end, hits, &mut on_change);
}

#[derive(Clone, Copy)]
struct Changes<'a> {
    replacer: Replacer<'a>,
    text: &'a [u8],
    readings: &'a Readings,
}

impl Changes<'_> {
    /// The changes to a union that holds no escape stand as the replacer makes them.
    #[inline(never)]
    fn tell(
        self,
        covered: Range<usize>,
        end: usize,
        hits: impl Iterator<Item = Hit>,
        on_change: &mut impl OnChange,
    ) {
        let escaped = self.readings.escaped_ranges();
        let mut escaped = &escaped[..];
        let mut next_escape = 0;
        let mut told_to = 0;
        let mut in_json = Vec::new();
        self.replacer.for_each_change_at(
            &self.text[..end],
            covered,
            hits,
            #[inline(always)]
            |change| {
                let union = change.union();
                if union.end > next_escape {
                    while escaped.first().is_some_and(|range| range.end <= union.start) {
                        escaped = &escaped[1..];
                    }
                    next_escape = escaped.first().map_or(usize::MAX, |range| range.start);
                    if next_escape < union.end {
                        if std::mem::replace(&mut told_to, union.end) < union.end {
                            self.tell_union(union, change.first_hit(), on_change);
                        }
                        return;
                    }
                }
                let mut new = change.onward();
                let mut len = change.text().len();
                if !json::is_plain(new, len) && self.readings.is_in_json(change.range().start) {
                    in_json.clear();
                    json::escape(change.text(), &mut in_json);
                    new = &in_json;
                    len = new.len();
                }
                on_change(change.range(), new, len);
            },
        );
    }

    /// Without its `first` hit, the union began in an earlier passage, which has its replacement.
    #[inline(never)]
    fn tell_union(self, union: Range<usize>, first: Option<Hit>, on_change: &mut dyn OnChange) {
        let readings = self.readings;
        let shows_it = |&reading: &usize| {
            let read = readings.read_range(reading, union.clone());
            !read.is_empty() && readings.written_range(reading, read) == union
        };
        let reading = (1..=readings.last()).rfind(shows_it).unwrap_or(0);
        let read = readings.read_range(reading, union.clone());
        let mut markup = readings.markup_in(union.clone());
        markup.retain(|kept| union.start < kept.start && kept.end < union.end);

        let mut changes = Vec::new();
        let first = first.map(|hit| hit.with_range(read.clone()));
        let covered = if first.is_none() { read } else { 0..0 };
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
        for kept in markup.into_iter().filter(|kept| kept.len() > SHORTEST_WITH_ATTRIBUTE) {
            let mut finder = Finder::new(self.replacer.searcher(), readings.escapes());
            let hits = finder.find(&self.text[kept.clone()]).hits;
            let hits =
                hits.map(|hit| hit.with_range(kept.start + hit.start()..kept.start + hit.end()));
            let mut keep: &mut dyn OnChange =
                &mut |range, new: &[u8], len| changes.push((range, new[..len].to_vec()));
            self.tell(0..0, kept.end, Vec::from_iter(hits).into_iter(), &mut keep);
        }
        changes.sort_by_key(|(range, _)| range.start);
        changes.into_iter().for_each(|(range, new)| on_change(range, &new, new.len()));
    }
}
