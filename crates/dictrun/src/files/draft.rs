//! A file that takes its name only once it is whole.
//!
//! On Linux it has no name at all until then, so a run that is killed leaves nothing. Elsewhere, and on
//! file systems that cannot do that, it has a hidden one, and is locked while its writer lives.
//!
//! `atomic-write-file` would do the rest, but gives each draft a random name, even on Linux for a
//! moment. The next run could then not tell what a killed one left, and would never remove it.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use dictio::access::{Access, take_over};
use same_file::Handle;
use xxhash_rust::xxh3::Xxh3Default;

use super::Target;
use super::ways::Ways;
use crate::paths::draft_of;

/// The input, without links, whose folders those on the way to a draft mirror.
#[derive(Clone)]
pub struct Mirrored(pub PathBuf, pub Arc<Ways>);

/// It is private until it is settled.
pub struct Draft {
    pub target: Target,
    mirrored: Option<Mirrored>,
    /// What the folders on the way leave to the file.
    limit: Access,
    /// It is made at the first write, which most files without a hit never come to.
    file: Option<File>,
    has_name: bool,
    content: Xxh3Default,
}

impl Draft {
    pub fn new(target: Target, mirrored: Option<Mirrored>) -> Self {
        let content = Xxh3Default::new();
        Self { target, mirrored, limit: Access::OPEN, file: None, has_name: false, content }
    }

    /// Makes the file now.
    pub fn begin(&mut self) -> io::Result<()> {
        self.file().map(drop)
    }

    pub fn content_hash(&self) -> u128 {
        self.content.digest128()
    }

    /// Puts it on the disk, which may turn out to be full only here.
    pub fn settle(&mut self, access: Access) -> io::Result<()> {
        self.begin()?;
        let access = access.and(self.limit);
        let file = self.file()?;
        access.give_to(file);
        file.sync_all()
    }

    /// The same, with all that `old` has beside its bytes.
    pub fn settle_as(&mut self, old: &Path) -> io::Result<()> {
        let file = self.file()?;
        take_over(file, old)?;
        file.sync_all()
    }

    /// It must be settled.
    pub fn publish(mut self) -> io::Result<()> {
        let path = self.target.path();
        let file = self.file.as_ref().expect("settling makes the file");
        let draft = draft_of(&path);
        if !self.has_name {
            match nameless::give_name(file, &path) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                outcome => return outcome,
            }
            // Only a rename replaces a file in one step.
            nameless::give_name(file, &draft)?;
        }
        self.has_name = Handle::from_path(&draft)? == Handle::from_file(file.try_clone()?)?;
        if !self.has_name {
            return Err(in_use());
        }
        fs::rename(&draft, &path).inspect(|()| self.has_name = false)
    }

    fn file(&mut self) -> io::Result<&mut File> {
        let file = self.file.take().map_or_else(|| self.create(true), Ok)?;
        Ok(self.file.insert(file))
    }

    fn create(&mut self, may_be_nameless: bool) -> io::Result<File> {
        if let Some(Mirrored(input, ways)) = &self.mirrored {
            self.limit = ways.make(input, &self.target)?;
        }
        let path = self.target.path();
        let folder = path.parent().filter(|_| may_be_nameless);
        if let Some(file) =
            folder.and_then(|folder| nameless::create(folder, Access::private_file()))
        {
            return Ok(file);
        }
        let file =
            Access::private_file().create_new(true).open(draft_of(&path)).map_err(|error| {
                if error.kind() == io::ErrorKind::AlreadyExists { in_use() } else { error }
            })?;
        self.has_name = true;
        // Without locks, the check before the rename still keeps two runs apart.
        let _ = file.try_lock();
        Ok(file)
    }
}

fn in_use() -> io::Error {
    io::Error::other("another run is writing it")
}

/// Removes what a killed run left of the draft of `path`.
pub fn remove_left_over(path: &Path) {
    let draft = draft_of(path);
    let Ok(metadata) = draft.symlink_metadata() else { return };
    let is_locked = |file: File| matches!(file.try_lock(), Err(TryLockError::WouldBlock));
    if !(metadata.is_file() && File::open(&draft).is_ok_and(is_locked)) {
        // If it stays, writing the file will say so.
        let _ = fs::remove_file(draft);
    }
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file()?.write(bytes).inspect(|&len| self.content.update(&bytes[..len]))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if self.has_name {
            let _ = fs::remove_file(draft_of(&self.target.path()));
        }
    }
}

#[cfg(target_os = "linux")]
mod nameless {
    use std::fs::{File, OpenOptions};
    use std::os::fd::AsRawFd;
    use std::os::unix::fs::OpenOptionsExt;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, OFlags, linkat};

    fn in_proc(file: &File) -> String {
        format!("/proc/self/fd/{}", file.as_raw_fd())
    }

    pub fn create(folder: &Path, mut options: OpenOptions) -> Option<File> {
        let file = options.custom_flags(OFlags::TMPFILE.bits() as i32).open(folder).ok()?;
        Path::new(&in_proc(&file)).exists().then_some(file)
    }

    pub fn give_name(file: &File, path: &Path) -> std::io::Result<()> {
        Ok(linkat(CWD, in_proc(file), CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use std::fs::{File, OpenOptions};
    use std::path::Path;

    pub fn create(_: &Path, _: OpenOptions) -> Option<File> {
        None
    }

    pub fn give_name(_: &File, _: &Path) -> std::io::Result<()> {
        Err(std::io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_draft_with_a_name_is_left_to_its_writer_and_removed_after_it() {
        let folder = tempfile::tempdir().unwrap();
        let target =
            Target { shown: "x".into(), folder: folder.path().into(), relative: "a/x".into() };
        let begin = |text: &str| {
            let mut draft =
                Draft::new(target.clone(), Some(Mirrored(folder.path().join("x"), Arc::default())));
            remove_left_over(&target.path());
            draft.file = Some(draft.create(false)?);
            draft.write_all(text.as_bytes()).map(|()| draft)
        };
        let files = || fs::read_dir(folder.path().join("a")).unwrap().count();

        let mut killed = begin("half").unwrap();
        assert_eq!(begin("rival").err().unwrap().to_string(), in_use().to_string());
        killed.has_name = false;
        drop(killed);
        assert_eq!((files(), target.exists()), (1, false));

        let mut whole = begin("whole").unwrap();
        whole.settle(Access::PRIVATE).and_then(|()| whole.publish()).unwrap();
        drop(begin("abandoned").unwrap());
        assert_eq!((files(), fs::read(target.path()).unwrap()), (1, b"whole".to_vec()));
    }
}
