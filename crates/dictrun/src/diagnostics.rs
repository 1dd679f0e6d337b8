//! What a run says beside its output.

use crate::Error;

/// Hears of a run's troubles as they arise, in the order of the input. See
/// [`Run::diagnostics`](crate::Run::diagnostics).
pub trait Diagnostics: Sync {
    /// An input or a record could not be read. The run goes on with the rest.
    fn error(&self, error: &Error);

    /// Some text may have been misread, or not seen.
    fn warning(&self, warning: &Error);

    /// A run with [`Files`](crate::Files) has listed its inputs, and they hold this many bytes.
    fn planned(&self, _bytes: u64) {}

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
    /// The hits, the records that a filter kept, or the words missing. For other jobs it is 0.
    pub found: u64,
    /// How many errors the [`Diagnostics`] were told of.
    pub errors: u64,
    /// The warnings, if the run had no [`Diagnostics`] to tell.
    pub warnings: Vec<Error>,
    /// What was left out of folders.
    pub skipped: Skipped,
    /// What became of the records in a job that writes them. Inputs that failed do not count.
    pub records: RecordCounts,
    /// What became of the inputs in a run with [`Files`](crate::Files).
    pub files: FileCounts,
}

/// How many records met each fate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RecordCounts {
    /// It was kept, tagged or rewritten.
    pub kept: u64,
    /// A filter dropped it.
    pub dropped: u64,
    /// It could not be read, and so was dropped too.
    pub unreadable: u64,
}

impl std::ops::AddAssign for RecordCounts {
    fn add_assign(&mut self, other: Self) {
        self.kept += other.kept;
        self.dropped += other.dropped;
        self.unreadable += other.unreadable;
    }
}

/// How many inputs met each fate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileCounts {
    /// Its outputs were written.
    pub written: u64,
    /// Its outputs were there already, or in place, nothing in it had to change.
    pub skipped: u64,
    /// It could not be read or written whole, and has no new output.
    pub failed: u64,
}

/// How many paths in folders were not read, by the reason.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// The name starts with a dot.
    pub hidden: u64,
    /// Git ignores it.
    pub ignored: u64,
    /// It is binary data, going by its first 8 KiB and its name.
    pub binary: u64,
    /// It is a link, a pipe or a device.
    pub special: u64,
}
