//! Tells when two names are one file. A run that read a file which it writes would lose data, or
//! never end.

use std::ffi::OsStr;
use std::fs::File;
use std::path::{Component, Path, PathBuf};

use same_file::Handle;

/// Whether a path is `-`.
pub fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A path that the file system can be asked about, for standard input too.
pub(crate) fn on_disk(path: &Path) -> &Path {
    if is_standard_input(path) { Path::new("/dev/stdin") } else { path }
}

/// Whether both are one regular file, under any names. `-` is standard input.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    handle_of(a).is_some_and(|a| Some(a) == handle_of(b))
}

/// Whether standard output goes to this regular file.
pub fn is_standard_output(path: &Path) -> bool {
    Written::new(None).hold_path(path)
}

/// Whether writing to `output` would change `input`, or something in that folder.
pub fn is_within(output: &Path, input: &Path) -> bool {
    let target = resolved(output);
    let is_inside = (target.is_file() || !target.exists()) && target.starts_with(resolved(input));
    is_inside || is_same_file(output, input)
}

/// Absolute, and without links or `..`. Its end need not exist yet.
pub(crate) fn resolved(path: &Path) -> PathBuf {
    let step = |mut above: PathBuf, next: Component<'_>| {
        match next {
            Component::ParentDir => _ = above.pop(),
            _ => above.push(next),
        }
        above.canonicalize().unwrap_or(above)
    };
    let whole = || std::path::absolute(path).unwrap_or_else(|_| path.into());
    path.canonicalize().unwrap_or_else(|_| whole().components().fold(PathBuf::new(), step))
}

/// The first of `paths` that is another of them, or is inside another.
pub(crate) fn first_named_twice(paths: &[PathBuf]) -> Option<&PathBuf> {
    let mut sorted = Vec::from_iter(paths.iter().map(|path| (resolved(path), path)));
    sorted.sort();
    sorted.windows(2).find(|pair| pair[1].0.starts_with(&pair[0].0)).map(|pair| pair[1].1)
}

pub(crate) const MANIFEST: &str = ".dictcli-manifest";
const DRAFT: &str = ".dictcli-draft-";

/// Where a file stands before it takes its name. It is the same in every run, so that one which was
/// killed leaves nothing that the next does not find.
pub(crate) fn draft_of(path: &Path) -> PathBuf {
    let hash = xxhash_rust::xxh3::xxh3_64(path.file_name().unwrap_or_default().as_encoded_bytes());
    path.with_file_name(format!("{DRAFT}{hash:016x}"))
}

/// Whether a file is a run's own, and so never an input or an output.
pub(crate) fn is_reserved(name: &OsStr) -> bool {
    name == MANIFEST || name.as_encoded_bytes().starts_with(DRAFT.as_bytes())
}

/// The regular files among standard output and a run's own.
pub(crate) struct Written(Vec<Handle>);

impl Written {
    pub fn new(own: Option<&Path>) -> Self {
        Self(regular(Handle::stdout()).into_iter().chain(own.and_then(handle_of)).collect())
    }

    pub fn hold_path(&self, path: &Path) -> bool {
        !self.0.is_empty() && handle_of(path).is_some_and(|handle| self.0.contains(&handle))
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

fn regular(handle: std::io::Result<Handle>) -> Option<Handle> {
    handle
        .ok()
        .filter(|handle| handle.as_file().metadata().is_ok_and(|metadata| metadata.is_file()))
}

/// Opens only regular files, since opening a named pipe would disturb it.
fn handle_of(path: &Path) -> Option<Handle> {
    if is_standard_input(path) {
        return regular(Handle::stdin());
    }
    path.is_file().then(|| Handle::from_path(path).ok())?
}
