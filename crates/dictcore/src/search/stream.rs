//! Cuts a stream into pieces that can be searched apart, in bounded memory and on any thread.
//!
//! Each piece ends at a [seam](super::seam), and is told what it must know of the text before it.

use std::fmt;
use std::io::{self, ErrorKind, Read};

use super::pool::{InputBuffer, Pooled};
use super::seam::{Seam, last_seam};
use super::{Hits, Input, Preceding};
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
    /// The end has been told.
    Over,
}

impl<'a> Searcher<'a> {
    /// Cuts a stream of UTF-8 into pieces that can be searched independently: see [`Pieces`].
    pub fn pieces<R: Read>(self, reader: R) -> Pieces<'a, R> {
        Pieces::new(self, reader)
    }

    #[inline]
    pub(crate) fn check_unchanged(self) -> io::Result<()> {
        self.dictionary.check_unchanged().map_err(io::Error::other)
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
            for hit in piece.hits() {
                self.check_unchanged()?;
                on_hit(piece.in_stream(hit))?;
            }
            Ok(())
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
        let wanted = USUAL_PIECE.max(16 * self.searcher.reach());
        let mut filled = self.carried.len();
        if buffer.0.len() < wanted.max(2 * filled) {
            buffer.0 = vec![0; wanted.max(2 * filled)];
        }
        buffer.0[..filled].copy_from_slice(&self.carried);
        filled = self.read(&mut buffer.0, filled);

        let text = &buffer.0[..filled];
        // A read may have waited for long, and a shorter index must not be walked.
        let seam = if let Err(error) = self.searcher.check_unchanged() {
            self.state = ReadState::Failed(error);
            Seam { at: 0, preceding: self.preceding }
        } else if matches!(self.state, ReadState::Ended) {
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
        match std::mem::replace(&mut self.state, ReadState::Over) {
            ReadState::Failed(error) => Some(Err(error)),
            // For the hits of the last piece.
            ReadState::Ended => self.searcher.check_unchanged().err().map(Err),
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
