//! What a run says beside its output.

use crate::Error;

/// Hears of a run's troubles as they arise, in the order of the input. See
/// [`Run::diagnostics`](crate::Run::diagnostics).
pub trait Diagnostics: Sync {
    /// An input or a record could not be read. The run goes on with the rest.
    fn error(&self, error: &Error);

    /// Some text may have been misread, or not seen.
    fn warning(&self, warning: &Error);

    /// This many more bytes were read, before any unpacking. Any thread may call it.
    fn progress(&self, _bytes: u64) {}

    /// The run cannot go on, and has closed the files that it made. It returns this error once the
    /// reads in progress have returned, which a pipe can put off for ever. A command may exit here.
    fn stopping(&self, _error: &Error) {}
}

/// How a run went.
#[derive(Debug, Default)]
#[must_use = "a warning means that some text may not have been seen"]
#[non_exhaustive]
pub struct Summary {
    /// The hits, the records kept, the words missing, or for a replacement, nothing.
    pub found: u64,
    /// How many errors the [`Diagnostics`] were told of.
    pub errors: u64,
    /// The warnings, if the run had no [`Diagnostics`] to tell.
    pub warnings: Vec<Error>,
    /// What was left out of folders.
    pub skipped: Skipped,
}

/// How many paths in folders were not read, by the reason.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The name starts with a dot.
    pub hidden: u64,
    /// Git ignores it.
    pub ignored: u64,
    /// It has a NUL in its first 8 KiB.
    pub binary: u64,
    /// It is a link, a pipe or a device.
    pub special: u64,
}
