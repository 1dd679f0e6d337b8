//! The hits of a text that has escapes: a plain search between its zones, and a choice within them.
//!
//! Where there are several finders, all the text is zones.

use std::ops::Range;

use dictcore::{Hit, MatchKind, Seam};
use dictio::unescape::Readings;

use super::candidates::{Candidates, Verdict, clusters};
use super::finder::{Finder, merge};
use super::query::Query;

/// Finders take turns on this much, so that it stays in the cache and few hits are held.
const SHARED_ZONE: usize = 64 << 10;

/// One value serves many texts, to keep its buffers.
#[derive(Default)]
pub struct Scratch {
    candidates: Candidates,
    /// The last first.
    zones: Vec<Range<usize>>,
    /// The hits of the zone in hand.
    chosen: Vec<Hit>,
    found: Vec<Hit>,
    /// The first match that was too long for its expression, as it is written.
    pub past_limit: Option<Hit>,
}

pub struct ZonedHits<'f> {
    query: Query<'f>,
    written: &'f [u8],
    readings: &'f Readings,
    /// The reading that is searched all through, and its text. Offsets count in that until a hit is given.
    base: usize,
    text: &'f [u8],
    scratch: &'f mut Scratch,
    /// Nothing is searched until hits are taken.
    first_seam: Option<Seam>,
    end: usize,
    /// How many of the chosen hits, and of the decoded candidates, have been passed.
    given: usize,
    dealt: usize,
    /// The search from the end of the zone in hand to the next.
    plain: Option<dictcore::Hits<'f>>,
    covered_to: usize,
    as_written: AsWritten<'f>,
}

impl<'f> ZonedHits<'f> {
    pub fn new(
        query: Query<'f>,
        written: &'f [u8],
        readings: &'f Readings,
        scratch: &'f mut Scratch,
        mut from: Seam,
        mut end: usize,
    ) -> Self {
        let searcher = query.searcher;
        // A log of JSON has escapes all over, and this spares it the second search.
        let is_all_json = readings.has_only_quoted_backslashes() && searcher.ignores_backslashes();
        let base = readings.first().max(usize::from(is_all_json));
        let text = readings.text(base, written);
        if base > 0 {
            let covered = readings.read_range(base, from.covered());
            from = searcher.seam_at(text, covered.start, covered.end);
            end = searcher.seam_at(text, readings.read_range(base, end..end).end, 0).at();
        }
        scratch.chosen.clear();
        Self {
            query,
            written,
            base,
            text,
            readings,
            scratch,
            first_seam: Some(from),
            end,
            given: 0,
            dealt: 0,
            plain: None,
            as_written: AsWritten {
                readings,
                base,
                plain: if base == 0 { 0..usize::MAX } else { 0..0 },
                shift: 0,
            },
            covered_to: from.covered().end,
        }
    }

    /// Finds the decoded candidates, and the zones from `start` on.
    fn survey(&mut self, start: usize) {
        let Self { query, written, readings, base, text, end, .. } = *self;
        let Scratch { candidates, zones, .. } = &mut *self.scratch;
        candidates.find(query, written, readings, base);
        self.dealt = candidates.decoded.partition_point(|hit| hit.start() < start);
        zones.clear();
        if !query.others.is_empty() {
            let starts = (start..end).step_by(SHARED_ZONE).rev();
            return zones.extend(starts.map(|start| start..end.min(start + SHARED_ZONE)));
        }
        let searcher = query.searcher;
        for guards in &candidates.guards {
            zones
                .extend(clusters(searcher.reach(), guards.iter().map(|guard| guard.range.clone())));
        }
        zones.extend(clusters(
            searcher.reach(),
            candidates.decoded.iter().map(|hit| hit.start()..hit.start()),
        ));
        zones.sort_unstable_by_key(|cluster| cluster.start);
        let mut passed = start;
        zones.retain_mut(|zone| {
            let around = searcher.surroundings(text, zone.clone());
            *zone = around.start.max(passed)..around.end.min(end);
            passed = passed.max(zone.end);
            zone.start < zone.end
        });
        zones.reverse();
    }

    /// Goes on to the next zone and the plain text after it, and says whether there was any.
    #[inline(never)]
    fn advance(&mut self) -> bool {
        let from = match self.first_seam.take() {
            Some(from) => {
                self.survey(from.at());
                from
            }
            None => {
                let Some(zone) = self.scratch.zones.pop() else { return false };
                self.choose_in(zone.clone());
                if !self.query.others.is_empty() {
                    return true;
                }
                self.query.searcher.seam_at(self.text, zone.end, self.covered_to)
            }
        };
        let to = self.scratch.zones.last().map_or(self.end, |zone| zone.start);
        self.plain =
            (from.at() < to).then(|| self.query.searcher.find_between(self.text, from, to));
        true
    }

    fn choose_in(&mut self, zone: Range<usize>) {
        let Scratch { candidates, chosen, found, past_limit, .. } = &mut *self.scratch;
        let decoded = &candidates.decoded[self.dealt..];
        let decoded = &decoded[..decoded.partition_point(|hit| hit.start() < zone.end)];
        self.dealt += decoded.len();
        self.given = 0;
        let kind = self.query.searcher.match_kind();
        for every_length in [kind == MatchKind::Overlapping, true] {
            let mut judge = candidates.judge(self.base, zone.start);
            let mut has_lost_one = false;
            self.query.find(self.text, zone.clone(), self.query.wanted(every_length), found);
            if let Some(patterns) = self.query.patterns.filter(|_| past_limit.is_none()) {
                let too_long =
                    found.iter().chain(decoded).find(|&&it| patterns.past_limit(it).is_some());
                *past_limit = too_long.map(|&hit| self.as_written.clone().of(hit));
            }
            let written = found.drain(..).filter(|hit| {
                let verdict = judge.verdict(hit.range());
                has_lost_one |= verdict == Verdict::TooLong;
                verdict == Verdict::Counts
            });
            let mut free_from =
                if kind == MatchKind::LeftmostLongest { self.covered_to } else { 0 };
            chosen.clear();
            merge(decoded, written, |hit| {
                if hit.start() >= free_from {
                    chosen.push(hit);
                    free_from = match kind {
                        MatchKind::LeftmostLongest => hit.end(),
                        MatchKind::LongestAtEachStart => hit.start() + 1,
                        MatchKind::Overlapping => 0,
                    };
                }
            });
            if !has_lost_one || kind == MatchKind::Overlapping {
                break;
            }
        }
        self.covered_to = chosen.last().map_or(self.covered_to, |hit| hit.end());
    }

    /// Gives the hits as ranges of the base reading.
    #[inline(always)]
    fn fold_in_base<B>(mut self, mut folded: B, mut f: impl FnMut(B, Hit) -> B) -> B {
        loop {
            folded = self.scratch.chosen[self.given..].iter().copied().fold(folded, &mut f);
            self.given = self.scratch.chosen.len();
            if let Some(plain) = self.plain.take() {
                (folded, self.covered_to) = plain.fold(
                    (folded, self.covered_to),
                    #[inline(always)]
                    |(folded, _), hit| (f(folded, hit), hit.end()),
                );
            }
            if !self.advance() {
                return folded;
            }
        }
    }
}

/// Takes the hits of the base reading in order, and gives them as they are written.
#[derive(Clone)]
struct AsWritten<'f> {
    readings: &'f Readings,
    base: usize,
    /// A hit in this range of the base is only moved, by so much.
    plain: Range<usize>,
    shift: usize,
}

impl AsWritten<'_> {
    #[inline(always)]
    fn of(&mut self, hit: Hit) -> Hit {
        if self.plain.start <= hit.start() && hit.end() <= self.plain.end {
            return hit.with_range(hit.start() + self.shift..hit.end() + self.shift);
        }
        self.past_an_escape(hit)
    }

    #[inline]
    fn past_an_escape(&mut self, hit: Hit) -> Hit {
        let range = self.readings.written_range(self.base, hit.range());
        if self.base == 1 && range.len() == hit.range().len() {
            let marks = self.readings.marks(1);
            let next = marks.all().get(marks.count_while(|mark| mark.text().start < hit.end()));
            self.plain = hit.start()..next.map_or(usize::MAX, |mark| mark.text().start);
            self.shift = range.start - hit.start();
        }
        hit.with_range(range)
    }
}

impl Iterator for ZonedHits<'_> {
    type Item = Hit;

    #[inline]
    fn next(&mut self) -> Option<Hit> {
        loop {
            if let Some(&hit) = self.scratch.chosen.get(self.given) {
                self.given += 1;
                return Some(self.as_written.of(hit));
            }
            if let Some(hit) = self.plain.as_mut().and_then(Iterator::next) {
                self.covered_to = hit.end();
                return Some(self.as_written.of(hit));
            }
            if !self.advance() {
                return None;
            }
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, Hit) -> B>(self, folded: B, mut f: F) -> B {
        let mut as_written = self.as_written.clone();
        self.fold_in_base(
            folded,
            #[inline(always)]
            |folded, hit| f(folded, as_written.of(hit)),
        )
    }

    #[inline]
    fn count(self) -> usize {
        self.fold_in_base(0, |count, _| count + 1)
    }
}
