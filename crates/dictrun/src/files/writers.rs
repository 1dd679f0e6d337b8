//! The files of one input, while they are written.

use std::any::Any;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dictio::document::{Document, Treatment, Writer};

use super::{Draft, Mirrored, SharedDiff, Target};
use crate::input::Input;
use crate::stream::{Ending, Stream};
use crate::{Error, ErrorKind, lock};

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
        document: &dyn Document,
        treatments: [Treatment<'_>; 2],
    ) -> Result<Self, Error> {
        let open = |target: Target, treatment| {
            let shown = target.shown.clone();
            let draft = Draft::new(target, mirrored.clone());
            document
                .writer(Box::new(draft), treatment)
                .map_err(|error| failure(&input.path, &shown, error))
                .map(|writer| (shown, writer))
        };
        let [kept, rejected] = [0, 1].map(|stream| {
            targets[stream].take().map(|target| open(target, treatments[stream])).transpose()
        });
        Ok(Self::of(input, document, [kept?, rejected?], None))
    }

    /// Gives `diff` the bytes that would take the input's place.
    pub fn comparing(
        input: &Input,
        diff: SharedDiff,
        document: &dyn Document,
        treatment: Treatment<'_>,
    ) -> Result<Self, Error> {
        let writer = document
            .writer(Box::new(diff.clone()), treatment)
            .map_err(|error| Error::reading(&input.path, error))?;
        Ok(Self::of(input, document, [Some((input.path.clone(), writer)), None], Some(diff)))
    }

    fn of(
        input: &Input,
        document: &dyn Document,
        writers: [Option<Named>; 2],
        diff: Option<SharedDiff>,
    ) -> Self {
        let takes = writers.each_ref().map(Option::is_some);
        let state = Mutex::new(State { writers, endings: Default::default(), failure: None });
        Self {
            input: input.path.clone(),
            takes,
            are_text: document.is_text(),
            has_failed: AtomicBool::new(false),
            state,
            diff,
        }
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
        let finish = |(shown, writer): Named| -> Result<Draft, Error> {
            let output = writer.finish().map_err(|error| failure(&self.input, &shown, error))?;
            Ok(*(output as Box<dyn Any>).downcast().expect("it gives back what it was given"))
        };
        let [kept, rejected] = writers.map(|named| named.map(finish).transpose());
        Ok([kept?, rejected?])
    }
}

/// A writer may read more of its input, so the fault may be there.
fn failure(input: &Path, output: &Path, error: dictio::Error) -> Error {
    match error.kind() {
        dictio::ErrorKind::Io => Error::new(ErrorKind::Output, Some(output), error),
        _ => Error::reading(input, error),
    }
}
