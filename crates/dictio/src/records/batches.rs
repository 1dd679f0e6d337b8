//! Cuts a stream into batches of whole records, which threads can then read independently.

use std::io::{self, Read};
use std::path::Path;

use super::survey::{Start, Verdict, survey};
use super::{Field, Record, Records, Values};
use crate::decode::Pace;
use crate::doubt::Doubt;
use crate::position::{BOM, Position, line_end};
use crate::{Error, ErrorKind};

const USUAL_BATCH: usize = 256 << 10;
const LONGEST_RECORD: usize = 256 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Content {
    Records,
    /// A named column's header and any titles above it, or a `sep=` line.
    Header,
    /// A record that is too long or was cut by an error, or more of it.
    Unreadable,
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
    pub doubt: Option<Error>,
    /// Why it is unreadable, where a record starts to be.
    pub fault: Option<Error>,
    requires_field: bool,
}

impl Batch<'_> {
    #[inline]
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        self.field.records(&self.bytes, self.line, self.bom)
    }

    /// Finds the values of one of its records, or says why that cannot be read.
    #[inline]
    pub fn read(&self, record: &Record<'_>, values: &mut Values) -> Result<Option<Doubt>, Error> {
        match values.read(self.field, record)? {
            Some(Doubt::Lacking) if self.requires_field => {
                let message = "the record lacks the field or column, which is required";
                Err(Error::new(ErrorKind::MissingField, message).on_line(record.line))
            }
            doubt => Ok(doubt),
        }
    }
}

#[derive(Clone, Copy)]
enum Stage<'a> {
    /// Nothing is given out until the field has been seen, so that a typo never passes a document
    /// as clean.
    Surveying(&'a Records, &'a Path),
    Cutting(Field<'a>),
    /// The rest of a record that is too long is being passed through.
    InLongRecord(Field<'a>),
}

/// An iterator that ends after an error.
pub struct Batches<'a, R> {
    reader: R,
    pace: Pace,
    stage: Stage<'a>,
    longest_record: usize,
    requires_field: bool,
    refuses_one_array: bool,
    doubt: Option<Error>,
    buffer: Vec<u8>,
    position: Position,
    at_start: bool,
    /// How reading ended.
    ending: Option<io::Result<()>>,
}

impl<'a, R: Read> Batches<'a, R> {
    pub fn of_lines(reader: R, pace: Pace) -> Self {
        Self {
            reader,
            pace,
            stage: Stage::Cutting(Field::Line),
            longest_record: LONGEST_RECORD,
            requires_field: false,
            refuses_one_array: false,
            doubt: None,
            buffer: Vec::new(),
            position: Position::line_start(1),
            at_start: true,
            ending: None,
        }
    }

    /// The extension of `path` may settle the delimiter.
    pub fn of_records(reader: R, pace: Pace, records: &'a Records, path: &'a Path) -> Self {
        Self {
            stage: Stage::Surveying(records, path),
            requires_field: records.is_required,
            ..Self::of_lines(reader, pace)
        }
    }

    /// In whole MiB, and no less than one.
    #[must_use]
    pub fn with_longest_record(self, longest_record: usize) -> Self {
        Self { longest_record, ..self }
    }

    /// A JSON array on one line is one record. That is a warning, or with this, an error.
    #[must_use]
    pub fn refusing_one_array(self, refuses_one_array: bool) -> Self {
        Self { refuses_one_array, ..self }
    }

    fn next_batch(&mut self) -> Result<Option<Batch<'a>>, Error> {
        loop {
            if let Some(batch) = self.cut()? {
                return Ok(Some(batch));
            }
            match self.ending.replace(Ok(())) {
                None => self.ending = self.read(),
                Some(Ok(())) => return Ok(None),
                Some(Err(error)) => return Err(Error::from(error).on_line(self.position.line)),
            }
        }
    }

    /// Reads until a record may have ended. A long one grows the buffer by half first, so that it is
    /// not looked through again after every read.
    fn read(&mut self) -> Option<io::Result<()>> {
        let start = self.buffer.len();
        let to_limit = (self.longest_record + 2).saturating_sub(start);
        let wanted = match self.pace {
            Pace::File { size } if self.at_start && start == 0 => {
                size.clamp(4096, USUAL_BATCH as u64) as usize
            }
            _ => (start / 2).min(to_limit).max(USUAL_BATCH),
        };
        if self.pace != Pace::Pipe || start >= USUAL_BATCH {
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
            Err(error) if error.kind() == io::ErrorKind::Interrupted => None,
            outcome => Some(outcome.map(drop)),
        }
    }

    fn bom(&self) -> usize {
        if self.at_start && self.buffer.starts_with(BOM) { BOM.len() } else { 0 }
    }

    fn cut(&mut self) -> Result<Option<Batch<'a>>, Error> {
        let (bom, is_whole) = (self.bom(), matches!(self.ending, Some(Ok(()))));
        // A final CR may be half of a line end.
        let settled =
            self.buffer.len() - usize::from(self.ending.is_none() && self.buffer.ends_with(b"\r"));
        let text = &self.buffer[bom..settled];
        let field = match self.stage {
            Stage::Cutting(field) => field,
            Stage::Surveying(records, path) => {
                let is_full = text.len() > self.longest_record;
                let is_last = self.ending.is_some() || is_full;
                let verdict = survey(Start { path, text, is_last, is_whole, is_full }, records)?;
                let Some(Verdict { field, header, doubt }) = verdict else { return Ok(None) };
                (self.stage, self.doubt) = (Stage::Cutting(field), doubt);
                let is_refused = |doubt: &mut Error| {
                    self.refuses_one_array && doubt.kind() == ErrorKind::NotJsonLines
                };
                self.doubt.take_if(is_refused).map_or(Ok(()), Err)?;
                return if header > 0 {
                    Ok(self.take(field, Content::Header, bom + header))
                } else {
                    self.cut()
                };
            }
            Stage::InLongRecord(field) => {
                let end = line_end(text).map(|(_, next)| next);
                self.stage = if end.is_some() { Stage::Cutting(field) } else { self.stage };
                return Ok(self.take(field, Content::Unreadable, end.unwrap_or(settled)));
            }
        };

        let first = field.record_end(text, is_whole);
        if first.map_or(text.len(), |(end, _)| end) > self.longest_record {
            self.stage = if first.is_none() { Stage::InLongRecord(field) } else { self.stage };
            let why =
                format!("the record is longer than the limit of {} MiB", self.longest_record >> 20);
            let fault = Some(Error::new(ErrorKind::LongRecord, why).on_line(self.position.line));
            let batch = self.take(
                field,
                Content::Unreadable,
                first.map_or(settled, |(_, next)| bom + next),
            );
            return Ok(batch.map(|batch| Batch { fault, ..batch }));
        }
        Ok(match (first, &self.ending) {
            (None, None) => None,
            (None, Some(Ok(()))) => self.take(field, Content::Records, settled),
            // The error that follows says why.
            (None, Some(Err(_))) => self.take(field, Content::Unreadable, settled),
            (Some(_), _) => {
                self.take(field, Content::Records, bom + field.whole_records(text, is_whole))
            }
        })
    }

    fn take(&mut self, field: Field<'a>, content: Content, len: usize) -> Option<Batch<'a>> {
        if len == 0 {
            return None;
        }
        let (bom, line) = (self.bom(), self.position.line);
        let rest = self.buffer.split_off(len);
        let bytes = std::mem::replace(&mut self.buffer, rest);
        (self.position, self.at_start) = (self.position.after(&bytes), false);
        let unterminated = self.ending.is_some()
            && self.buffer.is_empty()
            && !matches!(bytes.last(), Some(b'\n' | b'\r'));
        let doubt = self.doubt.take();
        Some(Batch {
            content,
            field,
            bytes,
            line,
            bom,
            unterminated,
            doubt,
            fault: None,
            requires_field: self.requires_field,
        })
    }
}

impl<'a, R: Read> Iterator for Batches<'a, R> {
    type Item = Result<Batch<'a>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_batch();
        if next.is_err() {
            (self.stage, self.ending) = (Stage::Cutting(Field::Line), Some(Ok(())));
            self.buffer.clear();
        }
        next.transpose()
    }
}
