//! The lists in a folder.

use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::Error;

/// A folder that was downloaded has these beside its lists.
const NOTICES: [&str; 6] = ["README", "LICENSE", "LICENCE", "COPYING", "CHANGELOG", "CONTRIBUTING"];

/// The files in and below a folder, sorted by name. Links are followed.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let folder = folder.path();
/// std::fs::write(folder.join("drinks.txt"), "tea\n")?;
/// std::fs::write(folder.join("README.md"), "One list for each label.\n")?;
///
/// let mut builder = dictc::Builder::new(Default::default());
/// for list in dictc::ListFolder::read(folder)?.lists {
///     builder.add_file(list, &dictc::ListOptions::default().with_label_from_name(true))?;
/// }
/// assert_eq!(builder.build()?.get("tea").unwrap().labels().next(), Some("drinks"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ListFolder {
    /// Every file that may be a list. Those of an index are left out.
    pub lists: Vec<PathBuf>,
    /// Hidden files and folders, special files, and the likes of `README.md` and `LICENSE`.
    pub skipped: Vec<PathBuf>,
}

impl ListFolder {
    /// It is an error if any part of it cannot be listed.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self, Error> {
        let (folder, mut found) = (folder.as_ref(), Self::default());
        let mut entries =
            WalkDir::new(folder).min_depth(1).follow_links(true).sort_by_file_name().into_iter();
        while let Some(entry) = entries.next() {
            let entry = match entry {
                Ok(entry) => entry,
                // An editor's lock is a link to nothing.
                Err(error) if error.depth() > 0 && error.path().is_some_and(is_hidden) => continue,
                Err(error) => {
                    let path = error.path().unwrap_or(folder).to_owned();
                    let cause = error.into_io_error().unwrap_or_else(|| {
                        std::io::Error::other("a link leads back to a folder above it")
                    });
                    return Err(Error::reading(cause).in_file(&path));
                }
            };
            match entry.file_type() {
                kind if kind.is_dir() && !is_hidden(entry.path()) => {}
                kind if kind.is_dir() => {
                    entries.skip_current_dir();
                    found.skipped.push(entry.into_path());
                }
                _ if is_of_an_index(entry.path()) => {}
                kind if kind.is_file() && !is_hidden(entry.path()) && !is_notice(&entry) => {
                    found.lists.push(entry.into_path())
                }
                _ => found.skipped.push(entry.into_path()),
            }
        }
        Ok(found)
    }
}

/// Excel marks an open workbook with a file that starts with `~$`.
fn is_hidden(path: &Path) -> bool {
    matches!(path.file_name().unwrap_or_default().as_encoded_bytes(), [b'.', ..] | [b'~', b'$', ..])
}

fn is_of_an_index(path: &Path) -> bool {
    path.extension().is_some_and(|own| {
        ["ptn", "lens", "dictc-lock", "dictc-draft"].iter().any(|one| own == *one)
    })
}

/// `LICENSE-MIT` and `README.de.md` too. Most count only in capitals, since `license.txt` may well be a list.
fn is_notice(entry: &DirEntry) -> bool {
    let name = entry.file_name().to_string_lossy();
    let start = name.split(['.', '-']).next().unwrap_or_default();
    NOTICES.contains(&start) || start.eq_ignore_ascii_case("readme")
}
