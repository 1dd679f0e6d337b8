//! A list's text, a batch of lines at a time. Unlike a document's, all of it must be sound.

use std::io::Read;

use dictcore::internal::format::container::Half;
use dictio::decode::{Decoding, first_invalid, invalid_bytes, nul_in_text};
use dictio::document::{Content, Lines, RecordBatch, RecordReader};
use dictio::position::{BOM, Position};
use dictio::{Decoded, Encoding, ErrorKind as InputKind};

use super::source::PACE;
use crate::error::{Cause, Error};
use crate::limits::LONGEST_LINE;

/// Refuses what is not text.
pub fn decode<R: Read>(reader: R, label: Option<&str>) -> Result<Decoded<R>, Error> {
    let encoding = label.map(str::parse).transpose().map_err(Error::reading)?;
    let decoded = Decoding { encoding, pace: PACE }.decode(reader).map_err(Error::reading)?;
    let head = decoded.head();
    if [Half::Ptn, Half::Lens].iter().any(|half| head.starts_with(half.magic())) {
        let message = "this is part of a compiled index, not a list; search with its .ptn file, or dump that to get the list";
        return Err(Error::of_input(InputKind::NotText, message));
    }
    // In UTF-16 without a BOM, skipping the bad lines would leave nothing or nonsense.
    let lines = || head.split(|&byte| byte == b'\n').filter(|line| !line.is_empty());
    if head.contains(&0) && 2 * lines().filter(|line| line.contains(&0)).count() > lines().count() {
        return Err(on_its_line(nul_in_text(), head, memchr::memchr(0, head).unwrap_or(0), 1));
    }
    Ok(decoded)
}

/// All that is left, less its BOM.
pub fn whole(mut reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    reader.read_to_end(&mut text).map_err(Error::reading)?;
    text.drain(..if text.starts_with(BOM) { BOM.len() } else { 0 });
    Ok(text)
}

pub struct Text<'a> {
    batches: RecordReader<'static, &'a mut dyn Read>,
    /// What it came in.
    pub encoding: Encoding,
}

impl<'a> Text<'a> {
    pub fn new(decoded: &'a mut dyn Read, encoding: Encoding) -> Self {
        let batches =
            RecordReader::new(decoded, PACE, Lines::default()).with_longest_record(LONGEST_LINE);
        Self { batches, encoding }
    }

    pub fn next_batch(&mut self) -> Result<Option<RecordBatch>, Error> {
        match self.batches.next().transpose().map_err(Error::reading)? {
            Some(batch) if batch.fault.is_some() => Err(Cause::LongLine.on_line(batch.line)),
            // A read error has cut this line, and comes next.
            Some(batch) if batch.content != Content::Records => self.next_batch(),
            batch => Ok(batch),
        }
    }
}

/// The text of a row that starts on `line`. An error names the line of the first bad byte.
#[inline]
pub fn checked(row: &[u8], line: u64, encoding: Encoding) -> Result<&str, Error> {
    let text = str::from_utf8(row);
    let is_plain_utf8 = text.is_ok() && encoding == Encoding::UTF_8;
    let invalid = if is_plain_utf8 { None } else { first_invalid(row, encoding) };
    match (memchr::memchr(0, &row[..invalid.unwrap_or(row.len())]), invalid, text) {
        (Some(at), ..) => Err(on_its_line(nul_in_text(), row, at, line)),
        (None, None, Ok(text)) => Ok(text),
        (None, at, _) => Err(on_its_line(invalid_bytes(encoding), row, at.unwrap_or(0), line)),
    }
}

#[cold]
fn on_its_line(error: dictio::Error, text: &[u8], at: usize, first_line: u64) -> Error {
    Error::reading(error.on_line(Position::line_start(first_line).after(&text[..at]).line))
}
