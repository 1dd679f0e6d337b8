//! The files of one input, while they are written.

use std::any::Any;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dictio::document::{Output, USUAL_BATCH, Writer};
use dictio::spool::Spool;

use super::{Draft, Mirrored, SharedDiff, Target};
use crate::input::Input;
use crate::stream::{Ending, Stream};
use crate::{Error, ErrorKind, lock};

/// Opens the writer of a file, for what is kept (0) or what is rejected (1).
pub type OpenWriter<'a> =
    &'a dyn Fn(Box<dyn Output>, usize) -> Result<Box<dyn Writer>, dictio::Error>;

type Named = (PathBuf, Box<dyn Writer>);

struct State {
    /// For what is kept and what is rejected, each with its name.
    writers: [Option<Named>; 2],
    endings: [Ending; 2],
    failure: Option<Error>,
}

pub struct Writers {
    input: PathBuf,
    takes: [bool; 2],
    pub are_text: bool,
    /// Its one file is a [`Spool`], to be printed or put into a container once it is whole.
    pub is_spooled: bool,
    has_failed: AtomicBool,
    state: Mutex<State>,
    /// What takes the place of a file, in a run that writes none.
    diff: Option<SharedDiff>,
}

impl Writers {
    /// Nothing is `mirrored` if they are to take the input's place.
    pub fn new(
        input: &Input,
        mirrored: Option<Mirrored>,
        mut targets: [Option<Target>; 2],
        are_text: bool,
        open: OpenWriter<'_>,
    ) -> Result<Self, Error> {
        let [kept, rejected] = [0, 1].map(|stream| {
            let Some(target) = targets[stream].take() else { return Ok(None) };
            let shown = target.shown.clone();
            let writer = open(Box::new(Draft::new(target, mirrored.clone())), stream);
            writer
                .map_err(|error| failure(&input.path, &shown, error))
                .map(|writer| Some((shown, writer)))
        });
        Ok(Self { are_text, ..Self::of(input, [kept?, rejected?]) })
    }

    /// Gives `diff` the bytes that would take the input's place. It can show them only if the file `has_lines`.
    pub fn comparing(
        input: &Input,
        diff: SharedDiff,
        has_lines: bool,
        open: OpenWriter<'_>,
    ) -> Result<Self, Error> {
        if !has_lines {
            diff.give_up();
        }
        let writers = Self::of_one(input, Box::new(diff.clone()), open)?;
        Ok(Self { diff: Some(diff), ..writers })
    }

    pub fn spooling(input: &Input, open: OpenWriter<'_>) -> Result<Self, Error> {
        Ok(Self { is_spooled: true, ..Self::of_one(input, Box::<Spool>::default(), open)? })
    }

    fn of_one(input: &Input, output: Box<dyn Output>, open: OpenWriter<'_>) -> Result<Self, Error> {
        let writer = open(output, 0).map_err(|error| input.error(error))?;
        Ok(Self::of(input, [Some((input.path.clone(), writer)), None]))
    }

    fn of(input: &Input, writers: [Option<Named>; 2]) -> Self {
        let takes = writers.each_ref().map(Option::is_some);
        let state = Mutex::new(State { writers, endings: Default::default(), failure: None });
        Self {
            input: input.path.clone(),
            takes,
            are_text: true,
            is_spooled: false,
            has_failed: AtomicBool::new(false),
            state,
            diff: None,
        }
    }

    /// One of the files, for a container to write itself to. [`Self::discard`] has the cause of any error.
    pub fn stream(&self, number: usize) -> impl Write {
        struct Direct<'w>(&'w Writers, usize, Stream);
        impl Write for Direct<'_> {
            fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
                let Self(files, number, stream) = self;
                let bytes = &bytes[..bytes.len().min(USUAL_BATCH)];
                stream.bytes.extend_from_slice(bytes);
                files.write(*number, stream);
                if files.has_failed() { Err(io::ErrorKind::Other.into()) } else { Ok(bytes.len()) }
            }

            fn flush(&mut self) -> io::Result<()> {
                Ok(())
            }
        }
        Direct(self, number, Stream::default())
    }

    /// The text of the diff, once it is finished.
    pub fn diff(&self) -> Option<Vec<u8>> {
        self.diff.as_ref().map(|diff| diff.finish(&self.input))
    }

    /// Whether a stream goes to one of these files.
    pub fn takes(&self, stream: usize) -> bool {
        self.takes[stream]
    }

    /// The rest of the input need not be read.
    pub fn has_failed(&self) -> bool {
        self.has_failed.load(Relaxed)
    }

    /// Leaves `stream` empty.
    pub fn write(&self, number: usize, stream: &mut Stream) {
        let State { writers, endings, failure: first_failure } = &mut *lock(&self.state);
        let Some((shown, writer)) = &mut writers[number] else { return stream.clear() };
        if let Err(error) =
            stream.drain_after(&mut endings[number], |bytes| writer.write_all(bytes))
        {
            *first_failure = Some(failure(&self.input, shown, error));
            *writers = [None, None];
            self.has_failed.store(true, Relaxed);
        }
    }

    /// Gives up the files, and says whether writing them had failed.
    pub fn discard(&self) -> Result<(), Error> {
        let mut state = lock(&self.state);
        state.writers = [None, None];
        state.failure.take().map_or(Ok(()), Err)
    }

    /// Gives the files, which have no names yet. A diff has none.
    pub fn finish(&self) -> Result<[Option<Draft>; 2], Error> {
        let writers = std::mem::take(&mut lock(&self.state).writers);
        self.discard()?;
        if let Some(diff) = &self.diff {
            let finish = |(_, writer): Named| writer.finish().map(drop);
            writers
                .into_iter()
                .flatten()
                .try_for_each(finish)
                .map_err(|error| Error::reading(&self.input, error))?;
            let message = "this would change, and a diff cannot show it, since the file is compressed, in UTF-16 or not text";
            return diff
                .is_possible()
                .then_some([None, None])
                .ok_or_else(|| Error::saying(ErrorKind::NoDiff, Some(&self.input), message));
        }
        let [kept, rejected] =
            writers.map(|named| named.map(|named| self.output_of(named)).transpose());
        Ok([kept?, rejected?])
    }

    /// Gives the file of one that [is spooled](Self::is_spooled).
    pub fn finish_spool(&self) -> Result<Spool, Error> {
        let kept = lock(&self.state).writers[0].take();
        self.discard()?;
        kept.map_or_else(|| Ok(Spool::default()), |named| self.output_of(named))
    }

    fn output_of<T: Any>(&self, (shown, writer): Named) -> Result<T, Error> {
        let output = writer.finish().map_err(|error| failure(&self.input, &shown, error))?;
        Ok(*(output as Box<dyn Any>).downcast().expect("it gives back what it was given"))
    }
}

/// A writer may read more of its input, so the fault may be there.
fn failure(input: &Path, output: &Path, error: dictio::Error) -> Error {
    match error.kind() {
        dictio::ErrorKind::Io => Error::new(ErrorKind::Output, Some(output), error),
        _ => Error::reading(input, error),
    }
}
