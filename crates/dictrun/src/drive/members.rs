//! A job on its way through a container: the container's own text, and each member as a file by itself.

use std::io::Write;
use std::sync::{Arc, Mutex};

use dictio::Kind;
use dictio::document::{
    self, Change, Container, Document, Event, Extract, Member, Opened, Sort, Verdict, Visitor,
};
use dictio::panics::caught;
use dictio::spool::Spool;

use super::Job;
use super::driver::Driver;
use super::limits::{Unpacked, check_depth};
use super::long_matches::report_long_match;
use super::passage::{Part, Passage, Window};
use super::reading::Tools;
use super::recognising::{Declared, Manner, Recognised};
use crate::files::{Name, Writers};
use crate::input::Input;
use crate::output::{Note, Out, Outcome};
use crate::{Error, ErrorKind, lock};

/// A container that is being read.
struct Level {
    input: Arc<Input>,
    sort: Sort,
    unpacked: Unpacked,
    outcome: Outcome,
}

pub struct Members<'r, 's, 'o, 'a, J: Job> {
    driver: &'r Driver<'s, 'a, J>,
    /// The outermost container, which knows how much a pipe has given.
    file: &'r Input,
    worker: &'r mut J::Worker,
    tools: Tools<'r>,
    out: &'r mut Out<'o, 'a>,
    /// The outermost first.
    levels: Vec<Level>,
    /// Whether the job has hits that belong to no document that has ended.
    has_open_hits: bool,
    has_last_failed: bool,
    /// What ends all of the reading.
    past_limit: Option<Error>,
    share: Option<Share<'r>>,
}

/// A thread's place among the members of an archive that others read too.
struct Share<'r> {
    /// The number of the first that no thread has taken.
    next: &'r Mutex<u64>,
    passed: u64,
    has_turn: bool,
}

/// How the reading of an input went.
pub struct Walked {
    pub outcome: Outcome,
    /// What ended it early.
    pub error: Option<Error>,
    /// Whether the job has yet to end a document for the input itself.
    pub has_open_document: bool,
}

impl Walked {
    /// That of two threads together.
    pub fn and(mut self, other: Self) -> Self {
        self.outcome += other.outcome;
        self.has_open_document |= other.has_open_document;
        Self { error: self.error.or(other.error), ..self }
    }
}

impl<'r, 's, 'o, 'a, J: Job> Members<'r, 's, 'o, 'a, J> {
    pub fn new(
        driver: &'r Driver<'s, 'a, J>,
        file: &'r Input,
        worker: &'r mut J::Worker,
        out: &'r mut Out<'o, 'a>,
    ) -> Self {
        Self {
            driver,
            file,
            worker,
            tools: driver.tools(),
            out,
            levels: Vec::new(),
            has_open_hits: false,
            has_last_failed: false,
            past_limit: None,
            share: None,
        }
    }

    /// It then reads only the members whose numbers it is the first to take from `next`, and takes a turn for each.
    pub fn sharing(self, next: &'r Mutex<u64>) -> Self {
        Self { share: Some(Share { next, passed: 0, has_turn: false }), ..self }
    }

    /// Goes through an input.
    pub fn walk_file(
        mut self,
        input: Arc<Input>,
        container: Box<dyn Container + '_>,
        manner: &Manner,
        output: Option<&mut dyn Write>,
    ) -> Walked {
        let has_documents = self.driver.needs.counts_documents && container.sort().has_documents();
        let (outcome, error) = self.walk(input, container, manner, output);
        if let Some(share) = &self.share {
            // Either none is left, or this thread has found that the rest is not wanted.
            *lock(share.next) = u64::MAX;
            if share.has_turn {
                self.out.finish();
            }
        }
        let error = self.past_limit.or(error.map(|error| self.file.error(error)));
        Walked { outcome, error, has_open_document: !has_documents || self.has_open_hits }
    }

    /// Goes through a container, and gives how that went, with any error of its own that ended it.
    fn walk(
        &mut self,
        input: Arc<Input>,
        container: Box<dyn Container + '_>,
        manner: &Manner,
        output: Option<&mut dyn Write>,
    ) -> (Outcome, Option<dictio::Error>) {
        let sort = container.sort();
        let walked = check_depth(self.levels.len());
        self.levels.push(Level {
            input,
            sort,
            unpacked: Unpacked::default(),
            outcome: Outcome::default(),
        });
        self.show_packed_names(None, manner);
        let unread = || {
            Err(dictio::Error::new(
                dictio::ErrorKind::BadDocument,
                "this is damaged in a way that stopped its reader",
            ))
        };
        let walked =
            walked.and_then(|()| caught(|| container.walk(self, output)).unwrap_or_else(unread));
        let Level { input, mut outcome, .. } = self.levels.pop().expect("it was just pushed");
        outcome.is_cut_short |= walked.is_err() || self.past_limit.is_some();
        if sort == Sort::Printed && self.driver.needs.writes[0] && self.driver.needs.changes_values
        {
            if !self.driver.is_in_place() {
                outcome.documents.pdfs += u64::from(input.is_member || self.driver.plan.is_some());
            } else if outcome.is_changed {
                let message = "this has a hit, and a PDF is never rewritten";
                self.out.note(Note::Error(Error::saying(
                    ErrorKind::HitInPdf,
                    Some(&input.path),
                    message,
                )));
                outcome.is_misread = true;
            }
        }
        (outcome, walked.err().filter(|_| self.past_limit.is_none()))
    }

    fn level(&mut self) -> &mut Level {
        self.levels.last_mut().expect("a visitor is only called from a container")
    }

    /// An unchanged file is copied with the header of its compression, so a name there must count as a hit.
    fn show_packed_names(&mut self, member: Option<&str>, manner: &Manner) -> bool {
        self.shows_names()
            && (self as &mut dyn Visitor)
                .value(member, "gzip header", &manner.packed_names)
                .is_some()
    }

    fn shows_names(&self) -> bool {
        let needs = self.driver.needs;
        !needs.only_prose && (needs.renames.is_some() || !needs.changes_values)
    }

    fn read(
        &mut self,
        input: &Arc<Input>,
        member: Member<'_>,
        outcome: &mut Outcome,
    ) -> Result<Verdict, Error> {
        let driver = self.driver;
        let declared = Declared {
            kind: member.extension.and_then(Kind::by_extension),
            encoding: member.encoding,
            is_record: member.is_record,
        };
        self.out.outcome = Outcome::default();
        let recognised = driver.recognise(input, Box::new(member.content), declared, self.out)?;
        *outcome = self.out.outcome;
        let is_written = driver.needs.changes_values && driver.needs.writes[0];
        let (sort, spool) = match recognised {
            Recognised::Picture(None) => return Ok(Verdict::Same),
            Recognised::Picture(Some(blank)) if driver.needs.blanks_pictures => {
                outcome.documents.pictures += 1;
                return Ok(Verdict::Blank(blank));
            }
            Recognised::Picture(_) | Recognised::Skipped(_) => {
                outcome.has_media = true;
                return Ok(Verdict::Same);
            }
            Recognised::Readable(Opened::Document(document), manner) => {
                outcome.is_changed |= self.show_packed_names(Some(member.name), &manner);
                self.has_open_hits = true;
                (None, self.read_document(input, document, *manner, is_written, outcome)?)
            }
            Recognised::Readable(Opened::Container(container), manner) => {
                let sort = container.sort();
                let in_spool = |error| Error::reading(&input.path, error);
                let form =
                    if sort == Sort::Printed { Default::default() } else { manner.form.clone() };
                let mut writer = is_written
                    .then(|| form.writer(Spool::default()))
                    .transpose()
                    .map_err(in_spool)?;
                let (own, error) = self.walk(
                    Arc::clone(input),
                    container,
                    &manner,
                    writer.as_mut().map(|it| it as _),
                );
                *outcome += own;
                self.has_open_hits |= !sort.has_documents();
                error.map_or(Ok(()), |error| Err(Error::reading(&input.path, error)))?;
                (Some(sort), writer.map(|writer| writer.finish()).transpose().map_err(in_spool)?)
            }
        };
        Ok(match spool.filter(|_| outcome.is_rewritten() && !outcome.has_failed()) {
            Some(spool) if sort == Some(Sort::Printed) => Verdict::AsText(spool),
            Some(spool) => Verdict::Changed(spool),
            None => Verdict::Same,
        })
    }

    fn read_document(
        &mut self,
        input: &Input,
        document: Box<dyn Document + '_>,
        manner: Manner,
        is_written: bool,
        outcome: &mut Outcome,
    ) -> Result<Option<Spool>, Error> {
        let driver = self.driver;
        let spooling = || {
            driver.with_writer_of(&*document, manner.escapes, |open| Writers::spooling(input, open))
        };
        let files =
            (is_written && !manner.is_only_checked).then(spooling).transpose()?.map(Arc::new);
        let is_compressed = manner.is_compressed;
        let (reading, mut parts) = driver.begin(input, document, manner, files.clone(), None);
        if is_written {
            self.out.divert(files.clone());
        }
        while !self.is_done() && !reading.is_settled(self.worker) {
            let Some(part) = parts.next() else { break };
            let len = part.as_ref().map_or(0, Part::len);
            reading.process(self.worker, &mut self.tools, part, self.out);
            _ = self.spend(0, if is_compressed { len as u64 } else { 0 });
        }
        if is_written {
            self.out.divert(None);
        }
        let was_stopped = self.past_limit.is_some() || driver.sequencer.is_stopped();
        reading.end_reading(std::slice::from_ref(self.worker), was_stopped, self.out);
        self.out.note(Note::EndOfDocument);
        *outcome += self.out.outcome;
        outcome.is_misread |= outcome.records.unreadable > 0;
        outcome.records = Default::default();
        files.filter(|_| !outcome.has_failed()).map(|files| files.finish_spool()).transpose()
    }
}

impl<J: Job> Visitor for Members<'_, '_, '_, '_, J> {
    fn text(&mut self, member: Option<&str>, extract: &mut Extract) -> Vec<Change> {
        if extract.text.is_empty() {
            return Vec::new();
        }
        let Driver { job, needs, .. } = self.driver;
        let own = Arc::clone(&self.level().input);
        let of_member = member.map(|name| own.member(name, 0));
        let window = (needs.context > 0).then(|| Window {
            text: Vec::new(),
            start: 0,
            characters: needs.context,
        });
        let text = document::Passage::of_parts(std::mem::take(extract));
        let mut passage = Passage { text, start: Default::default(), window, objects: None };
        self.out.outcome = Outcome::default();
        self.tools.scanner.escapes = self.driver.escapes(false);
        let searched =
            passage.search(&mut self.tools.scanner, &mut self.tools.values, needs.view());
        self.has_open_hits |= searched.found.hits.size_hint().0 > 0;
        self.out.outcome.documents.outside_prose = searched.outside_prose;
        let changes =
            job.take_parts(self.worker, of_member.as_ref().unwrap_or(&own), searched, self.out);
        report_long_match(
            &mut self.tools.scanner,
            of_member.as_ref().unwrap_or(&own),
            |_| None,
            self.out,
        );
        let mut outcome = self.out.outcome;
        outcome.is_changed |= !changes.is_empty();
        self.level().outcome += outcome;
        *extract = passage.text.extract.take().map(|it| *it).unwrap_or_default();
        changes
    }

    fn name(&mut self, member: &str, name: &str, is_file: bool) -> Option<[String; 2]> {
        let stem = Some(&name[..Name::stem_len(name.as_ref())]).filter(|_| self.shows_names())?;
        (self as &mut dyn Visitor).value(Some(member), "name", stem)?;
        let parts = Name::new(self.driver.needs.renames?, name.as_ref()).changed(is_file)?;
        Some(parts.map(|part| String::from_utf8_lossy(&part).replace('\\', "_")))
    }

    fn member(&mut self, member: Member<'_>) -> Verdict {
        let own = &self.level().input;
        let input = Arc::new(match member.is_part {
            true => own.part(member.name, member.size),
            false => own.member(member.name, member.size),
        });
        let mut outcome = Outcome::default();
        let verdict = self.read(&input, member, &mut outcome).unwrap_or_else(|error| {
            self.out.note(Note::Error(error));
            outcome.is_cut_short = true;
            Verdict::Same
        });
        self.has_last_failed = outcome.has_failed();
        self.level().outcome += outcome;
        let is_a_document = self.driver.needs.counts_documents
            && self.levels.iter().all(|it| it.sort.has_documents());
        if is_a_document && std::mem::take(&mut self.has_open_hits) {
            self.out.outcome = outcome;
            self.driver.job.end_document(std::slice::from_mut(self.worker), &input, self.out);
        }
        verdict
    }

    fn end_record(&mut self, raw: &[u8], line: u64) {
        if !self.driver.needs.whole_records || self.levels.len() > 1 {
            return;
        }
        self.out.outcome = Outcome { is_misread: self.has_last_failed, ..Outcome::default() };
        if let Some(kept) =
            self.driver.job.judge_whole(self.worker, self.file, Some(line), self.out)
        {
            self.out.copy(kept, raw);
        }
        let outcome = self.out.outcome;
        self.level().outcome += outcome;
    }

    fn spend(&mut self, members: u64, bytes: u64) -> Result<(), dictio::Error> {
        let piped = self.file.bytes_read();
        for Level { input, unpacked, sort, .. } in self.levels.iter_mut().rev() {
            // The parts of millions of messages are no trap, as their bytes are all there.
            let members = if *sort == Sort::Mailbox { 0 } else { members };
            if let Err(error) = unpacked.add(members, bytes, input.size.unwrap_or(piped)) {
                self.past_limit.get_or_insert_with(|| input.error(error.clone()));
                return Err(error);
            }
        }
        Ok(())
    }

    fn tell(&mut self, event: Event) {
        let blanks_pictures = self.driver.needs.blanks_pictures;
        let outcome = &mut self.level().outcome;
        match event {
            Event::DroppedThumbnail => outcome.documents.thumbnails += 1,
            Event::RemovedSignature => outcome.documents.signatures += 1,
            Event::HasPicture => outcome.has_media |= !blanks_pictures,
        }
    }

    fn fault(&mut self, member: Option<&str>, error: dictio::Error) {
        let level = self.level();
        level.outcome.is_misread = true;
        let path = member
            .map_or_else(|| level.input.path.clone(), |name| level.input.member(name, 0).path);
        self.out.note(Note::Error(Error::reading(&path, error)));
    }

    fn takes_next(&mut self) -> bool {
        let Some(share) = self.share.as_mut().filter(|_| self.levels.len() == 1) else {
            return true;
        };
        if share.has_turn {
            self.out.finish();
        }
        let mut next = lock(share.next);
        share.has_turn = *next == share.passed;
        share.passed += 1;
        if share.has_turn {
            *next += 1;
            self.out.begin();
        }
        share.has_turn
    }

    fn is_done(&self) -> bool {
        self.past_limit.is_some()
            || self.driver.sequencer.is_stopped()
            || self.driver.job.has_seen_enough(self.worker)
    }
}
