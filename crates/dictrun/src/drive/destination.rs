//! Where a job's output for one input goes, and the writers that take it there.

use dictio::document::{Document, Output, Treatment, Value, Writer};
use dictio::encode::Form;
use dictio::unescape::Escapes;

use super::driver::Driver;
use super::recognising::Manner;
use super::{Job, Needs};
use crate::files::{OpenWriter, Origin, SharedDiff, Target, Writers};
use crate::find::Scanner;
use crate::input::Input;
use crate::{Error, ErrorKind};

pub struct Destination {
    /// For what is kept, and for what is rejected.
    pub targets: [Option<Target>; 2],
    /// In a run that writes files.
    pub origin: Option<Origin>,
    pub diff: Option<SharedDiff>,
}

impl Destination {
    /// Whether any of the outputs that a job `writes` goes to the run's writer, or to its one file of rejected records.
    pub fn has_stream(&self, writes: [bool; 2]) -> bool {
        self.diff.is_none()
            && writes.iter().zip(&self.targets).any(|(&is_written, it)| is_written && it.is_none())
    }
}

/// Opens the writers of files that are in this form.
pub fn in_form(
    form: &Form,
) -> impl Fn(Box<dyn Output>, usize) -> Result<Box<dyn Writer>, dictio::Error> {
    |output, _| Ok(Box::new(form.writer(output)?))
}

impl<J: Job> Driver<'_, '_, J> {
    /// For an input that is not text. One that is `packed` can go to a stream that it has to itself, and that is no terminal.
    pub fn check_stream_takes(
        &self,
        input: &Input,
        manner: &Manner,
        destination: &Destination,
        is_packed: bool,
    ) -> Result<(), Error> {
        let is_alone = input.depth == 0 && self.run.paths.len() == 1;
        let [kept, rejected] = self.needs.writes;
        let may_be_printed = is_packed && is_alone && !self.run.is_for_terminal;
        if !destination.has_stream([kept && !may_be_printed, rejected]) {
            return Ok(());
        }
        let place = if is_packed && is_alone { "and to no terminal" } else { "" };
        let message = format!(
            "a file of the kind {} is written only to a file of its own {place}",
            manner.kind
        );
        Err(Error::saying(ErrorKind::ParquetToStream, Some(&input.path), message.trim_end()))
    }

    /// Gives `take` the way to open a document's own writers, which treat its values as the job does.
    pub fn with_writer_of<T>(
        &self,
        document: &dyn Document,
        escapes: Escapes,
        take: impl FnOnce(OpenWriter<'_>) -> T,
    ) -> T {
        let scanner = || Scanner::new(self.needs.query, escapes);
        take(&|output, stream| {
            let rewrite =
                |value: &Value<'_>, new: &mut Vec<u8>| self.job.rewrite(&mut scanner(), value, new);
            let is_gone =
                |value: &Value<'_>| self.job.rules_out(&mut scanner(), value, stream == 0);
            let treatment = match self.needs {
                Needs { changes_values: true, .. } => Treatment::Rewritten(&rewrite),
                Needs { whole_records: true, .. } => Treatment::Filtered(&is_gone),
                _ => Treatment::Copied,
            };
            document.writer(output, treatment)
        })
    }

    /// `None` in a run that writes no files.
    pub fn writers(
        &self,
        input: &Input,
        destination: &Destination,
        targets: [Option<Target>; 2],
        are_text: bool,
        open: OpenWriter<'_>,
    ) -> Result<Option<Writers>, Error> {
        let Some((origin, plan)) = destination.origin.as_ref().zip(self.plan.as_ref()) else {
            return Ok(None);
        };
        Writers::new(input, plan.publisher.mirrored(origin), targets, are_text, open).map(Some)
    }
}
