//! Who may open a file, so that what is made from it is open to no one else.
//!
//! A mode means something only beside a group. With 640 and the group `hr`, the people in `hr` can read an
//! input. An output with 640 and its writer's group is open to quite different people. So an [`Access`] keeps the
//! two together, and where a file cannot have that group, it gets only what everyone had.
//!
//! Only Unix has modes. Elsewhere nothing here changes a file.

#[cfg(target_os = "linux")]
mod acl;
#[cfg(not(unix))]
mod modeless;
mod rights;
#[cfg(unix)]
mod unix;

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;

#[cfg(not(unix))]
use modeless as system;
pub use rights::Access;
#[cfg(unix)]
use unix as system;

const READ: u32 = 4;
const SEARCH: u32 = 1;

impl Access {
    /// What this process allows for the files that it makes.
    pub fn of_new_files() -> Self {
        Self { umask: system::umask(), ..Self::OPEN }
    }

    /// What everyone has at least, whoever an access list names. A file that cannot be looked at is taken to be private.
    pub fn of(path: &Path) -> Self {
        system::bounds(path).map_or(Self::PRIVATE, |[least, _]| least)
    }

    /// Lets those who can read `input` do anything with a file in the folder `output`.
    pub fn for_readers_of(input: &Path, output: &Path) -> Self {
        match (input.canonicalize(), output.canonicalize()) {
            (Ok(input), Ok(output)) => {
                let way = Self::into_folder(input.parent().unwrap_or(&input), &output);
                Self::of(&input).given(READ).and(way)
            }
            _ => Self::PRIVATE,
        }
    }

    /// Lets those who can get into `folder` do anything. The folders that `output` is in too guard both alike,
    /// and do not count. Both paths must be free of links.
    pub fn into_folder(folder: &Path, output: &Path) -> Self {
        let own = folder.ancestors().take_while(|above| !output.starts_with(above));
        own.map(|above| Self::of(above).given(SEARCH)).fold(Self::OPEN, Self::and)
    }

    /// The limit that is left for the entries of a folder: none, if it keeps out everyone whom this does.
    pub fn left_inside(self, folder: &Path) -> Self {
        let is_kept = |[_, most]: [Self; 2]| most.given(SEARCH).is_within(self.given(SEARCH));
        if system::bounds(folder).is_ok_and(is_kept) { Self::OPEN } else { self.given(SEARCH) }
    }

    /// Whether this allows all that anyone may do with a file or a folder.
    pub fn covers(self, path: &Path) -> bool {
        system::bounds(path).is_ok_and(|[_, most]| most.is_within(self))
    }

    /// Options for writing a file that only its owner can open, should it be made.
    pub fn private_file() -> OpenOptions {
        let mut options = OpenOptions::new();
        options.write(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        options
    }

    /// Gives this to such a new file. Where the file system refuses, it stays so.
    pub fn give_to(self, file: &File) {
        system::give(file, self, 0o666);
    }

    /// Makes a folder with this access.
    pub fn create_folder(self, path: &Path) -> io::Result<()> {
        system::create_folder(path, self)
    }

    /// Takes from a file or a folder whatever this does not allow, as far as this process may.
    pub fn restrict(self, path: &Path) {
        if !self.covers(path)
            && let Ok(file) = File::open(path)
        {
            system::give(&file, Self::of(path).and(Self { umask: 0, ..self }), 0o777);
        }
    }
}

/// Hands the owner, the group, the permissions and the extended attributes of `old` on to a new file that is to
/// replace it. The first two go as far as this process may give them, and without the group, so do its rights.
pub fn take_over(file: &File, old: &Path) -> io::Result<()> {
    system::take_over(file, old)
}
