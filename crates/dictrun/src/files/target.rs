//! Where one output goes, and the folders on the way there.

use std::io;
use std::path::{Path, PathBuf};

use dictio::access::Access;
use dictio::wording::shown;

use crate::paths::resolved;
use crate::{Error, ErrorKind};

#[derive(Clone)]
pub struct Target {
    /// As the user would spell it.
    pub shown: PathBuf,
    /// Without links. Nothing is made outside it.
    pub folder: PathBuf,
    pub relative: PathBuf,
}

impl Target {
    /// The file that `path` leads to, which need not exist.
    pub fn at(path: &Path) -> Self {
        let mut folder = resolved(path);
        let relative = folder.file_name().unwrap_or_default().into();
        folder.pop();
        Self { shown: path.into(), folder, relative }
    }

    /// The one for the text of a file that cannot be written itself.
    pub fn of_text(&self) -> Self {
        let mut text = self.clone();
        text.shown.as_mut_os_string().push(".txt");
        text.relative.as_mut_os_string().push(".txt");
        text
    }

    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.relative)
    }

    pub fn exists(&self) -> bool {
        self.path().symlink_metadata().is_ok_and(|metadata| metadata.is_file())
    }

    pub fn failure(&self, error: io::Error) -> Error {
        Error::new(ErrorKind::Output, Some(&self.shown), error)
    }

    /// Those below [`Self::folder`], from the top down.
    fn way(&self) -> Vec<PathBuf> {
        let above = self.relative.ancestors().skip(1).filter(|above| *above != Path::new(""));
        Vec::from_iter(above).into_iter().rev().map(|above| self.folder.join(above)).collect()
    }

    /// Makes sure that each folder on the way is a real one, as far as they exist.
    pub fn check_way(&self) -> io::Result<()> {
        self.way().iter().try_for_each(|folder| check_folder(folder).map(drop))
    }

    /// Makes the folders on the way, each no more open than the one that it mirrors on the way to `input`. Gives
    /// the limit that they leave to the file itself, where they let in more people than those do.
    pub fn make_way(&self, input: &Path) -> io::Result<Access> {
        let way = self.way();
        let sources = Vec::from_iter(input.ancestors().skip(1).take(way.len() + 1));
        let Some((named, sources)) = sources.split_last() else { return Ok(Access::OPEN) };
        let mut limit = Access::into_folder(named, &self.folder).left_inside(&self.folder);
        for (folder, source) in way.iter().zip(sources.iter().rev()) {
            limit = limit.and(Access::of(source));
            if !check_folder(folder)? {
                // Another thread may have been faster.
                let created = limit.and(Access::of_new_files()).create_folder(folder);
                created.or_else(|error| check_folder(folder)?.then_some(()).ok_or(error))?;
            }
            limit.restrict(folder);
            limit = limit.left_inside(folder);
        }
        Ok(limit)
    }
}

/// Whether it exists.
fn check_folder(path: &Path) -> io::Result<bool> {
    let what = match path.symlink_metadata() {
        Err(_) => return Ok(false),
        Ok(metadata) if metadata.is_dir() => return Ok(true),
        Ok(metadata) if metadata.is_symlink() => "link, which is not followed",
        Ok(_) => "file",
    };
    let name = shown(path.file_name().unwrap_or_default().as_ref());
    Err(io::Error::other(format!("{name} on the way to it is a {what}")))
}
