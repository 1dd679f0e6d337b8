//! Hands a file's owner and permissions on to the file that replaces it.

use std::fs::{File, Metadata};
use std::io;

/// The owner and the group go as far as this process may give them.
pub fn take_over(file: &File, like: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and others only to a group of their own.
        let _ = fchown(file, Some(like.uid()), Some(like.gid()))
            .or_else(|_| fchown(file, None, Some(like.gid())));
    }
    file.set_permissions(like.permissions())
}
