//! The files of one input, while they are written.

use std::any::Any;
use std::fs::Metadata;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dictio::document::{Document, Rewrite, Writer};

use super::draft::Draft;
use super::{SharedDiff, Target};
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
    has_failed: AtomicBool,
    state: Mutex<State>,
    /// What takes the place of a file, in a run that writes none.
    diff: Option<SharedDiff>,
}

impl Writers {
    pub fn new(
        input: &Input,
        like: &Metadata,
        targets: [Option<Target>; 2],
        document: &dyn Document,
        rewrite: Option<Rewrite<'_>>,
        is_in_place: bool,
    ) -> Result<Self, Error> {
        let open = |target: Target| {
            let shown = target.shown.clone();
            let draft = Draft::new(target, like.clone(), is_in_place);
            document
                .writer(Box::new(draft), rewrite)
                .map_err(|error| failure(&input.path, &shown, error))
                .map(|writer| (shown, writer))
        };
        let [kept, rejected] = targets.map(|target| target.map(open).transpose());
        Ok(Self::of(input, [kept?, rejected?], None))
    }

    /// Gives `diff` the bytes that would take the input's place.
    pub fn comparing(
        input: &Input,
        diff: SharedDiff,
        document: &dyn Document,
        rewrite: Option<Rewrite<'_>>,
    ) -> Result<Self, Error> {
        let writer = document
            .writer(Box::new(diff.clone()), rewrite)
            .map_err(|error| Error::reading(&input.path, error))?;
        Ok(Self::of(input, [Some((input.path.clone(), writer)), None], Some(diff)))
    }

    fn of(input: &Input, writers: [Option<Named>; 2], diff: Option<SharedDiff>) -> Self {
        let takes = writers.each_ref().map(Option::is_some);
        let state = Mutex::new(State { writers, endings: Default::default(), failure: None });
        Self { input: input.path.clone(), takes, has_failed: AtomicBool::new(false), state, diff }
    }

    /// The text of the diff, once it is published.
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

    /// Neither file takes its name until both are on the disk.
    pub fn publish(&self) -> Result<(), Error> {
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
                .then_some(())
                .ok_or_else(|| Error::saying(ErrorKind::NoDiff, Some(&self.input), message));
        }
        let settle = |(shown, writer): Named| {
            let draft = writer.finish().map(|output| {
                *(output as Box<dyn Any>)
                    .downcast::<Draft>()
                    .expect("it gives back what it was given")
            });
            let draft = draft.and_then(|mut draft| Ok(draft.settle().map(|()| draft)?));
            draft.map_err(|error| failure(&self.input, &shown, error)).map(|draft| (shown, draft))
        };
        let drafts = writers.into_iter().flatten().map(settle).collect::<Result<Vec<_>, _>>()?;
        drafts.into_iter().rev().try_for_each(|(shown, draft)| {
            draft.publish().map_err(|error| Error::new(ErrorKind::Output, Some(&shown), error))
        })
    }
}

/// A writer may read more of its input, so the fault may be there.
fn failure(input: &Path, output: &Path, error: dictio::Error) -> Error {
    match error.kind() {
        dictio::ErrorKind::Io => Error::new(ErrorKind::Output, Some(output), error),
        _ => Error::reading(input, error),
    }
}
