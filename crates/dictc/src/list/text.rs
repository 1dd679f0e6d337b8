//! A list's text. It is held whole, since any line may bear on how the others are read. Unlike a document's, all of it
//! must be sound.

use std::io::Read;

use dictcore::internal::format::container::Half;
use dictio::decode::{Decoding, first_invalid, invalid_bytes, nul_in_text};
use dictio::document::{Content, Lines, RecordReader, Rest, lines};
use dictio::position::{BOM, Position};
use dictio::{Decoded, Encoding, ErrorKind as InputKind};
use simdutf8::basic::from_utf8;

use super::ListOptions;
use super::comments::uncommented_len;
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

/// All of a list, less its BOM.
pub struct Text {
    pub bytes: Vec<u8>,
    /// What it came in.
    pub encoding: Encoding,
    /// Whether all its bytes are allowed. Checking them together is much faster than checking each line.
    pub is_sound: bool,
}

impl Text {
    pub fn new(bytes: Vec<u8>, encoding: Encoding) -> Self {
        Self { is_sound: checked(&bytes, 1, encoding).is_ok(), bytes, encoding }
    }

    /// Unless it `has_long_lines`, as JSON may, the reading stops at a line that is past the limit.
    pub fn read(mut decoded: Decoded<impl Read>, has_long_lines: bool) -> Result<Self, Error> {
        let encoding = decoded.encoding();
        let mut bytes = Vec::new();
        if has_long_lines {
            decoded.read_to_end(&mut bytes).map_err(Error::reading)?;
            bytes.drain(..if bytes.starts_with(BOM) { BOM.len() } else { 0 });
            return Ok(Self::new(bytes, encoding));
        }
        let decoded: &mut dyn Read = &mut decoded;
        for batch in
            RecordReader::new(decoded, PACE, Lines::default()).with_longest_record(LONGEST_LINE)
        {
            let batch = batch.map_err(Error::reading)?;
            if batch.fault.is_some() {
                return Err(Cause::LongLine.on_line(batch.line));
            }
            // Otherwise a read error has cut this line, and comes next.
            if batch.content == Content::Records {
                bytes.extend_from_slice(&batch.bytes[batch.bom..]);
            }
        }
        Ok(Self::new(bytes, encoding))
    }

    /// Each with its number, and without its comment. Those that are to be skipped are left out.
    #[inline]
    pub fn lines<'t>(
        &'t self,
        options: &ListOptions,
    ) -> impl Iterator<Item = (u64, Result<&'t str, Error>)> {
        let sound = from_utf8(&self.bytes).ok().filter(|_| self.is_sound);
        let mut end = 0;
        lines(Rest { text: &self.bytes, line: 1, bom: 0 }).filter_map(move |record| {
            let start = end + record.start;
            end += record.raw.len();
            let len = uncommented_len(record.body, &options.comments);
            (record.line > options.skipped_lines).then(|| match sound {
                Some(sound) => (record.line, Ok(&sound[start..start + len])),
                None => (record.line, checked(&record.body[..len], record.line, self.encoding)),
            })
        })
    }
}

/// The text of a row that starts on `line`. An error names the line of the first bad byte.
#[inline]
pub fn checked(row: &[u8], line: u64, encoding: Encoding) -> Result<&str, Error> {
    let text = from_utf8(row);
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
