//! The options of a run.

use std::fmt;
use std::path::PathBuf;

use dictio::internal::Escapes;
use dictio::{Encoding, Escape, Records};

use crate::{Diagnostics, Files, threads};

/// Some inputs, and how they are read. Its jobs can be run any number of times.
///
/// By default the first input or record that cannot be read ends the job with an error, and warnings
/// come back in its [`Summary`](crate::Summary). The [crate's page](crate) has an example.
#[derive(Clone)]
#[must_use]
pub struct Run<'a> {
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) hidden: bool,
    pub(crate) ignored: bool,
    pub(crate) globs: Vec<String>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) escapes: Escapes,
    pub(crate) files: Option<Files>,
    pub(crate) records: Option<Records>,
    pub(crate) context: usize,
    threads: usize,
    pub(crate) diagnostics: Option<&'a dyn Diagnostics>,
}

impl<'a> Run<'a> {
    /// Files and folders. `-` is standard input, and a folder is walked in sorted order.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            paths: paths.into_iter().map(Into::into).collect(),
            hidden: false,
            ignored: false,
            globs: Vec::new(),
            encoding: None,
            escapes: Escapes::default(),
            files: None,
            records: None,
            context: 0,
            threads: 0,
            diagnostics: None,
        }
    }

    /// In folders, reads hidden files too.
    pub fn hidden(self, hidden: bool) -> Self {
        Self { hidden, ..self }
    }

    /// In folders, reads the files that git ignores too.
    pub fn ignored(self, ignored: bool) -> Self {
        Self { ignored, ..self }
    }

    /// In folders, reads only the files that these globs pick, as ripgrep's do. One that starts with
    /// `!` leaves files out, and a later one overrides an earlier one.
    pub fn globs(self, globs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { globs: globs.into_iter().map(Into::into).collect(), ..self }
    }

    /// Searches text, or each value of a record, with these escapes decoded. Places and replacements
    /// still cover the text as it is written.
    pub fn unescape(self, escapes: impl IntoIterator<Item = Escape>) -> Self {
        Self { escapes: escapes.into_iter().collect(), ..self }
    }

    /// Makes [`Self::filter`], [`Self::replace`] and [`Self::tag`] write a file for each input, and
    /// not to their writer.
    pub fn files(self, files: impl Into<Option<Files>>) -> Self {
        Self { files: files.into(), ..self }
    }

    /// Sets the documents' encoding. A BOM still overrides it.
    pub fn encoding(self, encoding: impl Into<Option<Encoding>>) -> Self {
        Self { encoding: encoding.into(), ..self }
    }

    /// Looks only at some decoded values of each record, and not at a document's whole text.
    pub fn records(self, records: impl Into<Option<Records>>) -> Self {
        Self { records: records.into(), ..self }
    }

    /// Gives each hit of a search or an overview this many characters on both sides, as
    /// [`Place::before`](crate::Place::before) and [`Place::after`](crate::Place::after). They cross line ends,
    /// but not the ends of a document or of a record's value.
    pub fn context(self, characters: usize) -> Self {
        Self { context: characters, ..self }
    }

    /// Sets the threads, up to 256. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Tells errors and warnings to `diagnostics`, and goes on after them.
    pub fn diagnostics(self, diagnostics: &'a dyn Diagnostics) -> Self {
        Self { diagnostics: Some(diagnostics), ..self }
    }

    pub(crate) fn is_in_place(&self) -> bool {
        self.files.as_ref().is_some_and(|files| files.is_in_place)
    }

    /// How many threads a job will use, at most.
    pub fn thread_count(&self) -> usize {
        threads::count(self.threads)
    }
}

impl fmt::Debug for Run<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Run").field("paths", &self.paths).finish_non_exhaustive()
    }
}
