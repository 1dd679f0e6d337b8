//! Works out what a replacement changes in the values of a passage or of some records, for `replace` and `check`.

mod passage;
mod records;

pub use passage::PassageChanges;
pub use records::RecordChanges;

/// What a thread keeps, for its room.
#[derive(Default)]
pub struct Changing {
    pub passage: PassageChanges,
    pub records: RecordChanges,
}

impl Changing {
    /// One that also tells which hits the changes are for.
    pub fn keeping_hits() -> Self {
        Self { passage: PassageChanges::keeping_hits(), records: RecordChanges::keeping_hits() }
    }
}
