//! A list's text, a batch of lines at a time. Unlike a document's, all of it must be sound.

use std::io::Read;

use dictcore::internal::format::container::Half;
use dictio::internal::{BOM, Batch, Batches, Content, Decoding, Evidence, Position};
use dictio::{Decoded, Encoding, ErrorKind as InputKind};

use super::source::PACE;
use crate::error::{Cause, Error, ErrorKind};
use crate::limits::LONGEST_LINE;

/// After invalid bytes, this many more batches are read to see what the rest is like.
const BATCHES_OF_EVIDENCE: usize = 64;
const TAR_MAGIC: (usize, [&[u8]; 2]) = (257, [b"ustar\0", b"ustar  \0"]);

/// Refuses what is not text.
pub fn decode<R: Read>(reader: R, label: Option<&str>) -> Result<Decoded<R>, Error> {
    let encoding = label.map(str::parse).transpose().map_err(Error::reading)?;
    // Never valid in UTF-8, so one check serves every encoding.
    let decoding =
        Decoding { encoding, pace: PACE, unpacks: false, mark: b"\xFF", is_exact: false };
    let decoded = decoding.decode(reader).map_err(|error| Error::reading(error.on_line(1)))?;
    if let Some(format) = decoded.format().filter(|format| !format.is_guess) {
        return Err(Error::reading(format.error()));
    }
    let (head, (at, magics)) = (decoded.head(), TAR_MAGIC);
    let message = if [Half::Ptn, Half::Lens].iter().any(|half| head.starts_with(half.magic())) {
        "this is part of a compiled index, not a list; search with its .ptn file, or dump that to get the list"
    } else if magics.iter().any(|magic| head.get(at..).is_some_and(|rest| rest.starts_with(magic)))
    {
        "this is a tar archive, not a list; unpack it first"
    } else {
        return Ok(decoded);
    };
    Err(Error::of_input(InputKind::NotText, message))
}

/// All that is left, less its BOM.
pub fn whole(mut reader: impl Read) -> Result<Vec<u8>, Error> {
    let mut text = Vec::new();
    reader.read_to_end(&mut text).map_err(Error::reading)?;
    text.drain(..if text.starts_with(BOM) { BOM.len() } else { 0 });
    Ok(text)
}

pub struct Text<'a> {
    batches: Batches<'static, &'a mut dyn Read>,
    evidence: Evidence,
    /// What it came in.
    pub encoding: Encoding,
}

impl<'a> Text<'a> {
    pub fn new(decoded: &'a mut dyn Read, encoding: Encoding) -> Self {
        let batches = Batches::of_lines(decoded, PACE).with_longest_record(LONGEST_LINE);
        Self { batches, evidence: Evidence::default(), encoding }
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
        explain(error, self.encoding, || {
            std::iter::from_fn(|| self.next_batch().ok()?).take(BATCHES_OF_EVIDENCE).for_each(drop);
            self.evidence.verdict()
        })
    }
}

/// [`Text::explain`], for a text that is held whole.
pub fn explain_in(text: &[u8], encoding: Encoding, error: Error) -> Error {
    explain(error, encoding, || {
        let mut evidence = Evidence::default();
        evidence.add(text);
        evidence.verdict()
    })
}

fn explain(error: Error, encoding: Encoding, verdict: impl FnOnce() -> InputKind) -> Error {
    let is_about_utf8 =
        encoding == Encoding::UTF_8 && error.kind() == ErrorKind::Input(InputKind::WrongEncoding);
    let Some(line) = error.line().filter(|_| is_about_utf8) else { return error };
    match verdict() {
        InputKind::WrongEncoding => error,
        kind => Error::of_input(kind, "not valid UTF-8, though the list is UTF-8 elsewhere")
            .on_line(line),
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
