//! Walks a folder, for documents, lists and `grep`. Each of those has its own rule for what to leave out.

use std::io;
use std::path::{Path, PathBuf};

pub use walkdir::DirEntry;
use walkdir::WalkDir;

/// The order of a folder's entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// By the bytes of their names.
    Sorted,
    /// As the system lists them.
    Unsorted,
}

/// A depth-first walk of all that is below a folder.
pub struct FolderWalk {
    root: PathBuf,
    entries: walkdir::IntoIter,
}

/// A part of a folder that could not be listed.
pub struct WalkError {
    /// It is the folder that was named if the system does not say which part.
    pub path: PathBuf,
    /// It is 0 for the folder that was named.
    pub depth: usize,
    /// `None` is a link that leads back to a folder above it.
    pub cause: Option<io::Error>,
}

impl FolderWalk {
    /// A link that `root` itself is gets followed in any case.
    pub fn new(root: &Path, order: Order, follow_links: bool) -> Self {
        let mut walk = WalkDir::new(root).min_depth(1).follow_links(follow_links);
        if order == Order::Sorted {
            // Siblings differ only in their names, so whole paths sort alike and need no parsing.
            walk = walk.sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()));
        }
        Self { root: root.into(), entries: walk.into_iter() }
    }

    /// The next entry that `keep` accepts and that is no folder. A folder that it refuses is not entered.
    pub fn next_file(
        &mut self,
        mut keep: impl FnMut(&DirEntry) -> bool,
    ) -> Option<Result<DirEntry, WalkError>> {
        loop {
            match self.entries.next()? {
                Ok(entry) => match (keep(&entry), entry.file_type().is_dir()) {
                    (true, false) => return Some(Ok(entry)),
                    (false, true) => self.entries.skip_current_dir(),
                    _ => {}
                },
                Err(error) => {
                    let path = error.path().unwrap_or(&self.root).into();
                    let depth = error.depth();
                    return Some(Err(WalkError { path, depth, cause: error.into_io_error() }));
                }
            }
        }
    }
}

impl From<WalkError> for crate::Error {
    fn from(WalkError { path, cause, .. }: WalkError) -> Self {
        let is_loop = || io::Error::other("a link leads back to a folder above it");
        Self::reading(&path, cause.unwrap_or_else(is_loop))
    }
}
