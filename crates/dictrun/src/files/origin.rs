//! An input as it was before it was read.

use std::fs::Metadata;
use std::path::{Path, PathBuf};

use dictio::access::Access;

use crate::digest::digest;
use crate::input::Input;
use crate::paths::resolved;

pub struct Origin {
    /// Without links.
    pub path: PathBuf,
    pub metadata: Metadata,
    pub access: Access,
    /// The hash of all else that decides its outputs.
    pub recipe: u128,
    pub relative: PathBuf,
    /// Whether the user named it, and not a folder that it is in.
    pub is_named: bool,
}

impl Origin {
    pub fn new(input: &Input, metadata: Metadata, recipe: u128) -> Self {
        let path = resolved(&input.path);
        Self {
            access: Access::of(&path),
            path,
            metadata,
            recipe,
            relative: input.relative_path(),
            is_named: input.depth == 0,
        }
    }

    pub fn place(&self) -> u128 {
        place(&self.path, &self.relative)
    }

    /// Changes with the file and with the recipe. A hash of the content would let anyone with an output test a guess
    /// at what was redacted, so this goes by the times and the number that the file system keeps.
    pub fn version(&self) -> u128 {
        #[cfg(unix)]
        let changed = {
            use std::os::unix::fs::MetadataExt;
            (self.metadata.ctime(), self.metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let changed = ();
        digest((stamp(&self.metadata), changed, self.place(), self.recipe))
    }

    /// Whether `now` is of the same file, with the same content.
    pub fn is_still(&self, now: &Metadata) -> bool {
        stamp(now) == stamp(&self.metadata)
    }
}

/// Stays the same when the file is edited or replaced. With its folder's identity in it, the hash does not
/// confirm a guess at the name.
pub fn place(path: &Path, relative: &Path) -> u128 {
    let folder = path.parent().and_then(|folder| folder.metadata().ok());
    digest((folder.map(|folder| (number(&folder), folder.created().ok())), relative))
}

fn stamp(file: &Metadata) -> impl PartialEq + std::hash::Hash + use<> {
    (number(file), file.len(), file.modified().ok())
}

#[cfg(unix)]
fn number(file: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(file)
}

#[cfg(not(unix))]
fn number(file: &Metadata) -> Option<std::time::SystemTime> {
    file.created().ok()
}
