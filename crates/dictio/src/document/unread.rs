//! What a format is shown of a stream, to say where that can be cut.

use std::io::Read;

use crate::{Error, ErrorKind};

/// A batch is about this long, which stays in a core's cache between reading and searching.
pub const USUAL_BATCH: usize = 256 << 10;
/// No more than this is held for one record or value.
pub const LONGEST_RECORD: usize = 256 << 20;

/// The error for a record that is past `limit`, which is in whole MiB.
pub fn too_long(limit: usize) -> Error {
    let message = format!("the record is longer than the limit of {} MiB", limit >> 20);
    Error::new(ErrorKind::LongRecord, message)
}

/// The same for a part of a document that cannot be cut.
pub fn too_long_to_hold() -> Error {
    let message = format!(
        "this must be held whole, and is longer than the limit of {} MiB",
        LONGEST_RECORD >> 20
    );
    Error::new(ErrorKind::LongRecord, message)
}

/// All of such a part.
pub fn hold(reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // Doubling once more at the limit would take twice the room.
    let mut reader = reader.take(LONGEST_RECORD as u64);
    reader.read_to_end(&mut bytes)?;
    if reader.into_inner().read(&mut [0])? > 0 { Err(too_long_to_hold()) } else { Ok(bytes) }
}

/// The text that has been read and not given out.
#[derive(Clone, Copy)]
pub struct Unread<'t> {
    /// It is past any BOM.
    pub text: &'t [u8],
    /// No more can be had, because of the end, an error or the limit.
    pub is_last: bool,
    /// It ends where the document does, so its last record needs no line end.
    pub is_whole: bool,
    /// It has reached the limit on a record's length.
    pub is_full: bool,
}
