//! What went wrong in a run, or may have.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use dictcore::Dictionary;

use crate::paths::is_standard_input;

/// Why an input was not read, or a run did not finish. As a warning or a note, what the
/// user may not have meant.
///
/// The message names the file, the line and the cause, and no option: [`Self::kind`] tells a front
/// end which of its own would help.
///
/// ```
/// let words = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
/// let error = dictrun::Run::new(["gone.txt"]).search(words.searcher(), |_, _| Ok(())).unwrap_err();
/// assert_eq!(error.kind(), dictrun::ErrorKind::Input(dictrun::InputKind::Io));
/// assert_eq!((error.path(), error.line()), (Some("gone.txt".as_ref()), None));
/// # Ok::<(), dictc::Error>(())
/// ```
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    path: Option<PathBuf>,
    cause: dictio::Error,
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An input, or a part of it, could not be read.
    Input(dictio::ErrorKind),
    /// A rule of a `.gitignore` file could not be read, and is not followed.
    IgnoreRule,
    /// A glob is malformed, or as a warning, the globs pick no file of a folder.
    Glob,
    /// Some options cannot go together, or do not suit the job.
    Options,
    /// An output is also an input, or another output.
    SameFile,
    /// The way to an output leads through a link, or through a file.
    Blocked,
    /// An input is no file with a name, so it cannot have a file of its own for output.
    Nameless,
    /// An input is not text, as Parquet and zip are not, and its records would go to a writer or a shared file.
    ParquetToStream,
    /// A binary file in a folder has a hit, and such a file is never rewritten or copied.
    HitInBinary,
    /// A PDF has a hit, and cannot be changed in place.
    HitInPdf,
    /// A file has both a hit and a picture, and was not changed in place.
    PictureInPlace,
    /// A note: a signed document was changed, and its signature removed.
    SignatureRemoved,
    /// The name of a file or a folder has a hit, and nothing is renamed in place.
    HitInName,
    /// A file would change that is not plain text on the disk, so no diff can show how.
    NoDiff,
    /// A file that git ignores has a hit, and was not changed in place.
    IgnoredInPlace,
    /// A regular expression has a match that is too long.
    LongMatch,
    /// An input got no output, or was not changed, for the reason given.
    NotWritten,
    /// Writing failed, or a callback did. Without a path, it is the one that the run was given.
    Output,
    /// The index was written over while it was in use.
    Overwritten,
    /// A thread panicked.
    Panic,
}

impl Error {
    pub(crate) fn new(
        kind: ErrorKind,
        path: Option<&Path>,
        cause: impl Into<dictio::Error>,
    ) -> Self {
        Self { kind, path: path.map(Path::to_owned), cause: cause.into() }
    }

    pub(crate) fn saying(kind: ErrorKind, path: Option<&Path>, message: impl Into<String>) -> Self {
        Self::new(kind, path, dictio::Error::new(dictio::ErrorKind::Io, message))
    }

    pub(crate) fn unless_unchanged(dictionary: &Dictionary) -> Result<(), Self> {
        let unchanged = dictionary.check_unchanged();
        unchanged.map_err(|error| Self::saying(ErrorKind::Overwritten, None, error.to_string()))
    }

    /// The fault is on this line of this input.
    pub(crate) fn at(self, path: &Path, line: Option<u64>) -> Self {
        let cause = line.into_iter().fold(self.cause, dictio::Error::on_line);
        Self { kind: self.kind, path: Some(path.into()), cause }
    }

    pub(crate) fn of_options(cause: &str) -> Self {
        Self::saying(ErrorKind::Options, None, cause)
    }

    pub(crate) fn reading(path: &Path, cause: impl Into<dictio::Error>) -> Self {
        let cause = cause.into();
        Self::new(ErrorKind::Input(cause.kind()), Some(path), cause)
    }

    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file concerned, if there is one. Standard input is `-`.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The line, from 1, if the fault is in one.
    pub fn line(&self) -> Option<u64> {
        self.cause.line()
    }

    /// What the system said, if reading or writing failed.
    pub fn io_error(&self) -> Option<&io::Error> {
        self.cause.io_error()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.path() {
            Some(path) if is_standard_input(path) => f.write_str("(standard input): ")?,
            Some(path) => write!(f, "{}: ", dictio::wording::shown(path))?,
            None => {}
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for Error {}
