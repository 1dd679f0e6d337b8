//! From an input to its parts, and the files that it is to be written to.

use std::fs::Metadata;
use std::io::Read;
use std::sync::Arc;

use dictio::document::{Document, Opened};
use dictio::wording::counted;

use super::Job;
use super::destination::{Destination, in_form};
use super::driver::Driver;
use super::parts::Parts;
use super::reading::Reading;
use super::recognising::{Declared, Manner, Recognised};
use crate::digest::digest;
use crate::files::{Origin, SharedDiff, Target, Writers, remove_left_over};
use crate::input::Input;
use crate::output::{Fate, Note, Out, Outcome};
use crate::{Error, ErrorKind, Reason, Run};

type Begun<'d, J> = (Reading<'d, J>, Parts<'d>);

impl<'a, J: Job> Driver<'_, 'a, J> {
    /// Reports why an input is not to be read, if it is not. A container is read here and now.
    pub fn open<'d>(
        &'d self,
        worker: &mut J::Worker,
        input: &'d Input,
        out: &mut Out<'_, 'a>,
    ) -> Option<Begun<'d, J>> {
        self.take_names(worker, input, out);
        let targets = self.plan.as_ref().map_or(Ok([None, None]), |plan| plan.targets(input));
        targets.iter().flatten().flatten().for_each(|target| remove_left_over(&target.path()));
        if self.passes_over(input, targets.as_ref().ok(), out) {
            self.run.diagnostics.inspect(|watcher| watcher.progress(input.size.unwrap_or(0)));
            out.note(Note::File(Fate::Skipped));
            return None;
        }
        targets.and_then(|targets| self.try_open(worker, input, targets, out)).unwrap_or_else(
            |error| {
                out.note(Note::Error(error));
                self.plan
                    .iter()
                    .for_each(|plan| plan.note_failure(input, &mut |note| out.note(note)));
                None
            },
        )
    }

    pub fn take_names(&self, worker: &mut J::Worker, input: &Input, out: &mut Out<'_, '_>) {
        for path in self.names.iter().flat_map(|names| names.first_met_at(input)) {
            self.job.take_name(worker, path, out);
        }
    }

    fn passes_over(
        &self,
        input: &Input,
        targets: Option<&[Option<Target>; 2]>,
        out: &mut Out<'_, '_>,
    ) -> bool {
        if self.spared.has(input) {
            let message = "left out, as the run itself depends on this file";
            out.note(Note::Warning(Error::saying(ErrorKind::SameFile, Some(&input.path), message)));
            return true;
        }
        let plan =
            self.plan.as_ref().filter(|plan| plan.files.skips_existing && input.size.is_some());
        let earlier = plan.zip(targets).and_then(|(plan, targets)| {
            let origin = self.origin(input, input.path.metadata().ok()?);
            let of_text = || [targets[0].as_ref().map(Target::of_text), targets[1].clone()];
            let earlier = |targets: &_| plan.publisher.earlier_outcome(&origin, targets);
            earlier(targets).or_else(|| earlier(&of_text()))
        });
        let Some(Outcome { records, found, has_media, .. }) = earlier else { return false };
        // The run is to end as if it had read this input.
        if has_media {
            out.note(Note::Skipped(Reason::MediaInside, input.path.clone()));
        }
        if records.unreadable > 0 {
            let message = format!(
                "{} could not be read in an earlier run, and went to the rejected ones",
                counted(records.unreadable, "record")
            );
            let error = dictio::Error::new(dictio::ErrorKind::UnreadableRecords, message);
            out.note(Note::Error(Error::reading(&input.path, error)));
        }
        out.note(Note::EndOfDocument);
        out.note(Note::Counted(records, found));
        true
    }

    fn origin(&self, input: &Input, metadata: Metadata) -> Origin {
        let Run { delimiter, escapes, records, only_prose, keeps_pictures, .. } = self.run;
        let kind = self.kinds.of(&input.path).map(|kind| kind.format().name());
        let encoding = self.encodings.of(&input.path).map(|encoding| encoding.to_string());
        let reading = (
            kind,
            encoding,
            delimiter,
            escapes,
            records,
            only_prose,
            keeps_pictures,
            self.needs.renames.is_some(),
        );
        let is_passed_over = input.is_hidden && records.is_some();
        let recipe = (env!("CARGO_PKG_VERSION"), self.needs.recipe, reading, is_passed_over);
        Origin::new(input, metadata, digest(recipe))
    }

    /// `None` for a file that is skipped, or has been read.
    fn try_open<'d>(
        &'d self,
        worker: &mut J::Worker,
        input: &'d Input,
        targets: [Option<Target>; 2],
        out: &mut Out<'_, 'a>,
    ) -> Result<Option<Begun<'d, J>>, Error> {
        let source = input.open(&self.written, self.run.diagnostics)?;
        // Before the first read, so that any later change to the file shows.
        let metadata = self.plan.as_ref().and_then(|_| source.metadata()).transpose();
        let metadata = metadata.map_err(|error| Error::reading(&input.path, error))?;
        let origin = metadata.map(|metadata| self.origin(input, metadata));
        let diff = self.needs.is_diff().then(SharedDiff::default);
        let source: Box<dyn Read + Send> = match &diff {
            Some(diff) => Box::new(diff.reading(source)),
            None => Box::new(source),
        };
        let destination = Destination { targets, origin, diff };
        let reason = match self.recognise(input, source, Declared::default(), out)? {
            Recognised::Readable(Opened::Document(document), manner) => {
                let files = self.files_of(input, &*document, &manner, &destination)?;
                return Ok(Some(self.begin(
                    input,
                    document,
                    *manner,
                    files.map(Arc::new),
                    destination.origin,
                )));
            }
            Recognised::Readable(Opened::Container(container), manner) => {
                return self
                    .read_container(worker, input, container, *manner, destination, out)
                    .map(|()| None);
            }
            Recognised::Picture(_) => Reason::Media,
            Recognised::Skipped(reason) => reason,
        };
        out.note(Note::Skipped(reason, input.path.clone()));
        Ok(None)
    }

    fn files_of(
        &self,
        input: &Input,
        document: &dyn Document,
        manner: &Manner,
        destination: &Destination,
    ) -> Result<Option<Writers>, Error> {
        if !document.is_text() {
            self.check_stream_takes(input, manner, destination, false)?;
        }
        if manner.is_only_checked {
            destination.diff.iter().for_each(SharedDiff::give_up);
            return Ok(None);
        }
        let is_printed = self.needs.changes_values && destination.has_stream(self.needs.writes);
        self.with_writer_of(document, manner.escapes, |open| match &destination.diff {
            Some(diff) => {
                let has_lines = manner.has_lines_on_disk() && document.is_text();
                Writers::comparing(input, diff.clone(), has_lines, open).map(Some)
            }
            None if is_printed && manner.names_its_encoding && !self.run.is_for_terminal => {
                Writers::spooling(input, &in_form(&manner.form.clone().unpacked())).map(Some)
            }
            None => self.writers(
                input,
                destination,
                destination.targets.clone(),
                document.is_text(),
                open,
            ),
        })
    }
}
