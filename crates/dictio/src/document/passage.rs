//! Cuts a document that is taken as one text into passages, which threads can search apart.

use std::cell::Cell;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

use super::{Extract, LONGEST_RECORD, Seam, Seams, Syntax, USUAL_BATCH, Unread, too_long};
use crate::Error;
use crate::decode::{Nuls, Pace};
use crate::position::{BOM, Position};

thread_local! {
    /// A fresh buffer would have to be cleared, and its pages mapped, for every passage.
    static SPARE: Cell<Vec<u8>> = const { Cell::new(Vec::new()) };
}

/// A stretch of a document, with as much of the text on both sides as decides what is found in it.
pub struct Passage {
    buffer: Vec<u8>,
    filled: usize,
    /// Its own part of [`Self::text`]. Those of all passages, end to end, are the document.
    pub own: Range<usize>,
    /// Where that starts in the document.
    pub offset: u64,
    /// The same as a line and a column. It is true only if lines are counted, or at the start.
    pub position: Position,
    /// The NULs that come just before that.
    pub nuls_before: Nuls,
    /// `None` for plain text.
    pub syntax: Option<Arc<dyn Syntax>>,
    /// What is searched in its place, if it is markup or a part of a container.
    pub extract: Option<Box<Extract>>,
}

impl Passage {
    /// The first passage of some markup.
    pub fn extracted(raw: Vec<u8>, extract: Extract) -> Self {
        Self {
            filled: raw.len(),
            own: 0..raw.len(),
            buffer: raw,
            offset: 0,
            position: Position::line_start(1),
            nuls_before: Nuls::default(),
            syntax: None,
            extract: Some(extract.into()),
        }
    }

    /// Some parts of a container. Its text is theirs, with each value on a line.
    pub fn of_parts(extract: Extract) -> Self {
        let lines = extract.text.iter().map(|&byte| if byte == 0 { b'\n' } else { byte });
        Self::extracted(lines.collect(), extract)
    }

    /// All that it has, as it is written.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.buffer[..self.filled]
    }

    /// Its own part of that.
    #[inline]
    pub fn own_text(&self) -> &[u8] {
        &self.buffer[self.own.clone()]
    }
}

impl Drop for Passage {
    fn drop(&mut self) {
        if (USUAL_BATCH..=32 * USUAL_BATCH).contains(&self.buffer.len()) {
            _ = SPARE.try_with(|spare| spare.set(std::mem::take(&mut self.buffer)));
        }
    }
}

type Settle<'a> = Box<dyn FnMut(Unread<'_>) -> Option<Arc<dyn Syntax>> + Send + 'a>;

/// The passages of a stream. After an error come no more.
pub struct Passages<'a, R> {
    reader: R,
    pace: Pace,
    /// Until it has given the syntax.
    settle: Option<Settle<'a>>,
    syntax: Option<Arc<dyn Syntax>>,
    joins_values: bool,
    /// The context of the next passage, and from `start` on, what has been read of it.
    carried: Vec<u8>,
    start: usize,
    offset: u64,
    counts_lines: bool,
    position: Position,
    nuls: Nuls,
    /// How reading ended.
    ending: Option<Result<(), Error>>,
}

impl<'a, R: Read> Passages<'a, R> {
    /// For plain text.
    pub fn new(reader: R, pace: Pace, counts_lines: bool) -> Self {
        Self {
            reader,
            pace,
            settle: None,
            syntax: None,
            joins_values: false,
            carried: Vec::new(),
            start: 0,
            offset: 0,
            counts_lines,
            position: Position::line_start(1),
            nuls: Nuls::default(),
            ending: None,
        }
    }

    /// `settle` is shown the start until it gives a syntax, which it must when no more can be had.
    /// `joins_values` is that of a [`Request`](super::Request).
    #[must_use]
    pub fn with_syntax(
        self,
        joins_values: bool,
        settle: impl FnMut(Unread<'_>) -> Option<Arc<dyn Syntax>> + Send + 'a,
    ) -> Self {
        Self { settle: Some(Box::new(settle)), joins_values, ..self }
    }

    /// The next one, or `None` at the end.
    pub fn next(&mut self, seams: &mut dyn Seams) -> Option<Result<Passage, Error>> {
        let mut buffer = SPARE.take();
        let mut filled = self.carried.len();
        grow(&mut buffer, seams.usual_len().max(2 * filled));
        buffer[..filled].copy_from_slice(&self.carried);
        while self.ending.is_none() {
            grow(&mut buffer, filled + (filled / 2).max(USUAL_BATCH / 4));
            filled = self.read(&mut buffer, filled, seams.usual_len());
            match self.cut(&buffer[..filled], seams) {
                Ok(Some(seam)) => return Some(Ok(self.take(buffer, filled, seam))),
                Ok(None) => {}
                Err(error) => self.ending = Some(Err(error)),
            }
        }
        SPARE.set(buffer);
        let error = self.ending.replace(Ok(()))?.err()?;
        Some(Err(if self.counts_lines { error.on_line(self.position.line) } else { error }))
    }

    /// From a pipe it takes what has come, unless so much is waiting that another look would be slow.
    fn read(&mut self, buffer: &mut [u8], mut filled: usize, usual_len: usize) -> usize {
        let end = buffer.len().min(usual_len.max(filled + (filled / 2).max(USUAL_BATCH / 4)));
        let reads_ahead = self.pace != Pace::Pipe || filled - self.start >= 8 * usual_len;
        while filled < end && self.ending.is_none() {
            match self.reader.read(&mut buffer[filled..end]) {
                Ok(0) => self.ending = Some(Ok(())),
                Ok(count) if reads_ahead => filled += count,
                Ok(count) => return filled + count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => self.ending = Some(Err(error.into())),
            }
        }
        filled
    }

    fn cut(&mut self, text: &[u8], seams: &mut dyn Seams) -> Result<Option<Seam>, Error> {
        let is_whole = matches!(self.ending, Some(Ok(())));
        let is_full = text.len() - self.start > LONGEST_RECORD;
        let unread = Unread { text, is_last: self.ending.is_some() || is_full, is_whole, is_full };
        if let Some(settle) = &mut self.settle {
            self.syntax = settle(Unread { text: text.strip_prefix(BOM).unwrap_or(text), ..unread });
            if self.syntax.is_none() {
                return Ok(None);
            }
            self.settle = None;
        }
        let clean = |at: usize| (at > self.start).then_some(Seam::clean(at));
        let seam = match &self.syntax {
            _ if is_whole => clean(text.len()),
            None => seams.last(text, self.start)?,
            Some(syntax) => match (clean(syntax.last_cut(unread)), syntax.prose_len(text)) {
                (None, len) if len > self.start => {
                    let line_start = |at: usize| {
                        memchr::memrchr2(b'\n', b'\r', &text[..at]).map_or(0, |end| end + 1)
                    };
                    let seam = seams.last(&text[..len], self.start)?;
                    seam.map(|seam| Seam { context: line_start(seam.context), ..seam })
                }
                (Some(cut), _) if self.joins_values && !unread.is_last => {
                    syntax.seam_with_neighbours(text, cut.at).filter(|seam| seam.at > self.start)
                }
                (seam, _) => seam,
            },
        };
        if seam.is_none() && is_full { Err(too_long(LONGEST_RECORD)) } else { Ok(seam) }
    }

    fn take(&mut self, buffer: Vec<u8>, filled: usize, seam: Seam) -> Passage {
        let own = self.start..seam.at;
        let text = &buffer[own.clone()];
        let position = if self.offset == 0 { Position::start_of(text) } else { self.position };
        let offset = self.offset;
        let nuls_before = self.nuls;
        if self.counts_lines {
            self.position = position.after(text);
        }
        self.offset += text.len() as u64;
        self.nuls = self.nuls.after(text);
        self.start = seam.at - seam.context;
        self.carried.clear();
        self.carried.extend_from_slice(&buffer[seam.context..filled]);
        let syntax = self.syntax.clone();
        Passage {
            buffer,
            filled: seam.end,
            own,
            offset,
            position,
            nuls_before,
            syntax,
            extract: None,
        }
    }
}

fn grow(buffer: &mut Vec<u8>, len: usize) {
    if buffer.len() < len {
        buffer.reserve_exact(len - buffer.len());
        buffer.resize(len, 0);
    }
}
