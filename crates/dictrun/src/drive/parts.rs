//! A document as passages of text, or as batches of records.

use std::io::Read;

use dictcore::Pieces;
use dictio::internal::{Batches, Originals, ParquetBatches, Position};

use super::windows::Windows;
use super::{Part, Passage};
use crate::Diagnostics;

/// An iterator that ends after an error.
pub enum Parts<'a, R> {
    /// With where the next piece starts, if lines are counted.
    Pieces(Pieces<'a, R>, Option<Position>, Option<Originals>),
    InWindows(Box<(Windows<'a>, Self)>),
    Batches(Batches<'a, R>),
    Parquet(ParquetBatches, Option<&'a dyn Diagnostics>),
    Ended,
}

impl<'a, R: Read> Iterator for Parts<'a, R> {
    type Item = Result<Part<'a>, dictio::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self {
            Self::Pieces(pieces, next, originals) => match pieces.next()? {
                Ok(piece) => {
                    let end = piece.offset() + piece.text().len() as u64;
                    let original = originals.as_ref().map(|originals| originals.take_until(end));
                    let mut passage =
                        Passage { piece, start: Position::line_start(1), original, window: None };
                    if let Some(next) = next {
                        passage.start = if passage.offset() == 0 {
                            Position::start_of(passage.raw())
                        } else {
                            *next
                        };
                        *next = passage.start.after(passage.raw());
                    }
                    Ok(Part::Passage(passage))
                }
                Err(error) => Err(next
                    .iter()
                    .fold(dictio::Error::from(error), |error, next| error.on_line(next.line))),
            },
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
