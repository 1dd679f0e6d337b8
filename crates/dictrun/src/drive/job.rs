//! What a job does with each part of a document.

use dictcore::Searcher;
use dictio::document::{RecordBatch, Tagging, Value};

use super::SearchedPassage;
use crate::find::Finder;
use crate::input::Input;
use crate::output::Out;

/// What a job asks of the documents that it is run on.
#[derive(Clone, Copy)]
pub struct Needs<'a> {
    pub searcher: Searcher<'a>,
    /// It wants every word of the decoded text, and not just the hits.
    pub every_word: bool,
    /// It judges records, even where the run names no fields.
    pub whole_records: bool,
    /// Text that it cannot see would come out looking clean.
    pub passes_input_on: bool,
    /// Whether it writes records that are kept, and those that are rejected.
    pub writes: [bool; 2],
    /// [`Job::rewrite`] changes some.
    pub changes_values: bool,
    /// It works on a project's own prose, so hidden and ignored files are none of its business.
    pub edits_prose: bool,
    pub tagging: Option<&'a Tagging>,
    pub positions: bool,
    /// The characters that it wants on each side of a hit.
    pub context: usize,
}

impl<'a> Needs<'a> {
    /// Only the hits.
    pub fn hits_of(searcher: Searcher<'a>) -> Self {
        Self {
            searcher,
            every_word: false,
            whole_records: false,
            passes_input_on: false,
            writes: [false; 2],
            changes_values: false,
            edits_prose: false,
            tagging: None,
            positions: false,
            context: 0,
        }
    }
}

/// Parts of one document may go to different threads.
pub trait Job {
    /// What each thread keeps.
    type Worker;

    fn needs(&self) -> Needs<'_>;

    /// A job that needs whole records is given none.
    fn take_passage(
        &self,
        _worker: &mut Self::Worker,
        _input: &Input,
        _passage: SearchedPassage<'_>,
        _out: &mut Out<'_, '_>,
    ) {
    }

    /// Where the run names no fields, the records of a format that has nothing else are one document.
    fn take_records(
        &self,
        worker: &mut Self::Worker,
        input: &Input,
        batch: &RecordBatch,
        finder: &mut Finder<'_>,
        out: &mut Out<'_, '_>,
    );

    /// `workers` are those that had parts of the document, and perhaps others. `out` has the
    /// outcome of the whole of it.
    fn end_document(&self, _workers: &mut [Self::Worker], _input: &Input, _out: &mut Out<'_, '_>) {}

    /// Spells a value with its changes in `new`, and says whether it has any.
    fn rewrite(&self, _finder: &mut Finder<'_>, _value: &Value<'_>, _new: &mut Vec<u8>) -> bool {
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
