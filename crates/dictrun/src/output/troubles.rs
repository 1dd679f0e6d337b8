//! The records of a batch, or of a whole document, that were unreadable or doubtful.

use dictio::internal::{Doubt, counted, grouped};
use dictio::{Error, ErrorKind};

/// A document's unreadable records after this many are only counted.
const MOST_REPORTED: u64 = 10;

#[derive(Default)]
pub struct Troubles {
    pub unreadable: u64,
    /// Those of the first few that have not been reported yet.
    first_unreadable: Vec<Error>,
    /// By [`Doubt`]: how many records, and the first one's line.
    doubts: [Option<(u64, u64)>; Doubt::ALL.len()],
}

impl Troubles {
    pub fn is_empty(&self) -> bool {
        self.unreadable == 0 && self.doubts.iter().all(Option::is_none)
    }

    pub fn add_unreadable(&mut self, why: Error) {
        self.unreadable += 1;
        self.first_unreadable.extend((self.unreadable <= MOST_REPORTED).then_some(why));
    }

    pub fn add_doubt(&mut self, doubt: Doubt, line: u64) {
        self.doubts[doubt as usize].get_or_insert((0, line)).0 += 1;
    }

    /// Adds those of the next batch, and gives the ones to report now.
    pub fn append(&mut self, later: Self) -> impl Iterator<Item = Error> + use<> {
        for (doubts, later) in self.doubts.iter_mut().zip(later.doubts) {
            if let Some((count, line)) = later {
                doubts.get_or_insert((0, line)).0 += count;
            }
        }
        let room = MOST_REPORTED.saturating_sub(self.unreadable);
        self.unreadable += later.unreadable;
        later.first_unreadable.into_iter().take(room as usize)
    }

    pub fn closing_error(&self) -> Option<Error> {
        let more = self.unreadable.checked_sub(MOST_REPORTED).filter(|&more| more > 0)?;
        let message = format!(
            "{} could not be read, {} in all",
            counted(more, "more record"),
            grouped(self.unreadable)
        );
        Some(Error::new(ErrorKind::UnreadableRecords, message))
    }

    pub fn closing_warnings(&self) -> impl Iterator<Item = Error> + use<> {
        let doubts = Doubt::ALL.into_iter().zip(self.doubts);
        doubts.filter_map(|(doubt, seen)| seen.map(|(count, line)| doubt.warning(count, line)))
    }
}
