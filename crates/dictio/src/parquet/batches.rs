//! The searched columns of a file, turned into rows.

use std::sync::Arc;

use ::parquet::file::reader::Length;

use super::columns::Kind;
use super::file::{Opened, Parquet};
use super::rows::Rows;
use super::scalars::id_text;
use crate::records::items::{self, HEAD, ID, ROW};
use crate::records::{Batch, Content, LONGEST_RECORD, USUAL_BATCH, too_long};
use crate::{Error, ErrorKind};

fn push_id(value: &[u8], kind: Kind, out: &mut Vec<u8>) {
    match id_text(value, kind) {
        Some(text) => items::push(ID, u32::from(kind != Kind::Uuid), text.as_bytes(), out),
        None => items::push(ID, 0, value, out),
    }
}

/// An iterator that ends after an error.
pub struct ParquetBatches {
    file: Arc<Opened>,
    /// Of the id, if there is one, and then of the searched columns.
    rows: Rows,
    rows_given: u64,
    progress_told: u64,
    doubts: Vec<Error>,
    /// Only the first value that is not UTF-8 is reported.
    checks_utf8: bool,
}

impl Parquet {
    pub fn batches(&self) -> ParquetBatches {
        let names = self.0.passed_over.iter().map(|&leaf| self.0.columns.0[leaf].name.as_str());
        let names = Vec::from_iter(names).join(", ");
        let message =
            format!("columns of bytes are searched only if they are named themselves: {names}");
        let doubt = (!names.is_empty()).then(|| Error::new(ErrorKind::NotText, message));
        ParquetBatches {
            file: Arc::clone(&self.0),
            rows: Rows::of(self.0.id.iter().chain(&self.0.searched).copied().collect()),
            rows_given: 0,
            progress_told: 0,
            doubts: Vec::from_iter(doubt),
            checks_utf8: !self.0.layout.handling.allows_invalid_bytes,
        }
    }
}

impl ParquetBatches {
    /// The share of the file's bytes that the rows since the last call stand for.
    pub fn take_progress(&mut self) -> u64 {
        let rows = self.file.metadata.file_metadata().num_rows().max(1) as u128;
        let done = (u128::from(self.file.source.len()) * u128::from(self.rows_given) / rows) as u64;
        done - std::mem::replace(&mut self.progress_told, done)
    }

    fn next_batch(&mut self) -> Result<Option<Batch>, Error> {
        let mut bytes = Vec::with_capacity(USUAL_BATCH + USUAL_BATCH / 4);
        let line = self.rows_given + 1;
        while bytes.len() < USUAL_BATCH && self.push_row(&mut bytes)? {}
        let batch = Batch::new(Content::Records, &self.file.layout, bytes, line);
        Ok(Some(Batch { doubt: self.doubts.pop(), ..batch })
            .filter(|batch| !batch.bytes.is_empty() || batch.doubt.is_some()))
    }

    /// Says whether there was one.
    fn push_row(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Error> {
        let Opened { source, metadata, columns, searched, id, .. } = &*self.file;
        let Some(readers) = self.rows.next(source, metadata)? else { return Ok(false) };
        let start = bytes.len();
        let line = self.rows_given + 1;
        let mut readers = readers.iter_mut();
        bytes.extend_from_slice(&[0; HEAD]);
        for (&leaf, reader) in id.iter().zip(&mut readers) {
            reader.take_row(|_, value| push_id(value, columns.0[leaf].kind, bytes));
        }
        let mut is_invalid = false;
        for (&leaf, reader) in searched.iter().zip(readers) {
            reader.take_row(|place, value| {
                is_invalid |= self.checks_utf8 && simdutf8::basic::from_utf8(value).is_err();
                items::push(leaf as u32, place as u32, value, bytes);
            });
        }
        if is_invalid {
            self.checks_utf8 = false;
            self.doubts.push(Error::new(ErrorKind::InvalidBytes, "not valid UTF-8").on_line(line));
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

impl Iterator for ParquetBatches {
    type Item = Result<Batch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_batch().map_err(|error| error.on_line(self.rows_given + 1));
        if next.is_err() {
            self.rows.end();
        }
        next.transpose()
    }
}
