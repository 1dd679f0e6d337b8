//! Reads and sets owners, modes and extended attributes.

use std::fs::{DirBuilder, File, Permissions};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt, fchown};
use std::path::Path;
use std::sync::Mutex;

use rustix::fs::Mode;

#[cfg(target_os = "linux")]
use super::acl;
use super::rights::{ALL, Access};

const OWNER: u32 = 0o700;
const STICKY: u32 = 0o1000;
const SPECIAL: u32 = 0o7000;

/// Other systems keep their access lists where only their own C library reads them.
#[cfg(not(target_os = "linux"))]
mod acl {
    use super::{File, Path, io};

    pub fn least_rights(_: &Path, _: u32) -> io::Result<Option<[u32; 2]>> {
        Ok(None)
    }

    pub fn remove(_: &File) -> io::Result<()> {
        Ok(())
    }
}

/// It can be read only by setting it. A file that another thread makes in that instant is private.
pub fn umask() -> u32 {
    static TURN: Mutex<()> = Mutex::new(());
    let _turn = TURN.lock();
    let umask = rustix::process::umask(Mode::RWXG | Mode::RWXO);
    rustix::process::umask(umask);
    // A mode has 16 bits on some systems.
    #[allow(clippy::useless_conversion)]
    umask.bits().into()
}

/// What everyone has at least, and what anyone has at most. They differ only under an access list.
pub fn bounds(path: &Path) -> io::Result<[Access; 2]> {
    let file = path.metadata()?;
    let members = file.mode() >> 3 & ALL;
    let others = file.mode() & ALL;
    let plain = Access { group: Some(file.gid()), members, others, umask: 0 };
    // Under a list, the group's bits are only a cap on all its entries.
    let [least, most] = match acl::least_rights(path, members)? {
        None => [plain; 2],
        Some([members, named]) => [
            Access { members, others: others & named, ..plain },
            Access { others: others | plain.members, ..plain },
        ],
    };
    // Nobody may replace another's file in such a folder.
    let kept = if file.mode() & STICKY != 0 { 0o5 } else { ALL };
    Ok([Access { members: least.members & kept, others: least.others & kept, ..least }, most])
}

fn mode_of(access: Access) -> u32 {
    (access.members << 3 | access.others) & !access.umask
}

/// `kinds` are the bits of a mode that it may gain.
pub fn give(file: &File, access: Access, kinds: u32) {
    let _ = fchown(file, None, access.group);
    // With a list still there, the group's bits would let in all whom it names.
    if let (Ok(()), Ok(now)) = (acl::remove(file), file.metadata()) {
        let shared = mode_of(access.under(Some(now.gid()))) & kinds;
        let _ =
            file.set_permissions(Permissions::from_mode(now.mode() & (SPECIAL | OWNER) | shared));
    }
}

pub fn create_folder(path: &Path, access: Access) -> io::Result<()> {
    // That is safe under any group and any list, and mostly it is all.
    DirBuilder::new().mode(OWNER | mode_of(access.under(None))).create(path)?;
    File::open(path).map(|folder| give(&folder, access, 0o777))
}

pub fn take_over(file: &File, old: &Path) -> io::Result<()> {
    let like = old.metadata()?;
    let access = Access::of(old);
    // Only root may give a file away, and others only to a group of their own.
    let _ = fchown(file, Some(like.uid()), Some(like.gid()))
        .or_else(|_| fchown(file, None, Some(like.gid())));
    let now = file.metadata()?;
    let has_group = now.gid() == like.gid();
    acl::remove(file)?;
    #[cfg(any(target_os = "linux", target_vendor = "apple"))]
    copy_attributes(old, file, has_group)?;
    let mode = match (has_group, now.uid() == like.uid()) {
        (true, true) => like.mode(),
        (true, false) => like.mode() & !SPECIAL,
        (false, _) => like.mode() & OWNER | mode_of(access.under(Some(now.gid()))),
    };
    file.set_permissions(Permissions::from_mode(mode))
}

/// Those under `system.` are access lists, whose entry for the file's group is right only for the same group.
#[cfg(any(target_os = "linux", target_vendor = "apple"))]
fn copy_attributes(old: &Path, file: &File, has_group: bool) -> io::Result<()> {
    use rustix::buffer::spare_capacity;
    use rustix::fs::{XattrFlags, fsetxattr, getxattr, listxattr};
    use rustix::io::Errno;

    /// Linux allows no longer value, and no longer list of names.
    const LONGEST: usize = 64 << 10;
    /// These vouch for the old bytes.
    const OF_CONTENT: [&[u8]; 3] = [b"security.capability", b"security.evm", b"security.ima"];

    let mut names = Vec::with_capacity(LONGEST);
    match listxattr(old, spare_capacity(&mut names)) {
        Err(Errno::NOTSUP) => return Ok(()),
        outcome => outcome?,
    };
    let mut names = Vec::from_iter(names.split(|&byte| byte == 0).filter(|name| !name.is_empty()));
    // A list may take away the owner's right to set any other.
    names.sort_by_key(|name| name.starts_with(b"system."));
    for name in names {
        if OF_CONTENT.contains(&name) || (name.starts_with(b"system.") && !has_group) {
            continue;
        }
        let copy = || {
            let mut value = Vec::with_capacity(LONGEST);
            getxattr(old, name, spare_capacity(&mut value))?;
            fsetxattr(file, name, &value, XattrFlags::empty())
        };
        // The system keeps some for itself, and has given the new file its own.
        let is_reserved = name.starts_with(b"security.") || name.starts_with(b"com.apple.");
        if let Some(error) = copy().err().filter(|_| !is_reserved) {
            let message = format!("its attribute {} cannot be kept: {error}", name.escape_ascii());
            return Err(io::Error::new(error.kind(), message));
        }
    }
    Ok(())
}
