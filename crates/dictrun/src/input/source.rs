//! One input, before and after it is opened.

use std::ffi::OsStr;
use std::fs::{File, Metadata};
use std::io::{self, IsTerminal, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use dictio::decode::Pace;

use crate::paths::{Written, is_standard_input};
use crate::{Diagnostics, Error, ErrorKind};

/// A file to read, a member of one, or standard input.
#[derive(Default)]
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
    /// It is inside a container, whose path its own starts with.
    pub is_member: bool,
    /// Its name, if it is only a part of that container, as the body of a message is.
    pub part: Option<String>,
    pub(super) bytes_read: AtomicU64,
}

/// An open input, which tells of its progress.
pub struct Source<'a> {
    /// `None` is standard input.
    file: Option<File>,
    bytes_read: &'a AtomicU64,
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
        Self { path: path.to_owned(), size, ..Self::default() }
    }

    /// Its path and its size.
    pub fn copy(&self) -> Self {
        Self { path: self.path.clone(), size: self.size, ..Self::default() }
    }

    /// One of its members.
    pub fn member(&self, name: &str, size: u64) -> Self {
        let mut path = self.path.clone();
        path.as_mut_os_string().extend(["!", name].map(OsStr::new));
        Self { path, depth: 1, size: Some(size), is_member: true, ..Self::default() }
    }

    /// One of its parts.
    pub fn part(&self, name: &str, size: u64) -> Self {
        Self { depth: 1, size: Some(size), is_member: true, part: Some(name.into()), ..self.copy() }
    }

    /// A fault in reading it.
    pub fn error(&self, cause: impl Into<dictio::Error>) -> Error {
        Error::reading(
            &self.path,
            self.part.iter().fold(cause.into(), |cause, part| cause.in_part(part)),
        )
    }

    /// How much has come from it so far.
    pub fn bytes_read(&self) -> u64 {
        self.bytes_read.load(Relaxed)
    }

    /// The same as [`Self::open_again`], even for standard input, which shares its place with what has been read.
    pub fn open_from_start(&self) -> io::Result<File> {
        let mut file = self.open_again()?;
        file.rewind().map(|()| file)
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
        &'a self,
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
        Ok(Source { file, bytes_read: &self.bytes_read, watcher: watcher.filter(|_| !is_typed) })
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
        self.bytes_read.fetch_add(count as u64, Relaxed);
        self.watcher.inspect(|watcher| watcher.progress(count as u64));
        Ok(count)
    }
}
