//! Sets a job up: its outputs, its threads' workers, and the walk over its inputs.

use std::io::{self, Write};
use std::path::Path;

use super::Job;
use super::driver::Driver;
use crate::files::{NamesWithHits, Plan, Spared, Target};
use crate::input::{ByGlob, Walk};
use crate::output::{Outputs, RejectedFile, Sequencer};
use crate::paths::{Written, is_standard_input};
use crate::{Error, Run, Summary};

impl Run<'_> {
    /// A worker for each thread.
    pub(crate) fn workers<W>(&self, worker: impl FnMut() -> W) -> Vec<W> {
        std::iter::repeat_with(worker).take(self.thread_count()).collect()
    }

    pub(crate) fn drive<J: Job<Worker: Send> + Sync>(
        &self,
        job: &J,
        workers: &mut [J::Worker],
        writer: &mut (dyn Write + Send),
        rejected: Option<&Path>,
    ) -> Result<Summary, Error> {
        self.with_driver(job, writer, rejected, |driver, walk| {
            driver.catching_panics(|| driver.share_all(workers, &mut walk.peekable()));
        })
    }

    /// For a job without output whose worker must stay on this thread.
    pub(crate) fn drive_alone<J: Job>(
        &self,
        job: &J,
        worker: &mut J::Worker,
    ) -> Result<Summary, Error> {
        self.with_driver(job, &mut io::sink(), None, |driver, walk| {
            let mut out = driver.sequencer.out();
            let mut tools = driver.tools();
            for listed in walk.take_while(|_| !driver.sequencer.is_stopped()) {
                out.begin();
                driver.read_alone(worker, &mut tools, listed, &mut out);
                out.finish();
            }
        })
    }

    fn with_driver<J: Job>(
        &self,
        job: &J,
        writer: &mut (dyn Write + Send),
        rejected: Option<&Path>,
        work: impl FnOnce(&Driver<'_, '_, J>, &mut Walk<'_>),
    ) -> Result<Summary, Error> {
        let mut needs = job.needs();
        needs.only_prose = needs.edits_prose || self.only_prose;
        needs.renames = needs.renames.filter(|_| !self.keeps_names);
        let dictionary = needs.query.searcher.dictionary();
        Error::unless_unchanged(dictionary)?;
        let mut walk = Walk::new(self, needs.edits_prose)?;
        let kinds = ByGlob::new(&self.kinds)?;
        let encodings = ByGlob::new(&self.encodings)?;
        let files = self.files.as_ref().filter(|_| needs.passes_input_on);
        let spared = files.map(Spared::new).unwrap_or_default();
        let renames = needs.renames.filter(|_| files.is_some());
        let names = renames
            .filter(|_| self.is_in_place())
            .map(|replacement| NamesWithHits::new(replacement, &walk, &spared));
        let files = files.filter(|_| !needs.is_dry);
        files.map_or(Ok(()), |files| {
            files.check_suit(needs.writes, needs.changes_values, rejected.is_some())
        })?;
        let plan =
            files.map(|files| Plan::new(self, &walk, files, renames, rejected)).transpose()?;
        // A mistyped input empties no file and makes no folder.
        let has_input = || self.paths.iter().any(|path| is_standard_input(path) || path.exists());
        let rejected = rejected.filter(|_| has_input());
        rejected.map_or(Ok(()), |path| RejectedFile::check(path, self))?;
        plan.iter()
            .filter(|_| has_input())
            .try_for_each(|plan| plan.create_folders(&self.paths))?;
        let written = Written::new(rejected);
        let rejected_folder = rejected.map(|path| Target::at(path).folder);
        let rejected = rejected.map(RejectedFile::create).transpose()?;
        let sequencer = Sequencer::new(
            Outputs::new(writer, rejected, dictionary.clone(), self.diagnostics)
                .printing_diffs(needs.is_diff()),
        );
        let driver = Driver {
            run: self,
            job,
            sequencer: &sequencer,
            plan,
            spared,
            names,
            written,
            rejected_folder,
            needs,
            kinds,
            encodings,
        };
        work(&driver, &mut walk);
        if let Some(plan) = &driver.plan {
            let mut out = sequencer.out();
            out.begin();
            plan.publisher.finish(&mut |note| out.note(note));
            out.finish();
        }
        sequencer.finish()
    }
}
