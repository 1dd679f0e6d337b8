//! The files under the paths that were named, in order.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use ignore::WalkBuilder;

use super::{Input, is_standard_input};
use crate::args::InputArgs;
use crate::output::{counted, messages};

/// What folder walks have left out.
#[derive(Default)]
pub struct Skipped {
    hidden: AtomicU64,
    special: AtomicU64,
    pub binary: AtomicU64,
    /// The walker does not tell what it ignores, so that is what folders hold less what it offers.
    held: AtomicU64,
    offered: AtomicU64,
}

impl Skipped {
    pub fn report(&self) {
        let ignored = self.held.load(Relaxed).saturating_sub(self.offered.load(Relaxed));
        let kinds = [
            (self.hidden.load(Relaxed), "hidden path", "--hidden includes them"),
            (ignored, "git-ignored path", "--no-ignore includes them"),
            (self.binary.load(Relaxed), "binary file", "name one to search it"),
            (self.special.load(Relaxed), "link or special file", "name one to search it"),
        ];
        for (count, kind, remedy) in kinds.into_iter().filter(|kind| kind.0 > 0) {
            messages::note(format_args!("skipped {}; {remedy}", counted(count, kind)));
        }
    }
}

/// An iterator over inputs, and messages about what could not be listed.
pub struct Walk<'a> {
    args: &'a InputArgs,
    paths: std::vec::IntoIter<PathBuf>,
    folder: Option<ignore::Walk>,
    skipped: Arc<Skipped>,
}

impl<'a> Walk<'a> {
    pub fn new(args: &'a InputArgs, skipped: Arc<Skipped>) -> Self {
        let paths = if args.paths.is_empty() { vec!["-".into()] } else { args.paths.clone() };
        Self { args, paths: paths.into_iter(), folder: None, skipped }
    }

    fn enter(&mut self, folder: &Path) {
        let heed_git = !self.args.no_ignore;
        // Outside a repository, only the folder's own .gitignore files count.
        let in_repository = heed_git
            && folder
                .canonicalize()
                .is_ok_and(|path| path.ancestors().any(|above| above.join(".git").exists()));
        let (skipped, with_hidden) = (Arc::clone(&self.skipped), self.args.hidden);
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
                skipped.offered.fetch_add(1, Relaxed);
                skipped.hidden.fetch_add(skip.into(), Relaxed);
                !skip
            })
            .build();
        self.folder = Some(walk);
    }

    fn next_in_folder(&mut self) -> Option<Result<Input, String>> {
        for entry in self.folder.as_mut()? {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => return Some(Err(describe(&error))),
            };
            if entry.file_type().is_some_and(|kind| kind.is_file()) {
                let size = Some(entry.metadata().map_or(0, |metadata| metadata.len()));
                return Some(Ok(Input { path: entry.into_path(), named: false, size }));
            }
            if entry.depth() > 0 && !entry.file_type().is_some_and(|kind| kind.is_dir()) {
                self.skipped.special.fetch_add(1, Relaxed);
            } else if !self.args.no_ignore {
                let held = fs::read_dir(entry.path()).map_or(0, Iterator::count);
                self.skipped.held.fetch_add(held as u64, Relaxed);
            }
        }
        self.folder = None;
        None
    }
}

/// The walker's own wording names the path twice.
fn describe(error: &ignore::Error) -> String {
    match (error, error.io_error()) {
        (ignore::Error::WithPath { path, .. }, Some(cause)) => {
            format!("{}: {}", path.display(), cause.kind())
        }
        _ => error.to_string(),
    }
}

impl Iterator for Walk<'_> {
    type Item = Result<Input, String>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some(found) = self.next_in_folder() {
                return Some(found);
            }
            let path = self.paths.next()?;
            let input = Input::named(&path);
            if input.size.is_some() || is_standard_input(&path) || !path.is_dir() {
                return Some(Ok(input));
            }
            self.enter(&path);
        }
    }
}
