//! The files under the paths that were named, in order.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::slice;

use ignore::overrides::{Override, OverrideBuilder};
use ignore::{IncrementalIgnore, WalkBuilder};

use super::Input;
use crate::folder::{DirEntry, FolderWalk, Order};
use crate::output::Note;
use crate::paths::{is_reserved, is_standard_input};
use crate::sidecars::Sidecar;
use crate::{Error, ErrorKind, Reason, Run};
use dictio::Kind;

/// The matcher of git's rules remembers every folder that it meets, so it is made anew after this many.
const MOST_REMEMBERED: usize = 10_000;
/// These hold a repository's history, which is no text of the folder's own.
const REPOSITORIES: [&str; 3] = [".git", ".hg", ".svn"];

pub enum Listed {
    Input(Input),
    /// What was left out, or could not be listed.
    Note(Note),
}

pub struct Walk<'a> {
    run: &'a Run<'a>,
    paths: slice::Iter<'a, PathBuf>,
    globs: Override,
    ready: VecDeque<Listed>,
    /// Whether hidden and ignored files are read, where the run does not say.
    reads_all: bool,
    folder: Option<Folder<'a>>,
}

/// A folder that was named, and how far its walk has come.
struct Folder<'a> {
    root: &'a Path,
    entries: FolderWalk,
    gitignore: Option<Gitignore<'a>>,
    has_picked: bool,
    /// The depth of the outermost entry on the way to the last one that is hidden, and that is ignored.
    hidden_at: Option<usize>,
    ignored_at: Option<usize>,
}

impl<'a> Walk<'a> {
    pub fn new(run: &'a Run<'a>, edits_prose: bool) -> Result<Self, Error> {
        let mut globs = OverrideBuilder::new(std::env::current_dir().unwrap_or_default());
        let globs = (run.globs.iter().try_fold(&mut globs, |globs, glob| globs.add(glob)))
            .and_then(|globs| globs.build())
            .map_err(|error| Error::saying(ErrorKind::Glob, None, error.to_string()))?;
        Ok(Self::over(run, &run.paths, globs, !edits_prose))
    }

    /// A walk for each path that has not been reached.
    pub fn split(&self) -> impl Iterator<Item = Self> {
        self.paths.clone().map(|path| {
            Self::over(self.run, slice::from_ref(path), self.globs.clone(), self.reads_all)
        })
    }

    fn over(run: &'a Run<'a>, paths: &'a [PathBuf], globs: Override, reads_all: bool) -> Self {
        let ready = VecDeque::new();
        Self { run, paths: paths.iter(), globs, ready, reads_all, folder: None }
    }

    /// Goes on to the next file of the folder in hand, or to its end.
    fn advance(&mut self) {
        let Self { run, globs, ready, reads_all, folder: Some(folder), .. } = self else { return };
        let keep = |entry: &DirEntry| {
            let name = entry.file_name();
            let kind = entry.file_type();
            let glob = globs.matched(entry.path(), kind.is_dir());
            if is_reserved(name) || glob.is_ignore() || REPOSITORIES.iter().any(|own| name == *own)
            {
                return false;
            }
            let sidecar = kind.is_file().then(|| Sidecar::of(entry.path())).flatten();
            if sidecar == Some(Sidecar::Checksums) {
                return false;
            }
            let is_picked = kind.is_file() && glob.is_whitelist();
            let is_ignored = folder.gitignore.as_mut().is_some_and(|git| git.ignores(entry, ready));
            let is_hidden = name.as_encoded_bytes().starts_with(b".") && !is_picked;
            let reason = if is_ignored && !run.ignored.unwrap_or(*reads_all) && !is_picked {
                Reason::Ignored
            } else if is_hidden && !run.hidden.unwrap_or(*reads_all) {
                Reason::Hidden
            } else if !kind.is_file() && !kind.is_dir() {
                Reason::Special
            } else if sidecar == Some(Sidecar::Summary) {
                Reason::Summary
            } else {
                let depth = entry.depth();
                let outermost = |above: Option<usize>, is_so: bool| {
                    above.filter(|&above| above < depth).or(is_so.then_some(depth))
                };
                folder.hidden_at = outermost(folder.hidden_at, is_hidden);
                folder.ignored_at = outermost(folder.ignored_at, is_ignored);
                return true;
            };
            ready.push_back(Listed::Note(Note::Skipped(reason, entry.path().into())));
            false
        };
        match folder.entries.next_file(keep) {
            Some(Ok(entry)) => {
                let size = Some(entry.metadata().map_or(0, |metadata| metadata.len()));
                let input = Input {
                    depth: entry.depth(),
                    path: entry.into_path(),
                    size,
                    is_hidden: folder.hidden_at.is_some() && run.hidden.is_none(),
                    is_ignored: folder.ignored_at.is_some(),
                    ..Input::default()
                };
                ready.push_back(Listed::Input(input));
                folder.has_picked = true;
            }
            Some(Err(error)) => ready.push_back(Listed::Note(Note::Error(error.into()))),
            None => {
                if !globs.is_empty() && !folder.has_picked {
                    let message = "the globs pick no file here";
                    let warning = Error::saying(ErrorKind::Glob, Some(folder.root), message);
                    ready.push_back(Listed::Note(Note::Warning(warning)));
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
                let heeds_git = self
                    .run
                    .ignored
                    .map_or(!self.reads_all || self.run.is_in_place(), |reads| !reads);
                let gitignore = heeds_git.then(|| Gitignore::new(root));
                self.folder = Some(Folder {
                    root,
                    entries,
                    gitignore,
                    has_picked: false,
                    hidden_at: None,
                    ignored_at: None,
                });
            }
            self.advance();
        }
        self.ready.pop_front()
    }
}

/// What git would ignore below a folder. The `ignore` crate's own walker does not
/// tell what it leaves out, so counting that would mean listing every folder twice.
struct Gitignore<'a> {
    root: &'a Path,
    fresh: IncrementalIgnore,
    matcher: IncrementalIgnore,
    folders: usize,
}

impl<'a> Gitignore<'a> {
    fn new(root: &'a Path) -> Self {
        // Outside a repository, only the folder's own .gitignore files count.
        let in_repository = root
            .canonicalize()
            .is_ok_and(|path| path.ancestors().any(|above| above.join(".git").exists()));
        let fresh = WalkBuilder::new(root)
            .standard_filters(false)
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
            warnings.push_back(Listed::Note(Note::Warning(Error::saying(
                ErrorKind::IgnoreRule,
                None,
                message,
            ))));
        }
        verdict.is_ignore()
    }
}

impl Run<'_> {
    /// Whether the name of any input, or how it is to be read, says that its hits may have a [part](crate::Place::part).
    /// It walks the folders.
    pub fn may_have_parts(&self) -> bool {
        let has_parts = |kind: Kind| kind.format().has_parts();
        let by_name = |listed| matches!(listed, Listed::Input(input) if Kind::by_name(&input.path).is_some_and(has_parts));
        self.kinds.iter().any(|&(_, kind)| has_parts(kind))
            || Walk::new(self, false).is_ok_and(|mut walk| walk.any(by_name))
    }
}
