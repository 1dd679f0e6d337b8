//! Keeps the order of an ordered categorical, such as `low < high`.
//!
//! Arrow stores that order only as the order of the column's dictionary, and a writer fills its
//! dictionary as values come. So the column is begun with a page of all the categories in order, and
//! that page is then left out of the file.

use std::collections::HashSet;
use std::io::Write;

use ::parquet::column::page::{CompressedPage, PageWriteSpec, PageWriter};
use ::parquet::column::writer::{ColumnWriter, get_column_writer, get_typed_column_writer_mut};
use ::parquet::data_type::{ByteArray, ByteArrayType};
use ::parquet::errors::Result;
use ::parquet::file::metadata::ColumnChunkMetaData;
use ::parquet::file::properties::{EnabledStatistics, WriterProperties};
use ::parquet::file::writer::{SerializedPageWriter, SerializedRowGroupWriter, TrackedWrite};
use bytes::Bytes;

use super::file::Opened;
use super::guard::{reading, writing};
use super::pages::Pages;
use crate::Error;
use crate::document::{Rewrite, Value};

/// The first page is filled up to this, since all pages end at the same number of rows.
const FEWEST_ROWS_IN_A_PAGE: usize = 20_000;

pub struct Categories(Vec<ByteArray>);

impl Categories {
    /// `None` if the column has no dictionary. Those that are never used are kept, and rewritten too.
    pub fn read(
        input: &Opened,
        column: usize,
        rewrite: Option<Rewrite<'_>>,
    ) -> Result<Option<Self>, Error> {
        let mut categories = Vec::new();
        let mut seen = HashSet::new();
        for group in input.metadata.row_groups().iter().filter(|group| group.num_rows() > 0) {
            let first =
                reading(|| Pages::new(&input.source, group.column(column), 0)?.next().transpose())?;
            let Some(page) = first.filter(|page| page.is_dictionary_page()) else { continue };
            for body in plain_values(page.buffer()) {
                let mut new = Vec::new();
                if !rewrite.is_some_and(|rewrite| rewrite(&Value::plain(body), &mut new)) {
                    body.clone_into(&mut new);
                }
                categories.extend(seen.insert(new.clone()).then(|| new.into()));
            }
        }
        Ok((!categories.is_empty()).then_some(Self(categories)))
    }

    /// Adds a column like `input` to `group`, with the rows that `write` gives it.
    pub fn write_column<W: Write + Send>(
        &self,
        input: &ColumnChunkMetaData,
        group: &mut SerializedRowGroupWriter<'_, W>,
        write: impl FnOnce(&mut ColumnWriter<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let rows = self.0.len().max(FEWEST_ROWS_IN_A_PAGE);
        let properties = WriterProperties::builder()
            .set_compression(input.compression())
            .set_data_page_row_count_limit(rows)
            .set_data_page_size_limit(usize::MAX)
            .set_dictionary_page_size_limit(usize::MAX)
            .set_statistics_enabled(EnabledStatistics::None)
            .set_offset_index_disabled(true);
        let mut chunk = TrackedWrite::new(Vec::new());
        let pages = WithoutFirstPage {
            pages: SerializedPageWriter::new(&mut chunk),
            end: 0,
            is_past: false,
        };
        let mut writer =
            get_column_writer(input.column_descr_ptr(), properties.build().into(), Box::new(pages));
        let (first, level): (Vec<_>, _) = (
            self.0.iter().cycle().take(rows).cloned().collect(),
            input.column_descr().max_def_level(),
        );
        let levels = (level > 0).then(|| vec![level; rows]);
        writing(|| {
            get_typed_column_writer_mut::<ByteArrayType>(&mut writer).write_batch(
                &first,
                levels.as_deref(),
                None,
            )
        })?;
        write(&mut writer)?;
        let mut closed = writing(|| writer.close())?;
        writing(|| {
            closed.rows_written -= rows as u64;
            closed.metadata = closed.metadata.into_builder().clear_page_encoding_stats().build()?;
            group.append_column(&Bytes::from(chunk.into_inner()?), closed)
        })
    }
}

fn plain_values(mut page: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let len = u32::from_le_bytes(page.split_off(..4)?.try_into().ok()?);
        page.split_off(..len as usize)
    })
}

struct WithoutFirstPage<'a> {
    pages: SerializedPageWriter<'a, Vec<u8>>,
    end: u64,
    is_past: bool,
}

impl PageWriter for WithoutFirstPage<'_> {
    fn write_page(&mut self, page: CompressedPage) -> Result<PageWriteSpec> {
        if page.compressed_page().is_data_page() && !std::mem::replace(&mut self.is_past, true) {
            return Ok(PageWriteSpec { offset: self.end, ..PageWriteSpec::new() });
        }
        self.pages.write_page(page).inspect(|written| self.end += written.bytes_written)
    }

    fn close(&mut self) -> Result<()> {
        self.pages.close()
    }
}
