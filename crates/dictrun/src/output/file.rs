//! A file that a run writes, compressed as its name says.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use dictio::internal::{Packed, Packing, shown};

use crate::paths::{is_standard_input, is_standard_output, is_within};
use crate::{Error, ErrorKind, Run};

pub struct OutputFile {
    pub path: PathBuf,
    file: Packed<File>,
}

impl OutputFile {
    /// Empties the file, unless that would lose any of the run's input or other output.
    pub fn create(path: &Path, run: &Run<'_>) -> Result<Self, Error> {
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
        let file = File::create(path).and_then(|file| Packing::by_name(path).writer(file));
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
