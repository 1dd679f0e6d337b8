//! How deep, how many and how large the members of a container may be.

use dictio::wording::grouped;
use dictio::{Error, ErrorKind};

const DEEPEST: usize = 8;
const MOST_MEMBERS: u64 = 1_000_000;
/// A container is refused only if it is past both of these.
const RATIO: u64 = 1000;
const FREE_BYTES: u64 = 1 << 30;

/// What has come out of a container so far, at every depth below it.
#[derive(Default)]
pub struct Unpacked {
    members: u64,
    bytes: u64,
}

fn past_limit(what: String) -> Error {
    Error::new(ErrorKind::PastLimit, format!("{what}; if it is sound, unpack it first"))
}

impl Unpacked {
    /// Adds some more, for a container of `size` bytes.
    pub fn add(&mut self, members: u64, bytes: u64, size: u64) -> Result<(), Error> {
        self.members = self.members.saturating_add(members);
        self.bytes = self.bytes.saturating_add(bytes);
        if self.members > MOST_MEMBERS {
            return Err(past_limit(format!(
                "this has more than the limit of {} members",
                grouped(MOST_MEMBERS)
            )));
        }
        if self.bytes > size.saturating_mul(RATIO).max(FREE_BYTES) {
            let ratio = grouped(RATIO);
            return Err(past_limit(format!(
                "this unpacks past the limit of {ratio} times its size and 1 GiB"
            )));
        }
        Ok(())
    }
}

/// For a container that is inside `outer` others.
pub fn check_depth(outer: usize) -> Result<(), Error> {
    match outer < DEEPEST {
        true => Ok(()),
        false => {
            Err(past_limit(format!("this is nested deeper than the limit of {DEEPEST} containers")))
        }
    }
}
