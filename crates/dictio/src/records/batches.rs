//! Cuts a stream into batches of whole records, which threads can then read independently.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::survey::{Start, Verdict, survey};
use super::{Batch, Content, Handling, Layout, Records};
use crate::decode::Pace;
use crate::position::{BOM, Position, line_end};
use crate::{Error, ErrorKind};

pub const USUAL_BATCH: usize = 256 << 10;
pub const LONGEST_RECORD: usize = 256 << 20;

pub fn too_long(limit: usize) -> Error {
    let message = format!("the record is longer than the limit of {} MiB", limit >> 20);
    Error::new(ErrorKind::LongRecord, message)
}

#[derive(Clone, Copy)]
enum Stage<'a> {
    /// Nothing is given out until the field has been seen, so that a typo never passes a document
    /// as clean.
    Surveying(&'a Records, &'a Path),
    Cutting,
    /// The rest of a record that is too long is being passed through.
    InLongRecord,
}

/// An iterator that ends after an error.
pub struct Batches<'a, R> {
    reader: R,
    pace: Pace,
    stage: Stage<'a>,
    longest_record: usize,
    layout: Arc<Layout>,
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
            stage: Stage::Cutting,
            longest_record: LONGEST_RECORD,
            layout: Arc::new(Layout::of_lines(Handling::default())),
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
        Self { stage: Stage::Surveying(records, path), ..Self::of_lines(reader, pace) }
    }

    #[must_use]
    pub fn with_handling(self, handling: Handling) -> Self {
        Self { layout: Arc::new(Layout::of_lines(handling)), ..self }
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

    fn next_batch(&mut self) -> Result<Option<Batch>, Error> {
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

    fn cut(&mut self) -> Result<Option<Batch>, Error> {
        let bom = self.bom();
        let is_whole = matches!(self.ending, Some(Ok(())));
        // A final CR may be half of a line end.
        let settled =
            self.buffer.len() - usize::from(self.ending.is_none() && self.buffer.ends_with(b"\r"));
        let text = &self.buffer[bom..settled];
        match self.stage {
            Stage::Cutting => {}
            Stage::Surveying(records, path) => {
                let is_full = text.len() > self.longest_record;
                let is_last = self.ending.is_some() || is_full;
                let start = Start { path, text, is_last, is_whole, is_full };
                let verdict = survey(start, records, &self.layout.handling)?;
                let Some(Verdict { layout, header, doubt }) = verdict else { return Ok(None) };
                (self.stage, self.layout, self.doubt) = (Stage::Cutting, Arc::new(layout), doubt);
                let is_refused = |doubt: &mut Error| {
                    self.refuses_one_array && doubt.kind() == ErrorKind::NotJsonLines
                };
                self.doubt.take_if(is_refused).map_or(Ok(()), Err)?;
                return if header > 0 {
                    Ok(self.take(Content::Header, bom + header))
                } else {
                    self.cut()
                };
            }
            Stage::InLongRecord => {
                let end = line_end(text).map(|(_, next)| next);
                self.stage = if end.is_some() { Stage::Cutting } else { self.stage };
                return Ok(self.take(Content::Unreadable, end.unwrap_or(settled)));
            }
        }

        let field = self.layout.field;
        let first = field.record_end(text, is_whole);
        if first.map_or(text.len(), |(end, _)| end) > self.longest_record {
            self.stage = if first.is_none() { Stage::InLongRecord } else { self.stage };
            let fault = Some(too_long(self.longest_record).on_line(self.position.line));
            let batch =
                self.take(Content::Unreadable, first.map_or(settled, |(_, next)| bom + next));
            return Ok(batch.map(|batch| Batch { fault, ..batch }));
        }
        Ok(match (first, &self.ending) {
            (None, None) => None,
            (None, Some(Ok(()))) => self.take(Content::Records, settled),
            // The error that follows says why.
            (None, Some(Err(_))) => self.take(Content::Unreadable, settled),
            (Some(_), _) => self.take(Content::Records, bom + field.whole_records(text, is_whole)),
        })
    }

    fn take(&mut self, content: Content, len: usize) -> Option<Batch> {
        if len == 0 {
            return None;
        }
        let bom = self.bom();
        let line = self.position.line;
        let rest = self.buffer.split_off(len);
        let bytes = std::mem::replace(&mut self.buffer, rest);
        (self.position, self.at_start) = (self.position.after(&bytes), false);
        let unterminated = self.ending.is_some()
            && self.buffer.is_empty()
            && !matches!(bytes.last(), Some(b'\n' | b'\r'));
        let doubt = self.doubt.take();
        Some(Batch { bom, unterminated, doubt, ..Batch::new(content, &self.layout, bytes, line) })
    }
}

impl<'a, R: Read> Iterator for Batches<'a, R> {
    type Item = Result<Batch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_batch();
        if next.is_err() {
            (self.stage, self.ending) = (Stage::Cutting, Some(Ok(())));
            self.buffer.clear();
        }
        next.transpose()
    }
}
