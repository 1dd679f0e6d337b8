//! Searches a stream's pieces on several threads, and reports their hits in order.

use std::io::{self, Read};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread;

use super::{Piece, Pieces};
use crate::{Hit, Searcher, StreamHit};

/// Together these cap the hits that wait for one piece at about 2 MB.
const BATCH: usize = 16 << 10;
const QUEUED_BATCHES: usize = 4;
/// Starting threads for less would cost more than it saves.
const WORTH_THREADS: u64 = 128 << 10;
const MOST_THREADS: usize = 256;

/// A piece, and its hits as they are found.
type Promise<'a> = io::Result<(Arc<Piece<'a>>, Receiver<Vec<Hit>>)>;

impl Searcher<'_> {
    /// All the hits in `text`.
    pub fn find_all(self, text: &(impl AsRef<[u8]> + ?Sized)) -> Vec<Hit> {
        if self.threads == 1 {
            return self.find_iter(text).collect();
        }
        let mut hits = Vec::new();
        let outcome = search(self, self.pieces(text.as_ref()).read_ahead(true), |hit| {
            let (start, end) = (hit.start() as usize, hit.end() as usize);
            hits.push(Hit { start, end, id: hit.id, edits: hit.edits });
            Ok(())
        });
        debug_assert!(outcome.is_ok(), "reading a slice cannot fail");
        hits
    }

    /// Searches a stream of any length in bounded memory. `on_hit` runs on the calling thread, as
    /// soon as no further input could change the hit. An error from it ends the search, once any
    /// read in progress has returned.
    ///
    /// The stream must be UTF-8: in gzip or UTF-16, nothing is found. `dictio::Decoded` is a reader
    /// that undoes those, and `dictrun` does whole files and records.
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
        search(self, self.pieces(reader), on_hit)
    }

    /// Like [`Self::search`], but without other threads, so the reader need not be `Send`.
    ///
    /// ```no_run
    /// let dictionary = dictcore::Dictionary::open("places")?;
    /// dictionary.searcher().search_on_this_thread(std::io::stdin().lock(), |hit| {
    ///     println!("{}", hit.start());
    ///     Ok(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn search_on_this_thread(
        self,
        reader: impl Read,
        mut on_hit: impl FnMut(StreamHit<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        self.pieces(reader).try_for_each(|piece| report(&piece?, &mut on_hit))
    }
}

fn report(
    piece: &Piece<'_>,
    mut on_hit: impl FnMut(StreamHit<'_>) -> io::Result<()>,
) -> io::Result<()> {
    piece.hits().try_for_each(|hit| on_hit(piece.in_stream(hit)))
}

fn search<'a>(
    searcher: Searcher<'a>,
    mut pieces: Pieces<'a, impl Read + Send>,
    mut on_hit: impl FnMut(StreamHit<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let mut threads = searcher.threads.min(MOST_THREADS);
    while let Some(piece) = pieces.next().transpose()? {
        report(&piece, &mut on_hit)?;
        let searched = piece.offset() + piece.text().len() as u64;
        if threads > 1 && searched >= WORTH_THREADS && !pieces.has_ended() {
            search_on_threads(threads, &mut pieces, &mut on_hit)?;
            // Pieces are left only if the system would start no thread.
            threads = 1;
        }
    }
    Ok(())
}

fn search_on_threads(
    threads: usize,
    pieces: &mut Pieces<'_, impl Read + Send>,
    mut on_hit: impl FnMut(StreamHit<'_>) -> io::Result<()>,
) -> io::Result<()> {
    let pieces = &Mutex::new(pieces);
    thread::scope(|scope| {
        let (sender, promises) = sync_channel(threads);
        for _ in 0..threads {
            let sender = sender.clone();
            let _ = thread::Builder::new().spawn_scoped(scope, move || work(pieces, &sender));
        }
        drop(sender);
        for promise in promises {
            let (piece, batches) = promise?;
            batches.into_iter().flatten().try_for_each(|hit| on_hit(piece.in_stream(hit)))?;
        }
        Ok(())
    })
}

/// Ends when the stream does, or when nobody listens.
fn work<'a>(
    pieces: &Mutex<&mut Pieces<'a, impl Read>>,
    promises: &SyncSender<Promise<'a>>,
) -> Option<()> {
    loop {
        let (batches, receiver) = sync_channel(QUEUED_BATCHES);
        let piece = {
            // Promising under the lock keeps the promises in the stream's order.
            let mut pieces = pieces.lock().ok()?;
            let piece = pieces.next()?.map(Arc::new);
            let shared = piece.as_ref().ok().cloned();
            promises.send(piece.map(|piece| (piece, receiver))).ok()?;
            shared?
        };
        let mut hits = piece.hits().peekable();
        while hits.peek().is_some() {
            let mut batch = Vec::with_capacity(BATCH);
            batch.extend(hits.by_ref().take(BATCH));
            batches.send(batch).ok()?;
        }
    }
}
