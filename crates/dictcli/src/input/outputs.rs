//! Keeps a run from reading a file that it writes, which would lose data or never end.

use std::fs::File;
use std::path::Path;

use same_file::Handle;

use super::is_standard_input;

/// The regular files among standard output and `--rejected`.
pub struct Outputs(Vec<Handle>);

fn regular(handle: std::io::Result<Handle>) -> Option<Handle> {
    handle
        .ok()
        .filter(|handle| handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file()))
}

impl Outputs {
    pub fn new(rejected: Option<&File>) -> Self {
        let rejected = rejected.map(|file| file.try_clone().and_then(Handle::from_file));
        Self([Handle::stdout()].into_iter().chain(rejected).filter_map(regular).collect())
    }

    pub fn hold_standard_input(&self) -> bool {
        Handle::stdin().is_ok_and(|input| self.0.contains(&input))
    }

    pub fn hold_path(&self, path: &Path) -> bool {
        handle_of(path).is_some_and(|handle| self.0.contains(&handle))
    }

    #[cfg(unix)]
    pub fn hold(&self, file: &File) -> bool {
        use std::os::unix::fs::MetadataExt;
        let is_output = |file: std::fs::Metadata| {
            self.0.iter().any(|out| (out.dev(), out.ino()) == (file.dev(), file.ino()))
        };
        !self.0.is_empty() && file.metadata().is_ok_and(is_output)
    }

    #[cfg(not(unix))]
    pub fn hold(&self, file: &File) -> bool {
        !self.0.is_empty()
            && file.try_clone().and_then(Handle::from_file).is_ok_and(|file| self.0.contains(&file))
    }
}

/// Opens only regular files, since opening a named pipe would disturb it.
fn handle_of(path: &Path) -> Option<Handle> {
    if is_standard_input(path) {
        return regular(Handle::stdin());
    }
    path.is_file().then(|| Handle::from_path(path).ok())?
}

/// Whether both are one regular file, under any names. `-` is standard input.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    handle_of(a).is_some_and(|a| Some(a) == handle_of(b))
}
