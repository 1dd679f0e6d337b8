//! The searched columns of a file, turned into rows.

use std::sync::Arc;

use ::parquet::file::reader::Length;

use super::columns::Kind;
use super::file::Opened;
use super::items::{self, HEAD, ID, ROW};
use super::rows::Rows;
use super::scalars::id_text;
use super::texts::ColumnTexts;
use crate::Error;
use crate::document::{Content, LONGEST_RECORD, RecordBatch, Request, USUAL_BATCH, too_long};

fn push_id(value: &[u8], kind: Kind, out: &mut Vec<u8>) {
    match id_text(value, kind) {
        Some(text) => items::push(ID, u32::from(kind != Kind::Uuid), text.as_bytes(), out),
        None => items::push(ID, 0, value, out),
    }
}

/// An iterator that ends after an error.
pub struct Batches {
    file: Arc<Opened>,
    /// Of the id, if there is one, and then of the searched columns.
    rows: Rows,
    texts: Vec<ColumnTexts>,
    rows_given: u64,
    progress_told: u64,
}

impl Batches {
    pub fn new(file: Arc<Opened>, request: Request<'_>) -> Self {
        let schema = file.metadata.file_metadata().schema_descr();
        let texts = file.searched.iter().map(|&leaf| {
            ColumnTexts::new(leaf, &file.layout.columns.0[leaf], schema.column(leaf), request)
        });
        let texts = texts.collect();
        let rows = Rows::of(file.id.iter().chain(&file.searched).copied().collect());
        Self { file, rows, texts, rows_given: 0, progress_told: 0 }
    }

    /// The share of the file's bytes that the rows since the last call stand for.
    pub fn take_progress(&mut self) -> u64 {
        let rows = self.file.metadata.file_metadata().num_rows().max(1) as u128;
        let done = (u128::from(self.file.source.len()) * u128::from(self.rows_given) / rows) as u64;
        done - std::mem::replace(&mut self.progress_told, done)
    }

    fn next_batch(&mut self) -> Result<Option<RecordBatch>, Error> {
        let mut bytes = Vec::with_capacity(USUAL_BATCH + USUAL_BATCH / 4);
        let line = self.rows_given + 1;
        while bytes.len() < USUAL_BATCH && self.push_row(&mut bytes)? {}
        if bytes.is_empty() {
            self.texts.iter_mut().for_each(ColumnTexts::end);
        }
        let faults = self.texts.iter_mut().filter_map(|texts| texts.fault.take());
        let fault = faults.min_by_key(Error::line);
        let has_media = self.texts.iter().any(|texts| texts.has_media);
        let batch = RecordBatch::new(Content::Records, self.file.layout.clone(), bytes, line);
        Ok((!batch.bytes.is_empty() || fault.is_some()).then_some(RecordBatch {
            fault,
            has_media,
            ..batch
        }))
    }

    /// Says whether there was one.
    fn push_row(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Error> {
        let Opened { source, metadata, layout, id, .. } = &*self.file;
        let Some(readers) = self.rows.next(source, metadata)? else { return Ok(false) };
        let start = bytes.len();
        let line = self.rows_given + 1;
        let mut readers = readers.iter_mut();
        bytes.extend_from_slice(&[0; HEAD]);
        for (&leaf, reader) in id.iter().zip(&mut readers) {
            reader.take_row(|_, value| push_id(value, layout.columns.0[leaf].kind, bytes));
        }
        for (texts, reader) in self.texts.iter_mut().zip(readers) {
            reader.take_row(|place, value| texts.push(line, place, value, bytes));
        }
        let len = bytes.len() - start - HEAD;
        if len > LONGEST_RECORD {
            return Err(too_long(LONGEST_RECORD));
        }
        bytes[start..][..HEAD].copy_from_slice(&items::head(ROW, 0, len));
        self.rows_given = line;
        Ok(true)
    }
}

impl Iterator for Batches {
    type Item = Result<RecordBatch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_batch().map_err(|error| error.on_line(self.rows_given + 1));
        if next.is_err() {
            self.rows.end();
            self.texts.clear();
        }
        next.transpose()
    }
}
