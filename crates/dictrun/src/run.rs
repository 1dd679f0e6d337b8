//! The options of a run.

use std::fmt;
use std::path::PathBuf;

use dictio::unescape::Escapes;
use dictio::{Encoding, Escape, Kind, Records};

use crate::input::Choices;
use crate::{Diagnostics, Files, threads};

/// Some inputs, and how they are read. Its jobs can be run any number of times.
///
/// Each file is read as what it is. By default the first input or record that cannot be read ends the
/// job with an error, and what was skipped comes back in its [`Summary`](crate::Summary). The [crate's page](crate) has an example.
#[derive(Clone)]
#[must_use]
pub struct Run<'a> {
    pub(crate) paths: Vec<PathBuf>,
    pub(crate) hidden: Option<bool>,
    pub(crate) ignored: Option<bool>,
    pub(crate) globs: Vec<String>,
    pub(crate) kinds: Choices<Kind>,
    pub(crate) encodings: Choices<Encoding>,
    pub(crate) delimiter: Option<char>,
    pub(crate) escapes: Option<Escapes>,
    pub(crate) files: Option<Files>,
    pub(crate) records: Option<Records>,
    pub(crate) context: usize,
    pub(crate) only_prose: bool,
    pub(crate) keeps_names: bool,
    pub(crate) keeps_pictures: bool,
    pub(crate) is_for_terminal: bool,
    threads: usize,
    pub(crate) diagnostics: Option<&'a dyn Diagnostics>,
}

impl<'a> Run<'a> {
    /// Files and folders. `-` is standard input, and a folder is walked in sorted order.
    pub fn new(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self {
            paths: paths.into_iter().map(Into::into).collect(),
            hidden: None,
            ignored: None,
            globs: Vec::new(),
            kinds: Vec::new(),
            encodings: Vec::new(),
            delimiter: None,
            escapes: None,
            files: None,
            records: None,
            context: 0,
            only_prose: false,
            keeps_names: false,
            keeps_pictures: false,
            is_for_terminal: false,
            threads: 0,
            diagnostics: None,
        }
    }

    /// Says whether hidden files in folders are read. By default they are, except by [`Self::missing`]
    /// and by a replacement by label, which work on a project's own prose.
    pub fn hidden(self, hidden: impl Into<Option<bool>>) -> Self {
        Self { hidden: hidden.into(), ..self }
    }

    /// The same for the files that git ignores. Git cannot restore those, so one is changed
    /// [in place](Files::in_place) only if this is `true`.
    pub fn ignored(self, ignored: impl Into<Option<bool>>) -> Self {
        Self { ignored: ignored.into(), ..self }
    }

    /// In folders, reads only the files that these globs pick, as ripgrep's do. One that starts with
    /// `!` leaves files out, and a later one overrides an earlier one.
    pub fn globs(self, globs: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { globs: globs.into_iter().map(Into::into).collect(), ..self }
    }

    /// Searches only the text with these escapes decoded, or with none, as it is written. By default a
    /// hit is found both as written and with every kind decoded. Places and replacements always cover the
    /// text as it is written.
    pub fn unescape(self, escapes: impl IntoIterator<Item = Escape>) -> Self {
        Self { escapes: Some(Escapes::only(escapes)), ..self }
    }

    /// Reads every input as this kind, whatever its name and its first bytes.
    pub fn read_as(mut self, kind: Kind) -> Self {
        self.kinds.push((None, kind));
        self
    }

    /// The same for the inputs that a glob matches: at the end of a path or of a folder on it, in any case,
    /// and with or without a suffix such as `.gz`. It overrides [`Self::read_as`] and earlier globs.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let events = folder.path().join("events.dump");
    /// std::fs::write(&events, r#"{"id": 4711}"#)?;
    /// let ids = dictc::Builder::from_terms(Default::default(), ["4711"])?.build()?;
    /// let run = dictrun::Run::new([events]).read_as_for("*.dump", "json".parse()?);
    /// let mut safe = Vec::new();
    /// let _ = run.replace(dictcore::Replacer::with_text(&ids, "X"), &mut safe)?;
    /// assert_eq!(safe, br#"{"id": "X"}"#);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_as_for(mut self, glob: impl Into<String>, kind: Kind) -> Self {
        self.kinds.push((Some(glob.into()), kind));
        self
    }

    /// Makes [`Self::filter`], [`Self::replace`] and [`Self::tag`] write a file for each input, and
    /// not to their writer.
    pub fn files(self, files: impl Into<Option<Files>>) -> Self {
        Self { files: files.into(), ..self }
    }

    /// Sets the documents' encoding. A BOM still overrides it.
    pub fn encoding(mut self, encoding: impl Into<Option<Encoding>>) -> Self {
        self.encodings.retain(|(glob, _)| glob.is_some());
        self.encodings.extend(encoding.into().map(|encoding| (None, encoding)));
        self
    }

    /// The same for the inputs that a glob matches, as in [`Self::read_as_for`].
    pub fn encoding_for(mut self, glob: impl Into<String>, encoding: Encoding) -> Self {
        self.encodings.push((Some(glob.into()), encoding));
        self
    }

    /// Sets the delimiter of tables, which is otherwise detected.
    pub fn delimiter(self, delimiter: impl Into<Option<char>>) -> Self {
        Self { delimiter: delimiter.into(), ..self }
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

    /// Leaves out the code and the links of markup in any job, as [`Self::missing`] and a replacement by label do.
    pub fn only_prose(self, only_prose: bool) -> Self {
        Self { only_prose, ..self }
    }

    /// Leaves the names of files, folders and members alone. By default a redaction replaces the hits in an output's
    /// path, and in place, reports each name that has one as an error.
    pub fn keeping_names(self, keeps_names: bool) -> Self {
        Self { keeps_names, ..self }
    }

    /// Keeps the pictures inside documents. By default a redaction makes them blank or leaves them out, and in place,
    /// refuses a file that has both a hit and a picture.
    pub fn keeping_pictures(self, keeps_pictures: bool) -> Self {
        Self { keeps_pictures, ..self }
    }

    /// Says that a job's writer is a terminal, which gets nothing but UTF-8.
    pub fn for_terminal(self, is_for_terminal: bool) -> Self {
        Self { is_for_terminal, ..self }
    }

    /// Sets the threads, up to 256. The default, 0, is one for each core.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Tells errors and warnings to `diagnostics`, and goes on after them.
    pub fn diagnostics(self, diagnostics: &'a dyn Diagnostics) -> Self {
        Self { diagnostics: Some(diagnostics), ..self }
    }

    /// For a job that only tells what it would change.
    pub(crate) fn as_if_in_place(&self) -> Self {
        let Files { spared, .. } = self.files.clone().unwrap_or_default();
        self.clone().files(Files::in_place().sparing(spared))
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
