//! The searched columns of a file, turned into rows.

use std::collections::VecDeque;
use std::sync::Arc;

use ::parquet::file::reader::Length;

use super::asides;
use super::categories::dictionary_of;
use super::columns::Kind;
use super::file::{Opened, rows_of};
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
    /// Those that are still to be given, for a redaction.
    asides: Option<VecDeque<RecordBatch>>,
    all_rows: u64,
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
        let asides = request.redacts.then(|| asides::of_footer(&file).into());
        let all_rows = rows_of(&file.metadata).unwrap_or(0);
        Self { file, rows, texts, asides, all_rows, rows_given: 0, progress_told: 0 }
    }

    /// The share of the file's bytes that the rows since the last call stand for.
    pub fn take_progress(&mut self) -> u64 {
        let rows = u128::from(self.all_rows.max(1));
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

    /// Sets aside the categories that the last row group did not use, and takes those of the next.
    #[cold]
    fn change_dictionaries(&mut self) -> Result<(), Error> {
        let Self { file, rows, texts, asides: Some(waiting), .. } = self else { return Ok(()) };
        for (texts, &leaf) in texts.iter_mut().zip(&file.searched) {
            let name = &file.layout.columns.0[leaf].name;
            waiting.extend(asides::batch(file, name, texts.unused.drain().collect()));
            if let Some(group) =
                rows.coming_group(&file.metadata).filter(|_| file.rewritable.contains(&leaf))
            {
                texts.unused.extend(dictionary_of(&file.source, group.column(leaf))?);
            }
        }
        Ok(())
    }

    /// Says whether there was one.
    fn push_row(&mut self, bytes: &mut Vec<u8>) -> Result<bool, Error> {
        if self.rows.is_between_groups() {
            self.change_dictionaries()?;
        }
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
        let aside = |batches: &mut Self| batches.asides.as_mut()?.pop_front().map(Ok);
        if let Some(aside) = aside(self) {
            return Some(aside);
        }
        let next = self.next_batch().map_err(|error| error.on_line(self.rows_given + 1));
        if next.is_err() {
            self.rows.end();
            self.texts.clear();
            self.asides = None;
        }
        next.transpose().or_else(|| aside(self))
    }
}
