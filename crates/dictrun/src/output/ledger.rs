//! Decides which of the threads' notes are told. They arrive here in the order of the input, so
//! "the first" means the same whatever the threads.

use crate::{Diagnostics, Error, Summary};

pub enum Note {
    Error(Error),
    Warning(Error),
    /// Told only if the document has had none of its kind.
    WarningOnce(Error),
    EndOfDocument,
}

pub struct Ledger<'a> {
    pub diagnostics: Option<&'a dyn Diagnostics>,
    pub summary: Summary,
    told: Vec<crate::ErrorKind>,
}

impl<'a> Ledger<'a> {
    pub fn new(diagnostics: Option<&'a dyn Diagnostics>) -> Self {
        Self { diagnostics, summary: Summary::default(), told: Vec::new() }
    }

    /// Gives an error back if there is nobody to tell.
    pub fn take(&mut self, note: Note) -> Result<(), Error> {
        match note {
            Note::Error(error) => return self.error(error),
            Note::Warning(warning) => self.warning(warning),
            Note::WarningOnce(warning) if self.told.contains(&warning.kind()) => {}
            Note::WarningOnce(warning) => {
                self.told.push(warning.kind());
                self.warning(warning);
            }
            Note::EndOfDocument => self.told.clear(),
        }
        Ok(())
    }

    fn error(&mut self, error: Error) -> Result<(), Error> {
        let Some(diagnostics) = self.diagnostics else { return Err(error) };
        diagnostics.error(&error);
        self.summary.errors += 1;
        Ok(())
    }

    fn warning(&mut self, warning: Error) {
        match self.diagnostics {
            Some(diagnostics) => diagnostics.warning(&warning),
            None => self.summary.warnings.push(warning),
        }
    }
}
