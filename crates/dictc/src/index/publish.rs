//! Saves an index so that, whenever it is stopped, the old pair or the new pair is whole.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use dictcore::Dictionary;
use dictcore::internal::format::names::IndexName;
use dictcore::internal::sources;
use dictio::access::{Access, take_over};

use super::drafts;
use super::lock::{Lock, folder_of};
use crate::Error;
use crate::error::Cause;

/// Writes `NAME.ptn` and `NAME.lens`, given `NAME` or `NAME.ptn`.
///
/// The files are replaced by renaming, never written over. Readers, other writers and a crash at
/// any point all meet one whole version. They keep the permissions of those that they replace, but nobody can
/// read them who cannot read the files that the dictionary was compiled or opened from.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// let dictionary = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
/// dictc::save(&dictionary, folder.join("drinks"))?;
/// assert!(folder.join("drinks.ptn").exists() && folder.join("drinks.lens").exists());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn save(dictionary: &Dictionary, name: impl AsRef<Path>) -> Result<(), Error> {
    Publisher::take(name.as_ref())?.save(dictionary)
}

/// The right to replace an index. Other writers wait until it is dropped.
pub struct Publisher {
    name: IndexName,
    _lock: Lock,
}

impl Publisher {
    pub fn take(given: &Path) -> Result<Self, Error> {
        let ends_in_name = given.file_name().is_some_and(|file_name| {
            given.as_os_str().as_encoded_bytes().ends_with(file_name.as_encoded_bytes())
        });
        if !ends_in_name {
            return Err(Error::from(Cause::NoName).in_file(given));
        }
        let name = IndexName::new(given);
        let _lock = Lock::take(&name).map_err(|error| failure(error, &name.ptn()))?;
        Ok(Self { name, _lock })
    }

    pub fn save(&self, dictionary: &Dictionary) -> Result<(), Error> {
        let name = &self.name;
        Step::Check(dictionary).run()?;
        // First, since a full disk may be what stopped the compile that left them.
        remove_where(name, |entry| drafts::is_left_over(name, entry));
        let drafts = drafts::new_names(name);
        steps(dictionary, name, drafts.clone()).iter().try_for_each(Step::run).inspect_err(|_| {
            for draft in drafts {
                let _ = fs::remove_file(draft);
            }
        })
    }

    /// Takes the last steps of a save that was stopped after it had committed `published`.
    pub fn finish(&self, published: &Dictionary) -> Result<(), Error> {
        let name = &self.name;
        let staged = self.name.staged_lens(published.content_id());
        if !fs::read(&staged).is_ok_and(|bytes| bytes == published.lens_bytes()) {
            return Ok(());
        }
        [Step::Rename { from: staged, to: name.lens() }, Step::Sweep(name)]
            .iter()
            .try_for_each(Step::run)
    }
}

enum Step<'a> {
    Write {
        draft: PathBuf,
        bytes: &'a [u8],
        replaces: PathBuf,
        limit: Access,
    },
    /// Makes sure that what was written is what was opened.
    Check(&'a Dictionary),
    Rename {
        from: PathBuf,
        to: PathBuf,
    },
    /// Removes the staged files that stopped compiles left.
    Sweep(&'a IndexName),
}

/// Two renames are not one, so that of the `.ptn` file alone commits. By then the new `.lens` file
/// waits under a name that a reader can derive from it.
fn steps<'a>(
    dictionary: &'a Dictionary,
    name: &'a IndexName,
    [ptn, lens]: [PathBuf; 2],
) -> [Step<'a>; 7] {
    let staged = name.staged_lens(dictionary.content_id());
    let for_readers = |source: &PathBuf| Access::for_readers_of(source, folder_of(&staged));
    let limit =
        sources(dictionary).iter().map(for_readers).fold(Access::of_new_files(), Access::and);
    let write = |draft: &PathBuf, bytes, replaces| Step::Write {
        draft: draft.clone(),
        bytes,
        replaces,
        limit,
    };
    [
        write(&ptn, dictionary.ptn_bytes(), name.ptn()),
        write(&lens, dictionary.lens_bytes(), name.lens()),
        Step::Check(dictionary),
        Step::Rename { from: lens, to: staged.clone() },
        Step::Rename { from: ptn, to: name.ptn() },
        Step::Rename { from: staged, to: name.lens() },
        Step::Sweep(name),
    ]
}

impl Step<'_> {
    fn run(&self) -> Result<(), Error> {
        match self {
            Self::Write { draft, bytes, replaces, limit } => {
                write(draft, bytes, replaces, *limit).map_err(|error| failure(error, replaces))
            }
            Self::Check(dictionary) => Ok(dictionary.check_unchanged().map_err(Cause::Index)?),
            Self::Rename { from, to } => {
                fs::rename(from, to).map_err(|error| failure(error, to))?;
                // Orders the renames on disk. Not every system can sync a folder.
                let _ = File::open(folder_of(to)).and_then(|folder| folder.sync_all());
                Ok(())
            }
            Self::Sweep(name) => {
                remove_where(name, |entry| name.is_staged_lens(&entry.file_name()));
                Ok(())
            }
        }
    }
}

/// Tidies the index's folder. A file that stays is no failure.
fn remove_where(name: &IndexName, is_left_over: impl Fn(&fs::DirEntry) -> bool) {
    for entry in
        fs::read_dir(folder_of(&name.ptn())).into_iter().flatten().flatten().filter(is_left_over)
    {
        let _ = fs::remove_file(entry.path());
    }
}

fn write(draft: &Path, bytes: &[u8], replaces: &Path, limit: Access) -> io::Result<()> {
    if replaces.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    let mut file = Access::private_file().create_new(true).open(draft)?;
    // A private blocklist stays private, and its service's. Some file systems have no permissions.
    match replaces.exists() {
        true if limit.covers(replaces) && take_over(&file, replaces).is_ok() => {}
        true => Access::of(replaces).and(limit).give_to(&file),
        false => limit.give_to(&file),
    }
    file.write_all(bytes)?;
    file.sync_all()
}

fn failure(error: io::Error, path: &Path) -> Error {
    Error::from(Cause::Write(error)).in_file(path)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Builder;

    const COMMITTING_STEPS: usize = 5;

    fn dictionary(term: &str) -> Dictionary {
        Builder::from_terms(Default::default(), [term]).unwrap().build().unwrap()
    }

    /// Does what a compile killed in step `whole_steps + 1` does.
    fn killed_save(dictionary: &Dictionary, name: &IndexName, whole_steps: usize) {
        let steps = steps(dictionary, name, drafts::new_names(name));
        steps[..whole_steps].iter().for_each(|step| step.run().unwrap());
        if let Some(Step::Write { draft, bytes, .. }) = steps.get(whole_steps) {
            fs::write(draft, &bytes[..bytes.len() / 2]).unwrap();
        }
    }

    #[test]
    fn two_compiles_killed_at_any_steps_leave_a_whole_pair_and_the_next_tidies_up() {
        let [old, first, second, last] = ["old", "first", "second", "last"].map(dictionary);
        for (first_steps, second_steps) in (0..=7).flat_map(|a| (0..=7).map(move |b| (a, b))) {
            // Compiling the same list again reuses the staged name that a reader may depend on.
            for second in [&second, &first] {
                let folder = tempfile::tempdir().unwrap();
                let path = folder.path().join("words");
                save(&old, &path).unwrap();
                let mut expected = old.content_id();
                for (killed, whole_steps) in [(&first, first_steps), (second, second_steps)] {
                    killed_save(killed, &IndexName::new(&path), whole_steps);
                    if whole_steps >= COMMITTING_STEPS {
                        expected = killed.content_id();
                    }
                    assert_eq!(Dictionary::open(&path).unwrap().content_id(), expected);
                }
                save(&last, &path).unwrap();
                assert_eq!(Dictionary::open(&path).unwrap().content_id(), last.content_id());
                let lock_files = usize::from(!cfg!(unix));
                assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2 + lock_files);
            }
        }
    }
}
