//! Where running text can be cut, so that every reading has the hits that it has in the whole.
//!
//! For one searcher, text without escapes is cut as `dictcore` cuts any stream. Otherwise its tail is decoded, and the cut
//! goes before all that any reading leaves undecided, and before any hit that would cross it. The next
//! passage then needs to know only the text before it.

use std::io;
use std::ops::Range;

use dictcore::Seam;
use dictio::document::{self, Seams, USUAL_BATCH};
use dictio::unescape::{Escapes, LONGEST_TAG, Readings, fresh_start};

use super::{Finder, Query, Scanner};

/// Text that starts inside a tag or an escape is misread for no longer than this.
const SLACK: usize = LONGEST_TAG + 128;
/// How long a chain of overlapping hits, or a text without white space, is held to find its end.
const LONGEST_WAIT: usize = 1 << 20;

/// What the search of a passage must be told.
#[derive(Clone, Copy, Default)]
pub struct Start {
    pub seam: Seam,
    /// Whether it is known to have no escapes.
    pub is_plain: bool,
}

pub struct TextSeams<'d> {
    query: Query<'d>,
    escapes: Escapes,
    /// Whether a cut must not part a word, hit or no hit.
    keeps_words: bool,
    readings: Readings,
    /// Of the passage that is being cut, and of the one after it if that starts at a seam.
    current: Start,
    next: Option<Seam>,
}

impl<'d> TextSeams<'d> {
    pub fn new(query: Query<'d>, escapes: Escapes, keeps_words: bool) -> Self {
        let readings = Readings::default();
        Self { query, escapes, keeps_words, readings, current: Start::default(), next: None }
    }

    /// For the passage that was just cut, whose own text starts at `at`.
    pub fn take_start(&mut self, at: usize) -> Start {
        let next = Start { seam: self.next.take().unwrap_or_default(), is_plain: false };
        let start = std::mem::replace(&mut self.current, next);
        Start { seam: start.seam.moved_to(at), ..start }
    }

    /// Also gives from where the next passage must see the text, and how far the last one must.
    fn in_plain_text(&mut self, text: &[u8], from: Seam) -> (Seam, Range<usize>) {
        // A quote that is still open may yet turn out to hold an escape.
        let tail = fresh_start(text, text.len());
        let settled = tail + self.readings.settled_len(&text[tail..], self.escapes);
        let seam = self.query.searcher.last_seam(&text[..settled.max(from.at())], from);
        let context = self.query.searcher.surroundings(text, seam.at()..seam.at()).start;
        (seam, fresh_start(text, context)..text.len())
    }

    /// The same where there may be escapes, or several finders.
    fn between_hits(&mut self, text: &[u8], from: Seam) -> (Seam, Range<usize>) {
        let mut len = 2 * SLACK + 4 * self.query.reach();
        let mut is_in_chain = false;
        loop {
            let start = fresh_start(text, text.len().saturating_sub(len));
            let settled = start + self.readings.settled_len(&text[start..], self.escapes);
            let tail = &text[start..settled];
            // What is settled may lie in a string, which is one only with its closing quote.
            self.readings.decode(&text[start..], self.escapes);
            let decided = self.decided_len(tail);
            let at = if is_in_chain { decided } else { self.gap_before(tail, decided) };
            let context = self.context_of(tail, at);
            if start > 0 && context < SLACK {
                len *= 4;
                continue;
            }
            let is_stuck = start + at <= from.at() && text.len() - from.at() > LONGEST_WAIT;
            if is_stuck && !is_in_chain && !self.query.searcher.keeps_unions_whole() {
                is_in_chain = true;
                continue;
            }
            let mut seam = self.query.searcher.seam_at(text, (start + at).max(from.at()), 0);
            if is_in_chain && !self.keeps_words {
                let mut scanner = Scanner::new(self.query, self.escapes);
                let hits = scanner.find_between(text, from, seam.at(), true).hits;
                let covered_to = hits.fold(from.covered().end, |end, hit| end.max(hit.end()));
                seam = self.query.searcher.seam_at(text, seam.at(), covered_to);
            }
            // Escapes in a string that is left open would cost the passage a second search.
            let end = start + self.readings.past_string(tail.len());
            let context = fresh_start(text, (start + context).saturating_sub(SLACK));
            return (seam, context..end.max(seam.at()));
        }
    }

    /// Each reading that is searched, with its text.
    fn searched<'t>(&'t self, tail: &'t [u8]) -> impl Iterator<Item = (usize, &'t [u8])> {
        let readings = self.readings.first()..=self.readings.last();
        readings.map(move |reading| (reading, self.settled_text(reading, tail)))
    }

    fn settled_text<'t>(&'t self, reading: usize, tail: &'t [u8]) -> &'t [u8] {
        &self.readings.text(reading, tail)[self.readings.read_range(reading, 0..tail.len())]
    }

    fn decided_len(&self, tail: &[u8]) -> usize {
        let decided = self.searched(tail).map(|(reading, text)| {
            self.readings.written_start(reading, self.query.decided_len(text))
        });
        self.edge_before(tail, decided.min().unwrap_or(0))
    }

    /// The last place up to `at` that is inside no escape, and between two characters in every reading.
    fn edge_before(&self, tail: &[u8], mut at: usize) -> usize {
        loop {
            let edges = (0..=self.readings.last()).map(|reading| {
                let read = self.readings.read_range(reading, at..at).start;
                let edge =
                    self.query.searcher.seam_at(self.settled_text(reading, tail), read, 0).at();
                self.readings.written_start(reading, edge)
            });
            match edges.fold(at, usize::min) {
                edge if edge < at => at = edge,
                _ => return at,
            }
        }
    }

    /// The last place up to `at` that parts nothing.
    fn gap_before(&self, tail: &[u8], mut at: usize) -> usize {
        if self.keeps_words {
            let last = self.readings.last();
            let words = &self.readings.text(last, tail)[self.readings.read_range(last, 0..at)];
            let gap = words.iter().rposition(u8::is_ascii_whitespace);
            return gap.map_or(0, |gap| self.readings.written_range(last, gap..gap + 1).end);
        }
        // Most places are crossed by no hit, and the text just before them shows that.
        if self.spans(tail, self.context_of(tail, at)..at).iter().all(|span| span.end <= at) {
            return at;
        }
        // A span that starts earlier may be longer, so no span ends the look.
        for span in self.spans(tail, 0..at).iter().rev() {
            if span.start < at && at < span.end {
                at = self.edge_before(tail, span.start);
            }
        }
        at
    }

    /// Where the hits of all readings are written that start in a range, by start.
    fn spans(&self, tail: &[u8], range: Range<usize>) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        let mut hits = Vec::new();
        for (reading, text) in self.searched(tail) {
            let read = self.readings.read_range(reading, range.clone());
            let wanted = self.query.wanted(false);
            self.query.find(text, read.clone(), wanted, &mut hits);
            self.query
                .spared
                .inspect(|spared| spared.searcher().find(text, read, wanted, &mut hits));
            spans.extend(
                hits.drain(..).map(|hit| self.readings.written_range(reading, hit.range())),
            );
        }
        spans.sort_by_key(|span| span.start);
        spans
    }

    /// Where the text starts that decides what is found from `at` on.
    fn context_of(&self, tail: &[u8], at: usize) -> usize {
        let starts = self.searched(tail).map(|(reading, text)| {
            let around = self.query.surroundings(text, self.readings.read_range(reading, at..at));
            self.readings.written_start(reading, around.start)
        });
        starts.fold(at, usize::min)
    }
}

impl Seams for TextSeams<'_> {
    fn last(&mut self, text: &[u8], start: usize) -> Result<Option<document::Seam>, dictio::Error> {
        let from = self.current.seam.moved_to(start);
        let is_plain = !self.escapes.may_be_in(text);
        let (seam, seen) = match is_plain && !self.keeps_words && self.query.is_searcher_alone() {
            true => self.in_plain_text(text, from),
            false => self.between_hits(text, from),
        };
        let is_too_long = text.len() - seam.at() > LONGEST_WAIT + self.usual_len();
        if is_too_long && self.query.searcher.keeps_unions_whole() {
            let message = "hits overlap in a chain of over 1 MiB, which is too long to hold as one";
            return Err(io::Error::new(io::ErrorKind::InvalidData, message).into());
        }
        if seam.at() <= start {
            return Ok(None);
        }
        self.current.is_plain = is_plain;
        self.next = Some(seam);
        Ok(Some(document::Seam { at: seam.at(), context: seen.start, end: seen.end }))
    }

    fn usual_len(&self) -> usize {
        USUAL_BATCH.max(16 * self.query.reach())
    }
}
