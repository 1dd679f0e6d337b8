//! The files under the paths that were named, in order.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::slice;

use ignore::overrides::{Override, OverrideBuilder};
use ignore::{IncrementalIgnore, WalkBuilder};

use super::Input;
use crate::folder::{DirEntry, FolderWalk, Order};
use crate::paths::{is_draft, is_standard_input};
use crate::{Error, ErrorKind, Run, Skipped};

/// The matcher of git's rules remembers every folder that it meets, so it is made anew after this many.
const MOST_REMEMBERED: usize = 10_000;

pub enum Listed {
    Input(Input),
    /// A folder could not be listed.
    Error(Error),
    /// Other files may be read than were meant.
    Warning(Error),
}

pub struct Walk<'a> {
    run: &'a Run<'a>,
    paths: slice::Iter<'a, PathBuf>,
    globs: Override,
    ready: VecDeque<Listed>,
    skipped: Skipped,
    folder: Option<Folder<'a>>,
}

/// A folder that was named, and how far its walk has come.
struct Folder<'a> {
    root: &'a Path,
    entries: FolderWalk,
    gitignore: Option<Gitignore<'a>>,
    has_picked: bool,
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
        let ready = VecDeque::new();
        Self { run, paths: paths.iter(), globs, ready, skipped: Skipped::default(), folder: None }
    }

    /// Binary files are not known here.
    pub fn skipped(&self) -> Skipped {
        self.skipped
    }

    /// Goes on to the next file of the folder in hand, or to its end.
    fn advance(&mut self) {
        let Self { run, globs, ready, skipped, folder: Some(folder), .. } = self else { return };
        let keep = |entry: &DirEntry| {
            let name = entry.file_name();
            let kind = entry.file_type();
            let glob = globs.matched(entry.path(), kind.is_dir());
            if is_draft(name) || glob.is_ignore() {
                return false;
            }
            let is_picked = kind.is_file() && glob.is_whitelist();
            let count = if folder.gitignore.as_mut().is_some_and(|git| git.ignores(entry, ready)) {
                &mut skipped.ignored
            } else if !run.hidden && name.as_encoded_bytes().starts_with(b".") && !is_picked {
                &mut skipped.hidden
            } else if run.is_in_place() && name == ".git" {
                // A repository's own files are never text to mend.
                return false;
            } else if !kind.is_file() && !kind.is_dir() {
                &mut skipped.special
            } else {
                return true;
            };
            *count += 1;
            false
        };
        match folder.entries.next_file(keep) {
            Some(Ok(entry)) => {
                let size = Some(entry.metadata().map_or(0, |metadata| metadata.len()));
                let input = Input { depth: entry.depth(), path: entry.into_path(), size };
                ready.push_back(Listed::Input(input));
                folder.has_picked = true;
            }
            Some(Err(error)) => ready.push_back(Listed::Error(error.into())),
            None => {
                if !globs.is_empty() && !folder.has_picked {
                    let message = "the globs pick no file here";
                    let warning = Error::saying(ErrorKind::Glob, Some(folder.root), message);
                    ready.push_back(Listed::Warning(warning));
                }
                self.folder = None;
            }
        }
    }
}

impl Iterator for Walk<'_> {
    type Item = Listed;

    fn next(&mut self) -> Option<Listed> {
        while self.ready.is_empty() {
            if self.folder.is_none() {
                let root = self.paths.next()?;
                let input = Input::named(root);
                if input.size.is_some() || is_standard_input(root) || !root.is_dir() {
                    return Some(Listed::Input(input));
                }
                let entries = FolderWalk::new(root, Order::Sorted, false);
                let gitignore = (!self.run.ignored).then(|| Gitignore::new(root, &self.globs));
                self.folder = Some(Folder { root, entries, gitignore, has_picked: false });
            }
            self.advance();
        }
        self.ready.pop_front()
    }
}

/// What git would ignore below a folder, unless a glob picks it. The `ignore` crate's own walker does not
/// tell what it leaves out, so counting that would mean listing every folder twice.
struct Gitignore<'a> {
    root: &'a Path,
    fresh: IncrementalIgnore,
    matcher: IncrementalIgnore,
    folders: usize,
}

impl<'a> Gitignore<'a> {
    fn new(root: &'a Path, globs: &Override) -> Self {
        // Outside a repository, only the folder's own .gitignore files count.
        let in_repository = root
            .canonicalize()
            .is_ok_and(|path| path.ancestors().any(|above| above.join(".git").exists()));
        let fresh = WalkBuilder::new(root)
            .standard_filters(false)
            .overrides(globs.clone())
            .git_ignore(true)
            .require_git(in_repository)
            .parents(in_repository)
            .git_exclude(in_repository)
            .git_global(in_repository)
            .build_matchers()
            .remove(0);
        Self { root, matcher: fresh.clone(), fresh, folders: 0 }
    }

    fn ignores(&mut self, entry: &DirEntry, warnings: &mut VecDeque<Listed>) -> bool {
        let is_folder = entry.file_type().is_dir();
        self.folders += usize::from(is_folder);
        if is_folder && self.folders.is_multiple_of(MOST_REMEMBERED) {
            self.matcher = self.fresh.clone();
        }
        let relative = entry.path().strip_prefix(self.root).unwrap_or(entry.path());
        let (verdict, error) = self.matcher.matched_with_errors(relative, is_folder);
        if let Some(error) = error {
            let cause = error.to_string().replace('\n', "; ");
            let message = format!("{cause}; files that it would ignore are read");
            warnings.push_back(Listed::Warning(Error::saying(
                ErrorKind::IgnoreRule,
                None,
                message,
            )));
        }
        verdict.is_ignore()
    }
}
