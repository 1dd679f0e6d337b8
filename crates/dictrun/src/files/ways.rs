//! What the folders around an input mean for its output. Finding that out takes longer than writing a small file, so
//! it is done once for each folder.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use dictio::access::Access;

use super::Target;
use crate::lock;

/// A walk seldom comes back to a folder, so after this many all are forgotten.
const MOST_KEPT: usize = 1000;

/// By an input's folder and its output's.
type Known = Mutex<HashMap<[PathBuf; 2], Access>>;

#[derive(Default)]
pub struct Ways {
    made: Known,
    limits: Known,
}

impl Ways {
    /// As [`Target::make_way`].
    pub fn make(&self, input: &Path, target: &Target) -> io::Result<Access> {
        recall(&self.made, input, target, || target.make_way(input))
    }

    /// Lets those do anything who can get to `input`, as far as the output's own folder does not see to that.
    pub fn limit(&self, input: &Path, target: &Target) -> Access {
        let look = || Ok(Access::into_folder(input.parent().unwrap_or(input), &target.folder));
        recall(&self.limits, input, target, look).unwrap_or(Access::PRIVATE)
    }
}

fn recall(
    known: &Known,
    input: &Path,
    target: &Target,
    look: impl FnOnce() -> io::Result<Access>,
) -> io::Result<Access> {
    let key = [input, &target.path()].map(|file| file.parent().unwrap_or(file).to_owned());
    if let Some(&access) = lock(known).get(&key) {
        return Ok(access);
    }
    look().inspect(|&access| {
        let mut known = lock(known);
        if known.len() == MOST_KEPT {
            known.clear();
        }
        known.insert(key, access);
    })
}
