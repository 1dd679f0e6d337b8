//! The options of a search, and its ways in.

use std::io::{self, Read};

use super::{Choice, Entry, Hits, Pieces, Scan, threads};
use crate::index::Index;
use crate::text::LineBreaks;
use crate::{Dictionary, Hit, StreamHit};

/// A [`Dictionary`] and the options of a search. Threads and read sizes never change the hits or
/// their order.
///
/// ```
/// let terms = ["night bus", "bus stop"];
/// let dictionary = dictc::Builder::from_terms(Default::default(), terms)?.build()?;
/// let searcher = dictionary.searcher();
/// assert_eq!(searcher.find_iter("the night bus stop").count(), 1);
/// assert_eq!(searcher.overlapping(true).find_iter("the night bus stop").count(), 2);
/// assert_eq!(searcher.within_lines(true).find_iter("bus\nstop").count(), 0);
///
/// let timetable = "night bus, ".repeat(100_000);
/// assert_eq!(searcher.threads(2).find_all(&timetable).len(), 100_000);
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Searcher<'a> {
    pub(crate) dictionary: &'a Dictionary,
    pub(crate) choice: Choice,
    pub(crate) line_breaks: LineBreaks,
    pub(crate) threads: usize,
}

impl<'a> Searcher<'a> {
    #[inline]
    pub(crate) fn new(dictionary: &'a Dictionary) -> Self {
        Self {
            dictionary,
            choice: Choice::LeftmostLongest,
            line_breaks: LineBreaks::One,
            threads: 1,
        }
    }

    /// Reports every hit whose ends hold, by start and then longest first.
    pub fn overlapping(self, overlapping: bool) -> Self {
        self.choosing(if overlapping { Choice::Overlapping } else { Choice::LeftmostLongest })
    }

    /// Keeps phrases from crossing a line end, as if each line were searched by itself.
    pub fn within_lines(self, within_lines: bool) -> Self {
        Self { line_breaks: if within_lines { LineBreaks::None } else { LineBreaks::One }, ..self }
    }

    /// Lets [`Self::find_all`] and [`Self::search`] split a big input over this many threads. The
    /// default is 1; 0 means one for each core.
    pub fn threads(self, threads: usize) -> Self {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        Self { threads: if threads == 0 { cores() } else { threads }, ..self }
    }

    /// The hits in `text`, found on the calling thread as they are asked for.
    #[inline]
    pub fn find_iter(self, text: &'a (impl AsRef<[u8]> + ?Sized)) -> Hits<'a> {
        let text = text.as_ref();
        Hits::new(Scan { searcher: self, text, open_ended: false }, Entry::default(), text.len())
    }

    /// All the hits in `text`.
    pub fn find_all(self, text: &(impl AsRef<[u8]> + ?Sized)) -> Vec<Hit> {
        if self.threads == 1 {
            return self.find_iter(text).collect();
        }
        let mut hits = Vec::new();
        let outcome = threads::search(self, self.pieces(text.as_ref()).read_ahead(true), |hit| {
            hits.push(Hit { start: hit.start() as usize, end: hit.end() as usize, id: hit.id });
            Ok(())
        });
        debug_assert!(outcome.is_ok(), "reading a slice cannot fail");
        hits
    }

    /// Searches a stream of any length in bounded memory. `on_hit` runs on the calling thread, as
    /// soon as no further input could change the hit. An error from it ends the search, once any
    /// read in progress has returned.
    ///
    /// ```
    /// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
    /// let mut starts = Vec::new();
    /// dictionary.searcher().search("tea, more tea".as_bytes(), |hit| {
    ///     starts.push(hit.start());
    ///     Ok(())
    /// })?;
    /// assert_eq!(starts, [0, 10]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn search(
        self,
        reader: impl Read + Send,
        on_hit: impl FnMut(StreamHit<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        threads::search(self, self.pieces(reader), on_hit)
    }

    /// Cuts a stream into pieces that can be searched independently: see [`Pieces`].
    pub fn pieces<R: Read>(self, reader: R) -> Pieces<'a, R> {
        Pieces::new(self, reader)
    }

    pub(crate) fn choosing(self, choice: Choice) -> Self {
        Self { choice, ..self }
    }

    #[inline]
    pub(crate) fn index(self) -> &'a Index {
        &self.dictionary.index
    }
}
