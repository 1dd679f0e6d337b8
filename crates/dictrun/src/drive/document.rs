//! One document, from its first part to its end.

use std::sync::{Arc, Mutex};

use dictio::Encoding;
use dictio::internal::Decoding;

use super::flaws::Flaws;
use super::{Job, Part};
use crate::files::Writers;
use crate::input::Input;
use crate::output::{Fate, Note, Out, Outcome};
use crate::{Error, ErrorKind, InputKind, lock};

pub struct Document<'d, J> {
    job: &'d J,
    input: &'d Input,
    /// Parquet looks for its own.
    flaws: Option<Flaws>,
    pub files: Option<Arc<Writers>>,
    outcome: Mutex<Outcome>,
}

impl<'d, J: Job> Document<'d, J> {
    pub fn new(
        job: &'d J,
        input: &'d Input,
        flaws: Option<Flaws>,
        files: Option<Arc<Writers>>,
    ) -> Self {
        Self { job, input, flaws, files, outcome: Mutex::default() }
    }

    /// Whether the rest can be left unread.
    pub fn is_settled(&self, worker: &J::Worker) -> bool {
        self.job.has_seen_enough(worker)
            || self.files.as_ref().is_some_and(|files| files.has_failed())
    }

    pub fn process(
        &self,
        worker: &mut J::Worker,
        part: Result<Part<'_>, dictio::Error>,
        out: &mut Out<'_, '_>,
    ) {
        let in_input = |cause| Error::reading(&self.input.path, cause);
        out.outcome = Outcome { is_cut_short: part.is_err(), ..Outcome::default() };
        match part {
            Ok(mut part) => {
                if let Part::Batch(batch) = &mut part {
                    out.outcome.records.unreadable += u64::from(batch.fault.is_some());
                    match batch.doubt.take() {
                        Some(doubt) if doubt.kind() == InputKind::InvalidBytes => {
                            out.misread(in_input(doubt));
                        }
                        Some(doubt) => out.note(Note::Warning(in_input(doubt))),
                        None => {}
                    }
                    if let Some(fault) = batch.fault.take() {
                        out.note(Note::Error(in_input(fault)));
                    }
                }
                self.flaws.iter().for_each(|flaws| flaws.look_in(self.input, &part, out));
                self.job.process(worker, self.input, &part, out);
            }
            Err(error) => out.note(Note::Error(in_input(error))),
        }
        *lock(&self.outcome) += out.outcome;
    }

    /// All of its output must have been written. `was_stopped` is about the run.
    pub fn end(
        &self,
        workers: &mut [J::Worker],
        was_stopped: bool,
        is_in_place: bool,
        out: &mut Out<'_, '_>,
    ) {
        out.outcome = *lock(&self.outcome);
        out.outcome.is_cut_short |= was_stopped;
        let is_whole = !out.outcome.is_cut_short && !workers.iter().any(|it| self.is_settled(it));
        if let Some(flaws) = self.flaws.as_ref().filter(|_| is_whole) {
            flaws.look_at_end(self.input, out);
        }
        self.job.end_document(workers, self.input, out);
        out.note(Note::EndOfDocument);
        let fate = self.files.as_ref().map(|files| {
            self.close(files, out.outcome, is_in_place).unwrap_or_else(|error| {
                out.note(Note::Error(error));
                Fate::Failed
            })
        });
        if fate != Some(Fate::Failed) && out.outcome.records != Default::default() {
            out.note(Note::Counted(out.outcome.records));
        }
        fate.into_iter().for_each(|fate| out.note(Note::File(fate)));
    }

    fn is_reversible(&self) -> Result<bool, Error> {
        let encoding = self.flaws.as_ref().map(|flaws| flaws.encoding);
        if encoding.is_none_or(|encoding| encoding == Encoding::UTF_8) {
            return Ok(true);
        }
        Decoding { encoding, pace: self.input.pace() }
            .is_reversible(|| self.input.open_again())
            .map_err(|error| Error::reading(&self.input.path, error))
    }

    fn close(&self, files: &Writers, outcome: Outcome, is_in_place: bool) -> Result<Fate, Error> {
        let Outcome { records, is_changed, is_fragile, is_misread, is_cut_short } = outcome;
        let refusal = match (records.unreadable, records.kept + records.dropped) {
            _ if is_cut_short || is_misread || files.has_failed() => {
                return files.discard().map(|()| Fate::Failed);
            }
            (1.., _) if is_in_place => {
                "left as it is, since a record that cannot be read would be lost"
            }
            // It is some other kind of file, and an empty output would pass for a result.
            (1.., 0) => "no output is written, since no record could be read",
            _ if is_in_place && !is_changed => return files.discard().map(|()| Fate::Skipped),
            _ if is_in_place && is_fragile => {
                "left as it is, since a replacement could break what was not read as text"
            }
            _ if is_in_place && !self.is_reversible()? => {
                "left as it is, since some of its bytes would change if it were encoded again"
            }
            _ => return files.publish().map(|()| Fate::Written),
        };
        files.discard()?;
        Err(Error::saying(ErrorKind::NotWritten, Some(&self.input.path), refusal))
    }
}
