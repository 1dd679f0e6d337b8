//! Where to cut a stream, and what the text after the cut must know of the text before it.
//!
//! Say the terms are `new york` and `york city`, and a read ends with `in new york ci`. Nothing to come
//! can change the hit `new york`, but `york ci` may yet be a term. So the seam goes before `york`:
//!
//! ```text
//! in new |york ci
//!    ^^^^^^^^        the first piece reports this hit, which ends 4 bytes past the seam
//! ```
//!
//! The next piece is told that its first 4 bytes are covered, so it drops `york city` as a search of
//! the whole would. Seams are settled in order, so the pieces can then be searched in any order.

use super::{Choice, Hits, Preceding, Scan};
use crate::text::{LineBreaks, sequence};
use crate::{Hit, Searcher};

/// A line end further back than this is not worth looking for.
const NEARBY: usize = 4096;

pub struct Seam {
    /// Whether a hit starts before here does not depend on text to come.
    pub at: usize,
    pub preceding: Preceding,
}

/// A seam, and where the hits that start before it end.
struct Cut {
    at: usize,
    covered: usize,
    crowded: bool,
}

/// The last seam in `text`, which more text may follow. It is at 0 if nothing is decided yet.
pub fn find(searcher: Searcher<'_>, text: &[u8], preceding: Preceding) -> Seam {
    let index = searcher.index();
    let Cut { at, covered, crowded } = after_line_end(searcher, text).unwrap_or_else(|| {
        let text = &text[..sequence::settled_len(text)];
        let scan = Scan { searcher, text, open_ended: true };
        // In a crowd the tail is slow to search, and seldom decides anything.
        let by_tail = if preceding.crowded { None } else { from_tail(scan, preceding) };
        match by_tail.unwrap_or_else(|| from_start(scan, preceding)) {
            cut if searcher.keeps_unions_whole && cut.covered > cut.at => {
                between_unions(scan, preceding)
            }
            cut => cut,
        }
    });
    let before = if at == 0 { preceding.before } else { index.rules.class_before(text, 0, at) };
    Seam { at, preceding: Preceding { before, covered: covered.saturating_sub(at), crowded } }
}

/// Where no hit can cross a line end, one is a seam.
fn after_line_end(searcher: Searcher<'_>, text: &[u8]) -> Option<Cut> {
    if searcher.index().header.most_spaces > 0 && searcher.line_breaks != LineBreaks::None {
        return None;
    }
    let nearby = text.len().saturating_sub(NEARBY);
    let at = nearby + memchr::memrchr2(b'\n', b'\r', &text[nearby..])? + 1;
    Some(Cut { at, covered: 0, crowded: false })
}

/// Searches just the tail. Which overlaps drop is known from the first start that no earlier hit
/// can cover; in `ha ha ha …` there is none.
fn from_tail(scan: Scan<'_>, preceding: Preceding) -> Option<Cut> {
    let index = scan.searcher.index();
    let reach = index.plan.reach;
    let window = sequence::start_of(scan.text, 0, scan.text.len().checked_sub(3 * reach)?);
    let before =
        if window == 0 { preceding.before } else { index.rules.class_before(scan.text, 0, window) };
    let searcher = scan.searcher.choosing(Choice::LongestAtEachStart);
    let tail = Scan { searcher, text: &scan.text[window..], open_ended: true };
    let (Cut { at, .. }, hits) = decided_hits(tail, Preceding { before, ..Preceding::default() });
    if at < reach {
        return None;
    }

    // Hits that start before the window may end anywhere up to `reach`.
    let (mut covered, mut chosen_end) = (reach, None);
    for hit in hits {
        if hit.start >= chosen_end.unwrap_or(covered) {
            chosen_end = Some(hit.end);
        }
        covered = covered.max(hit.end);
    }
    if scan.searcher.choice == Choice::LeftmostLongest && covered > at {
        covered = chosen_end?;
    }
    Some(Cut { at: window + at, covered: window + covered, crowded: false })
}

fn from_start(mut scan: Scan<'_>, preceding: Preceding) -> Cut {
    if scan.searcher.choice == Choice::Overlapping {
        scan.searcher.choice = Choice::LongestAtEachStart;
    }
    decided_hits(scan, preceding).0
}

/// The last seam that no hit crosses.
fn between_unions(scan: Scan<'_>, preceding: Preceding) -> Cut {
    let (cut, hits) = decided_hits(scan, preceding);
    let (mut at, mut covered) = (0, 0);
    for (start, end) in hits.iter().map(|hit| (hit.start, hit.end)).chain([(cut.at, cut.at)]) {
        let seam = sequence::start_of(scan.text, 0, start);
        at = if seam >= covered { seam } else { at };
        covered = covered.max(end);
    }
    Cut { at, covered: 0, ..cut }
}

/// The last sequence start up to which the search is decided, and the hits that start before it.
fn decided_hits(scan: Scan<'_>, preceding: Preceding) -> (Cut, Vec<Hit>) {
    let mut search = Hits::new(scan, preceding, scan.text.len());
    let mut hits: Vec<Hit> = search.by_ref().collect();
    let at = sequence::start_of(scan.text, 0, search.pending().unwrap_or(scan.text.len()));
    hits.truncate(hits.partition_point(|hit| hit.start < at));
    let covered = hits.iter().map(|hit| hit.end).fold(preceding.covered, usize::max);
    (Cut { at, covered, crowded: search.is_crowded() }, hits)
}
