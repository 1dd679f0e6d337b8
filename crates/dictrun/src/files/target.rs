//! Where one output goes.

use std::fs;
use std::path::PathBuf;

use dictio::wording::shown;

#[derive(Clone)]
pub struct Target {
    /// As the user would spell it.
    pub shown: PathBuf,
    /// Without links. Nothing is made outside it.
    pub folder: PathBuf,
    pub relative: PathBuf,
}

impl Target {
    pub fn path(&self) -> PathBuf {
        self.folder.join(&self.relative)
    }

    pub fn exists(&self) -> bool {
        self.path().symlink_metadata().is_ok_and(|metadata| metadata.is_file())
    }

    /// Makes sure that each folder on the way is a real one. With `creates`, it makes those missing.
    pub fn check_way(&self, creates: bool) -> Result<(), String> {
        let mut path = self.folder.clone();
        let mut names = self.relative.iter();
        names.next_back();
        for name in names {
            path.push(name);
            let created = if creates { fs::create_dir(&path) } else { Ok(()) };
            match (path.symlink_metadata(), created) {
                (Ok(metadata), _) if metadata.is_dir() => {}
                (Ok(metadata), _) => {
                    let what =
                        if metadata.is_symlink() { "link, which is not followed" } else { "file" };
                    return Err(format!("{} on the way to it is a {what}", shown(name.as_ref())));
                }
                (Err(_), created) => return created.map_err(|error| error.to_string()),
            }
        }
        Ok(())
    }
}
