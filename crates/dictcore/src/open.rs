//! Finds the two files of one version of an index, even while a compile replaces them.

use std::fs::{self, File, Metadata};
use std::io::{self, Read};
use std::path::Path;

use crate::Error;
use crate::format::container::Half;
use crate::format::names::IndexName;
use crate::index::{Index, IndexFile};
use crate::mapping::Bytes;

/// Each further try needs a whole compile to have finished during the last one.
const MOST_TRIES: usize = 100;

#[derive(Clone, Copy)]
pub enum Access {
    Map,
    Copy,
}

pub fn open(name: &IndexName, access: Access) -> Result<Index, Error> {
    let mut tries = 1;
    loop {
        let (ptn, held) = read(&name.ptn(), Half::Ptn, access)?;
        match find_lens(name, &ptn, access) {
            Ok(lens) => return Index::new(ptn, lens),
            Err(_) if tries < MOST_TRIES && was_replaced(&held, &name.ptn()) => tries += 1,
            Err(error) => return Err(error),
        }
    }
}

/// A compile moves the `.lens` file from its staged name to its own, so look in that order too.
fn find_lens(name: &IndexName, ptn: &IndexFile, access: Access) -> Result<IndexFile, Error> {
    let matching = |path: &Path| {
        let (lens, _) = read(path, Half::Lens, access)?;
        lens.check_belongs_to(ptn).map(|()| lens)
    };
    let staged = |name: &IndexName| matching(&name.staged_lens(ptn.container.header.content_id));
    staged(name)
        .or_else(|error| staged(&name.linked_pair().ok_or(error)?))
        .or_else(|_| matching(&name.lens()))
}

fn read(path: &Path, half: Half, access: Access) -> Result<(IndexFile, File), Error> {
    let load = || {
        // Opening a named pipe would block.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("not a regular file, as each half of an index must be"));
        }
        let file = File::open(path)?;
        let bytes = match access {
            Access::Map => Bytes::map(&file)?,
            Access::Copy => Bytes::own(copy(&file, half)?),
        };
        Ok((bytes, file))
    };
    let (bytes, file) = load().map_err(|cause| Error::Io { path: path.to_owned(), cause })?;
    Ok((IndexFile::new(half, bytes, path)?, file))
}

/// Reads no further than the magic bytes of a foreign file, which may be huge.
fn copy(mut file: &File, half: Half) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(half.magic().len() as u64).read_to_end(&mut bytes)?;
    if bytes == half.magic() {
        file.read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

fn was_replaced(held: &File, path: &Path) -> bool {
    match (held.metadata(), fs::metadata(path)) {
        (Ok(held), Ok(current)) => identity(&held) != identity(&current),
        _ => false,
    }
}

#[cfg(unix)]
fn identity(metadata: &Metadata) -> (u64, u64) {
    use std::os::unix::fs::MetadataExt;
    (metadata.dev(), metadata.ino())
}

#[cfg(not(unix))]
fn identity(metadata: &Metadata) -> (u64, Option<std::time::SystemTime>) {
    (metadata.len(), metadata.modified().ok())
}
