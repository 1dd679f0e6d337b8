//! Cuts a stream into batches of whole records, which threads can then read independently.

use std::io::{self, Read};
use std::sync::Arc;

use super::{Content, LONGEST_RECORD, Layout, RecordBatch, USUAL_BATCH, Unread, too_long};
use crate::Error;
use crate::decode::Pace;
use crate::position::{BOM, Position, line_end};

/// Knows where the records of a text format end.
pub trait Splitter: Send {
    /// What the unread text starts with, which will then be taken. `None` asks for more, and at the
    /// document's end it means that nothing is left. An error ends the document.
    fn cut(&mut self, unread: Unread<'_>) -> Result<Option<Cut>, Error>;

    /// That of what it last cut.
    fn layout(&self) -> Arc<dyn Layout>;
}

/// The start of some unread text.
pub struct Cut {
    /// Its length.
    pub len: usize,
    /// That of its first record, without the line end. Only that one can be past the limit.
    pub first_len: usize,
    /// What it holds.
    pub content: Content,
    /// See [`RecordBatch::fault`].
    pub fault: Option<Error>,
}

impl Cut {
    /// A header or a bracket.
    pub fn frame(content: Content, len: usize) -> Self {
        Self { len, first_len: 0, content, fault: None }
    }

    /// The records that have ended. `first` is where the first ends, and `whole_len` gives their length.
    pub fn after_records(
        unread: Unread<'_>,
        first: Option<(usize, usize)>,
        whole_len: impl FnOnce() -> usize,
    ) -> Option<Self> {
        let (first_len, len) = match first {
            Some((end, next)) if unread.is_full && end > unread.text.len() / 2 => (end, next),
            Some((end, _)) => (end, whole_len()),
            None if unread.is_whole => (unread.text.len(), unread.text.len()),
            None => return None,
        };
        Some(Self { len, first_len, content: Content::Records, fault: None })
    }

    /// The same where each line is a record.
    pub fn after_lines(unread: Unread<'_>) -> Option<Self> {
        let whole_len = || memchr::memrchr2(b'\n', b'\r', unread.text).map_or(0, |end| end + 1);
        Self::after_records(unread, line_end(unread.text), whole_len)
    }
}

/// An iterator that ends after an error.
pub struct RecordReader<'a, R> {
    reader: R,
    pace: Pace,
    splitter: Box<dyn Splitter + 'a>,
    longest_record: usize,
    /// The rest of a record that is too long is being passed through.
    is_in_long_record: bool,
    buffer: Vec<u8>,
    position: Position,
    offset: u64,
    /// How reading ended.
    ending: Option<io::Result<()>>,
    has_failed: bool,
}

impl<'a, R: Read> RecordReader<'a, R> {
    /// `reader` gives UTF-8.
    pub fn new(reader: R, pace: Pace, splitter: impl Splitter + 'a) -> Self {
        Self {
            reader,
            pace,
            splitter: Box::new(splitter),
            longest_record: LONGEST_RECORD,
            is_in_long_record: false,
            buffer: Vec::new(),
            position: Position::line_start(1),
            offset: 0,
            ending: None,
            has_failed: false,
        }
    }

    /// In whole MiB, and no less than one.
    #[must_use]
    pub fn with_longest_record(self, longest_record: usize) -> Self {
        Self { longest_record, ..self }
    }

    fn next_batch(&mut self) -> Result<Option<RecordBatch>, Error> {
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
            Pace::File { size } if self.offset == 0 && start == 0 => {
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
        if self.offset == 0 && self.buffer.starts_with(BOM) { BOM.len() } else { 0 }
    }

    fn cut(&mut self) -> Result<Option<RecordBatch>, Error> {
        let bom = self.bom();
        // A final CR may be half of a line end.
        let settled =
            self.buffer.len() - usize::from(self.ending.is_none() && self.buffer.ends_with(b"\r"));
        let text = &self.buffer[bom..settled];
        if self.is_in_long_record {
            let end = line_end(text).map(|(_, next)| next);
            self.is_in_long_record = end.is_none();
            return Ok(self.take(Content::Unreadable, end.unwrap_or(settled), None));
        }
        let is_full = text.len() > self.longest_record;
        let is_whole = matches!(self.ending, Some(Ok(())));
        let unread = Unread { text, is_last: self.ending.is_some() || is_full, is_whole, is_full };
        let is_too_long = || Some(too_long(self.longest_record).on_line(self.position.line));
        Ok(match self.splitter.cut(unread)? {
            Some(cut) if cut.first_len > self.longest_record => {
                self.take(Content::Unreadable, bom + cut.len, is_too_long())
            }
            Some(Cut { len, content, fault, .. }) => self.take(content, bom + len, fault),
            None if is_full => {
                self.is_in_long_record = true;
                self.take(Content::Unreadable, settled, is_too_long())
            }
            // The error that follows says why.
            None if matches!(self.ending, Some(Err(_))) => {
                self.take(Content::Unreadable, settled, None)
            }
            None => None,
        })
    }

    fn take(&mut self, content: Content, len: usize, fault: Option<Error>) -> Option<RecordBatch> {
        if len == 0 {
            return None;
        }
        let bom = self.bom();
        let line = self.position.line;
        let rest = self.buffer.split_off(len);
        let bytes = std::mem::replace(&mut self.buffer, rest);
        let offset = self.offset;
        self.position = self.position.after(&bytes);
        self.offset += len as u64;
        let unterminated = self.ending.is_some()
            && self.buffer.is_empty()
            && !matches!(bytes.last(), Some(b'\n' | b'\r'));
        let batch = RecordBatch::new(content, self.splitter.layout(), bytes, line);
        Some(RecordBatch { offset, bom, unterminated, fault, ..batch })
    }
}

impl<R: Read> Iterator for RecordReader<'_, R> {
    type Item = Result<RecordBatch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.has_failed { Ok(None) } else { self.next_batch() };
        self.has_failed |= next.is_err();
        next.transpose()
    }
}
