//! Cuts a stream into pieces that can be searched apart, in bounded memory and on any thread.
//!
//! A fixed overlap between pieces would not do. Which hits are dropped for overlapping can depend on the
//! stream's first byte, as with `ha ha` in `ha ha ha …`. So each cut, or *seam*, is settled in order, and
//! the next piece is told what it must know of the text before it.
//!
//! Say the terms are `new york` and `york city`, and a read ends with `in new york ci`. Nothing to come
//! can change the hit `new york`, but `york ci` may yet be a term. So the seam goes before `york`:
//!
//! ```text
//! in new |york ci
//!    ^^^^^^^^^       the first piece reports this hit, which ends 4 bytes past the seam
//! ```
//!
//! The next piece is told that its first 4 bytes are covered, so it drops `york city` as a search of
//! the whole would. Only one thread can settle seams, so that must be quick: it takes a line end if no
//! hit can cross one, else searches just the piece's tail, and searches the whole piece as a last resort.

use std::fmt;
use std::io::{self, ErrorKind, Read};

use super::exact::boundary::LONGEST_EXTENSION;
use super::pool::{InputBuffer, Pooled};
use super::{Hits, Input, MatchKind, Preceding};
use crate::text::signs::DomainContext;
use crate::text::{LineBreaks, Units, sequence};
use crate::{Hit, Searcher, StreamHit};

/// Small enough to stay in a core's cache between reading and searching.
const USUAL_PIECE: usize = 256 << 10;
const LONGEST_WHOLE_UNION: usize = 1 << 20;

/// An iterator over the pieces of a stream, from [`Searcher::pieces`].
///
/// Cutting does little work. Each [`Piece`] can then be searched on any thread, in any order, and
/// their hits laid end to end are those of the whole stream. After a read error comes nothing.
///
/// ```
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["green tea"])?.build()?;
/// let stream = "Green tea. ".repeat(50_000);
/// let mut bytes = 0;
/// let mut hits = 0;
/// for piece in dictionary.searcher().pieces(stream.as_bytes()).read_ahead(true) {
///     let piece = piece?;
///     assert_eq!(piece.offset(), bytes);
///     bytes += piece.text().len() as u64;
///     for hit in piece.hits() {
///         assert_eq!(piece.in_stream(hit).text(), b"Green tea");
///         hits += 1;
///     }
/// }
/// assert_eq!((bytes, hits), (550_000, 50_000));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "iterators are lazy"]
pub struct Pieces<'a, R> {
    searcher: Searcher<'a>,
    reader: R,
    read_ahead: bool,
    /// What has been read past the last seam.
    carried: Vec<u8>,
    preceding: Preceding,
    offset: u64,
    state: ReadState,
}

enum ReadState {
    Reading,
    /// What was read before the error comes first.
    Failed(io::Error),
    Ended,
}

impl<'a> Searcher<'a> {
    /// Cuts a stream of UTF-8 into pieces that can be searched independently: see [`Pieces`].
    pub fn pieces<R: Read>(self, reader: R) -> Pieces<'a, R> {
        Pieces::new(self, reader)
    }

    /// Searches a stream of any length in bounded memory. `on_hit` runs as soon as no further input
    /// could change the hit, and an error from it ends the search. To use more threads, share out
    /// [`Self::pieces`].
    ///
    /// The stream must be UTF-8: in gzip or UTF-16, nothing is found. `dictio::Decoded` is a reader
    /// that undoes those, and `dictrun` does whole files and records.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let mut starts = Vec::new();
    /// dictionary.searcher().search_on_this_thread("tea, more tea".as_bytes(), |hit| {
    ///     starts.push(hit.start());
    ///     Ok(())
    /// })?;
    /// assert_eq!(starts, [0, 10]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn search_on_this_thread(
        self,
        reader: impl Read,
        mut on_hit: impl FnMut(StreamHit<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.pieces(reader).try_for_each(|piece| {
            let piece = piece?;
            piece.hits().try_for_each(|hit| on_hit(piece.in_stream(hit)))
        })
    }
}

impl<'a, R: Read> Pieces<'a, R> {
    fn new(searcher: Searcher<'a>, reader: R) -> Self {
        Self {
            searcher,
            reader,
            read_ahead: false,
            carried: Vec::new(),
            preceding: Preceding::default(),
            offset: 0,
            state: ReadState::Reading,
        }
    }

    /// Reads until a piece is full, which suits files. By default each read is passed on at once,
    /// which suits a slow pipe.
    pub fn read_ahead(self, read_ahead: bool) -> Self {
        Self { read_ahead, ..self }
    }

    /// Reads into `buffer` after its first `filled` bytes, and says how many it then holds.
    fn read(&mut self, buffer: &mut [u8], mut filled: usize) -> usize {
        while filled < buffer.len() && matches!(self.state, ReadState::Reading) {
            match self.reader.read(&mut buffer[filled..]) {
                Ok(0) => self.state = ReadState::Ended,
                Ok(count) if self.read_ahead => filled += count,
                Ok(count) => return filled + count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => self.state = ReadState::Failed(error),
            }
        }
        filled
    }

    fn read_piece(&mut self) -> Piece<'a> {
        let mut buffer = Pooled::<InputBuffer>::take();
        let wanted = USUAL_PIECE.max(16 * self.searcher.index().plan.reach);
        let mut filled = self.carried.len();
        if buffer.0.len() < wanted.max(2 * filled) {
            buffer.0 = vec![0; wanted.max(2 * filled)];
        }
        buffer.0[..filled].copy_from_slice(&self.carried);
        filled = self.read(&mut buffer.0, filled);

        let text = &buffer.0[..filled];
        let seam = if matches!(self.state, ReadState::Ended) {
            Seam { at: filled, preceding: Preceding::default() }
        } else {
            last_seam(self.searcher, text, self.preceding)
        };
        if self.searcher.keeps_unions_whole && filled - seam.at > LONGEST_WHOLE_UNION + wanted {
            let message = "hits overlap in a chain of over 1 MiB, which is too long to hold as one";
            self.state = ReadState::Failed(io::Error::new(ErrorKind::InvalidData, message));
        }
        self.carried.clear();
        self.carried.extend_from_slice(&text[seam.at..]);
        let searcher = self.searcher;
        let preceding = self.preceding;
        let offset = self.offset;
        self.preceding = seam.preceding;
        self.offset += seam.at as u64;
        Piece { searcher, buffer, len: seam.at, filled, preceding, offset }
    }
}

impl<'a, R: Read> Iterator for Pieces<'a, R> {
    type Item = io::Result<Piece<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while matches!(self.state, ReadState::Reading) {
            let piece = self.read_piece();
            if piece.len > 0 {
                return Some(Ok(piece));
            }
        }
        match std::mem::replace(&mut self.state, ReadState::Ended) {
            ReadState::Failed(error) => Some(Err(error)),
            _ => None,
        }
    }
}

impl<R> fmt::Debug for Pieces<'_, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pieces").field("offset", &self.offset).finish_non_exhaustive()
    }
}

/// A part of a stream that can be searched by itself. [`Pieces`] has an example.
pub struct Piece<'a> {
    pub(crate) searcher: Searcher<'a>,
    buffer: Pooled<InputBuffer>,
    /// Its own bytes, and those with the look-ahead that decides its last hits.
    len: usize,
    filled: usize,
    pub(crate) preceding: Preceding,
    offset: u64,
}

impl Piece<'_> {
    /// Where it starts in the stream.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// Its bytes. A piece never ends inside a character.
    pub fn text(&self) -> &[u8] {
        &self.buffer.0[..self.len]
    }

    /// What was read past [`Self::text`] to decide its last hits. The next pieces start with it.
    pub fn look_ahead(&self) -> &[u8] {
        &self.buffer.0[self.len..self.filled]
    }

    /// The hits that start in it, with offsets from its start. The last ones may end beyond
    /// [`Self::text`]: take their text from [`Self::in_stream`].
    pub fn hits(&self) -> Hits<'_> {
        let text = &self.buffer.0[..self.filled];
        Hits::new(Input::whole(self.searcher, text), self.preceding, self.len)
    }

    /// One of [`Self::hits`] with its text and its offsets in the stream.
    #[inline]
    pub fn in_stream(&self, hit: Hit) -> StreamHit<'_> {
        let text = self.buffer.0.get(hit.range()).unwrap_or_default();
        StreamHit { start: self.offset + hit.start as u64, text, id: hit.id, edits: hit.edits }
    }
}

impl fmt::Debug for Piece<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Piece").field("offset", &self.offset).field("len", &self.len).finish()
    }
}

/// A line end further back than this is not worth looking for.
const NEARBY: usize = 4096;

struct Seam {
    /// Whether a hit starts before here does not depend on text to come.
    at: usize,
    preceding: Preceding,
}

/// A seam, and where the hits that start before it end.
struct Cut {
    at: usize,
    covered: usize,
    mostly_covered: bool,
}

/// The last seam in `text`, which more text may follow. It is at 0 if nothing is decided yet.
fn last_seam(searcher: Searcher<'_>, text: &[u8], preceding: Preceding) -> Seam {
    let index = searcher.index();
    let mut exception_end = 0;
    let Cut { at, covered, mostly_covered } = after_line_end(searcher, text).unwrap_or_else(|| {
        let text = &text[..sequence::settled_len(&index.rules, text)];
        let input = Input { open_ended: true, ..Input::whole(searcher, text) };
        // Where long hits cover most starts, the tail is slow to search, and seldom decides anything.
        let by_tail = if preceding.mostly_covered { None } else { from_tail(input, preceding) };
        let cut = match by_tail.unwrap_or_else(|| from_start(input, preceding)) {
            cut if searcher.keeps_unions_whole && cut.covered > cut.at => {
                between_unions(input, preceding)
            }
            cut => cut,
        };
        if index.sense_table.has_exceptions {
            exception_end = exception_end_past(input, preceding, cut.at);
        }
        cut
    });
    let characters = preceding.characters_before(&index.rules, text, at);
    Seam {
        at,
        preceding: Preceding {
            covered: covered.saturating_sub(at),
            exception_end,
            mostly_covered,
            ..characters
        },
    }
}

/// Where no hit can cross a line end, one is a seam.
fn after_line_end(searcher: Searcher<'_>, text: &[u8]) -> Option<Cut> {
    let index = searcher.index();
    // What a fold drops after a line end takes its class.
    let passes_class_on = index.rules.folding().reshapes() && !index.rules.class(' ').is_gap();
    if passes_class_on || (index.crosses_lines() && searcher.line_breaks != LineBreaks::None) {
        return None;
    }
    let nearby = text.len().saturating_sub(NEARBY);
    let at = nearby + memchr::memrchr2(b'\n', b'\r', &text[nearby..])? + 1;
    Some(Cut { at, covered: 0, mostly_covered: false })
}

/// Searches just the tail. Which overlaps drop is known from the first start that no earlier hit
/// can cover; in `ha ha ha …` there is none.
fn from_tail(input: Input<'_>, preceding: Preceding) -> Option<Cut> {
    let (window, before) = window_before(input, preceding, input.text.len(), 3)?;
    let searcher = input.searcher.with_match_kind(MatchKind::LongestAtEachStart);
    let tail = Input { searcher, text: &input.text[window..], ..input };
    let (Cut { at, .. }, hits) = decided_hits(tail, before);
    let reach = reach_into(tail);
    if at < reach {
        return None;
    }

    // Hits that start before the window may end anywhere up to `reach`.
    let mut covered = reach;
    let mut chosen_end = None;
    for hit in hits {
        if hit.start >= chosen_end.unwrap_or(covered) {
            chosen_end = Some(hit.end);
        }
        covered = covered.max(hit.end);
    }
    if input.searcher.match_kind == MatchKind::LeftmostLongest && covered > at {
        covered = chosen_end?;
    }
    Some(Cut { at: window + at, covered: window + covered, mostly_covered: false })
}

/// A place about `reaches` times a hit's usual reach before `end`, and the characters before that.
fn window_before(
    input: Input<'_>,
    preceding: Preceding,
    end: usize,
    reaches: usize,
) -> Option<(usize, Preceding)> {
    let index = input.searcher.index();
    let usual = input.searcher.reach()
        + if index.sense_table.has_stems() { 8 * LONGEST_EXTENSION } else { 0 };
    let window = sequence::start_of(&index.rules, input.text, 0, end.checked_sub(reaches * usual)?);
    Some((window, preceding.characters_before(&index.rules, input.text, window)))
}

/// How far into a text a hit or an exception can reach that starts before it.
fn reach_into(input: Input<'_>) -> usize {
    let index = input.searcher.index();
    if index.rules.folding().is_none() && !index.sense_table.has_stems() {
        return input.searcher.reach();
    }
    // Folds can stretch a hit a hundredfold, but each of its units that is not blank takes a byte of its key.
    let extensions = if index.sense_table.has_stems() { 2 * LONGEST_EXTENSION } else { 0 };
    let mut units = Units::new(&index.rules, input.text, 0);
    let edits = usize::from(input.searcher.edits);
    let mut left = usize::from(index.header.longest) + extensions + edits + DomainContext::LEN;
    while left > 0 && units.advance().is_some() {
        left -= usize::from(!matches!(units.form(), b"" | b" "));
    }
    if left == 0 { units.position() } else { usize::MAX }
}

/// How far past `seam` the exceptions reach that start before it.
fn exception_end_past(input: Input<'_>, preceding: Preceding, seam: usize) -> usize {
    // Those starts are decided, though the exact walker may read further to find that out.
    let from = |window: usize| Input { text: &input.text[window..], open_ended: false, ..input };
    let (window, before) = window_before(input, preceding, seam, 1)
        .filter(|&(window, _)| reach_into(from(window)) <= seam - window)
        .unwrap_or((0, preceding));
    (window + Hits::new(from(window), before, seam - window).exception_end()).saturating_sub(seam)
}

fn from_start(mut input: Input<'_>, preceding: Preceding) -> Cut {
    if input.searcher.match_kind == MatchKind::Overlapping {
        input.searcher.match_kind = MatchKind::LongestAtEachStart;
    }
    decided_hits(input, preceding).0
}

/// The last seam that no hit crosses.
fn between_unions(input: Input<'_>, preceding: Preceding) -> Cut {
    let (cut, hits) = decided_hits(input, preceding);
    let mut at = 0;
    let mut covered = 0;
    let rules = &input.searcher.index().rules;
    for (start, end) in hits.iter().map(|hit| (hit.start, hit.end)).chain([(cut.at, cut.at)]) {
        let seam = sequence::start_of(rules, input.text, 0, start);
        at = if seam >= covered { seam } else { at };
        covered = covered.max(end);
    }
    Cut { at, covered: 0, ..cut }
}

/// The last sequence start up to which the search is decided, and the hits that start before it.
fn decided_hits(input: Input<'_>, preceding: Preceding) -> (Cut, Vec<Hit>) {
    let mut search = Hits::new(input, preceding, input.text.len());
    let mut hits: Vec<Hit> = search.by_ref().collect();
    let at = sequence::start_of(
        &input.searcher.index().rules,
        input.text,
        0,
        search.pending().unwrap_or(input.text.len()),
    );
    hits.truncate(hits.partition_point(|hit| hit.start < at));
    let covered = hits.iter().map(|hit| hit.end).fold(preceding.covered, usize::max);
    (Cut { at, covered, mostly_covered: search.is_mostly_covered() }, hits)
}
