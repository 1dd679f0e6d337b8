//! Makes compiles to one name take turns.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use dictcore::internal::format::names::IndexName;

/// Held until it is dropped.
pub struct Lock {
    /// Windows cannot lock a folder, and NFS locks one only against its own host.
    file: Option<(File, PathBuf)>,
    /// Serves where the file cannot be locked, as when another user's compile made it.
    _folder: Option<File>,
}

impl Lock {
    pub fn take(name: &IndexName) -> io::Result<Self> {
        let folder =
            File::open(folder_of(&name.ptn())).and_then(|folder| folder.lock().map(|()| folder));
        let path = name.with_suffix(".dictc-lock");
        match (lock_file(&path), folder.ok()) {
            (Err(error), None) => Err(error),
            (file, _folder) => Ok(Self { file: file.ok().map(|file| (file, path)), _folder }),
        }
    }
}

/// Windows locks a file only if it is open to read or write, not just to append, and NFS only to write.
fn lock_file(path: &Path) -> io::Result<File> {
    loop {
        let file =
            File::options().read(true).write(true).create(true).truncate(false).open(path)?;
        file.lock()?;
        if is_still_at(&file, path)? {
            return Ok(file);
        }
    }
}

/// The last holder removes the file, so the one that was waited for may no longer be the lock.
#[cfg(unix)]
fn is_still_at(file: &File, path: &Path) -> io::Result<bool> {
    use std::os::unix::fs::MetadataExt;
    let identity = |file: fs::Metadata| (file.dev(), file.ino());
    // Over NFS, a file that another host removed is stale and not just unnamed.
    match file.metadata().and_then(|held| Ok(identity(held) == identity(fs::metadata(path)?))) {
        Err(error)
            if matches!(
                error.kind(),
                io::ErrorKind::NotFound | io::ErrorKind::StaleNetworkFileHandle
            ) =>
        {
            Ok(false)
        }
        outcome => outcome,
    }
}

/// Here the file stays, as there is no telling whether another compile waits on it.
#[cfg(not(unix))]
fn is_still_at(_: &File, _: &Path) -> io::Result<bool> {
    Ok(true)
}

impl Drop for Lock {
    fn drop(&mut self) {
        if let Some((_, path)) = self.file.as_ref().filter(|_| cfg!(unix)) {
            let _ = fs::remove_file(path);
        }
    }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

    use super::*;

    /// As between two hosts, or on Windows.
    #[test]
    fn the_file_alone_keeps_others_out_and_is_removed() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("lock");
        let is_held = AtomicBool::new(false);
        let hold = || {
            let _lock =
                Lock { file: Some((lock_file(&path).unwrap(), path.clone())), _folder: None };
            assert!(!is_held.swap(true, SeqCst));
            std::thread::yield_now();
            is_held.store(false, SeqCst);
        };
        std::thread::scope(|scope| {
            (0..4).for_each(|_| _ = scope.spawn(|| (0..500).for_each(|_| hold())))
        });
        assert_eq!(path.exists(), !cfg!(unix));
    }
}
