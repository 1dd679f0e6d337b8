//! What a job does with each part of a document.

use std::path::Path;

use dictio::document::{Change, RecordBatch, Tagging, Value};

use super::SearchedPassage;
use super::passage::View;
use crate::digest::digest;
use crate::find::{Query, Scanner};
use crate::input::Input;
use crate::output::{Note, Out};
use crate::{Error, ErrorKind, Replacement};

/// What a job asks of the documents that it is run on.
#[derive(Clone, Copy)]
pub struct Needs<'a> {
    pub query: Query<'a>,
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
    /// It takes neighbouring values together, and keeps the keys of objects distinct.
    pub redacts_values: bool,
    /// What it does to the names of files.
    pub renames: Option<&'a Replacement<'a>>,
    /// The hash of all that the job was given and that decides what it writes to files.
    pub recipe: u128,
    /// It only tells what it would write, so it touches no file.
    pub is_dry: bool,
    /// It works on a project's own prose, so hidden and ignored files are none of its business.
    pub edits_prose: bool,
    /// The run sets this: whether code and links are left out.
    pub only_prose: bool,
    pub blanks_pictures: bool,
    /// It counts or lists documents, so each member of an archive is one.
    pub counts_documents: bool,
    pub tagging: Option<&'a Tagging>,
    pub positions: bool,
    /// The characters that it wants on each side of a hit.
    pub context: usize,
}

impl<'a> Needs<'a> {
    /// Only the hits.
    pub fn hits_of(query: impl Into<Query<'a>>) -> Self {
        Self {
            query: query.into(),
            redacts_values: false,
            renames: None,
            recipe: 0,
            is_dry: false,
            every_word: false,
            whole_records: false,
            passes_input_on: false,
            writes: [false; 2],
            changes_values: false,
            edits_prose: false,
            only_prose: false,
            blanks_pictures: false,
            counts_documents: false,
            tagging: None,
            positions: false,
            context: 0,
        }
    }

    pub(super) fn view(&self) -> View {
        View { only_prose: self.only_prose, is_for_changes: self.changes_values }
    }

    /// Whether what it writes is only compared with the input.
    pub fn is_diff(&self) -> bool {
        self.is_dry && self.writes[0]
    }

    /// Those of a replacement that is written.
    pub fn of(replacement: &'a Replacement<'a>) -> Self {
        Self {
            passes_input_on: true,
            writes: [true, false],
            changes_values: true,
            redacts_values: replacement.redacts(),
            renames: replacement.redacts().then_some(replacement),
            edits_prose: !replacement.redacts(),
            recipe: digest(("replace", replacement.recipe())),
            ..Self::hits_of(replacement.query())
        }
    }
}

/// Parts of one document may go to different threads.
pub trait Job {
    /// What each thread keeps.
    type Worker;

    fn needs(&self) -> Needs<'_>;

    /// A job that needs whole records is given none, but for those inside a container.
    fn take_passage(
        &self,
        _worker: &mut Self::Worker,
        _input: &Input,
        _passage: SearchedPassage<'_>,
        _out: &mut Out<'_, '_>,
    ) {
    }

    /// The same for some parts of a container, which writes the changes that this gives.
    fn take_parts(
        &self,
        worker: &mut Self::Worker,
        input: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) -> Vec<Change> {
        self.take_passage(worker, input, passage, out);
        Vec::new()
    }

    /// Takes all that it has seen inside a container as one record, which may start on a `line`. Says whether that is
    /// to be written as kept, or as rejected. `out` has its outcome.
    fn judge_whole(
        &self,
        _worker: &mut Self::Worker,
        _input: &Input,
        _line: Option<u64>,
        _out: &mut Out<'_, '_>,
    ) -> Option<bool> {
        None
    }

    /// Where the run names no fields, the records of a format that has nothing else are one document.
    fn take_records(
        &self,
        worker: &mut Self::Worker,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    );

    /// `workers` are those that had parts of the document, and perhaps others. `out` has the
    /// outcome of the whole of it.
    fn end_document(&self, _workers: &mut [Self::Worker], _input: &Input, _out: &mut Out<'_, '_>) {}

    /// The last name of `path` has a hit, and there is no output whose name could lack it.
    fn take_name(&self, _worker: &mut Self::Worker, path: &Path, out: &mut Out<'_, '_>) {
        let message = "this name has a hit, and nothing is renamed in place";
        out.note(Note::Error(Error::saying(ErrorKind::HitInName, Some(path), message)));
    }

    /// Spells a value with its changes in `new`, and says whether it has any.
    fn rewrite(&self, _finder: &mut Scanner<'_>, _value: &Value<'_>, _new: &mut Vec<u8>) -> bool {
        false
    }

    /// Whether no record with this value can be among those that are kept, or among the others.
    fn rules_out(&self, _finder: &mut Scanner<'_>, _value: &Value<'_>, _kept: bool) -> bool {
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
