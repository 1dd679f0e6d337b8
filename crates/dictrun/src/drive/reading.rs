//! One document, from its first part to its end.

use std::path::Path;
use std::sync::{Arc, Mutex};

use dictcore::Dictionary;
use dictio::Encoding;
use dictio::decode::Decoding;
use dictio::document::{Content, Document, RecordBatch, Values};
use dictio::encode::is_reversible;
use dictio::unescape::Escapes;

use super::driver::Driver;
use super::flaws::Flaws;
use super::long_matches::{line_of_long_match, report_long_match};
use super::parts::{Batches, Parts};
use super::passage::View;
use super::recognising::Manner;
use super::windows::Windows;
use super::{Job, Part};
use crate::files::{Origin, Plan, Writers};
use crate::find::{Query, Scanner, TextSeams};
use crate::input::Input;
use crate::output::{Fate, Note, Out, Outcome, RejectedFile};
use crate::{DocumentCounts, Error, ErrorKind, Reason, lock};

/// What a thread keeps from one part to the next, whatever the job.
pub struct Tools<'d> {
    pub scanner: Scanner<'d>,
    pub values: Values,
}

impl<'d> Tools<'d> {
    pub fn new(query: Query<'d>) -> Self {
        Self { scanner: Scanner::new(query, Escapes::default()), values: Values::default() }
    }
}

pub struct Reading<'d, J> {
    job: &'d J,
    input: &'d Input,
    escapes: Escapes,
    view: View,
    blanks_pictures: bool,
    corrects: bool,
    flaws: Option<Flaws>,
    pub files: Option<Arc<Writers>>,
    origin: Option<Origin>,
    is_only_checked: bool,
    plan: Option<&'d Plan<'d>>,
    dictionary: &'d Dictionary,
    rejected_folder: Option<&'d Path>,
    is_in_place: bool,
    keeps_rejected: bool,
    outcome: Mutex<Outcome>,
}

impl<J: Job> Driver<'_, '_, J> {
    pub fn tools(&self) -> Tools<'_> {
        Tools::new(self.needs.query)
    }

    /// Starts on a document.
    pub fn begin<'d>(
        &'d self,
        input: &'d Input,
        document: Box<dyn Document + 'd>,
        manner: Manner,
        files: Option<Arc<Writers>>,
        origin: Option<Origin>,
    ) -> (Reading<'d, J>, Parts<'d>) {
        let needs = &self.needs;
        let batches = Batches {
            document,
            seams: TextSeams::new(needs.query, manner.escapes, needs.every_word),
            watcher: self.run.diagnostics.filter(|_| !input.is_member),
            objects: needs.redacts_values.then(Default::default),
        };
        let scanner = || Scanner::new(needs.query, manner.escapes);
        let windows = (needs.context > 0)
            .then(|| Windows::new(needs.context, input.size.is_none().then(scanner)));
        (Reading::new(self, input, manner, files, origin), Parts::new(batches, windows))
    }
}

impl<'d, J: Job> Reading<'d, J> {
    pub fn new(
        driver: &'d Driver<'_, '_, J>,
        input: &'d Input,
        Manner { escapes, flaws, is_only_checked, .. }: Manner,
        files: Option<Arc<Writers>>,
        origin: Option<Origin>,
    ) -> Self {
        Self {
            job: driver.job,
            input,
            escapes,
            view: driver.needs.view(),
            blanks_pictures: driver.needs.blanks_pictures,
            corrects: driver.needs.query.corrects,
            flaws,
            files,
            is_only_checked,
            origin,
            plan: driver.plan.as_ref(),
            dictionary: driver.needs.query.searcher.dictionary(),
            rejected_folder: driver.rejected_folder.as_deref(),
            is_in_place: driver.is_in_place(),
            keeps_rejected: driver.needs.writes[1],
            outcome: Mutex::default(),
        }
    }

    /// Whether the rest can be left unread.
    pub fn is_settled(&self, worker: &J::Worker) -> bool {
        self.job.has_seen_enough(worker)
            || self.files.as_ref().is_some_and(|files| files.has_failed())
            || (self.is_only_checked && lock(&self.outcome).is_misread)
    }

    pub fn process(
        &self,
        worker: &mut J::Worker,
        tools: &mut Tools<'_>,
        part: Result<Part, dictio::Error>,
        out: &mut Out<'_, '_>,
    ) {
        if let Err(error) = Error::unless_unchanged(self.dictionary) {
            return out.fail(error);
        }
        tools.scanner.escapes = self.escapes;
        out.outcome = Outcome { is_cut_short: part.is_err(), ..Outcome::default() };
        match part {
            Ok(part) if self.is_only_checked => self.check(&part, tools, out),
            Ok(part) => {
                self.flaws.iter().for_each(|flaws| flaws.look_in(self.input, &part, out));
                let Tools { scanner, values } = tools;
                match part {
                    Part::Passage(passage) => {
                        let has_pictures =
                            passage.text.extract.as_ref().is_some_and(|it| !it.blanks.is_empty());
                        if has_pictures && !self.blanks_pictures {
                            self.note_media(out);
                        }
                        let searched = passage.search(scanner, values, self.view);
                        out.outcome.documents.outside_prose += searched.outside_prose;
                        self.job.take_passage(worker, self.input, searched, out);
                        let line = |at| {
                            self.flaws.as_ref()?.line_of(
                                self.input,
                                &passage.text,
                                passage.written_start(values, at),
                            )
                        };
                        report_long_match(scanner, self.input, line, out);
                    }
                    Part::Records(mut batch) => {
                        if self.may_go_on_with(&mut batch, scanner, out) {
                            self.job.take_records(worker, self.input, &batch, scanner, out);
                        }
                        let query = scanner.query;
                        let line =
                            |_| line_of_long_match(Scanner::new(query, self.escapes), &batch);
                        report_long_match(scanner, self.input, line, out);
                    }
                }
            }
            Err(error) => out.note(Note::Error(self.input.error(error))),
        }
        self.add(out.outcome);
    }

    pub fn add(&self, outcome: Outcome) {
        *lock(&self.outcome) += outcome;
    }

    /// A member's are told of with its container.
    fn note_media(&self, out: &mut Out<'_, '_>) {
        out.outcome.has_media = true;
        if !self.input.is_member {
            out.note(Note::Skipped(Reason::MediaInside, self.input.path.clone()));
        }
    }

    fn check(&self, part: &Part, Tools { scanner, values }: &mut Tools<'_>, out: &mut Out<'_, '_>) {
        let has_hit = match part {
            Part::Passage(passage) => {
                // A member is copied if it has no hit, so its strings in UTF-16 must be seen too.
                let narrowed = || {
                    Vec::from_iter(passage.text.text().iter().copied().filter(|&byte| byte != 0))
                };
                passage.search(scanner, values, self.view).found.hits.next().is_some()
                    || (self.input.is_member && scanner.find(&narrowed()).hits.next().is_some())
            }
            Part::Records(batch) => scanner.find(&batch.bytes).hits.next().is_some(),
        };
        // A match is a hit here, however long it is.
        let _ = scanner.check_limit();
        if has_hit {
            let message = "this binary file has a hit, and is never rewritten or copied";
            out.misread(Error::saying(ErrorKind::HitInBinary, Some(&self.input.path), message));
        }
    }

    /// Reports what is wrong with a batch, and says whether the job is to have it.
    fn may_go_on_with(
        &self,
        batch: &mut RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) -> bool {
        if batch.has_media {
            self.note_media(out);
        }
        let Some(fault) = batch.fault.take() else { return true };
        let fault = Error::reading(&self.input.path, fault);
        match batch.content {
            Content::Unreadable => {
                out.outcome.records.unreadable += 1;
                out.note(Note::Error(fault));
            }
            Content::Records => out.misread(fault),
            Content::Header | Content::Bracket => {
                if scanner.find(batch.titles()).hits.next().is_some() {
                    out.misread(fault);
                    return false;
                }
            }
        }
        true
    }

    /// All of its output must have been written. `was_stopped` is about the run.
    pub fn end(&self, workers: &mut [J::Worker], was_stopped: bool, out: &mut Out<'_, '_>) {
        self.end_reading(workers, was_stopped, out);
        if !self.is_only_checked {
            self.job.end_document(workers, self.input, out);
        }
        self.end_writing(out);
    }

    /// Gives `out` the outcome of the whole document.
    pub fn end_reading(&self, workers: &[J::Worker], was_stopped: bool, out: &mut Out<'_, '_>) {
        out.outcome = *lock(&self.outcome);
        out.outcome.is_cut_short |= was_stopped;
        let is_whole = !out.outcome.is_cut_short && !workers.iter().any(|it| self.is_settled(it));
        if let Some(flaws) = self.flaws.as_ref().filter(|_| is_whole) {
            flaws.look_at_end(self.input, out);
        }
    }

    /// Closes its files, and tells what became of it.
    pub fn end_writing(&self, out: &mut Out<'_, '_>) {
        out.note(Note::EndOfDocument);
        let has_failed = self.plan.is_some() && out.outcome.has_failed();
        let fate = self.files.as_ref().map(|files| {
            self.close(files, out).unwrap_or_else(|error| {
                out.note(Note::Error(error));
                Fate::Failed
            })
        });
        if let Some(diff) = self
            .files
            .as_ref()
            .filter(|_| fate == Some(Fate::Written))
            .and_then(|files| files.diff())
        {
            out.copy(false, &diff);
        }
        let fate = fate.or(has_failed.then_some(Fate::Failed));
        if fate != Some(Fate::Failed) && out.outcome.records != Default::default() {
            out.note(Note::Counted(out.outcome.records, 0));
        }
        let documents = match fate {
            Some(Fate::Failed) => DocumentCounts::default(),
            Some(Fate::Skipped) => DocumentCounts {
                outside_prose: out.outcome.documents.outside_prose,
                ..Default::default()
            },
            _ => out.outcome.documents,
        };
        // Only a correction leaves out hits unasked.
        let documents = DocumentCounts {
            outside_prose: documents.outside_prose * u64::from(self.corrects),
            ..documents
        };
        if documents != DocumentCounts::default() {
            out.note(Note::Documents(documents, self.input.path.clone()));
        }
        match (fate, self.plan) {
            (Some(Fate::Failed), Some(plan)) => {
                plan.note_failure(self.input, &mut |note| out.note(note))
            }
            (Some(fate), _) if self.plan.is_some() || self.is_in_place => {
                out.note(Note::File(fate))
            }
            _ => {}
        }
        if let Some(folder) = self.rejected_folder {
            let Outcome { records, is_cut_short, .. } = out.outcome;
            let is_result = !is_cut_short && records.kept + records.dropped > 0;
            out.note(Note::Rejected {
                limit: RejectedFile::limit_of(&self.input.path, folder),
                is_result,
            });
        }
    }

    fn is_reversible(&self) -> Result<bool, Error> {
        let encoding = self.flaws.as_ref().map(|flaws| flaws.encoding);
        if encoding.is_none_or(|encoding| encoding == Encoding::UTF_8) {
            return Ok(true);
        }
        is_reversible(Decoding { encoding, pace: self.input.pace() }, || self.input.open_again())
            .map_err(|error| Error::reading(&self.input.path, error))
    }

    fn publish(&self, files: &Writers, out: &mut Out<'_, '_>) -> Result<Fate, Error> {
        if files.is_spooled {
            let printed =
                files.finish_spool()?.into_reader().and_then(|spool| out.copy_all(true, spool));
            return printed.map(|()| Fate::Written).map_err(|error| self.input.error(error));
        }
        let drafts = files.finish()?;
        if let Err(error) = Error::unless_unchanged(self.dictionary) {
            out.fail(error);
            return Ok(Fate::Failed);
        }
        if let (Some(plan), Some(origin)) = (self.plan, &self.origin) {
            plan.publisher
                .publish(origin, drafts, files.are_text, out.outcome, &mut |note| out.note(note))?;
        }
        Ok(Fate::Written)
    }

    fn close(&self, files: &Writers, out: &mut Out<'_, '_>) -> Result<Fate, Error> {
        let Outcome { records, is_changed, is_fragile, is_misread, is_cut_short, .. } = out.outcome;
        let is_in_place = self.is_in_place;
        let refusal = match (records.unreadable, records.kept + records.dropped) {
            _ if is_cut_short || is_misread || files.has_failed() => {
                return files.discard().map(|()| Fate::Failed);
            }
            (1.., _) if is_in_place => {
                "left as it is, since a record that cannot be read would be lost"
            }
            (1.., 1..) if !self.keeps_rejected => {
                "no output is written, since a record that cannot be read would be lost"
            }
            // It is some other kind of file, and an empty output would pass for a result.
            (1.., 0) => "no output is written, since no record could be read",
            _ if is_in_place && !is_changed => return files.discard().map(|()| Fate::Skipped),
            _ if is_in_place && self.input.is_ignored => {
                files.discard()?;
                let message = "this has a hit, and is left as it is, since git ignores it and could not restore it";
                return Err(Error::saying(
                    ErrorKind::IgnoredInPlace,
                    Some(&self.input.path),
                    message,
                ));
            }
            _ if is_in_place && out.outcome.documents.pictures > 0 => {
                files.discard()?;
                let message = "left as it is, since it has both a hit and a picture, which may show a name and would be lost";
                return Err(Error::saying(
                    ErrorKind::PictureInPlace,
                    Some(&self.input.path),
                    message,
                ));
            }
            _ if is_in_place && is_fragile => {
                "left as it is, since a replacement could break what was not read as text"
            }
            _ if is_in_place && !self.is_reversible()? => {
                "left as it is, since some of its bytes would change if it were encoded again"
            }
            _ => return self.publish(files, out),
        };
        files.discard()?;
        Err(Error::saying(ErrorKind::NotWritten, Some(&self.input.path), refusal))
    }
}
