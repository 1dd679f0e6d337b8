//! A document as pieces of text, or as batches of records.

use std::io::Read;

use dictcore::Pieces;
use dictio::internal::{Batches, Position};

use super::{Cutting, Part};
use crate::input::Input;

/// An iterator that ends after an error.
pub enum Parts<'a, R> {
    /// With where the next piece starts, if lines are counted.
    Pieces(Pieces<'a, R>, Option<Position>),
    Batches(Batches<'a, R>),
    Ended,
}

impl<'a, R: Read> Parts<'a, R> {
    pub fn new(input: &Input, cutting: Cutting<'a, R>, counts_lines: bool) -> Self {
        match cutting {
            Cutting::Pieces(pieces) => Self::Pieces(
                pieces.read_ahead(input.size.is_some()),
                counts_lines.then(|| Position::line_start(1)),
            ),
            Cutting::Lines(reader) => Self::Batches(Batches::of_lines(reader, input.pace())),
        }
    }
}

impl<'a, R: Read> Iterator for Parts<'a, R> {
    type Item = Result<Part<'a>, dictio::Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(match self {
            Self::Pieces(pieces, next) => match (pieces.next()?, next) {
                (Ok(piece), None) => Ok(Part::Piece(piece, Position::line_start(1))),
                (Ok(piece), Some(next)) => {
                    let start =
                        if piece.offset() == 0 { Position::start_of(piece.text()) } else { *next };
                    *next = start.after(piece.text());
                    Ok(Part::Piece(piece, start))
                }
                (Err(error), Some(next)) => Err(dictio::Error::from(error).on_line(next.line)),
                (Err(error), None) => Err(error.into()),
            },
            Self::Batches(batches) => batches.next()?.map(Part::Batch),
            Self::Ended => return None,
        })
    }
}
