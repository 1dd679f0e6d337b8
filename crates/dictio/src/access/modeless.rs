//! For a system without modes, where a new file has the rights that its folder gives it.

use std::fs::File;
use std::io;
use std::path::Path;

use super::rights::Access;

pub fn umask() -> u32 {
    0
}

pub fn bounds(_: &Path) -> io::Result<[Access; 2]> {
    Ok([Access::OPEN; 2])
}

pub fn give(_: &File, _: Access, _: u32) {}

pub fn create_folder(path: &Path, _: Access) -> io::Result<()> {
    std::fs::create_dir(path)
}

pub fn take_over(file: &File, old: &Path) -> io::Result<()> {
    file.set_permissions(old.metadata()?.permissions())
}
