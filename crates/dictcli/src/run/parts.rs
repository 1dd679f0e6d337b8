//! A document as pieces of text, or as batches of records.

use std::borrow::Cow;

use anyhow::{Result, anyhow};
use dictcore::Pieces;

use super::{Cutting, Part, Reader};
use crate::input::{Batch, Batches, Content, Input, Position, Record};
use crate::output::ordered::Out;

/// An iterator that ends after an error.
pub enum Parts<'a> {
    /// With where the next piece starts, if lines are counted.
    Pieces(Pieces<'a, Reader>, Option<Position>),
    Batches(Batches<'a>),
    Ended,
}

impl<'a> Parts<'a> {
    pub fn new(input: &'a Input, cutting: Cutting<'a>, counts_lines: bool) -> Self {
        match cutting {
            Cutting::Pieces(pieces) => Self::Pieces(
                pieces.read_ahead(input.size.is_some()),
                counts_lines.then(|| Position::line_start(1)),
            ),
            Cutting::Records(records, reader) => {
                Self::Batches(Batches::new(input, records, reader))
            }
        }
    }
}

impl<'a> Iterator for Parts<'a> {
    type Item = Result<Part<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let part = match self {
            Self::Pieces(pieces, next) => match (pieces.next()?, next) {
                (Ok(piece), None) => Ok(Part::Piece(piece, Position::line_start(1))),
                (Ok(piece), Some(next)) => {
                    let start =
                        if piece.offset() == 0 { Position::start_of(piece.text()) } else { *next };
                    *next = start.after(piece.text());
                    Ok(Part::Piece(piece, start))
                }
                (Err(error), Some(next)) => Err(anyhow!("line {}: {error}", next.line)),
                (Err(error), None) => Err(error.into()),
            },
            Self::Batches(batches) => batches.next().transpose()?.map(Part::Batch),
            Self::Ended => return None,
        };
        if part.is_err() {
            *self = Self::Ended;
        }
        Some(part)
    }
}

/// Gives each record with its decoded values, or `None` for one that cannot be read, which it
/// reports. A header holds no records.
pub fn for_each_record(
    input: &Input,
    batch: &Batch<'_>,
    out: &mut Out<'_>,
    mut on_record: impl FnMut(&Record<'_>, Option<&[Cow<'_, [u8]>]>, &mut Out<'_>),
) {
    let report = |line: u64, why: &str, out: &mut Out<'_>| {
        out.error(format!("{}: line {line}: {why}", input.name()))
    };
    match &batch.content {
        Content::Header => {}
        Content::Unreadable(why) => {
            why.iter().for_each(|why| report(batch.line, why, out));
            on_record(&Record { raw: &batch.bytes, body: &[], line: batch.line }, None, out);
        }
        Content::Records => {
            let mut values = Vec::new();
            for record in batch.records() {
                let read = batch.field.values(record.body, &mut values);
                let read = read.map_err(|why| report(record.line, &why, out));
                on_record(&record, read.ok().map(|_| &values[..]), out);
            }
        }
    }
}
