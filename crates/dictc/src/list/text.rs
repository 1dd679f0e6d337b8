//! A list's text, a batch of lines at a time. Unlike a document's, all of it must be sound.

use std::io::Read;

use dictcore::internal::format::container::Half;
use dictio::internal::{
    Batch, Batches, Content, Decoding, Evidence, Pace, Position, starts_like_json,
};
use dictio::{Decoded, Encoding, ErrorKind as InputKind};

use crate::error::{Cause, Error, ErrorKind};
use crate::limits::LONGEST_LINE;

const PACE: Pace = Pace::File { size: 64 << 10 };
/// After invalid bytes, this many more batches are read to see what the rest is like.
const BATCHES_OF_EVIDENCE: usize = 64;

pub struct Text<'a> {
    batches: Batches<'static, Decoded<&'a mut dyn Read>>,
    evidence: Evidence,
    pub encoding: Encoding,
    pub starts_like_json: bool,
}

impl<'a> Text<'a> {
    pub fn new(reader: &'a mut dyn Read, label: Option<&str>) -> Result<Self, Error> {
        let encoding = label.map(str::parse).transpose().map_err(Error::reading)?;
        // Never valid in UTF-8, so one check serves every encoding.
        let decoding =
            Decoding { encoding, pace: PACE, unpacks: false, mark: b"\xFF", is_exact: false };
        let decoded = decoding.decode(reader).map_err(|error| Error::reading(error.on_line(1)))?;
        if let Some(format) = decoded.format().filter(|format| !format.is_guess) {
            return Err(Error::reading(format.error()));
        }
        if [Half::Ptn, Half::Lens].iter().any(|half| decoded.head().starts_with(half.magic())) {
            let message = "this is part of a compiled index, not a list; search with its .ptn file, \
                           or dump that to get the list";
            return Err(Error::of_input(InputKind::NotText, message));
        }
        Ok(Self {
            encoding: decoded.encoding(),
            starts_like_json: starts_like_json(decoded.head()),
            evidence: Evidence::default(),
            batches: Batches::of_lines(decoded, PACE).with_longest_record(LONGEST_LINE),
        })
    }

    pub fn next_batch(&mut self) -> Result<Option<Batch>, Error> {
        match self.batches.next().transpose().map_err(Error::reading)? {
            Some(batch) if batch.fault.is_some() => Err(Cause::LongLine.on_line(batch.line)),
            // A read error has cut this line, and comes next.
            Some(batch) if batch.content != Content::Records => self.next_batch(),
            batch => Ok(batch.inspect(|batch| self.evidence.add(&batch.bytes))),
        }
    }

    /// Tells a stray byte in UTF-8 from a list in another encoding. Other errors pass through.
    pub fn explain(&mut self, error: Error) -> Error {
        let is_about_utf8 = self.encoding == Encoding::UTF_8
            && error.kind() == ErrorKind::Input(InputKind::WrongEncoding);
        let Some(line) = error.line().filter(|_| is_about_utf8) else { return error };
        std::iter::from_fn(|| self.next_batch().ok()?).take(BATCHES_OF_EVIDENCE).for_each(drop);
        match self.evidence.verdict() {
            InputKind::WrongEncoding => error,
            kind => Error::of_input(kind, "not valid UTF-8, though the list is UTF-8 elsewhere")
                .on_line(line),
        }
    }
}

/// The text of a row that starts on `line`. An error names the line of the first bad byte.
#[inline]
pub fn checked(row: &[u8], line: u64, encoding: Encoding) -> Result<&str, Error> {
    let text = str::from_utf8(row);
    let valid = text.map_or_else(|error| error.valid_up_to(), str::len);
    let (at, error) = match (memchr::memchr(0, &row[..valid]), text) {
        (None, Ok(text)) => return Ok(text),
        (Some(nul), _) => {
            (nul, Error::of_input(InputKind::Nul, "a NUL byte, as in UTF-16 or a binary file"))
        }
        (None, Err(_)) => {
            (valid, Error::of_input(InputKind::WrongEncoding, format!("not valid {encoding}")))
        }
    };
    Err(error.on_line(Position::line_start(line).after(&row[..at]).line))
}
