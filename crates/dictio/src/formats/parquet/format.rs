//! Opens a file as a document.

use std::sync::Arc;

use super::batches::Batches;
use super::file::Opened;
use super::writer::ParquetWriter;
use crate::decode::{Pace, Signature};
use crate::document::{
    self, Batch, Document, Format, Output, Request, Seams, Source, Treatment, Writer,
};
use crate::spool::Spool;
use crate::{Error, ErrorKind};

pub struct Parquet;

impl Format for Parquet {
    fn name(&self) -> &'static str {
        "parquet"
    }

    /// One whose first bytes are damaged must not pass for a binary file, or an empty one.
    fn extensions(&self) -> &'static [&'static str] {
        &["parquet"]
    }

    fn starts(&self, head: &[u8]) -> bool {
        head.starts_with(b"PAR1") && Signature::of(head) == Some(Signature::PARQUET)
    }

    fn is_binary(&self) -> bool {
        true
    }

    fn is_packed(&self) -> bool {
        true
    }

    fn open<'a>(
        &self,
        source: Source<'a>,
        request: Request<'a>,
    ) -> Result<document::Opened<'a>, Error> {
        if source.pace == Pace::Pipe || source.text.was_compressed() {
            let message =
                "this is Parquet, which is read from its end; unpack or save it to a file first";
            return Err(Error::new(ErrorKind::BadParquet, message));
        }
        let file =
            source.open_again.map_or_else(|| Spool::of(source.text)?.into_file(), |open| open())?;
        let file = Arc::new(Opened::new(file, request)?);
        let batches = Batches::new(Arc::clone(&file), request);
        Ok(document::Opened::Document(Box::new(ParquetDocument { file, batches })))
    }
}

struct ParquetDocument {
    file: Arc<Opened>,
    batches: Batches,
}

impl Document for ParquetDocument {
    fn next_batch(&mut self, _: &mut dyn Seams) -> Option<Result<Batch, Error>> {
        Some(self.batches.next()?.map(Batch::Records))
    }

    fn is_text(&self) -> bool {
        false
    }

    fn take_progress(&mut self) -> u64 {
        self.batches.take_progress()
    }

    fn writer(
        &self,
        output: Box<dyn Output>,
        treatment: Treatment<'_>,
    ) -> Result<Box<dyn Writer>, Error> {
        Ok(Box::new(ParquetWriter::new(Arc::clone(&self.file), output, treatment)?))
    }
}
