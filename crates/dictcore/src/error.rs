//! Why an index does not open.

use std::io;
use std::path::PathBuf;

/// Why an index did not open. The message names the file and the cause.
///
/// ```
/// use dictcore::{Dictionary, Error};
///
/// let error = Dictionary::open("no-such-index").unwrap_err();
/// assert!(matches!(error, Error::Io { .. }) && error.kind() == dictcore::ErrorKind::Io);
/// assert!(error.to_string().starts_with("no-such-index.ptn: "));
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A file is not a sound half of an index.
    #[error("{}: {fault}", path.display())]
    #[non_exhaustive]
    Invalid {
        /// The file. For bytes in memory, a description.
        path: PathBuf,
        /// What is wrong with it.
        fault: Fault,
    },
    /// The variable `DICT_KERNEL` names a kernel that is unknown, or that this CPU cannot run.
    #[error("DICT_KERNEL={requested}: {}; this CPU can run {available}",
        if *known { "this CPU lacks those instructions" } else { "no such kernel" })]
    #[non_exhaustive]
    Kernel {
        /// The variable's value.
        requested: String,
        /// Whether that kernel exists on other CPUs.
        known: bool,
        /// The kernels that would work, separated by commas.
        available: String,
    },
}

/// The kinds of [`Error`]: one for each of its variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read.
    Io,
    /// A file is not a sound half of an index.
    Invalid,
    /// `DICT_KERNEL` names a kernel that cannot run.
    Kernel,
}

impl Error {
    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Io { .. } => ErrorKind::Io,
            Self::Invalid { .. } => ErrorKind::Invalid,
            Self::Kernel { .. } => ErrorKind::Kernel,
        }
    }
}

const ADVICE: &str = "compile the list again or restore the file";

/// What is wrong with a file of an index.
///
/// ```
/// use dictcore::{Dictionary, Error, Fault};
///
/// let error = Dictionary::from_bytes(b"a word list".to_vec(), Vec::new()).unwrap_err();
/// assert!(matches!(error, Error::Invalid { fault: Fault::Foreign { .. }, .. }));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It has no bytes.
    #[error("the file is empty; {ADVICE}")]
    Empty,
    /// It is another kind of file.
    #[error(
        "not this half of an index: expected it to start with \"{expected}\", found \"{found}\""
    )]
    #[non_exhaustive]
    Foreign {
        /// The magic bytes, escaped.
        expected: String,
        /// The file's first bytes, escaped.
        found: String,
    },
    /// A later release wrote it.
    #[error(
        "format version {found} is newer than {supported}, the latest that this release reads; upgrade, or compile the list again"
    )]
    #[non_exhaustive]
    NewerFormat {
        /// The file's version.
        found: u32,
        /// The latest version that this release reads.
        supported: u32,
    },
    /// It needs a section that a later release defined.
    #[error(
        "it needs section \"{name}\", which this release does not know; upgrade, or compile the list again"
    )]
    #[non_exhaustive]
    UnknownSection {
        /// The section's tag, escaped.
        name: String,
    },
    /// It is shorter or longer than it was written.
    #[error("the file is {}: expected {expected} bytes, found {found}; {ADVICE}",
        if found < expected { "cut short" } else { "too long" })]
    #[non_exhaustive]
    Length {
        /// The length in its header, or that of a header.
        expected: u64,
        /// Its length.
        found: u64,
    },
    /// Its bytes have changed.
    #[error("the file is damaged: expected checksum {expected:08x}, found {found:08x}; {ADVICE}")]
    #[non_exhaustive]
    Checksum {
        /// The checksum in its header.
        expected: u32,
        /// The checksum of its bytes.
        found: u32,
    },
    /// It is half of another index.
    #[error(
        "it belongs to another index than the .ptn file: expected id {expected:032x}, found {found:032x}; copy both files together, or compile the list again"
    )]
    #[non_exhaustive]
    Mismatched {
        /// The content id of the `.ptn` file.
        expected: u128,
        /// The content id of the `.lens` file.
        found: u128,
    },
    /// It was written over in place after it had been opened.
    #[error(
        "the index was written over while it was in use; open it again, and replace an index by renaming, as mv does, and not with cp"
    )]
    Overwritten,
    /// Its checksum holds, but its contents break the format.
    #[error("the file is malformed: {detail}; {ADVICE}")]
    #[non_exhaustive]
    Malformed {
        /// The rule that it breaks.
        detail: String,
    },
}

impl Fault {
    pub(crate) fn malformed(detail: impl Into<String>) -> Self {
        Self::Malformed { detail: detail.into() }
    }
}
