//! What a job does with each part of a document.

use std::io::Read;

use dictcore::{Piece, Pieces};
use dictio::internal::{Batch, Position};

use crate::input::Input;
use crate::output::Out;

/// How a job wants a document cut up, where the run names no records.
pub enum Cutting<'a, R> {
    Pieces(Pieces<'a, R>),
    Lines(R),
}

pub enum Part<'a> {
    /// With where it starts, if the job needs positions.
    Piece(Piece<'a>, Position),
    Batch(Batch<'a>),
}

/// Parts of one document may go to different threads.
pub trait Job {
    /// What each thread keeps.
    type Worker;

    /// Whether text that it cannot see would come out looking clean.
    const PASSES_INPUT_ON: bool = false;

    /// Whether its result depends on where records end, and not just on their values.
    const JUDGES_RECORDS: bool = false;

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R>;

    fn process(
        &self,
        worker: &mut Self::Worker,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_, '_>,
    );

    /// `workers` are those that had parts of the document, and perhaps others.
    fn end_document(&self, _workers: &mut [Self::Worker], _input: &Input, _out: &mut Out<'_, '_>) {}

    fn needs_positions(&self) -> bool {
        false
    }

    /// Whether one worker must see all of a document's parts, in order.
    fn is_sequential(&self, _input: &Input) -> bool {
        false
    }

    /// Whether the rest of the document can be left unread.
    fn has_seen_enough(&self, _worker: &Self::Worker) -> bool {
        false
    }
}
