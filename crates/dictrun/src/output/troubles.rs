//! The records of a batch, or of a whole document, that were unreadable or lacked a field.

use dictio::document::Lack;
use dictio::wording::{counted, grouped};
use dictio::{Error, ErrorKind};

/// A document's unreadable records after this many are only counted.
const MOST_REPORTED: u64 = 10;

#[derive(Default)]
pub struct Troubles {
    pub unreadable: u64,
    /// Those of the first few that have not been reported yet.
    first_unreadable: Vec<Error>,
    /// Of those that lack all the fields, and only some: how many, and the first one's line.
    lacks: [Option<(u64, u64)>; 2],
}

impl Troubles {
    pub fn is_empty(&self) -> bool {
        self.unreadable == 0 && self.lacks.iter().all(Option::is_none)
    }

    pub fn add_unreadable(&mut self, why: &Error) {
        self.unreadable += 1;
        self.first_unreadable.extend((self.unreadable <= MOST_REPORTED).then(|| why.clone()));
    }

    pub fn add_lack(&mut self, lack: Lack, line: u64) {
        self.lacks[usize::from(lack == Lack::Some)].get_or_insert((0, line)).0 += 1;
    }

    /// Adds those of the next batch, and gives the ones to report now.
    pub fn append(&mut self, later: Self) -> impl Iterator<Item = Error> + use<> {
        for (lacks, later) in self.lacks.iter_mut().zip(later.lacks) {
            if let Some((count, line)) = later {
                lacks.get_or_insert((0, line)).0 += count;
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

    pub fn closing_notes(&self) -> impl Iterator<Item = Error> + use<> {
        let whats = ["without the field had nothing to search", "had only some of the fields"];
        whats.into_iter().zip(self.lacks).filter_map(|(what, seen)| {
            let (count, line) = seen?;
            let message = format!("{} {what}, from this line on", counted(count, "record"));
            Some(Error::new(ErrorKind::MissingField, message).on_line(line))
        })
    }
}
