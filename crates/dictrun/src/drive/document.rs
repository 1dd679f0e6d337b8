//! One document, from opening it to its last part.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dictio::Decoded;
use dictio::internal::{Batches, Decoding};

use super::flaws::Flaws;
use super::parts::Parts;
use super::{Job, Part};
use crate::input::{Input, Listed, Source};
use crate::output::{Note, Out, Sequencer};
use crate::paths::{Written, is_standard_input};
use crate::{Error, Run};

/// A job, and what all its documents share.
pub struct Driver<'s, 'a, J> {
    pub run: &'s Run<'s>,
    pub job: &'s J,
    pub sequencer: &'s Sequencer<'a>,
    pub written: Written,
    pub binary_files: AtomicU64,
}

pub struct Document<'d, J> {
    job: &'d J,
    input: &'d Input,
    flaws: Flaws,
}

impl<J: Job> Document<'_, J> {
    pub fn process(
        &self,
        worker: &mut J::Worker,
        part: Result<Part<'_>, dictio::Error>,
        out: &mut Out<'_, '_>,
    ) {
        let in_input = |cause| Error::reading(&self.input.path, cause);
        let mut part = match part {
            Ok(part) => part,
            Err(error) => return out.note(Note::Error(in_input(error))),
        };
        if let Part::Batch(batch) = &mut part {
            let doubt = batch.doubt.take().map(in_input).map(Note::Warning);
            let fault = batch.fault.take().map(in_input).map(Note::Error);
            doubt.into_iter().chain(fault).for_each(|note| out.note(note));
        }
        self.flaws.look_in(self.input, &part, out);
        self.job.process(worker, self.input, &part, out);
    }

    pub fn end(&self, workers: &mut [J::Worker], out: &mut Out<'_, '_>) {
        self.job.end_document(workers, self.input, out);
        out.note(Note::EndOfDocument);
    }
}

type Opened<'d, J> = (Document<'d, J>, Parts<'d, Decoded<Source<'d>>>);

impl<J: Job> Driver<'_, '_, J> {
    /// Reports why an input is not to be read, if it is not.
    pub fn open<'d>(&'d self, input: &'d Input, out: &mut Out<'_, '_>) -> Option<Opened<'d, J>> {
        let decoded =
            self.decode(input, out).map_err(|error| out.note(Note::Error(error))).ok()??;
        // A message may need a line, and these cannot be read again to find it.
        let is_read_once =
            decoded.was_compressed() || input.size.is_none() || is_standard_input(&input.path);
        let counts_lines = self.job.needs_positions() || is_read_once;
        let flaws = Flaws::new(&decoded, input, self.run.records.is_some(), counts_lines);
        let document = Document { job: self.job, input, flaws };
        let parts = match &self.run.records {
            Some(records) => Parts::Batches(
                Batches::of_records(decoded, input.pace(), records, &input.path)
                    .refusing_one_array(J::JUDGES_RECORDS),
            ),
            None => Parts::new(input, self.job.cut(decoded), counts_lines),
        };
        Some((document, parts))
    }

    /// `None` for a binary file in a folder.
    fn decode(
        &self,
        input: &Input,
        out: &mut Out<'_, '_>,
    ) -> Result<Option<Decoded<Source<'_>>>, Error> {
        let in_input = |cause| Error::reading(&input.path, cause);
        let source = input.open(&self.written, self.run.diagnostics)?;
        let decoded = Decoding::of_document(self.run.encoding, input.pace())
            .decode(source)
            .map_err(in_input)?;
        if !input.named && memchr::memchr(0, decoded.head()).is_some() {
            self.binary_files.fetch_add(1, Relaxed);
            return Ok(None);
        }
        if let Some(format) = decoded.format() {
            if J::PASSES_INPUT_ON && !format.is_markup && self.run.encoding.is_none() {
                return Err(in_input(format.error()));
            }
            out.note(Note::Warning(in_input(format.error())));
        }
        Ok(Some(decoded))
    }

    /// On this thread, within the turn that `out` holds.
    pub fn read_alone(&self, worker: &mut J::Worker, listed: Listed, out: &mut Out<'_, '_>) {
        let input = match listed {
            Listed::Input(input) => input,
            Listed::Error(error) => return out.note(Note::Error(error)),
            Listed::Warning(warning) => return out.note(Note::Warning(warning)),
        };
        let Some((document, mut parts)) = self.open(&input, out) else { return };
        while let Some(part) = self.wants_more(worker).then(|| parts.next()).flatten() {
            document.process(worker, part, out);
            if input.size.is_none() {
                out.make_room();
            }
        }
        document.end(std::slice::from_mut(worker), out);
    }

    pub fn wants_more(&self, worker: &J::Worker) -> bool {
        !self.sequencer.is_stopped() && !self.job.has_seen_enough(worker)
    }
}
