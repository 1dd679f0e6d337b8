//! Cuts a stream into batches of whole records.

use std::io::{ErrorKind, Read};

use anyhow::{Result, bail};

use super::survey::{self, Verdict};
use super::{BOM, Field, Input, Position, Record, Records};

const USUAL_BATCH: usize = 256 << 10;
const LONGEST_RECORD: usize = 256 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    Records,
    /// A named column's header, and any titles above it.
    Header,
    /// A record that cannot be searched, with why; or more of it.
    Unreadable(Option<String>),
}

pub struct Batch<'a> {
    pub content: Content,
    pub field: Field<'a>,
    pub bytes: Vec<u8>,
    pub line: u64,
    /// The length of the BOM that `bytes` starts with.
    pub bom: usize,
    /// Whether it ends the document without a line end.
    pub unterminated: bool,
    /// In the first batch, what may have been misread in the document.
    pub doubt: Option<String>,
}

impl Batch<'_> {
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.field.records(&self.bytes, self.line, self.bom)
    }
}

pub struct Batches<'a> {
    input: &'a Input,
    records: &'a Records,
    /// `None` until the field has been seen. Nothing is given out before that, so that a typo
    /// never passes a document as clean.
    field: Option<Field<'a>>,
    doubt: Option<String>,
    reader: Box<dyn Read + Send>,
    buffer: Vec<u8>,
    position: Position,
    at_start: bool,
    /// The rest of a line that is too long is being passed through.
    in_long_record: bool,
    /// How reading ended.
    ending: Option<std::io::Result<()>>,
}

impl<'a> Batches<'a> {
    pub fn new(input: &'a Input, records: &'a Records, reader: Box<dyn Read + Send>) -> Self {
        Self {
            input,
            records,
            field: None,
            doubt: None,
            reader,
            buffer: Vec::new(),
            position: Position::line_start(1),
            at_start: true,
            in_long_record: false,
            ending: None,
        }
    }

    pub fn next(&mut self) -> Result<Option<Batch<'a>>> {
        loop {
            if let Some(batch) = self.cut()? {
                return Ok(Some(batch));
            }
            match self.ending.replace(Ok(())) {
                None => self.ending = self.read(),
                Some(Ok(())) => return Ok(None),
                Some(Err(error)) => bail!("line {}: {error}", self.position.line),
            }
        }
    }

    /// Reads until a record may have ended. A long one doubles the buffer first, so that it is not
    /// looked through again after every read.
    fn read(&mut self) -> Option<std::io::Result<()>> {
        let start = self.buffer.len();
        let wanted = match self.input.size {
            Some(size) if self.at_start && start == 0 => USUAL_BATCH.min((size as usize).max(4096)),
            _ => USUAL_BATCH
                .max(start)
                .min((LONGEST_RECORD + 2).saturating_sub(start).max(USUAL_BATCH)),
        };
        if self.input.size.is_some() || start >= USUAL_BATCH {
            self.buffer.reserve_exact(wanted);
            return match (&mut self.reader).take(wanted as u64).read_to_end(&mut self.buffer) {
                Ok(count) if count == wanted => None,
                outcome => Some(outcome.map(drop)),
            };
        }
        self.buffer.resize(start + USUAL_BATCH / 4, 0);
        let outcome = self.reader.read(&mut self.buffer[start..]);
        self.buffer.truncate(start + outcome.as_ref().map_or(0, |&count| count));
        match outcome {
            Ok(1..) => None,
            Err(error) if error.kind() == ErrorKind::Interrupted => None,
            outcome => Some(outcome.map(drop)),
        }
    }

    fn cut(&mut self) -> Result<Option<Batch<'a>>> {
        let is_whole = matches!(self.ending, Some(Ok(())));
        let bom = if self.at_start && self.buffer.starts_with(BOM) { BOM.len() } else { 0 };
        // A final CR may be half of a line end.
        let settled =
            self.buffer.len() - usize::from(self.ending.is_none() && self.buffer.ends_with(b"\r"));
        let text = &self.buffer[bom..settled];
        let Some(field) = self.field else {
            let is_last = self.ending.is_some() || text.len() > LONGEST_RECORD;
            let Some(Verdict { field, header, doubt }) =
                survey::survey(self.records, &self.input.path, text, is_last, is_whole)?
            else {
                return Ok(None);
            };
            (self.field, self.doubt) = (Some(field), doubt);
            return if header > 0 {
                Ok(self.take(Content::Header, bom + header))
            } else {
                self.cut()
            };
        };
        if self.in_long_record {
            let end = super::line_end(text);
            self.in_long_record = end.is_none();
            return Ok(self.take(Content::Unreadable(None), end.map_or(settled, |(_, next)| next)));
        }

        let first = field.record_end(text);
        if first.map_or(text.len(), |(end, _)| end) > LONGEST_RECORD {
            self.in_long_record = first.is_none();
            let why = "the record is longer than the limit of 256 MiB".into();
            return Ok(self.take(
                Content::Unreadable(Some(why)),
                first.map_or(settled, |(_, next)| bom + next),
            ));
        }
        Ok(match (first, &self.ending) {
            (None, None) => None,
            (None, Some(Ok(()))) => self.take(Content::Records, settled),
            // The error that follows says why.
            (None, Some(Err(_))) => self.take(Content::Unreadable(None), settled),
            (Some(_), _) => self.take(Content::Records, bom + whole_records(field, text)),
        })
    }

    fn take(&mut self, content: Content, len: usize) -> Option<Batch<'a>> {
        let field = self.field.filter(|_| len > 0)?;
        let rest = self.buffer.split_off(len);
        let bytes = std::mem::replace(&mut self.buffer, rest);
        let line = self.position.line;
        self.position = self.position.after(&bytes);
        let bom = if std::mem::take(&mut self.at_start) && bytes.starts_with(BOM) {
            BOM.len()
        } else {
            0
        };
        let unterminated = self.ending.is_some()
            && self.buffer.is_empty()
            && !matches!(bytes.last(), Some(b'\n' | b'\r'));
        Some(Batch { content, field, bytes, line, bom, unterminated, doubt: self.doubt.take() })
    }
}

/// The length of the records in `text` that have ended.
pub fn whole_records(field: Field<'_>, text: &[u8]) -> usize {
    if !matches!(field, Field::Cell { .. }) || memchr::memchr(b'"', text).is_none() {
        return memchr::memrchr2(b'\n', b'\r', text).map_or(0, |end| end + 1);
    }
    let mut len = 0;
    while let Some((_, next)) = field.record_end(&text[len..]) {
        len += next;
    }
    len
}
