//! The hits of a text that has escapes: a plain search between its zones, and a choice within them.

use std::ops::Range;

use dictcore::{Hit, MatchKind, Seam, Searcher};
use dictio::unescape::Readings;

use super::candidates::{Candidates, Verdict, at_each_start, clusters, merge};

/// One value serves many texts, to keep its buffers.
#[derive(Default)]
pub struct Scratch {
    candidates: Candidates,
    /// The last first.
    zones: Vec<Range<usize>>,
    /// The hits of the zone in hand.
    chosen: Vec<Hit>,
}

pub struct ZonedHits<'f> {
    searcher: Searcher<'f>,
    text: &'f [u8],
    readings: &'f Readings,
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
}

impl<'f> ZonedHits<'f> {
    pub fn new(
        searcher: Searcher<'f>,
        text: &'f [u8],
        readings: &'f Readings,
        scratch: &'f mut Scratch,
        from: Seam,
        end: usize,
    ) -> Self {
        scratch.chosen.clear();
        Self {
            searcher,
            text,
            readings,
            scratch,
            first_seam: Some(from),
            end,
            given: 0,
            dealt: 0,
            plain: None,
            covered_to: from.covered().end,
        }
    }

    /// Finds the decoded candidates, and the zones from `start` on.
    fn survey(&mut self, start: usize) {
        let Self { searcher, text, readings, end, .. } = *self;
        let Scratch { candidates, zones, .. } = &mut *self.scratch;
        candidates.find(searcher, text, readings);
        self.dealt = candidates.decoded.partition_point(|hit| hit.start() < start);
        zones.clear();
        if readings.first() > 0 {
            return zones.push(start..end);
        }
        for guards in &candidates.guards {
            zones.extend(clusters(searcher, guards.iter().map(|guard| guard.range.clone())));
        }
        zones.extend(clusters(
            searcher,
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
                self.searcher.seam_at(self.text, zone.end, self.covered_to)
            }
        };
        let to = self.scratch.zones.last().map_or(self.end, |zone| zone.start);
        self.plain = (from.at() < to).then(|| self.searcher.find_between(self.text, from, to));
        true
    }

    fn choose_in(&mut self, zone: Range<usize>) {
        let Scratch { candidates, chosen, .. } = &mut *self.scratch;
        let decoded = &candidates.decoded[self.dealt..];
        let decoded = &decoded[..decoded.partition_point(|hit| hit.start() < zone.end)];
        self.dealt += decoded.len();
        self.given = 0;
        let kind = self.searcher.match_kind();
        let from = self.searcher.seam_at(self.text, zone.start, 0);
        let to = if self.readings.first() == 0 { zone.end } else { from.at() };
        for searcher in [at_each_start(self.searcher), self.searcher.overlapping(true)] {
            let mut judge = candidates.judge(0, zone.start);
            let mut has_lost_one = false;
            let written = searcher.find_between(self.text, from, to).filter(|hit| {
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
}

impl Iterator for ZonedHits<'_> {
    type Item = Hit;

    #[inline]
    fn next(&mut self) -> Option<Hit> {
        loop {
            if let Some(&hit) = self.scratch.chosen.get(self.given) {
                self.given += 1;
                return Some(hit);
            }
            if let Some(hit) = self.plain.as_mut().and_then(Iterator::next) {
                self.covered_to = hit.end();
                return Some(hit);
            }
            if !self.advance() {
                return None;
            }
        }
    }

    #[inline]
    fn fold<B, F: FnMut(B, Hit) -> B>(mut self, mut folded: B, mut f: F) -> B {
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
