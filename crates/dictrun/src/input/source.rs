//! One input, before and after it is opened.

use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use dictio::decode::Pace;

use crate::paths::{Written, is_standard_input};
use crate::{Diagnostics, Error, ErrorKind};

/// A file to read, or standard input.
pub struct Input {
    pub path: PathBuf,
    /// How far below a folder that the user named it is. It is 0 if they named the file itself.
    pub depth: usize,
    /// `None` for a pipe or a device, whose reads may have to wait.
    pub size: Option<u64>,
    /// It is hidden or in a hidden folder, and such files were not asked for in so many words.
    pub is_hidden: bool,
    /// The same for git's rules. It is known only for a run in place.
    pub is_ignored: bool,
}

/// An open input, which tells of its progress.
pub struct Source<'a> {
    /// `None` is standard input.
    file: Option<File>,
    watcher: Option<&'a dyn Diagnostics>,
}

impl Input {
    pub fn named(path: &Path) -> Self {
        let metadata = if is_standard_input(path) {
            same_file::Handle::stdin().and_then(|handle| handle.as_file().metadata())
        } else {
            path.metadata()
        };
        let size =
            metadata.ok().filter(|metadata| metadata.is_file()).map(|metadata| metadata.len());
        Self { path: path.to_owned(), depth: 0, size, is_hidden: false, is_ignored: false }
    }

    /// Its path from the folder that was named, or else its own name.
    pub fn relative_path(&self) -> PathBuf {
        let names = self.path.iter().rev().take(self.depth.max(1));
        Vec::from_iter(names).into_iter().rev().collect()
    }

    /// For a format that has to seek.
    pub fn open_again(&self) -> io::Result<File> {
        if is_standard_input(&self.path) {
            return same_file::Handle::stdin()?.as_file().try_clone();
        }
        File::open(&self.path)
    }

    pub fn pace(&self) -> Pace {
        self.size.map_or(Pace::Pipe, |size| Pace::File { size })
    }

    /// Files are read and never mapped, so one that is cut short meanwhile just ends early.
    pub fn open<'a>(
        &self,
        written: &Written,
        watcher: Option<&'a dyn Diagnostics>,
    ) -> Result<Source<'a>, Error> {
        let file = (!is_standard_input(&self.path)).then(|| File::open(&self.path)).transpose();
        let file = file.map_err(|error| Error::reading(&self.path, error))?;
        if file.as_ref().map_or_else(|| written.hold_path(&self.path), |file| written.hold(file)) {
            let message = "this input is also an output; write to another file";
            return Err(Error::saying(ErrorKind::SameFile, Some(&self.path), message));
        }
        // Typing is no progress, and a bar would draw over it.
        let is_typed = file.is_none() && io::stdin().is_terminal();
        Ok(Source { file, watcher: watcher.filter(|_| !is_typed) })
    }
}

impl Source<'_> {
    /// `None` for standard input.
    pub fn metadata(&self) -> Option<io::Result<Metadata>> {
        self.file.as_ref().map(File::metadata)
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match &mut self.file {
            Some(file) => file.read(buffer),
            None => io::stdin().read(buffer),
        }?;
        self.watcher.inspect(|watcher| watcher.progress(count as u64));
        Ok(count)
    }
}
