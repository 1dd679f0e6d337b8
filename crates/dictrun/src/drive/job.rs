//! What a job does with each part of a document.

use std::io::Read;

use dictcore::{Pieces, Searcher};
use dictio::internal::{Batch, Tagging, Value};

use super::Passage;
use crate::input::Input;
use crate::output::Out;

/// How a job wants a document cut up, where the run names no records.
pub enum Cutting<'a, R> {
    Pieces(Pieces<'a, R>),
    Lines(R),
}

pub enum Part<'a> {
    Passage(Passage<'a>),
    Batch(Batch),
}

/// Parts of one document may go to different threads.
pub trait Job {
    /// What each thread keeps.
    type Worker;

    /// Whether text that it cannot see would come out looking clean.
    const PASSES_INPUT_ON: bool = false;

    /// Whether its result depends on where records end, and not just on their values.
    const JUDGES_RECORDS: bool = false;

    /// Whether [`Self::cut`] gives lines.
    const TAKES_LINES: bool = false;

    /// Whether [`Self::rewrite`] changes any.
    const CHANGES_VALUES: bool = false;

    /// `None` if it wants every word, and not just the hits.
    fn searcher(&self) -> Option<Searcher<'_>>;

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R>;

    fn process(
        &self,
        worker: &mut Self::Worker,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_, '_>,
    );

    /// `workers` are those that had parts of the document, and perhaps others. `out` has the
    /// outcome of the whole of it.
    fn end_document(&self, _workers: &mut [Self::Worker], _input: &Input, _out: &mut Out<'_, '_>) {}

    /// Spells a value with its changes in `new`, and says whether it has any.
    fn rewrite(&self, _value: &Value<'_>, _new: &mut Vec<u8>) -> bool {
        false
    }

    /// Whether it writes records that are kept, and those that are rejected.
    fn writes_records(&self) -> [bool; 2] {
        [false; 2]
    }

    fn tagging(&self) -> Option<&Tagging> {
        None
    }

    fn needs_positions(&self) -> bool {
        false
    }

    /// The characters that it wants on each side of a hit.
    fn context(&self) -> usize {
        0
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
