//! The files under the paths that were named, in order.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::{fs, io, slice};

use ignore::WalkBuilder;

use super::Input;
use crate::paths::is_standard_input;
use crate::{Error, ErrorKind, Run, Skipped};

pub enum Listed {
    Input(Input),
    /// A folder could not be listed.
    Error(Error),
    /// A rule for ignoring files was not understood, so more may be read than git would show.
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
    held: u64,
    special: u64,
}

impl<'a> Walk<'a> {
    pub fn new(run: &'a Run<'a>) -> Self {
        Self {
            run,
            paths: run.paths.iter(),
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
        let walk = WalkBuilder::new(folder)
            .standard_filters(false)
            .git_ignore(heed_git)
            .require_git(in_repository)
            .parents(in_repository)
            .git_exclude(in_repository)
            .git_global(in_repository)
            .sort_by_file_path(|a, b| a.as_os_str().cmp(b.as_os_str()))
            .filter_entry(move |entry| {
                let skip = !with_hidden && entry.file_name().as_encoded_bytes().starts_with(b".");
                filtered.offered.fetch_add(1, Relaxed);
                filtered.hidden.fetch_add(skip.into(), Relaxed);
                !skip
            })
            .build();
        self.folder = Some((folder, walk));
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
                return Some(Listed::Input(Input { path: entry.into_path(), named: false, size }));
            }
            if entry.depth() > 0 && !entry.file_type().is_some_and(|kind| kind.is_dir()) {
                self.special += 1;
            } else if !self.run.ignored {
                self.held += fs::read_dir(entry.path()).map_or(0, Iterator::count) as u64;
            }
            if let Some(error) = entry.error() {
                return Some(unheeded(error));
            }
        }
        self.folder = None;
        None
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
