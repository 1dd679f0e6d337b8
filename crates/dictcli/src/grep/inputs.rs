//! Which files are searched, in grep's order and under grep's names.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};

use dictrun::internal::{DirEntry, FolderWalk, Order, WalkError};
use dictrun::is_standard_input;

use super::globs::Globs;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Recursion {
    None,
    /// Links and devices in a folder are passed over.
    Plain,
    FollowingLinks,
}

pub struct Selection {
    /// None means the working folder if there is recursion, and otherwise standard input.
    pub paths: Vec<PathBuf>,
    pub recursion: Recursion,
    pub files: Globs,
    pub folders: Globs,
}

pub enum Listed {
    /// A stream is anything whose opening or reading may wait for another process.
    Input {
        path: PathBuf,
        is_stream: bool,
    },
    Error(PathBuf, io::Error),
    Loop(PathBuf),
}

impl Listed {
    pub fn is_stream(&self) -> bool {
        matches!(self, Self::Input { is_stream: true, .. })
    }
}

type Listing<'a> = Box<dyn Iterator<Item = Listed> + Send + 'a>;

impl Selection {
    fn is_working_folder(&self) -> bool {
        self.paths.is_empty() && self.recursion != Recursion::None
    }

    /// Whether output names its files by default.
    pub fn has_several(&self) -> bool {
        let is_walked = |path: &PathBuf| self.recursion != Recursion::None && is_folder(path);
        self.paths.len() > 1 || self.is_working_folder() || self.paths.iter().any(is_walked)
    }

    pub fn names_a_stream(&self) -> bool {
        (self.paths.is_empty() && !self.is_working_folder())
            || self.paths.iter().any(|path| is_stream(path))
    }

    pub fn list(&self) -> Listing<'_> {
        match &self.paths[..] {
            [] if self.is_working_folder() => self.walk(Path::new(".")),
            [] => self.list_path(Path::new("-")),
            paths => Box::new(paths.iter().flat_map(|path| self.list_path(path))),
        }
    }

    fn list_path(&self, path: &Path) -> Listing<'_> {
        let is_folder = is_folder(path);
        let globs = if is_folder { &self.folders } else { &self.files };
        // A mistyped name is an error even if it would have been left out.
        if !is_standard_input(path) && globs.leave_out_path(path) && path.exists() {
            return Box::new(std::iter::empty());
        }
        if is_folder && self.recursion != Recursion::None {
            return self.walk(&with_one_last_slash(path));
        }
        Box::new(std::iter::once(Listed::Input { path: path.into(), is_stream: is_stream(path) }))
    }

    fn walk(&self, folder: &Path) -> Listing<'_> {
        let follows = self.recursion == Recursion::FollowingLinks;
        let is_wanted = move |entry: &DirEntry| {
            let kind = entry.file_type();
            let name = Path::new(entry.file_name());
            match kind.is_dir() {
                true => !self.folders.leave_out_name(name),
                false => (kind.is_file() || follows) && !self.files.leave_out_name(name),
            }
        };
        let mut walk = FolderWalk::new(folder, Order::Unsorted, follows);
        let entries = std::iter::from_fn(move || walk.next_file(is_wanted));
        Box::new(entries.filter_map(|entry| match entry {
            Ok(entry) => Some(Listed::Input {
                path: self.name_of(entry.path()),
                is_stream: !entry.file_type().is_file(),
            }),
            Err(error) => self.trouble(error),
        }))
    }

    fn trouble(&self, WalkError { path, depth, cause }: WalkError) -> Option<Listed> {
        let globs = if path.is_dir() { &self.folders } else { &self.files };
        if depth > 0 && globs.leave_out_name(path.file_name()?.as_ref()) {
            return None;
        }
        let path = self.name_of(&path);
        Some(match cause {
            Some(cause) => Listed::Error(path, cause),
            None => Listed::Loop(path),
        })
    }

    fn name_of(&self, path: &Path) -> PathBuf {
        let short = path.strip_prefix(".").ok().filter(|short| !short.as_os_str().is_empty());
        short.filter(|_| self.is_working_folder()).unwrap_or(path).into()
    }
}

fn is_folder(path: &Path) -> bool {
    !is_standard_input(path) && path.is_dir()
}

fn is_stream(path: &Path) -> bool {
    is_standard_input(path)
        || fs::metadata(path).is_ok_and(|file| !file.is_file() && !file.is_dir())
}

fn with_one_last_slash(folder: &Path) -> PathBuf {
    match folder.to_str().filter(|folder| folder.ends_with("//")) {
        Some(folder) => format!("{}/", folder.trim_end_matches('/')).into(),
        None => folder.into(),
    }
}
