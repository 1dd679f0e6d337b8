//! Which hits of each reading may count.
//!
//! A hit of one reading is held to the escapes that only later readings undo. It may not lie inside an
//! entity or the name of a tag, or cut an escape in JSON's quotes, or end at one, as `Ren` would in
//! `"Ren\u00e9e"`. If it cuts any other escape, it counts unless a hit of a later reading overlaps it. So with `Nora` and `Ora` listed, `\nOra` is `Ora`.

use std::ops::Range;

use dictcore::{Hit, MatchKind};
use dictio::unescape::{Guard, Readings, Shelter};

use super::finder::{Finder, merge};
use super::query::Query;

/// Escapes that are closer than this, beside the reach of a hit, are searched around as one.
const NEAR: usize = 256;
/// A stretch of them is cut here, which bounds the hits that are held at once.
const LONGEST_CLUSTER: usize = 128 << 10;

/// The candidates of all readings after a base, as ranges of that. One value serves many texts.
#[derive(Default)]
pub struct Candidates {
    /// By start, and then longest first.
    pub decoded: Vec<Hit>,
    /// For each of those, the furthest end so far.
    ends: Vec<usize>,
    /// For each reading after the first, those of the escapes that it undoes.
    pub guards: Vec<Vec<Guard>>,
    found: Vec<Hit>,
    admitted: Vec<Hit>,
    /// A correction cuts no escape at all.
    is_strict: bool,
}

/// Joins ranges, which come in order, where they are near each other.
pub fn clusters(
    reach: usize,
    ranges: impl Iterator<Item = Range<usize>>,
) -> impl Iterator<Item = Range<usize>> {
    let near = NEAR + 2 * reach;
    let mut ranges = ranges.peekable();
    std::iter::from_fn(move || {
        let mut cluster = ranges.next()?;
        while cluster.len() < LONGEST_CLUSTER.max(8 * near)
            && let Some(next) = ranges.next_if(|next| next.start <= cluster.end + near)
        {
            cluster.end = cluster.end.max(next.end);
        }
        Some(cluster)
    })
}

impl Candidates {
    pub fn find(&mut self, query: Query<'_>, written: &[u8], readings: &Readings, base: usize) {
        self.is_strict = query.corrects;
        self.guards.resize_with(self.guards.len().max(readings.last()), Vec::new);
        self.guards.iter_mut().for_each(Vec::clear);
        self.decoded.clear();
        self.ends.clear();
        for reading in (base + 1..=readings.last()).rev() {
            let text = readings.text(reading, written);
            let mut found = std::mem::take(&mut self.found);
            found.clear();
            touching_escapes(query, text, readings, reading, &mut found);
            // A URL ends with its link, so there it is as it is written.
            found.retain(|hit| {
                let has = |text: &[u8], part: &[u8]| memchr::memmem::find(text, part).is_some();
                query.others.is_empty()
                    || !has(&text[hit.range()], b"://")
                    || !has(&written[readings.written_range(reading, hit.range())], b"</a>")
            });
            for hit in &mut found {
                *hit = hit.with_range(readings.range_in(base, reading, hit.range()));
            }
            readings.add_guards(base, reading, written, &mut self.guards[reading - 1]);
            let mut admitted = std::mem::take(&mut self.admitted);
            admitted.clear();
            let mut judge = self.judge(reading, 0);
            found.retain(|hit| judge.verdict(hit.range()) == Verdict::Counts);
            merge(&self.decoded, found.iter().copied(), |hit| admitted.push(hit));
            self.admitted = std::mem::replace(&mut self.decoded, admitted);
            self.found = found;
            let mut end = 0;
            self.ends.clear();
            self.ends.extend(self.decoded.iter().map(|hit| {
                end = end.max(hit.end());
                end
            }));
        }
    }

    /// For the hits of a reading that start from `start` on.
    pub fn judge(&self, reading: usize, start: usize) -> Judge<'_> {
        let guards = self.guards[reading..].iter().filter(|guards| !guards.is_empty());
        let ahead =
            guards.map(|guards| &guards[guards.partition_point(|it| it.range.end < start)..]);
        Judge { candidates: self, ahead: ahead.collect(), next_start: 0 }
    }
}

/// The other hits of a reading are those of the one before it.
fn touching_escapes(
    query: Query<'_>,
    text: &[u8],
    readings: &Readings,
    reading: usize,
    touching: &mut Vec<Hit>,
) {
    let wanted = query.wanted(query.searcher.match_kind() == MatchKind::Overlapping);
    let mut marks = readings.marks(reading).all();
    let mut searched = 0;
    let mut found = Vec::new();
    for cluster in clusters(query.reach(), marks.iter().map(|mark| mark.text())) {
        let around = query.surroundings(text, cluster);
        if around.end <= searched {
            continue;
        }
        query.find(text, around.start.max(searched)..around.end, wanted, &mut found);
        searched = around.end;
        touching.extend(found.drain(..).filter(|hit| {
            while marks.first().is_some_and(|mark| mark.text().end < hit.start()) {
                marks = &marks[1..];
            }
            marks.first().is_some_and(|mark| mark.text().start <= hit.end())
        }));
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Verdict {
    Counts,
    Dropped,
    /// Only its end is at fault, so a shorter hit at its start might count.
    TooLong,
}

/// Takes the hits of one reading in order.
pub struct Judge<'c> {
    candidates: &'c Candidates,
    /// For each later reading, the guards that have not been passed.
    ahead: Vec<&'c [Guard]>,
    /// None of those starts before here.
    next_start: usize,
}

impl Judge<'_> {
    #[inline(always)]
    pub fn verdict(&mut self, hit: Range<usize>) -> Verdict {
        if hit.end < self.next_start { Verdict::Counts } else { self.near_a_guard(hit) }
    }

    fn near_a_guard(&mut self, hit: Range<usize>) -> Verdict {
        let Self { candidates: Candidates { decoded, ends, is_strict, .. }, ahead, next_start } =
            self;
        let is_overlapped = || {
            let before = decoded.partition_point(|other| other.start() < hit.end);
            ends[..before].last().is_some_and(|&end| end > hit.start)
        };
        let mut verdict = Verdict::Counts;
        *next_start = usize::MAX;
        for guards in ahead {
            while guards.first().is_some_and(|guard| guard.range.end < hit.start) {
                *guards = &guards[1..];
            }
            *next_start = guards.first().map_or(*next_start, |it| it.range.start.min(*next_start));
            let near = || guards.iter().take_while(|it| it.range.start <= hit.end);
            let is_held = |it: &Guard| hit.start <= it.range.start && it.range.end <= hit.end;
            let holds_escapes = || near().any(|it| it.shelter == Shelter::Whole && is_held(it));
            for Guard { range, shelter } in near() {
                let cuts_at_start = range.start < hit.start;
                let is_beside = range.end == hit.start || range.start == hit.end;
                let is_beyond = cuts_at_start || hit.end < range.end;
                let cuts = is_beyond && !is_beside;
                let is_inside = range.start <= hit.start && hit.end <= range.end;
                let is_dropped = match shelter {
                    Shelter::Name => is_inside,
                    Shelter::Whole if is_beside => !holds_escapes(),
                    Shelter::Whole => cuts,
                    Shelter::Inside | Shelter::Weak if *is_strict => cuts,
                    Shelter::Inside => cuts && (is_inside || is_overlapped()),
                    Shelter::Weak => cuts && is_overlapped(),
                };
                if is_dropped && verdict != Verdict::Dropped {
                    verdict = if cuts_at_start || is_inside {
                        Verdict::Dropped
                    } else {
                        Verdict::TooLong
                    };
                }
            }
        }
        verdict
    }
}
