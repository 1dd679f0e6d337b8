//! Markup as lines, for a filter that looks only at prose. A line's values are its stretches of prose.

use std::ops::Range;
use std::sync::Arc;

use super::stream::Stream;
use crate::Error;
use crate::document::{
    Content, LONGEST_RECORD, Lack, Layout, Record, RecordBatch, Rest, Shape, Spelling, Spot,
    too_long_to_hold,
};
use crate::position::{BOM, Position, line_end};

struct ProseLines {
    shape: Shape,
    /// In the batch, in order.
    prose: Vec<Range<usize>>,
    /// The number of its first line, and where each line starts.
    first_line: u64,
    starts: Vec<usize>,
}

/// An iterator that ends after an error.
pub struct Batches<'a> {
    passages: Stream<'a>,
    /// The text that has not been given, and its prose.
    bytes: Vec<u8>,
    prose: Vec<Range<usize>>,
    line: u64,
    offset: u64,
}

impl<'a> Batches<'a> {
    pub fn new(passages: Stream<'a>) -> Self {
        Self { passages, bytes: Vec::new(), prose: Vec::new(), line: 1, offset: 0 }
    }

    fn take(&mut self, len: usize) -> RecordBatch {
        let rest = self.bytes.split_off(len);
        let bytes = std::mem::replace(&mut self.bytes, rest);
        let later = self
            .prose
            .iter()
            .filter(|it| it.end > len)
            .map(|it| it.start.max(len) - len..it.end - len)
            .collect();
        let prose = std::mem::replace(&mut self.prose, later);
        let next = |&start: &usize| Some(start + line_end(&bytes[start..])?.1);
        let starts = std::iter::successors(Some(0), next).collect();
        let layout = ProseLines { shape: Shape::default(), prose, first_line: self.line, starts };
        let mut batch = RecordBatch::new(Content::Records, Arc::new(layout), bytes, self.line);
        batch.offset = self.offset;
        batch.bom = if self.offset == 0 && batch.bytes.starts_with(BOM) { BOM.len() } else { 0 };
        batch.unterminated = !matches!(batch.bytes.last(), Some(b'\n' | b'\r'));
        self.line = Position::line_start(self.line).after(&batch.bytes).line;
        self.offset += len as u64;
        batch
    }
}

impl Iterator for Batches<'_> {
    type Item = Result<RecordBatch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while let Some(passage) = self.passages.next() {
            let passage = match passage {
                Ok(_) if self.bytes.len() > LONGEST_RECORD => return Some(Err(too_long_to_hold())),
                Ok(passage) => passage,
                Err(error) => return Some(Err(error)),
            };
            let origin = self.bytes.len();
            self.bytes.extend_from_slice(passage.text());
            let prose = passage.extract.iter().flat_map(|extract| extract.prose_ranges());
            self.prose.extend(prose.map(|range| origin + range.start..origin + range.end));
            if let Some(end) = memchr::memrchr(b'\n', passage.text()) {
                return Some(Ok(self.take(origin + end + 1)));
            }
        }
        (!self.bytes.is_empty()).then(|| Ok(self.take(self.bytes.len())))
    }
}

impl Layout for ProseLines {
    fn shape(&self) -> &Shape {
        &self.shape
    }

    fn take<'a>(&self, rest: &mut Rest<'a>) -> Record<'a> {
        rest.take(line_end(rest.onward()))
    }

    fn values(&self, record: &Record<'_>, on_value: &mut dyn FnMut(Spot)) -> Result<Lack, Error> {
        let start = self.starts[(record.line - self.first_line) as usize] + record.start;
        let end = start + record.body.len();
        let onward = &self.prose[self.prose.partition_point(|range| range.end <= start)..];
        for range in onward.iter().take_while(|range| range.start < end) {
            on_value(Spot::new(
                range.start.max(start) - start..range.end.min(end) - start,
                0,
                Spelling::Plain,
            ));
        }
        Ok(Lack::None)
    }
}
