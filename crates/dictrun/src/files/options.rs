//! Where the files go.

use std::path::PathBuf;

use crate::Error;

/// A file of output for each input, in its format, compression and encoding: see
/// [`Run::files`](crate::Run::files).
///
/// A file appears only once it is whole, and is open to no more people than its input. Nothing is written if two inputs would share an output, or
/// if an output would be among the inputs or lie beyond a link.
///
/// ```
/// use dictrun::{Files, Run};
///
/// # let folder = tempfile::tempdir()?;
/// # let letters = folder.path().join("letters");
/// # let safe = folder.path().join("safe");
/// std::fs::create_dir_all(letters.join("may"))?;
/// std::fs::write(letters.join("may/1.txt"), "Dear Ann,")?;
/// let names = dictc::Builder::from_terms(Default::default(), ["Ann"])?.build()?;
/// let run = Run::new([letters]).files(Files::in_folder(&safe));
/// let masking = dictrun::Replacement::with_twin(dictcore::Replacer::masking(&names))?;
/// let summary = run.replace(masking, std::io::sink())?;
/// assert_eq!(summary.files.written, 1);
/// assert_eq!(std::fs::read_to_string(safe.join("may/1.txt"))?, "Dear ***,");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Files {
    /// For what is kept, and for what a filter rejects.
    pub(crate) folders: [Option<PathBuf>; 2],
    pub(crate) is_in_place: bool,
    pub(crate) skips_existing: bool,
    pub(crate) spared: Vec<PathBuf>,
}

impl Files {
    /// Each output goes to its input's path below the folder that was named, or else to its name.
    pub fn in_folder(folder: impl Into<PathBuf>) -> Self {
        Self { folders: [Some(folder.into()), None], ..Self::default() }
    }

    /// For [`Run::replace`](crate::Run::replace): each output takes its input's place and permissions.
    /// An input stays untouched if nothing in it changes, or if a part of it cannot be read.
    pub fn in_place() -> Self {
        Self { is_in_place: true, ..Self::default() }
    }

    /// Writes the records that a filter rejects to a second folder. On [`Files::default`], those that
    /// it keeps still go to its writer.
    pub fn rejected_in(self, folder: impl Into<Option<PathBuf>>) -> Self {
        let [kept, _] = self.folders;
        Self { folders: [kept, folder.into()], ..self }
    }

    /// Passes over an input whose outputs are still what this run would write, which resumes a run. The
    /// [`Summary`](crate::Summary) counts its records all the same.
    pub fn skipping_existing(self, skips_existing: bool) -> Self {
        Self { skips_existing, ..self }
    }

    /// Files that are never written over or copied, such as the list and a key. One that is among the
    /// inputs is left out, with a warning.
    pub fn sparing(self, paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        Self { spared: paths.into_iter().map(Into::into).collect(), ..self }
    }

    /// For a job that writes these of the kept and the rejected records, the latter perhaps to one file.
    pub(crate) fn check_suit(
        &self,
        writes: [bool; 2],
        changes_values: bool,
        shares_a_file: bool,
    ) -> Result<(), Error> {
        let takes = [self.folders[0].is_some() || self.is_in_place, self.folders[1].is_some()];
        let cause = match takes {
            [false, false] => "no folder is named for the files",
            _ if self.folders.iter().flatten().any(|folder| folder.as_os_str().is_empty()) => {
                "the name of a folder is empty"
            }
            _ if self.is_in_place && !changes_values => "only a replacement is done in place",
            [true, _] if !writes[0] => "this job writes no records, so it has none for a folder",
            [_, true] if !writes[1] || shares_a_file => {
                "only a filter has rejected records, and for one place"
            }
            _ if self.skips_existing && (takes != writes || self.is_in_place) => {
                "inputs can be skipped only if all of their output goes to folders"
            }
            _ => return Ok(()),
        };
        Err(Error::of_options(cause))
    }
}
