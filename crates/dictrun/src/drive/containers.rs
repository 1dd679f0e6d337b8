//! An input that is a container, from its opening to its output. One thread has all of it.

use std::io::{self, Write};
use std::sync::Arc;

use dictio::document::{Container, Sort};
use dictio::encode::Form;
use dictio::spool::Spool;

use super::Job;
use super::destination::{Destination, in_form};
use super::driver::Driver;
use super::members::{Members, Walked};
use super::reading::Reading;
use super::recognising::Manner;
use crate::files::{Origin, Target, Writers};
use crate::input::Input;
use crate::output::{Note, Out, Outcome};
use crate::{Error, ErrorKind, Reason};

impl<'a, J: Job> Driver<'_, 'a, J> {
    pub fn read_container(
        &self,
        worker: &mut J::Worker,
        input: &Input,
        container: Box<dyn Container + '_>,
        manner: Manner,
        mut destination: Destination,
        out: &mut Out<'_, 'a>,
    ) -> Result<(), Error> {
        let sort = container.sort();
        let needs = self.needs;
        if needs.tagging.is_some() && self.run.records.is_some() {
            let message = "this is read whole, and has no records to add a tag to";
            return Err(Error::reading(
                &input.path,
                dictio::Error::new(dictio::ErrorKind::NotAnObject, message),
            ));
        }
        let is_written_as_text = sort == Sort::Printed && needs.changes_values;
        if sort.is_packed() && !is_written_as_text {
            self.check_stream_takes(input, &manner, &destination, true)?;
        }
        if is_written_as_text && !self.is_in_place() {
            destination.targets[0].iter_mut().try_for_each(|target| as_text(input, target))?;
        }
        let form = if is_written_as_text { Form::default() } else { manner.form.clone() };
        let has_diff = !sort.is_packed() && manner.has_lines_on_disk();
        let is_judged_whole = needs.whole_records && sort != Sort::Mailbox;
        let mut files = match destination.diff.take() {
            Some(diff) => Some(Writers::comparing(input, diff, has_diff, &in_form(&form))?),
            None if is_judged_whole => None,
            None if needs.changes_values && needs.writes[0] && destination.origin.is_none() => {
                Some(Writers::spooling(input, &in_form(&form.clone().unpacked()))?)
            }
            None => self.writers(
                input,
                &destination,
                destination.targets.clone(),
                true,
                &in_form(&form),
            )?,
        }
        .map(Arc::new);

        // What a filter prints of a pipe or of a compressed file can be had only from this one reading.
        let is_read_once = input.size.is_none() || manner.is_compressed;
        let mut spool = (is_judged_whole && is_read_once && destination.has_stream(needs.writes))
            .then(Spool::default);
        let mut to_files =
            files.as_deref().filter(|_| needs.changes_values).map(|files| files.stream(0));
        let output =
            to_files.as_mut().map(|it| it as &mut dyn Write).or(spool.as_mut().map(|it| it as _));
        out.divert(files.clone().filter(|_| needs.whole_records));
        let members = Members::new(self, input, worker, out);
        let mut walked = members.walk_file(Arc::new(input.copy()), container, &manner, output);
        drop(to_files);
        out.divert(None);
        // A file that cannot be written says so when it is closed.
        walked.error.take_if(|_| files.as_ref().is_some_and(|files| files.has_failed()));

        let outcome = &mut walked.outcome;
        let is_same = needs.changes_values && !outcome.is_rewritten() && !outcome.has_failed();
        let written = if is_judged_whole {
            out.outcome = *outcome;
            let kept = self.job.judge_whole(worker, input, None, out);
            *outcome = out.outcome;
            self.pass_on(input, &destination, kept, spool, outcome, out).map(|copy| files = copy)
        } else if is_same
            && manner.is_compressed
            && destination.origin.is_some()
            && !self.is_in_place()
        {
            // Compressing it again would not give the same bytes.
            drop(files.take());
            self.copy(input, &destination, 0).map(|copy| files = copy)
        } else {
            Ok(())
        };
        outcome.is_cut_short |= written.is_err();
        walked.error = walked.error.or(written.err());
        self.end_container(
            std::slice::from_mut(worker),
            input,
            manner,
            walked,
            (files, destination.origin),
            out,
        );
        Ok(())
    }

    /// Tells how the reading of a container went, and closes its files.
    pub fn end_container(
        &self,
        workers: &mut [J::Worker],
        input: &Input,
        manner: Manner,
        Walked { outcome, error, has_open_document }: Walked,
        (files, origin): (Option<Arc<Writers>>, Option<Origin>),
        out: &mut Out<'_, '_>,
    ) {
        error.into_iter().for_each(|error| out.note(Note::Error(error)));
        if outcome.has_media {
            out.note(Note::Skipped(Reason::MediaInside, input.path.clone()));
        }
        // A zip is read from its end, and not through its source.
        let unseen = input.size.unwrap_or(0).saturating_sub(input.bytes_read());
        self.run.diagnostics.inspect(|watcher| watcher.progress(unseen));
        let reading = Reading::new(self, input, manner, files, origin);
        reading.add(outcome);
        reading.end_reading(workers, self.sequencer.is_stopped(), out);
        if has_open_document {
            self.job.end_document(workers, input, out);
        }
        reading.end_writing(out);
    }

    /// Sends a whole input to where a filter's kept records go, or its others. An earlier run may have judged otherwise.
    fn pass_on(
        &self,
        input: &Input,
        destination: &Destination,
        kept: Option<bool>,
        spool: Option<Spool>,
        outcome: &Outcome,
        out: &mut Out<'_, '_>,
    ) -> Result<Option<Arc<Writers>>, Error> {
        let stream = kept.map(|kept| usize::from(!kept));
        for (number, target) in destination.targets.iter().enumerate() {
            if let Some(stale) = target
                .as_ref()
                .filter(|it| stream != Some(number) && it.exists() && !outcome.has_failed())
            {
                std::fs::remove_file(stale.path()).map_err(|error| stale.failure(error))?;
                out.note(Note::Removed(stale.shown.clone()));
            }
        }
        let Some(stream) = stream else { return Ok(None) };
        if destination.targets[stream].is_some() {
            return self.copy(input, destination, stream);
        }
        let copied = match spool {
            Some(spool) => spool.into_reader().and_then(|reader| out.copy_all(stream == 0, reader)),
            None => input.open_from_start().and_then(|file| out.copy_all(stream == 0, file)),
        };
        copied.map(|()| None).map_err(|error| Error::reading(&input.path, error))
    }

    /// Writes the input's own bytes to one of its files.
    fn copy(
        &self,
        input: &Input,
        destination: &Destination,
        stream: usize,
    ) -> Result<Option<Arc<Writers>>, Error> {
        let mut targets = [None, None];
        targets[stream].clone_from(&destination.targets[stream]);
        let files = self.writers(input, destination, targets, true, &in_form(&Form::default()))?;
        if let Some(files) = &files {
            let copied = input
                .open_from_start()
                .and_then(|mut file| io::copy(&mut file, &mut files.stream(stream)));
            copied.map_err(|error| {
                files.discard().err().unwrap_or_else(|| Error::reading(&input.path, error))
            })?;
        }
        Ok(files.map(Arc::new))
    }
}

/// Gives the output of a PDF the name of a text.
fn as_text(input: &Input, target: &mut Target) -> Result<(), Error> {
    let mut twin = input.path.clone();
    twin.as_mut_os_string().push(".txt");
    *target = target.of_text();
    if twin.exists() {
        let message = format!(
            "its text would have the same output as {}; rename one",
            dictio::wording::shown(&twin)
        );
        return Err(Error::saying(ErrorKind::SameFile, Some(&input.path), message));
    }
    Ok(())
}
