//! POSIX access lists, which Linux keeps in an extended attribute.

use std::fs::File;
use std::io;
use std::path::Path;

use rustix::buffer::spare_capacity;
use rustix::io::Errno;

use super::rights::ALL;

const ATTRIBUTE: &str = "system.posix_acl_access";
const USUAL: usize = 256;
const LONGEST: usize = 64 << 10;
const VERSION_LEN: usize = 4;
const NAMED_USER: u8 = 0x02;
const OWNING_GROUP: u8 = 0x04;
const NAMED_GROUP: u8 = 0x08;

/// What a file's list leaves to every member of its group, and to everyone else, given its mask. An entry can
/// shut someone out as well as let them in. `None` if it has no list.
pub fn least_rights(path: &Path, mask: u32) -> io::Result<Option<[u32; 2]>> {
    // The system clears as much room as it is offered, and most files have no list.
    let mut list = Vec::with_capacity(USUAL);
    let mut outcome = rustix::fs::getxattr(path, ATTRIBUTE, spare_capacity(&mut list));
    if outcome == Err(Errno::RANGE) {
        list.reserve(LONGEST);
        outcome = rustix::fs::getxattr(path, ATTRIBUTE, spare_capacity(&mut list));
    }
    match outcome {
        Err(Errno::NODATA | Errno::NOTSUP) => return Ok(None),
        outcome => outcome?,
    };
    // An entry is a tag and its rights in two bytes each, and an id in four.
    let entries = list.get(VERSION_LEN..).unwrap_or_default().as_chunks::<8>().0;
    let common = |tags: [u8; 2]| {
        let tagged = entries.iter().filter(|entry| tags.contains(&entry[0]));
        tagged.fold(ALL, |common, entry| common & u32::from(entry[2]) & mask)
    };
    Ok(Some([common([OWNING_GROUP, NAMED_USER]), common([NAMED_GROUP, NAMED_USER])]))
}

/// A new file has a list if its folder has a default one.
pub fn remove(file: &File) -> io::Result<()> {
    match rustix::fs::fremovexattr(file, ATTRIBUTE) {
        Err(Errno::NODATA | Errno::NOTSUP) => Ok(()),
        outcome => Ok(outcome?),
    }
}
