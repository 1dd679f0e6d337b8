//! Where a turn's bytes and notes go once it has come.

use std::io::Write;
use std::sync::Arc;

use dictcore::Dictionary;

use super::RejectedFile;
use super::ledger::{Ledger, Note};
use crate::files::Writers;
use crate::stream::{Ending, Stream};
use crate::{Diagnostics, Error, ErrorKind, Summary};

/// What a parked output or a note costs beside its text.
pub const OVERHEAD: usize = 256;

#[derive(Default)]
pub struct Buffers {
    /// For the run's writer, and for rejected records or diffs.
    pub streams: [Stream; 2],
    pub notes: Vec<Note>,
}

impl Buffers {
    #[inline]
    pub fn size(&self) -> usize {
        self.streams[0].bytes.len() + self.streams[1].bytes.len() + OVERHEAD * self.notes.len()
    }

    /// Empties the streams that go to a document's own files.
    pub fn drain_into(&mut self, files: Option<&Writers>) {
        let Some(files) = files else { return };
        for (number, stream) in self.streams.iter_mut().enumerate() {
            if files.takes(number) {
                files.write(number, stream);
            }
        }
    }
}

pub struct Outputs<'a> {
    writer: &'a mut (dyn Write + Send),
    rejected: Option<RejectedFile>,
    /// Nothing is written once it has been written over.
    dictionary: Dictionary,
    /// The stream that goes to `writer`. It is the second where the first is only compared with an input.
    printed: usize,
    /// Those of a document that all the threads share.
    pub files: Option<Arc<Writers>>,
    endings: [Ending; 2],
    ledger: Ledger<'a>,
    /// After this, nothing more is written.
    failure: Option<Error>,
}

impl<'a> Outputs<'a> {
    pub fn new(
        writer: &'a mut (dyn Write + Send),
        rejected: Option<RejectedFile>,
        dictionary: Dictionary,
        diagnostics: Option<&'a dyn Diagnostics>,
    ) -> Self {
        Self {
            writer,
            rejected,
            dictionary,
            printed: 0,
            files: None,
            endings: Default::default(),
            ledger: Ledger::new(diagnostics),
            failure: None,
        }
    }

    pub fn printing_diffs(self, prints_diffs: bool) -> Self {
        Self { printed: prints_diffs.into(), ..self }
    }

    pub fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Leaves `buffers` empty.
    pub fn write(&mut self, buffers: &mut Buffers) {
        if let Some(Err(error)) = (!self.has_failed()).then(|| self.try_write(buffers)) {
            self.fail(error);
        }
        buffers.streams.iter_mut().for_each(Stream::clear);
        buffers.notes.clear();
    }

    fn try_write(&mut self, buffers: &mut Buffers) -> Result<(), Error> {
        Error::unless_unchanged(&self.dictionary)?;
        buffers.drain_into(self.files.as_deref());
        for (number, stream) in buffers.streams.iter_mut().enumerate() {
            if stream.bytes.is_empty() {
                continue;
            }
            stream.drain_after(&mut self.endings[number], |bytes| {
                match (number == self.printed, &mut self.rejected) {
                    (true, _) => (self.writer.write_all(bytes).and_then(|()| self.writer.flush()))
                        .map_err(|error| Error::new(ErrorKind::Output, None, error)),
                    (_, Some(file)) => file.write(bytes),
                    (_, None) => Ok(()),
                }
            })?;
        }
        buffers.notes.drain(..).try_for_each(|note| {
            if let (Note::Rejected { limit, is_result }, Some(file)) = (&note, &mut self.rejected) {
                file.end_input(*limit, *is_result);
            }
            self.ledger.take(note)
        })
    }

    /// Only the first failure counts, since the others follow from it.
    pub fn fail(&mut self, error: Error) {
        if self.has_failed() {
            return;
        }
        let error = Error::unless_unchanged(&self.dictionary).err().unwrap_or(error);
        let abandoned = self.rejected.take().map(RejectedFile::abandon);
        let abandoned = abandoned.filter(|abandoned| abandoned.path() != error.path());
        let error = self.failure.insert(error);
        if let Some(diagnostics) = self.ledger.diagnostics {
            abandoned.inspect(|abandoned| diagnostics.error(abandoned));
            diagnostics.stopping(error);
        }
    }

    pub fn finish(mut self) -> Result<Summary, Error> {
        Error::unless_unchanged(&self.dictionary).unwrap_or_else(|error| self.fail(error));
        let had_errors = self.ledger.summary.errors > 0;
        match self.rejected.take().map(|file| file.finish(had_errors)) {
            Some(Err(error)) => self.fail(error),
            Some(Ok(Some(unwritten))) => self.ledger.warning(unwritten),
            _ => {}
        }
        self.failure.map_or(Ok(self.ledger.summary), Err)
    }
}
