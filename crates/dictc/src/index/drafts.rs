//! The names under which an index is written before it is published.
//!
//! A lock may not reach another host, so each compile has names of its own, and leaves alone those
//! that another host may still be writing.

use std::fs::DirEntry;
use std::path::PathBuf;
use std::time::Duration;

use dictcore::internal::format::names::IndexName;

const SUFFIX: &str = ".dictc-draft";
/// No compile takes this long to write its files.
const ABANDONED_AFTER: Duration = Duration::from_secs(24 * 60 * 60);

/// `NAME.ptn.HOST-RANDOM.dictc-draft`, and the same for `.lens`.
pub fn new_names(name: &IndexName) -> [PathBuf; 2] {
    let own = format!("{}-{:012x}", this_host(), fastrand::u64(..1 << 48));
    ["ptn", "lens"].map(|half| name.with_suffix(&format!(".{half}.{own}{SUFFIX}")))
}

fn this_host() -> String {
    format!(
        "{:08x}",
        xxhash_rust::xxh3::xxh3_64(gethostname::gethostname().as_encoded_bytes()) as u32
    )
}

/// Whether a file is a draft of this index that a stopped compile left. The lock must be held.
pub fn is_left_over(name: &IndexName, entry: &DirEntry) -> bool {
    let file_name = entry.file_name();
    let owner = [name.ptn(), name.lens()].iter().find_map(|half| {
        let rest =
            file_name.as_encoded_bytes().strip_prefix(half.file_name()?.as_encoded_bytes())?;
        str::from_utf8(rest).ok()?.strip_suffix(SUFFIX)
    });
    let age = || entry.metadata().ok()?.modified().ok()?.elapsed().ok();
    let Some((host, random)) = owner.and_then(|owner| owner.strip_prefix('.')?.split_once('-'))
    else {
        return false;
    };
    // With a dot, it is the draft of an index whose name only starts with this one's.
    let is_of_this_index = !host.contains('.') && !random.contains('.');
    is_of_this_index && (host == this_host() || age().is_some_and(|age| age > ABANDONED_AFTER))
}
