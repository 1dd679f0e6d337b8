//! A document as passages of text, or as batches of records.

use std::io::Read;

use dictcore::Pieces;
use dictio::internal::{Batches, Nuls, Originals, ParquetBatches, Position};

use super::windows::Windows;
use super::{Part, Passage};
use crate::Diagnostics;

/// The passages of a document, each with what only those before it can tell.
pub struct Passages<'a, R> {
    pub pieces: Pieces<'a, R>,
    /// Where the next starts, if lines are counted.
    pub next: Option<Position>,
    pub nuls: Nuls,
    pub originals: Option<Originals>,
}

impl<'a, R: Read> Iterator for Passages<'a, R> {
    type Item = Result<Passage<'a>, dictio::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let piece = match self.pieces.next()? {
            Ok(piece) => piece,
            Err(error) => {
                let line = self.next.map(|next| next.line);
                return Some(Err(line.into_iter().fold(error.into(), dictio::Error::on_line)));
            }
        };
        let end = piece.offset() + piece.text().len() as u64;
        let mut passage = Passage {
            piece,
            start: Position::line_start(1),
            nuls_before: self.nuls,
            original: self.originals.as_ref().map(|originals| originals.take_until(end)),
            window: None,
        };
        self.nuls = self.nuls.after(passage.raw());
        if let Some(next) = &mut self.next {
            let is_first = passage.offset() == 0;
            passage.start = if is_first { Position::start_of(passage.raw()) } else { *next };
            *next = passage.start.after(passage.raw());
        }
        Some(Ok(passage))
    }
}

/// An iterator that ends after an error.
pub enum Parts<'a, R> {
    Passages(Passages<'a, R>),
    InWindows(Box<(Windows<'a>, Self)>),
    Batches(Batches<'a, R>),
    Parquet(ParquetBatches, Option<&'a dyn Diagnostics>),
    Ended,
}

impl<'a, R: Read> Iterator for Parts<'a, R> {
    type Item = Result<Part<'a>, dictio::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self {
            Self::Passages(passages) => passages.next()?.map(Part::Passage),
            Self::InWindows(both) => both.0.next(&mut both.1)?,
            Self::Batches(batches) => batches.next()?.map(Part::Batch),
            Self::Parquet(batches, watcher) => {
                let batch = batches.next()?;
                watcher.inspect(|watcher| watcher.progress(batches.take_progress()));
                batch.map(Part::Batch)
            }
            Self::Ended => return None,
        })
    }
}
