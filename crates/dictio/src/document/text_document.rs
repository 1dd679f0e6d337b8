//! The document of every format whose file is text.

use std::io::Read;
use std::sync::Arc;

use super::{
    Batch, Document, Opened, Output, Passages, RecordReader, Request, Seams, Source, Splitter,
    Syntax, Treatment, Unread, Writer,
};
use crate::encode::{Encoded, Form};
use crate::{Decoded, Error};

type Text<'a> = Decoded<Box<dyn Read + Send + 'a>>;

/// A file that is written back as text, with the encoding and the compression that it came in.
pub struct TextDocument<'a> {
    form: Form,
    reader: Reader<'a>,
}

enum Reader<'a> {
    Passages(Passages<'a, Text<'a>>),
    Records(RecordReader<'a, Text<'a>>),
    Batches(Box<dyn Iterator<Item = Result<Batch, Error>> + Send + 'a>),
}

impl<'a> TextDocument<'a> {
    /// Plain text, in passages.
    pub fn running(source: Source<'a>, request: Request<'a>) -> Opened<'a> {
        let form = Form::of(&source.text);
        let passages = Passages::new(source.text, source.pace, request.counts_lines);
        Self { form, reader: Reader::Passages(passages) }.opened()
    }

    /// Passages of the syntax that `settle` gives once it has seen enough of the start.
    pub fn with_syntax(
        source: Source<'a>,
        request: Request<'a>,
        settle: impl FnMut(Unread<'_>) -> Option<Arc<dyn Syntax>> + Send + 'a,
    ) -> Opened<'a> {
        let form = Form::of(&source.text);
        let passages = Passages::new(source.text, source.pace, request.counts_lines);
        let passages = passages.with_syntax(request.joins_values, settle);
        Self { form, reader: Reader::Passages(passages) }.opened()
    }

    /// The records that `splitter` finds.
    pub fn of_records(source: Source<'a>, splitter: impl Splitter + 'a) -> Opened<'a> {
        let form = Form::of(&source.text);
        let records = RecordReader::new(source.text, source.pace, splitter);
        Self { form, reader: Reader::Records(records) }.opened()
    }

    /// Batches that a format cuts by itself.
    pub fn of_batches(
        form: Form,
        batches: impl Iterator<Item = Result<Batch, Error>> + Send + 'a,
    ) -> Opened<'a> {
        Self { form, reader: Reader::Batches(Box::new(batches)) }.opened()
    }

    fn opened(self) -> Opened<'a> {
        Opened::Document(Box::new(self))
    }
}

impl Document for TextDocument<'_> {
    fn next_batch(&mut self, seams: &mut dyn Seams) -> Option<Result<Batch, Error>> {
        Some(match &mut self.reader {
            Reader::Passages(passages) => passages.next(seams)?.map(Batch::Passage),
            Reader::Records(records) => records.next()?.map(Batch::Records),
            Reader::Batches(batches) => batches.next()?,
        })
    }

    fn is_text(&self) -> bool {
        true
    }

    fn writer(&self, output: Box<dyn Output>, _: Treatment<'_>) -> Result<Box<dyn Writer>, Error> {
        Ok(Box::new(self.form.writer(output)?))
    }
}

impl Writer for Encoded<Box<dyn Output>> {
    fn write_all(&mut self, bytes: &[u8]) -> Result<(), Error> {
        Ok(Encoded::write_all(self, bytes)?)
    }

    fn finish(self: Box<Self>) -> Result<Box<dyn Output>, Error> {
        Ok(Encoded::finish(*self)?)
    }
}
