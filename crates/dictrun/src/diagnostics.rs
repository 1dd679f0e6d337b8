//! What a run says beside its output.

use std::path::{Path, PathBuf};

use crate::Error;

/// A summary names this many paths for each reason.
const MOST_NAMED: u64 = 10;

/// Hears of a run's troubles as they arise, in the order of the input. See
/// [`Run::diagnostics`](crate::Run::diagnostics).
pub trait Diagnostics: Sync {
    /// An input or a record could not be read. The run goes on with the rest.
    fn error(&self, error: &Error);

    /// The run may not be about the files that were meant. No warning means that text was misread.
    fn warning(&self, warning: &Error);

    /// Some records had nothing to search, as they lack a field, or a signature was removed.
    fn note(&self, note: &Error) {
        self.warning(note);
    }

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
#[must_use = "it says what was skipped"]
#[non_exhaustive]
pub struct Summary {
    /// The hits, the records that a filter kept, or the words missing. For other jobs it is 0.
    pub found: u64,
    /// How many errors the [`Diagnostics`] were told of.
    pub errors: u64,
    /// The warnings and notes, if the run had no [`Diagnostics`] to tell.
    pub warnings: Vec<Error>,
    /// What was left out.
    pub skipped: Skipped,
    /// What became of the records in a job that writes them. Inputs that failed do not count, and those whose
    /// outputs were still right do.
    pub records: RecordCounts,
    /// What became of the inputs in a run with [`Files`](crate::Files).
    pub files: FileCounts,
    /// What was done, and left undone, in markup, mail, archives, Office files and PDF.
    pub documents: DocumentCounts,
    pub(crate) named: Vec<(Reason, PathBuf)>,
    pub(crate) removed: Vec<PathBuf>,
}

impl Summary {
    /// The first ten of the paths that [`Self::skipped`] counts for a reason.
    pub fn first_skipped(&self, reason: Reason) -> impl Iterator<Item = &Path> {
        self.named.iter().filter(move |named| named.0 == reason).map(|named| &*named.1)
    }

    /// The first ten of the files that [`FileCounts::removed`] counts.
    pub fn first_removed(&self) -> impl Iterator<Item = &Path> {
        self.removed.iter().map(PathBuf::as_path)
    }

    pub(crate) fn remove(&mut self, path: PathBuf) {
        self.files.removed += 1;
        self.removed.extend((self.files.removed <= MOST_NAMED).then_some(path));
    }

    pub(crate) fn skip(&mut self, reason: Reason, path: PathBuf) {
        let count = self.skipped.of_mut(reason);
        *count += 1;
        self.named.extend((*count <= MOST_NAMED).then_some((reason, path)));
    }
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

/// How often each thing happened in the documents that were read. Inputs that failed do not count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DocumentCounts {
    /// A replacement by label left a hit, since it is in code or a link.
    pub outside_prose: u64,
    /// A picture was replaced by a blank one, or left out of an archive.
    pub pictures: u64,
    /// A thumbnail was dropped.
    pub thumbnails: u64,
    /// A signature was removed.
    pub signatures: u64,
    /// A PDF was written as its text.
    pub pdfs: u64,
}

impl std::ops::AddAssign for DocumentCounts {
    fn add_assign(&mut self, other: Self) {
        self.outside_prose += other.outside_prose;
        self.pictures += other.pictures;
        self.thumbnails += other.thumbnails;
        self.signatures += other.signatures;
        self.pdfs += other.pdfs;
    }
}

/// How many inputs met each fate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct FileCounts {
    /// Its outputs were written.
    pub written: u64,
    /// Its outputs were there already and still right, or in place, nothing in it had to change.
    pub skipped: u64,
    /// It could not be read or written whole, and has no new output.
    pub failed: u64,
    /// These are no inputs, but files that the outputs made wrong: Hadoop's checksums and summaries, and an
    /// input's earlier output under another name.
    pub removed: u64,
}

/// Why a path was not read as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// Its name starts with a dot, or that of a folder on the way to it does.
    Hidden,
    /// Git ignores it.
    Ignored,
    /// It is a picture, a sound, a video or a font.
    Media,
    /// It was read, but for some values that are such things.
    MediaInside,
    /// It is binary data in a folder, so it was searched as bytes and not copied.
    Binary,
    /// It is binary data in a container, so it was searched as bytes.
    BinaryInside,
    /// It is a link, a pipe or a device in a folder.
    Special,
    /// It is a `_metadata` in a folder, which only repeats the footers of the Parquet files there.
    Summary,
}

/// How many paths met each [`Reason`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Skipped {
    /// See [`Reason::Hidden`].
    pub hidden: u64,
    /// See [`Reason::Ignored`].
    pub ignored: u64,
    /// See [`Reason::Media`].
    pub media: u64,
    /// See [`Reason::MediaInside`].
    pub media_inside: u64,
    /// See [`Reason::Binary`].
    pub binary: u64,
    /// See [`Reason::BinaryInside`].
    pub binary_inside: u64,
    /// See [`Reason::Special`].
    pub special: u64,
    /// See [`Reason::Summary`].
    pub summaries: u64,
}

impl Skipped {
    /// The count for one reason.
    pub fn of(mut self, reason: Reason) -> u64 {
        *self.of_mut(reason)
    }

    fn of_mut(&mut self, reason: Reason) -> &mut u64 {
        match reason {
            Reason::Hidden => &mut self.hidden,
            Reason::Ignored => &mut self.ignored,
            Reason::Media => &mut self.media,
            Reason::MediaInside => &mut self.media_inside,
            Reason::Binary => &mut self.binary,
            Reason::BinaryInside => &mut self.binary_inside,
            Reason::Special => &mut self.special,
            Reason::Summary => &mut self.summaries,
        }
    }
}
