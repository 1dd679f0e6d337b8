//! Decides which of the threads' notes are told. They arrive here in the order of the input, so
//! "the first" means the same whatever the threads.

use std::path::PathBuf;

use dictio::access::Access;
use dictio::wording::counted;

use super::Troubles;
use crate::{Diagnostics, DocumentCounts, Error, ErrorKind, Reason, RecordCounts, Summary};

/// What a job made of some parts of a document.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    pub records: RecordCounts,
    /// What a filter kept, empty lines among records included.
    pub found: u64,
    /// A picture or a sound in it was not searched.
    pub has_media: bool,
    /// A replacement differs from what it replaced. It is known only where that is asked.
    pub is_changed: bool,
    /// A replacement could break it: it has NULs as UTF-16 does.
    pub is_fragile: bool,
    /// Some of its bytes were not read as the text that they are.
    pub is_misread: bool,
    /// Reading ended before the document did.
    pub is_cut_short: bool,
    pub documents: DocumentCounts,
}

impl Outcome {
    /// Whether some of the text was not seen.
    pub fn has_failed(&self) -> bool {
        self.is_misread || self.is_cut_short
    }

    /// Whether the output is anything but a copy.
    pub fn is_rewritten(&self) -> bool {
        let DocumentCounts { pictures, thumbnails, pdfs, .. } = self.documents;
        self.is_changed || pictures + thumbnails + pdfs > 0
    }
}

impl std::ops::AddAssign for Outcome {
    fn add_assign(&mut self, other: Self) {
        self.records += other.records;
        self.found += other.found;
        self.documents += other.documents;
        self.has_media |= other.has_media;
        self.is_changed |= other.is_changed;
        self.is_fragile |= other.is_fragile;
        self.is_misread |= other.is_misread;
        self.is_cut_short |= other.is_cut_short;
    }
}

/// What became of an input that was to have files.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fate {
    Written,
    Skipped,
    Failed,
}

pub enum Note {
    Error(Error),
    /// An error that is told only if it is the first such in its document.
    Misread(Error),
    Warning(Error),
    Skipped(Reason, PathBuf),
    /// The run has its answer, so what threads went on to skip was never reached.
    Answered,
    Records(PathBuf, Box<Troubles>),
    EndOfDocument,
    /// The records of an input, and if it was not read again, what an earlier run found in it.
    Counted(RecordCounts, u64),
    File(Fate),
    Documents(DocumentCounts, PathBuf),
    /// A file that an output made wrong.
    Removed(PathBuf),
    /// For the file of rejected records: what an input allows, and whether it was read to its end.
    Rejected {
        limit: Access,
        is_result: bool,
    },
}

pub struct Ledger<'a> {
    pub diagnostics: Option<&'a dyn Diagnostics>,
    pub summary: Summary,
    /// These three are about the open document.
    is_misread: bool,
    has_media: bool,
    troubles: Option<(PathBuf, Troubles)>,
    is_answered: bool,
}

impl<'a> Ledger<'a> {
    pub fn new(diagnostics: Option<&'a dyn Diagnostics>) -> Self {
        Self {
            diagnostics,
            summary: Summary::default(),
            is_misread: false,
            has_media: false,
            is_answered: false,
            troubles: None,
        }
    }

    /// Gives an error back if there is nobody to tell.
    pub fn take(&mut self, note: Note) -> Result<(), Error> {
        match note {
            Note::Error(error) => return self.error(error),
            Note::Misread(_) if self.is_misread => {}
            Note::Misread(error) => {
                self.is_misread = true;
                return self.error(error);
            }
            Note::Warning(warning) => self.warning(warning),
            Note::Skipped(reason, path) => {
                let is_again =
                    reason == Reason::MediaInside && std::mem::replace(&mut self.has_media, true);
                if !is_again && !self.is_answered {
                    self.summary.skip(reason, path);
                }
            }
            Note::Answered => self.is_answered = true,
            Note::Records(path, later) => {
                let (_, troubles) =
                    self.troubles.get_or_insert_with(|| (path.clone(), Troubles::default()));
                return troubles
                    .append(*later)
                    .try_for_each(|why| self.error(Error::reading(&path, why)));
            }
            Note::EndOfDocument => return self.end_document(),
            Note::Counted(records, found) => {
                self.summary.records += records;
                self.summary.found += found;
            }
            Note::Documents(counts, path) => {
                self.summary.documents += counts;
                if counts.signatures > 0 {
                    let message = format!(
                        "removed {}, which no longer held",
                        counted(counts.signatures, "signature")
                    );
                    self.remark(Error::saying(ErrorKind::SignatureRemoved, Some(&path), message));
                }
            }
            Note::Removed(path) => self.summary.remove(path),
            Note::Rejected { .. } => {}
            Note::File(Fate::Written) => self.summary.files.written += 1,
            Note::File(Fate::Skipped) => self.summary.files.skipped += 1,
            Note::File(Fate::Failed) => self.summary.files.failed += 1,
        }
        Ok(())
    }

    fn end_document(&mut self) -> Result<(), Error> {
        self.is_misread = false;
        self.has_media = false;
        let Some((path, troubles)) = self.troubles.take() else { return Ok(()) };
        troubles.closing_notes().for_each(|note| self.remark(Error::reading(&path, note)));
        troubles.closing_error().map_or(Ok(()), |error| self.error(Error::reading(&path, error)))
    }

    fn remark(&mut self, note: Error) {
        match self.diagnostics {
            Some(diagnostics) => diagnostics.note(&note),
            None => self.summary.warnings.push(note),
        }
    }

    fn error(&mut self, error: Error) -> Result<(), Error> {
        let Some(diagnostics) = self.diagnostics else { return Err(error) };
        diagnostics.error(&error);
        self.summary.errors += 1;
        Ok(())
    }

    pub fn warning(&mut self, warning: Error) {
        match self.diagnostics {
            Some(diagnostics) => diagnostics.warning(&warning),
            None => self.summary.warnings.push(warning),
        }
    }
}
