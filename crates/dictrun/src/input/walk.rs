//! The files under the paths that were named, in order.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{fs, io, slice};

use ignore::WalkBuilder;
use ignore::overrides::{Override, OverrideBuilder};

use super::Input;
use crate::paths::{is_draft, is_standard_input};
use crate::{Error, ErrorKind, Run, Skipped};

pub enum Listed {
    Input(Input),
    /// A folder could not be listed.
    Error(Error),
    /// Other files may be read than were meant.
    Warning(Error),
}

/// What the walker's filter has seen. It does not tell what it ignores, so that is what folders hold
/// less what it offers.
#[derive(Default)]
struct Filtered {
    offered: AtomicU64,
    hidden: AtomicU64,
}

pub struct Walk<'a> {
    run: &'a Run<'a>,
    paths: slice::Iter<'a, PathBuf>,
    folder: Option<(&'a Path, ignore::Walk)>,
    filtered: Arc<Filtered>,
    globs: Override,
    has_picked: bool,
    held: u64,
    special: u64,
}

impl<'a> Walk<'a> {
    pub fn new(run: &'a Run<'a>) -> Result<Self, Error> {
        let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
        let globs = (run.globs.iter().try_fold(&mut globs, |globs, glob| globs.add(glob)))
            .and_then(|globs| globs.build())
            .map_err(|error| Error::saying(ErrorKind::Glob, None, error.to_string()))?;
        Ok(Self::over(run, &run.paths, globs))
    }

    /// A walk for each path that has not been reached.
    pub fn split(&self) -> impl Iterator<Item = Self> {
        self.paths
            .clone()
            .map(|path| Self::over(self.run, slice::from_ref(path), self.globs.clone()))
    }

    fn over(run: &'a Run<'a>, paths: &'a [PathBuf], globs: Override) -> Self {
        Self {
            run,
            paths: paths.iter(),
            globs,
            has_picked: false,
            folder: None,
            filtered: Arc::default(),
            held: 0,
            special: 0,
        }
    }

    /// Binary files are not known here.
    pub fn skipped(&self) -> Skipped {
        Skipped {
            hidden: self.filtered.hidden.load(Relaxed),
            ignored: self.held.saturating_sub(self.filtered.offered.load(Relaxed)),
            special: self.special,
            binary: 0,
        }
    }

    fn enter(&mut self, folder: &'a Path) {
        let heed_git = !self.run.ignored;
        // Outside a repository, only the folder's own .gitignore files count.
        let in_repository = heed_git
            && folder
                .canonicalize()
                .is_ok_and(|path| path.ancestors().any(|above| above.join(".git").exists()));
        let (filtered, with_hidden) = (Arc::clone(&self.filtered), self.run.hidden);
        let (globs, is_in_place) = (self.globs.clone(), self.run.is_in_place());
        let walk = WalkBuilder::new(folder)
            .standard_filters(false)
            .overrides(self.globs.clone())
            .git_ignore(heed_git)
            .require_git(in_repository)
            .parents(in_repository)
            .git_exclude(in_repository)
            .git_global(in_repository)
            .sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()))
            .filter_entry(move |entry| {
                let name = entry.file_name();
                if is_draft(name) {
                    return false;
                }
                let is_picked = || {
                    entry.file_type().is_some_and(|kind| kind.is_file())
                        && globs.matched(entry.path(), false).is_whitelist()
                };
                let skip =
                    !with_hidden && name.as_encoded_bytes().starts_with(b".") && !is_picked();
                filtered.offered.fetch_add(1, Relaxed);
                filtered.hidden.fetch_add(skip.into(), Relaxed);
                // A repository's own files are never text to mend.
                !(skip || (is_in_place && name == ".git"))
            })
            .build();
        (self.folder, self.has_picked) = (Some((folder, walk)), false);
    }

    fn next_in_folder(&mut self) -> Option<Listed> {
        let (folder, walk) = self.folder.as_mut()?;
        for entry in walk {
            let entry = match entry {
                Ok(entry) => entry,
                // Only what the walk itself met has a depth.
                Err(error) if error.depth().is_none() => return Some(unheeded(&error)),
                Err(error) => return Some(Listed::Error(unlisted(folder, &error))),
            };
            if entry.file_type().is_some_and(|kind| kind.is_file()) {
                let size = Some(entry.metadata().map_or(0, |metadata| metadata.len()));
                self.has_picked = true;
                return Some(Listed::Input(Input {
                    depth: entry.depth(),
                    path: entry.into_path(),
                    size,
                }));
            }
            if entry.depth() > 0 && !entry.file_type().is_some_and(|kind| kind.is_dir()) {
                self.special += 1;
            } else if !self.run.ignored {
                let counts = |held: &fs::DirEntry| {
                    let is_folder = || held.file_type().is_ok_and(|kind| kind.is_dir());
                    let is_unpicked = !self.globs.is_empty()
                        && self.globs.matched(held.path(), is_folder()).is_ignore();
                    !is_unpicked && !is_draft(&held.file_name())
                };
                self.held += fs::read_dir(entry.path())
                    .into_iter()
                    .flatten()
                    .flatten()
                    .filter(counts)
                    .count() as u64;
            }
            if let Some(error) = entry.error() {
                return Some(unheeded(error));
            }
        }
        let picks_nothing = !self.globs.is_empty() && !self.has_picked;
        let warning = picks_nothing
            .then(|| Error::saying(ErrorKind::Glob, Some(folder), "the globs pick no file here"));
        self.folder = None;
        warning.map(Listed::Warning)
    }
}

fn unheeded(error: &ignore::Error) -> Listed {
    let message =
        format!("{}; files that it would ignore are read", error.to_string().replace('\n', "; "));
    Listed::Warning(Error::saying(ErrorKind::IgnoreRule, None, message))
}

/// The walker's own wording names the path twice.
fn unlisted(folder: &Path, error: &ignore::Error) -> Error {
    match (error, error.io_error()) {
        (ignore::Error::WithPath { path, .. }, Some(cause)) => {
            Error::reading(path, io::Error::from(cause.kind()))
        }
        _ => Error::reading(folder, io::Error::other(error.to_string())),
    }
}

impl Iterator for Walk<'_> {
    type Item = Listed;

    fn next(&mut self) -> Option<Listed> {
        loop {
            if let Some(found) = self.next_in_folder() {
                return Some(found);
            }
            let path = self.paths.next()?;
            let input = Input::named(path);
            if input.size.is_some() || is_standard_input(path) || !path.is_dir() {
                return Some(Listed::Input(input));
            }
            self.enter(path);
        }
    }
}
