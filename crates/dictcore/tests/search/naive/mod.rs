//! The matching rules, written as plainly as possible and straight from ICU. It shares no code and
//! no table with the library: it tries every spelling of every term at every character.

mod ends;
mod entries;
mod inflected;
mod near;
mod units;

use std::cmp::Reverse;
use std::collections::HashMap;

use dictcore::{Fold, Settings};

use ends::Ends;
use entries::Entry;
use units::{Unit, is_dash, is_letter, is_mark, units};
pub use units::{compared, nfc, nfd};

/// Start, end and id.
pub type Span = (usize, usize, u32);

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub overlapping: bool,
    pub within_lines: bool,
    pub edits: u8,
}

const LINE_BREAKS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

pub struct Naive {
    settings: Settings,
    ends: Ends,
    terms: Vec<Entry>,
    exceptions: Vec<Entry>,
}

impl Naive {
    pub fn new(settings: &Settings, listed: &[String]) -> Self {
        let mut entries =
            Vec::from_iter(listed.iter().filter_map(|term| Entry::new(settings, term)));
        entries.sort_by(|a, b| a.form.cmp(&b.form));
        let mut terms: Vec<Entry> = Vec::new();
        for entry in entries {
            let mut same_form = terms.iter_mut().rev().take_while(|term| term.form == entry.form);
            match same_form.find(|term| term.identity() == entry.identity()) {
                Some(term) => {
                    term.spellings.extend(entry.spellings);
                    term.stemmed.extend(entry.stemmed);
                }
                None => terms.push(entry),
            }
        }
        terms.sort_by(|a, b| (&a.form, &a.text).cmp(&(&b.form, &b.text)));
        Self {
            settings: settings.clone(),
            ends: Ends::new(settings),
            terms,
            exceptions: Vec::new(),
        }
    }

    pub fn excepting(self, exceptions: &[String]) -> Self {
        let exceptions =
            exceptions.iter().filter_map(|text| Entry::new(&self.settings, text)).collect();
        Self { exceptions, ..self }
    }

    pub fn find(&self, text: &[u8], options: Options) -> Vec<Span> {
        self.find_with_edits(text, options).into_iter().map(|hit| hit.0).collect()
    }

    pub fn find_with_edits(&self, text: &[u8], options: Options) -> Vec<(Span, u8)> {
        let units = units(&self.settings, text);
        let mut places = HashMap::<_, Vec<_>>::new();
        for (at, unit) in units.iter().enumerate() {
            unit.compared
                .iter()
                .enumerate()
                .for_each(|(inside, &c)| places.entry(c).or_default().push((at, inside)));
        }
        let search = Search { naive: self, text, units, places, options };
        let stretches = search.stretches();
        let found = |entry: &Entry| {
            let exact = search.spans(entry).into_iter();
            let inflected = stretches.iter().filter_map(|(start, end, written, form)| {
                let (distance, is_variant) = search.distance(entry, written, form)?;
                Some((*start, *end, Some(distance), is_variant))
            });
            Vec::from_iter(
                exact
                    .map(|(start, end, is_variant)| (start, end, None, is_variant))
                    .chain(inflected),
            )
        };
        let exact = Vec::from_iter((0..).zip(&self.terms).flat_map(|(id, term)| {
            let spans = found(term).into_iter();
            spans.map(move |(start, end, distance, is_variant)| {
                (start, end, 0, distance, id, is_variant)
            })
        }));
        // An inflected exception gives way to a closer term.
        let mut spared = Vec::from_iter(self.exceptions.iter().flat_map(found));
        spared.retain(|it| !exact.iter().any(|hit| (hit.0, hit.1) == (it.0, it.1) && hit.3 < it.2));
        let near = search.near_spans().into_iter();
        let near = near.map(|(start, end, edits, id)| (start, end, edits, None, id, false));
        let mut hits = Vec::new();
        for (start, end, edits, distance, id, is_variant) in exact.into_iter().chain(near) {
            let term = &self.terms[id as usize];
            let listed = &term.spellings[0];
            let is_wildcard = term.open_start || term.open_end;
            let capitals = listed.iter().filter(|c| c.1).count();
            let rank = if is_wildcard {
                (2, Reverse(listed.len()))
            } else {
                (u8::from(is_variant), Reverse(0))
            };
            if !spared.iter().any(|spared| spared.0 <= start && end <= spared.1) {
                hits.push((start, Reverse(end), edits, distance, rank, Reverse(capitals), id));
            }
        }
        hits.sort_unstable();
        hits.dedup_by_key(|hit| (hit.0, hit.1));
        let mut free = 0;
        hits.retain(|&(start, Reverse(end), ..)| {
            let keep = options.overlapping || start >= free;
            free = if keep { end } else { free };
            keep
        });
        let units = &search.units;
        hits.into_iter()
            .map(|(start, Reverse(end), edits, .., id)| {
                ((units[start].range.start, units[end - 1].visible_end, id), edits)
            })
            .collect()
    }
}

struct Search<'a> {
    naive: &'a Naive,
    text: &'a [u8],
    units: Vec<Unit>,
    /// Where each character is: its unit, and its place in that.
    places: HashMap<char, Vec<(usize, usize)>>,
    options: Options,
}

impl Search<'_> {
    /// The first unit of each match and the one after its last, and whether it is of a variant.
    fn spans(&self, entry: &Entry) -> Vec<(usize, usize, bool)> {
        let mut spans = Vec::new();
        for (number, spelling) in entry.spellings.iter().enumerate() {
            let places = self.places.get(&spelling[0].0).into_iter().flatten();
            for &(first, inside) in places.filter(|place| place.1 == 0 || entry.open_start) {
                for (past, is_whole) in self.read(first, inside, spelling) {
                    let extended =
                        self.extend(entry, first, past).filter(|_| is_whole || entry.open_end);
                    spans.extend(extended.map(|(start, end)| (start, end, number > 0)));
                }
            }
        }
        spans
    }

    /// Each way to read `spelling` from a character of unit `at`: the unit after it, and whether it took all of the last.
    fn read(&self, at: usize, inside: usize, spelling: &[(char, bool)]) -> Vec<(usize, bool)> {
        let Some(unit) = self.units.get(at) else { return Vec::new() };
        let here = &unit.compared[inside..];
        let fits = here
            .iter()
            .zip(spelling)
            .all(|(&c, &(wanted, capital))| c == wanted && (!capital || unit.is_capital()));
        if unit.is_blank() && spelling == [(' ', false)] {
            let line_end =
                self.blanks(at).chars().position(|c| LINE_BREAKS.contains(&c)).map(|len| at + len);
            let line_end = line_end
                .filter(|&end| end > at && self.units[end].range.start - unit.range.start <= 256);
            return [self.past_blanks(at), line_end]
                .into_iter()
                .flatten()
                .map(|past| (past, true))
                .collect();
        }
        let next = if unit.is_blank() { self.past_blanks(at) } else { Some(at + 1) };
        let Some(next) = next.filter(|_| fits) else { return Vec::new() };
        if spelling.len() <= here.len() {
            return vec![(next, spelling.len() == here.len())];
        }
        let onward = [Some(next), self.past_hyphenation(next)].into_iter().flatten();
        onward.flat_map(|next| self.read(next, 0, &spelling[here.len()..])).collect()
    }

    fn blanks(&self, at: usize) -> String {
        self.units[at..]
            .iter()
            .take_while(|unit| unit.is_blank())
            .map(|unit| unit.spelled)
            .collect()
    }

    fn line_breaks(&self, at: usize) -> usize {
        let blanks = self.blanks(at).replace("\r\n", "\n").replace('\u{2029}', "\u{85}\u{85}");
        blanks.matches(LINE_BREAKS).count()
    }

    fn past_blanks(&self, at: usize) -> Option<usize> {
        let past = at + self.blanks(at).chars().count();
        let leaves_line = self.options.within_lines && self.blanks(at).contains(['\r', '\n']);
        let is_short = self.units[past - 1].range.end - self.units[at].range.start <= 256;
        (is_short && self.line_breaks(at) <= 1 && !leaves_line).then_some(past)
    }

    fn past_hyphenation(&self, at: usize) -> Option<usize> {
        let before = *self.units[at - 1].compared.last()?;
        self.past_hyphenation_after_word(at).filter(|_| is_letter(before) || is_mark(before))
    }

    fn past_hyphenation_after_word(&self, at: usize) -> Option<usize> {
        let blanks = self.naive.settings.has_fold(Fold::Punctuation).then(|| self.blanks(at))?;
        let after_soft_hyphen =
            (self.units[at - 1].has_soft_hyphen_last && !blanks.is_empty()).then_some(&*blanks);
        let rest = blanks.strip_prefix(is_dash).or(after_soft_hyphen)?;
        let past = self.past_blanks(at)?;
        let after = self.units.get(past)?.compared[0];
        (rest.trim().is_empty() && self.line_breaks(at) == 1 && is_letter(after)).then_some(past)
    }

    /// The spans whose ends hold, for a match of the units from `first` to `past`.
    fn extend(
        &self,
        entry: &Entry,
        first: usize,
        past: usize,
    ) -> impl Iterator<Item = (usize, usize)> {
        let units = &self.units[..];
        let ends = &self.naive.ends;
        let is_in_reach = move |is_open: bool, from: usize, to: usize| {
            let extension = || &self.text[units[from].range.start..units[to - 1].range.end];
            from == to
                || (is_open
                    && extension().len() <= 256
                    && !extension().iter().any(|byte| b"\r\n".contains(byte)))
        };
        let open_start = entry.open_start;
        let open_end = entry.open_end;
        let starts =
            (0..=first).rev().take_while(move |&start| is_in_reach(open_start, start, first));
        starts
            .filter(move |&start| ends.hold(units, start).0 && !units[start].is_blank())
            .filter_map(move |start| {
                let mut reached =
                    (past..=units.len()).take_while(|&end| is_in_reach(open_end, past, end));
                let end = reached.find(|&end| ends.may_end(units, start, end))?;
                let nearest = (start..=first).rfind(|&start| ends.may_start(units, start, end))?;
                let last_blanks = units[..end].iter().rev().take_while(|unit| unit.is_blank());
                let ends_in_line_break = end == past
                    && last_blanks.map(|unit| unit.spelled).any(|c| LINE_BREAKS.contains(&c));
                (nearest == start && !ends_in_line_break).then_some((start, end))
            })
    }
}
