//! The one file for all rejected records, compressed as its name says. It appears whole when the run ends.
//! A pipe or a device is written as the run goes.

use std::fs::File;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use dictio::access::Access;
use dictio::encode::{Encoded, Form};
use dictio::wording::shown;

use crate::files::{Draft, Target, remove_left_over, sync_folder};
use crate::paths::{is_standard_input, is_standard_output, is_within, on_disk};
use crate::{Error, ErrorKind, Run};

pub struct RejectedFile {
    path: PathBuf,
    file: Encoded<Place>,
    /// What its inputs allow, so far.
    access: Access,
    /// Whether it is a result: some input has been read to its end.
    has_result: bool,
}

enum Place {
    File(Box<Draft>),
    Stream(File),
}

impl Write for Place {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::File(draft) => draft.write(bytes),
            Self::Stream(stream) => stream.write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// `/dev/stderr` may lead to a regular file, which is still not ours to replace.
fn is_stream(path: &Path) -> bool {
    let is_descriptor =
        ["/dev/fd", "/dev/stderr", "/dev/stdout", "/proc"].iter().any(|top| path.starts_with(top));
    is_descriptor || path.metadata().is_ok_and(|metadata| !metadata.is_file())
}

impl RejectedFile {
    /// Refuses a file whose replacing would lose any of the run's input or other output.
    pub fn check(path: &Path, run: &Run<'_>) -> Result<(), Error> {
        let refuse = |message: String| Err(Error::saying(ErrorKind::SameFile, Some(path), message));
        match run.paths.iter().find(|input| is_within(path, input)) {
            Some(input) if input.is_dir() && !is_standard_input(input) => {
                return refuse(format!(
                    "this output is also an input; write to a file outside {}",
                    shown(input)
                ));
            }
            Some(_) => {
                return refuse("this output is also an input; write to a file of its own".into());
            }
            None if is_standard_output(path) => {
                return refuse("this output is also standard output; write to another file".into());
            }
            None => {}
        }
        Ok(())
    }

    pub fn create(path: &Path) -> Result<Self, Error> {
        let place = if is_stream(path) {
            File::options().append(true).open(path).map(Place::Stream)
        } else {
            let target = Target::at(path);
            remove_left_over(&target.path());
            let mut draft = Draft::new(target, None);
            draft.begin().map(|()| Place::File(draft.into()))
        };
        let file = place.and_then(|place| Form::by_name(path).writer(place));
        let file = file.map_err(|error| failure(path, error))?;
        let earlier = if path.is_file() { Access::of(path) } else { Access::OPEN };
        let access = earlier.and(Access::of_new_files());
        Ok(Self { path: path.to_owned(), file, access, has_result: false })
    }

    /// What an input allows for such a file in `folder`.
    pub fn limit_of(input: &Path, folder: &Path) -> Access {
        let input = on_disk(input);
        if input.is_file() { Access::for_readers_of(input, folder) } else { Access::OPEN }
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file.write_all(bytes).map_err(|error| failure(&self.path, error))
    }

    pub fn end_input(&mut self, limit: Access, is_result: bool) {
        self.access = self.access.and(limit);
        self.has_result |= is_result;
    }

    /// A run that had only errors is no result, and leaves an earlier file alone. Says so, if it does.
    pub fn finish(self, had_errors: bool) -> Result<Option<Error>, Error> {
        let Self { path, file, access, has_result } = self;
        let Place::File(mut draft) = file.finish().map_err(|error| failure(&path, error))? else {
            return Ok(None);
        };
        if had_errors && !has_result {
            return Ok(Some(not_written(&path, "no input could be read")));
        }
        let folder = draft.target.folder.clone();
        draft
            .settle(access)
            .and_then(|()| draft.publish())
            .map_err(|error| failure(&path, error))?;
        sync_folder(&folder).map(|()| None)
    }

    /// For a run that ends early. What a stream has been given stays readable, if it allows.
    pub fn abandon(self) -> Error {
        match self.file.finish() {
            Ok(Place::Stream(_)) => Error::saying(
                ErrorKind::NotWritten,
                Some(&self.path),
                "this is incomplete, since the run ended early",
            ),
            _ => not_written(&self.path, "the run ended early"),
        }
    }
}

fn not_written(path: &Path, cause: &str) -> Error {
    let fate = if path.exists() { "left as it was" } else { "not written" };
    Error::saying(ErrorKind::NotWritten, Some(path), format!("{fate}, since {cause}"))
}

fn failure(path: &Path, error: io::Error) -> Error {
    Error::new(ErrorKind::Output, Some(path), error)
}
