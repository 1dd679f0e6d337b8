//! From the hits of a text to the changes that replace them.
//!
//! A union of hits that holds an escape is replaced in the reading that shows it as text, so a mask has a
//! star for each character and a template can keep its case. Tags and colour codes inside it stay, and in plain
//! text so do [separators](super::separators):
//!
//! ```text
//! <b>Jos&eacute;</b> Li    becomes    <b>X</b>
//! ```

use std::ops::Range;

use dictcore::{Change, Hit, Replacer};
use dictio::position::count_chars;
use dictio::unescape::Readings;
use dictio::{Escape, json};

use super::separators::{self, Kept};
use super::token_map::TokenMap;
use crate::find::{Query, Scanner};

/// As `<a b=>` is.
const SHORTEST_WITH_ATTRIBUTE: usize = 6;

/// Takes a range of the text, and the first so many of these bytes to put there.
pub trait OnChange: FnMut(Range<usize>, &[u8], usize) {}

impl<F: FnMut(Range<usize>, &[u8], usize)> OnChange for F {}

/// A text whose hits are to be replaced.
#[derive(Clone, Copy)]
pub struct Changer<'a> {
    pub replacer: Replacer<'a>,
    pub query: Query<'a>,
    pub text: &'a [u8],
    pub readings: &'a Readings,
    /// Says whether a place is in plain text, and not in a value. `None` if no separator is to stay anywhere.
    pub is_in_text: Option<&'a dyn Fn(usize) -> bool>,
    /// Which stay of a term's hit.
    pub kept: Kept,
    pub token_map: Option<&'a TokenMap>,
}

impl Changer<'_> {
    /// Whether the changes are just those that the replacer makes.
    #[inline]
    pub fn adds_nothing(&self) -> bool {
        self.readings.last() == 0
            && !self.readings.is_all_json()
            && self.is_in_text.is_none()
            && self.token_map.is_none()
            && !self.corrects_phrases()
            && !(self.minds_backslashes() && memchr::memchr(b'\\', self.text).is_some())
    }

    /// `change` is one to `text`.
    #[inline(always)]
    fn note(&self, text: &[u8], change: &Change<'_>) {
        if let Some(map) = self.token_map
            && let Some(hit) = change.first_hit()
        {
            map.note(self.query, hit, text, change.text());
        }
    }

    fn minds_backslashes(&self) -> bool {
        self.query.corrects && self.readings.escapes().contains(Escape::Json)
    }

    fn corrects_phrases(&self) -> bool {
        self.query.corrects && self.query.searcher.has_phrases()
    }

    /// Gives the changes before `end`, in order. `covered` is that of the text's seam.
    #[inline(always)]
    pub fn for_each_change(
        self,
        covered: Range<usize>,
        end: usize,
        hits: impl Iterator<Item = Hit>,
        mut on_change: impl OnChange,
    ) {
        if !self.adds_nothing() {
            return self.tell(covered, end, hits, &mut on_change);
        }
        self.replacer.for_each_change_at(
            &self.text[..end],
            covered,
            hits,
            #[inline(always)]
            |change| on_change(change.range(), change.onward(), change.text().len()),
        );
    }

    /// The changes to a union that holds no escape and no separator stand as the replacer makes them.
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
        let corrects_phrases = self.corrects_phrases();
        let minds_backslashes = self.minds_backslashes();
        self.replacer.for_each_change_at(
            &self.text[..end],
            covered,
            hits,
            #[inline(always)]
            |change| {
                let union = change.union();
                if union.end <= told_to
                    || (minds_backslashes && is_in_an_escape(self.text, union.start))
                {
                    return;
                }
                if union.end > next_escape {
                    while escaped.first().is_some_and(|range| range.end <= union.start) {
                        escaped = &escaped[1..];
                    }
                    next_escape = escaped.first().map_or(usize::MAX, |range| range.start);
                }
                let old = &self.text[union.clone()];
                if next_escape < union.end
                    || (self.is_in_text.is_some() && separators::may_be_in(old))
                {
                    told_to = union.end;
                    return self.tell_union(union, change.first_hit(), on_change);
                }
                if corrects_phrases && has_same_words(old, change.text()) {
                    return;
                }
                self.note(self.text, &change);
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
        let mut markup = readings.markup_in(union.clone());
        markup.retain(|kept| union.start < kept.start && kept.end < union.end);

        let mut changes = Vec::new();
        self.in_reading(reading, union.clone(), first, |range, text| {
            let Range { start, end } = readings.written_range(reading, range);
            let [start, end] = [start, end].map(|at| at.min(union.end));
            let mut new = Vec::new();
            match readings.is_in_json(start) {
                true => json::escape(text, &mut new),
                false => new.extend_from_slice(text),
            }
            changes.extend(parts(start..end, &markup).map(|part| (part, std::mem::take(&mut new))));
        });
        // A tag that stays may hold a name of its own.
        for kept in markup.into_iter().filter(|kept| kept.len() > SHORTEST_WITH_ATTRIBUTE) {
            let mut scanner = Scanner::new(self.query, readings.escapes());
            let hits = scanner.find(&self.text[kept.clone()]).hits;
            let hits =
                hits.map(|hit| hit.with_range(kept.start + hit.start()..kept.start + hit.end()));
            let mut keep: &mut dyn OnChange =
                &mut |range, new: &[u8], len| changes.push((range, new[..len].to_vec()));
            self.tell(0..0, kept.end, Vec::from_iter(hits).into_iter(), &mut keep);
        }
        changes.sort_by_key(|(range, _)| range.start);
        changes.into_iter().for_each(|(range, new)| on_change(range, &new, new.len()));
    }

    /// Gives the changes to a union as ranges of a reading. None has a separator in it.
    fn in_reading(
        self,
        reading: usize,
        union: Range<usize>,
        first: Option<Hit>,
        mut on_change: impl FnMut(Range<usize>, &[u8]),
    ) {
        let text = self.readings.text(reading, self.text);
        let read = self.readings.read_range(reading, union.clone());
        let is_a_patterns = first.is_some_and(|hit| hit.pattern().is_some());
        let which = if is_a_patterns { Kept::LineBreaks } else { self.kept };
        let mut kept = match self.is_in_text.is_some_and(|is_in_text| is_in_text(union.start)) {
            true => separators::find(text, read.clone(), which),
            false => Vec::new(),
        };
        // An escaped line break parts no lines, and a term that is nothing but separators must still go.
        kept.retain(|kept| {
            let is_escaped = self.readings.written_range(reading, kept.clone()).len() > kept.len();
            !(is_escaped && text[kept.clone()].trim_ascii().is_empty())
                && (*kept != read || first.is_none())
        });
        let covered = if first.is_none() { read.clone() } else { 0..0 };
        let first = first.map(|hit| hit.with_range(read.clone()));
        self.replacer.for_each_change_at(text, covered, first.into_iter(), |change| {
            let mut new = change.text();
            if self.query.corrects && has_same_words(&text[read.clone()], new) {
                return;
            }
            self.note(text, &change);
            if change.range().is_empty() {
                return on_change(change.range(), new);
            }
            for part in parts(change.range(), &kept).filter(|part| !part.is_empty()) {
                match self.replacer.is_masking() {
                    true => on_change(
                        part.clone(),
                        &new[..new.len().min(count_chars(&text[part]) as usize)],
                    ),
                    false => on_change(part, std::mem::take(&mut new)),
                }
            }
        });
    }
}

/// What is left of a range around some others, which are in order.
fn parts(
    Range { mut start, end }: Range<usize>,
    kept: &[Range<usize>],
) -> impl Iterator<Item = Range<usize>> {
    let kept = &kept[kept.partition_point(|kept| kept.end <= start)..];
    let inside = kept.iter().take_while(move |kept| kept.start < end).cloned();
    inside.chain(std::iter::once(end..end)).map(move |kept| {
        let part = start..kept.start.max(start);
        start = kept.end.min(end);
        part
    })
}

/// As the `t` of `\teh` is, which a search takes for the start of a word and a program for a tab.
#[inline(always)]
fn is_in_an_escape(text: &[u8], at: usize) -> bool {
    let backslashes = || text[..at].iter().rev().take_while(|&&byte| byte == b'\\').count();
    text.get(at.wrapping_sub(1)) == Some(&b'\\')
        && b"bfnrt".contains(&text[at])
        && backslashes() % 2 == 1
}

/// Whether a phrase is right already, though a line may break inside it.
#[inline]
fn has_same_words(old: &[u8], new: &[u8]) -> bool {
    old.first() == new.first() && {
        let [old, new] = [old, new].map(String::from_utf8_lossy);
        old.split_whitespace().eq(new.split_whitespace())
    }
}
