//! The files that Hadoop and its kin keep about other files, and that go wrong when those change.
//!
//! `.NAME.crc` has the checksums of `NAME`, and Spark refuses a file that does not match them. `_metadata` repeats the
//! footers of a folder of Parquet, with their offsets and their least and greatest values. Every reader does without both.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

const SUMMARY: &str = "_metadata";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sidecar {
    Checksums,
    Summary,
}

impl Sidecar {
    /// One that has vanished counts, since another thread may have just removed it.
    pub fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.as_encoded_bytes();
        let (kind, is_one) = if name.starts_with(b".") && name.ends_with(b".crc") {
            (Self::Checksums, has_checksums(path))
        } else if name == SUMMARY.as_bytes() {
            (Self::Summary, is_only_a_footer(path))
        } else {
            return None;
        };
        is_one.unwrap_or_else(|error| error.kind() == io::ErrorKind::NotFound).then_some(kind)
    }
}

fn has_checksums(path: &Path) -> io::Result<bool> {
    let mut magic = [0; 4];
    File::open(path)?.read_exact(&mut magic).map(|()| magic == *b"crc\0")
}

/// Parquet starts with four bytes, and ends with its footer's length and the same four.
fn is_only_a_footer(path: &Path) -> io::Result<bool> {
    let mut file = File::open(path)?;
    let before_end = file.seek(SeekFrom::End(-8))?;
    let mut end = [[0; 4]; 2];
    file.read_exact(end.as_flattened_mut())?;
    Ok(end[1] == *b"PAR1" && u64::from(u32::from_le_bytes(end[0])) + 4 == before_end)
}

/// Those that are about `path`. `depth` is how many folders on the way to it belong to the run, if it is one that a
/// summary could list. A folder such as `year=2026` is part of the one above it.
pub fn about(path: &Path, depth: Option<usize>) -> Vec<PathBuf> {
    let mut files = vec![path.to_owned()];
    for (level, folder) in path.ancestors().skip(1).enumerate() {
        let Some(depth) = depth else { break };
        files.extend(Some(folder.join(SUMMARY)).filter(|summary| is_there(summary)));
        let is_partition =
            folder.file_name().is_some_and(|name| name.as_encoded_bytes().contains(&b'='));
        if level + 1 >= depth && !is_partition {
            break;
        }
    }
    let checksums_of = |file: &PathBuf| {
        let name = [".".as_ref(), file.file_name().unwrap_or_default(), ".crc".as_ref()];
        file.with_file_name(OsString::from_iter(name))
    };
    let checksums = files.iter().map(checksums_of).filter(|checksums| is_there(checksums));
    checksums.chain(files[1..].iter().cloned()).collect()
}

fn is_there(path: &Path) -> bool {
    path.is_file() && Sidecar::of(path).is_some()
}
