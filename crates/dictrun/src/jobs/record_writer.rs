//! Sends what a job keeps of a batch of records to an output, as its format writes that.

use dictio::document::{Content, Edits, Record, RecordBatch, Shape, Tag};

use crate::Error;
use crate::input::Input;
use crate::output::Out;
use crate::stream::Ending;

pub struct RecordWriter<'b> {
    input: &'b Input,
    batch: &'b RecordBatch,
    pub shape: &'b Shape,
    /// Whether records go between their array's brackets, with commas.
    pub keeps_arrays: bool,
    scratch: Vec<u8>,
}

impl<'b> RecordWriter<'b> {
    pub fn new(input: &'b Input, batch: &'b RecordBatch) -> Self {
        Self { input, batch, shape: batch.layout.shape(), keeps_arrays: true, scratch: Vec::new() }
    }

    /// Writes the batch if it is a header or a bracket.
    pub fn write_frame(&self, kept: bool, out: &mut Out<'_, '_>) {
        let batch = self.batch;
        if matches!(batch.content, Content::Header | Content::Bracket) {
            out.copy(kept, &batch.layout.frame(&batch.bytes));
            self.end(kept, &batch.bytes, out);
            if self.shape.is_element {
                out.end_with(kept, Ending::OpenArray);
            }
        }
    }

    #[inline(always)]
    pub fn write(
        &mut self,
        kept: bool,
        record: &Record<'_>,
        edits: &Edits,
        tag: Option<&Tag<'_>>,
        out: &mut Out<'_, '_>,
    ) {
        if self.shape.is_element && self.batch.content == Content::Records {
            return self.write_element(kept, *record, edits, tag, out);
        }
        if edits.is_empty() && tag.is_none() && !self.shape.is_encoded {
            out.copy(kept, record.raw);
        } else {
            self.write_changed(kept, record, edits, tag, out);
        }
        self.end(kept, record.raw, out);
    }

    /// `raw` is the part of the batch that was just added. If it ends an input and has no line end, one is
    /// owed to whatever follows. Nothing may come between, or the bytes could be written without the debt.
    #[inline(always)]
    pub fn end(&self, kept: bool, raw: &[u8], out: &mut Out<'_, '_>) {
        if self.batch.ends_abruptly_with(raw) {
            out.end_with(kept, Ending::Unterminated);
        }
    }

    fn write_element(
        &mut self,
        kept: bool,
        mut record: Record<'_>,
        edits: &Edits,
        tag: Option<&Tag<'_>>,
        out: &mut Out<'_, '_>,
    ) {
        if self.keeps_arrays {
            out.start_element(kept);
        } else {
            record.raw = record.body;
            record.start = 0;
        }
        self.write_changed(kept, &record, edits, tag, out);
        if self.keeps_arrays { self.end(kept, record.raw, out) } else { out.copy(kept, b"\n") }
    }

    #[inline]
    fn write_changed(
        &mut self,
        kept: bool,
        record: &Record<'_>,
        edits: &Edits,
        tag: Option<&Tag<'_>>,
        out: &mut Out<'_, '_>,
    ) {
        let layout = &self.batch.layout;
        if let Err(error) =
            layout.write(record, edits, tag, &mut self.scratch, &mut |bytes| out.copy(kept, bytes))
        {
            out.misread(Error::reading(&self.input.path, error));
        }
    }
}
