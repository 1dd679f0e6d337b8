//! The text that a reader sees in some markup, with the way back to where each bit of it is written.
//!
//! ```text
//! <p>To <b title="Bob">Jos&eacute;</b> Li</p>    as written
//! Bob·To José Li·                                extracted, with a NUL after each value
//! ```
//!
//! A *value* is a paragraph, a cell, or an *aside* such as an attribute, and no hit crosses from one to the next.
//! Each is made of *fragments*, which are stretches that are written in one place. A change to the text goes into the
//! first fragment that it covers, spelled for that [`Context`], and is only taken out of the others. So all markup stays.

use std::ops::Range;

use super::prose::is_in_code;
use super::{Change, Context, Style, changes_in, spliced};
use crate::{Encoding, Error};

#[derive(Clone)]
pub(super) struct Fragment {
    pub text: Range<u32>,
    pub raw: Range<u32>,
    pub style: Style,
    /// Whether each byte stands for itself. Otherwise it is an escape, and is never cut.
    pub is_verbatim: bool,
    /// Whether it is the first of a link, which a correction from before it would leave without its text.
    pub starts_link: bool,
}

#[derive(Clone)]
pub(super) struct ExtractedValue {
    pub text: Range<u32>,
    pub is_aside: bool,
    /// Whether it is no neighbour of the last value of its sort.
    pub starts_record: bool,
}

type Encode = fn(&[u8]) -> Vec<u8>;

/// Puts right what the splices of some markup would break.
pub type Mend = Box<dyn Fn(&[u8], &mut Vec<Change>) + Send + Sync>;

/// An [`Extractor`](super::Extractor) makes one.
#[derive(Default)]
pub struct Extract {
    /// What is searched.
    pub text: Vec<u8>,
    pub(super) fragments: Vec<Fragment>,
    pub(super) values: Vec<ExtractedValue>,
    /// Where each part starts in `text`, and where its name ends in `part_names`.
    pub(super) parts: Vec<(u32, usize)>,
    pub(super) part_names: String,
    /// Whether some fragments are there twice, as a paragraph with tracked changes is.
    pub has_repeats: bool,
    /// The splices that would blank the pictures that the markup itself holds.
    pub blanks: Vec<Change>,
    /// The values that are written as a whole in some code, each with its range in the text and in the markup.
    pub encoded: Vec<(Range<usize>, Range<usize>, Encode)>,
    /// Why some of the markup could not be extracted.
    pub unread: Option<Error>,
    /// That of the markup, if it cannot write every character.
    pub narrow_encoding: Option<Encoding>,
    /// Its format's last word on the splices.
    pub mend: Option<Mend>,
}

pub(super) fn wide(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl Fragment {
    /// Where its share of a range of the text is written.
    fn raw_of(&self, range: &Range<usize>) -> Range<usize> {
        let text = wide(&self.text);
        let raw = |at: usize| self.raw.start as usize + at.clamp(text.start, text.end) - text.start;
        if self.is_verbatim { raw(range.start)..raw(range.end) } else { wide(&self.raw) }
    }
}

impl Extract {
    /// Those that share a byte with `range`.
    fn under(&self, range: &Range<usize>) -> &[Fragment] {
        let first = self.fragments.partition_point(|it| it.text.end as usize <= range.start);
        let onward = &self.fragments[first..];
        &onward[..onward.iter().take_while(|it| (it.text.start as usize) < range.end).count()]
    }

    /// Where a range of the text is written.
    pub fn raw_range(&self, range: Range<usize>) -> Range<usize> {
        let under = self.under(&range);
        let start = under.first().map_or(0, |first| first.raw_of(&range).start);
        start..under.last().map_or(0, |last| last.raw_of(&range).end).max(start)
    }

    /// Whether places count in the text of named parts, and not in the markup.
    pub fn has_parts(&self) -> bool {
        !self.parts.is_empty()
    }

    /// The name of the part that holds a place of the text, and its range there.
    pub fn part_at(&self, at: usize) -> Option<(&str, Range<usize>)> {
        let number = self.parts.partition_point(|part| part.0 as usize <= at).checked_sub(1)?;
        let (start, name_end) = self.parts[number];
        let name_start = self.parts[..number].last().map_or(0, |before| before.1);
        let end = self.parts.get(number + 1).map_or(self.text.len(), |next| next.0 as usize);
        Some((&self.part_names[name_start..name_end], start as usize..end))
    }

    /// Each value, and whether it is no neighbour of the one before. The asides come last.
    pub fn values(&self) -> impl Iterator<Item = (Range<usize>, bool)> {
        let of_sort = |is_aside| self.values.iter().filter(move |value| value.is_aside == is_aside);
        of_sort(false).chain(of_sort(true)).map(|value| (wide(&value.text), value.starts_record))
    }

    /// Whether a range of the text can be corrected without breaking code or a link.
    pub fn is_prose(&self, range: Range<usize>) -> bool {
        let under = self.under(&range);
        under.iter().all(|fragment| fragment.style.is_prose)
            && !under.iter().skip(1).any(|fragment| fragment.starts_link)
            && !is_in_code(&self.text, &range)
    }

    /// Where all the prose is written, in order.
    pub fn prose_ranges(&self) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        for fragment in
            self.fragments.iter().filter(|it| it.style.is_prose && it.style.context.takes_text())
        {
            let mut at = fragment.text.start as usize;
            for word in self.text[wide(&fragment.text)].split_inclusive(u8::is_ascii_whitespace) {
                let range = at..at + word.len();
                at = range.end;
                ranges.extend(self.is_prose(range.clone()).then(|| fragment.raw_of(&range)));
            }
        }
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            last.end = if touches { next.end } else { last.end };
            touches
        });
        ranges
    }

    /// Turns changes to the text into changes to `raw`, which it was extracted from.
    pub fn splices(&self, raw: &[u8], changes: &[Change]) -> Vec<Change> {
        let takes_text = |fragment: &&Fragment| fragment.style.context.takes_text();
        let mut splices = Vec::new();
        let mut splice = |fragment: &Fragment, at: Range<usize>, new: &[u8]| {
            let around = [&raw[..at.start], &raw[at.end..]];
            splices.push((at, fragment.style.context.spell(new, around, self.narrow_encoding)));
        };
        for (range, new) in changes {
            if range.is_empty() {
                let beside = self.under(&(range.start.saturating_sub(1)..range.end + 1));
                if let Some(fragment) = beside.iter().rfind(takes_text) {
                    let Range { start, end } = fragment.raw_of(range);
                    let at = if range.start < fragment.text.end as usize { start } else { end };
                    splice(fragment, at..at, new);
                }
                continue;
            }
            let mut new = &new[..];
            for fragment in self.under(range).iter().filter(|it| it.style.context != Context::Kept)
            {
                let new = if takes_text(&fragment) { std::mem::take(&mut new) } else { &[] };
                splice(fragment, fragment.raw_of(range), new);
            }
        }
        for (text, written, encode) in &self.encoded {
            let own = changes_in(changes, text.clone());
            splices.extend(
                (!own.is_empty())
                    .then(|| (written.clone(), encode(&spliced(&self.text[text.clone()], own)))),
            );
        }
        splices.sort_by_key(|(range, _)| (range.start, range.end));
        if let Some(mend) = self.mend.as_ref().filter(|_| !splices.is_empty()) {
            mend(raw, &mut splices);
        }
        splices
    }
}
