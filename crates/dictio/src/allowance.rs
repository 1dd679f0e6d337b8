//! How far a packed file may expand, where all of it will be held in memory.

use std::io::{self, Read};

use crate::wording::grouped;
use crate::{Error, ErrorKind};

/// Text packs to a fifth or so, and a sheet's XML at best to about a hundredth.
const RATIO: u64 = 200;
const LEAST: u64 = 64 << 20;
const MOST: u64 = 2 << 30;
/// What a row of a table counts for, besides its text.
const ROW: u64 = 16;

/// How much of a file may still be unpacked.
#[derive(Clone, Copy)]
pub struct Allowance {
    limit: u64,
    spent: u64,
}

impl Allowance {
    /// For a file of this many bytes.
    pub fn of_file(size: usize) -> Self {
        Self { limit: (size as u64).saturating_mul(RATIO).clamp(LEAST, MOST), spent: 0 }
    }

    /// It is an error once more is spent than the limit.
    pub fn spend(&mut self, bytes: u64) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent <= self.limit {
            return Ok(());
        }
        let message = format!(
            "it expands past the limit of {} MiB for a file of its size; if it is sound, unpack it or \
             save it as CSV first",
            grouped(self.limit >> 20)
        );
        Err(Error::new(ErrorKind::ExpandsTooFar, message))
    }

    /// A row takes memory beside its text.
    pub fn spend_on_rows(&mut self, rows: u64, bytes_each: u64) -> Result<(), Error> {
        self.spend(rows.saturating_mul(ROW.saturating_add(bytes_each)))
    }

    /// A line, or a value of JSON, takes memory however short it is.
    pub fn spend_on_text(&mut self, text: &[u8]) -> Result<(), Error> {
        self.spend(text.len() as u64)?;
        self.spend_on_rows(memchr::memchr3_iter(b'\n', b'\r', b',', text).count() as u64, 0)
    }

    /// Spends all that `reader` gives, and keeps none of it. Says how much that was.
    pub fn measure(&mut self, reader: impl Read) -> Result<u64, Error> {
        let left = self.limit.saturating_sub(self.spent);
        let len = io::copy(&mut reader.take(left + 1), &mut io::sink())?;
        self.spend(len).map(|()| len)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_grows_with_the_file_between_two_bounds() {
        for (size, limit) in [(0, 64 << 20), (1 << 20, 200 << 20), (usize::MAX, 2 << 30)] {
            let mut allowance = Allowance::of_file(size);
            assert!(allowance.spend(limit).is_ok() && allowance.spend(1).is_err());
        }
    }
}
