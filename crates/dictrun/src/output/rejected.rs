//! The one file for all rejected records, compressed as its name says. It is written as the run goes,
//! since a pipe may never end.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use dictio::encode::{Encoded, Form};
use dictio::wording::shown;

use crate::paths::{is_standard_input, is_standard_output, is_within};
use crate::{Error, ErrorKind, Run};

pub struct RejectedFile {
    pub path: PathBuf,
    file: Encoded<File>,
}

impl RejectedFile {
    /// Refuses a file whose emptying would lose any of the run's input or other output.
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
        let file = File::create(path).and_then(|file| Form::by_name(path).writer(file));
        let file = file.map_err(|error| failure(path, error))?;
        Ok(Self { path: path.to_owned(), file })
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Error> {
        self.file.write_all(bytes).map_err(|error| failure(&self.path, error))
    }

    pub fn finish(self) -> Result<(), Error> {
        self.file.finish().map(drop).map_err(|error| failure(&self.path, error))
    }
}

fn failure(path: &Path, error: io::Error) -> Error {
    Error::new(ErrorKind::Output, Some(path), error)
}
