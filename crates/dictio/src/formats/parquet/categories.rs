//! Gives a categorical column one list of categories, in one order, through all its row groups.
//!
//! Arrow stores the order of `low < high` only as the order of the column's dictionary, and fastparquet reads
//! every row group with the last one's dictionary. But a writer fills its dictionary as values come. So the column is begun
//! with a page of all the categories so far, and that page is then left out of the file.

use std::collections::HashSet;
use std::io::Write;

use ::parquet::basic::Type as Physical;
use ::parquet::column::page::{CompressedPage, PageWriteSpec, PageWriter};
use ::parquet::column::writer::{ColumnWriter, get_column_writer};
use ::parquet::data_type::ByteArray;
use ::parquet::errors::Result;
use ::parquet::file::metadata::ColumnChunkMetaData;
use ::parquet::file::properties::{EnabledStatistics, WriterProperties};
use ::parquet::file::writer::{SerializedPageWriter, SerializedRowGroupWriter, TrackedWrite};

use super::file::Opened;
use super::guard::{reading, writing};
use super::metadata::{categoricals, dictionary_columns};
use super::pages::Pages;
use super::properties::has_dictionary;
use super::source::Source;
use crate::Error;
use crate::document::{Treatment, Value};

/// The first page is filled up to this, since all pages end at the same number of rows.
const FEWEST_ROWS_IN_A_PAGE: usize = 20_000;

/// What a column's dictionary means to those who read it.
pub enum Dictionary {
    /// It only saves room, and holds no value that the column lacks.
    Incidental,
    /// It may hold others.
    OfCategories,
    /// It must also be the same in each row group.
    Shared(Categories),
}

/// As plain values.
pub struct Categories(Vec<Vec<u8>>);

/// One for each column.
pub fn dictionaries(input: &Opened, treatment: Treatment<'_>) -> Result<Vec<Dictionary>, Error> {
    let schema = input.metadata.file_metadata().schema_descr();
    let of_arrow = dictionary_columns(input.pairs());
    let of_pandas = categoricals(input.pairs());
    let of_column = |column: usize| {
        let leaf = &input.layout.columns.0[column];
        let in_arrow = of_arrow.iter().find(|(root, _)| *root == leaf.root).map(|it| it.1);
        let in_pandas = of_pandas.iter().find(|(name, _)| *name == leaf.name).map(|it| it.1);
        let is_ordered = in_arrow == Some(true) || in_pandas == Some(true);
        let can_be_listed = !leaf.is_list && width(schema.column(column).physical_type()).is_some();
        let mut chunks = input.metadata.row_groups().iter().map(|group| group.column(column));
        if (in_arrow.is_none() && in_pandas.is_none()) || !chunks.any(has_dictionary) {
            return Ok(Dictionary::Incidental);
        }
        if !can_be_listed || (in_pandas.is_none() && !is_ordered) {
            return Ok(Dictionary::OfCategories);
        }
        let is_searched = input.rewritable.contains(&column);
        let may_lose_some = match treatment {
            Treatment::Copied => false,
            Treatment::Rewritten(_) => is_searched,
            Treatment::Filtered(_) => true,
        };
        // Without an order to keep, nothing is gained by naming what no row has.
        let categories = match may_lose_some && !is_ordered {
            true => Vec::new(),
            false => all_categories(
                input,
                column,
                if is_searched { treatment } else { Treatment::Copied },
            )?,
        };
        Ok(Dictionary::Shared(Categories(categories)))
    };
    (0..schema.num_columns()).map(of_column).collect()
}

/// Those that are never used too, as `treatment` leaves them.
fn all_categories(
    input: &Opened,
    column: usize,
    treatment: Treatment<'_>,
) -> Result<Vec<Vec<u8>>, Error> {
    let mut categories = Vec::new();
    let mut seen = HashSet::new();
    for group in input.metadata.row_groups().iter().filter(|group| group.num_rows() > 0) {
        for old in dictionary_of(&input.source, group.column(column))? {
            let mut new = Vec::new();
            let category = match treatment {
                Treatment::Rewritten(rewrite) if rewrite(&Value::plain(&old), &mut new) => new,
                Treatment::Filtered(is_gone) if is_gone(&Value::plain(&old)) => continue,
                _ => old,
            };
            categories.extend(seen.insert(category.clone()).then_some(category));
        }
    }
    Ok(categories)
}

/// The bytes of a plain value, or 0 if each has its length before it. `None` for a type that no category has.
fn width(of: Physical) -> Option<usize> {
    match of {
        Physical::BYTE_ARRAY => Some(0),
        Physical::INT32 | Physical::FLOAT => Some(4),
        Physical::INT64 | Physical::DOUBLE => Some(8),
        _ => None,
    }
}

/// The values of a chunk's dictionary, if it has one.
pub fn dictionary_of(source: &Source, chunk: &ColumnChunkMetaData) -> Result<Vec<Vec<u8>>, Error> {
    let Some(width) = width(chunk.column_type()).filter(|_| has_dictionary(chunk)) else {
        return Ok(Vec::new());
    };
    let first = reading(|| Pages::new(source, chunk, 0)?.next().transpose())?;
    let Some(page) = first.filter(|page| page.is_dictionary_page()) else { return Ok(Vec::new()) };
    let mut rest = &page.buffer()[..];
    let next = || {
        let len = if width > 0 {
            width
        } else {
            u32::from_le_bytes(rest.split_off(..4)?.try_into().ok()?) as usize
        };
        rest.split_off(..len).map(Vec::from)
    };
    Ok(std::iter::from_fn(next).take(page.num_values() as usize).collect())
}

impl Categories {
    /// Adds a column like `input` to `group`, with the rows that `write` gives it. New values become categories.
    pub fn write_column<W: Write + Send>(
        &mut self,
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
        let rows = if self.0.is_empty() { 0 } else { rows };
        let mut chunk = TrackedWrite::new(Vec::new());
        let pages = WithoutFirstPage {
            pages: SerializedPageWriter::new(&mut chunk),
            end: 0,
            is_past: rows == 0,
        };
        let mut writer =
            get_column_writer(input.column_descr_ptr(), properties.build().into(), Box::new(pages));
        writing(|| self.write_first_page(rows, input.column_descr().max_def_level(), &mut writer))?;
        write(&mut writer)?;
        let mut closed = writing(|| writer.close())?;
        let chunk = Source::in_memory(writing(|| chunk.into_inner())?);
        self.0 = dictionary_of(&chunk, &closed.metadata)?;
        writing(|| {
            closed.rows_written -= rows as u64;
            closed.metadata = closed.metadata.into_builder().clear_page_encoding_stats().build()?;
            group.append_column(&chunk, closed)
        })
    }

    fn write_first_page(
        &self,
        rows: usize,
        level: i16,
        writer: &mut ColumnWriter<'_>,
    ) -> Result<usize> {
        fn numbers<const N: usize, T>(values: Vec<&Vec<u8>>, read: fn([u8; N]) -> T) -> Vec<T> {
            values.into_iter().filter_map(|value| value.first_chunk().copied().map(read)).collect()
        }
        let values = Vec::from_iter(self.0.iter().cycle().take(rows));
        let levels = (level > 0).then(|| vec![level; rows]);
        let levels = levels.as_deref();
        match writer {
            ColumnWriter::ByteArrayColumnWriter(writer) => {
                // A clone of one of these shares its bytes.
                let shared = Vec::from_iter(self.0.iter().cloned().map(ByteArray::from));
                writer.write_batch(
                    &Vec::from_iter(shared.iter().cycle().take(rows).cloned()),
                    levels,
                    None,
                )
            }
            ColumnWriter::Int32ColumnWriter(writer) => {
                writer.write_batch(&numbers(values, i32::from_le_bytes), levels, None)
            }
            ColumnWriter::Int64ColumnWriter(writer) => {
                writer.write_batch(&numbers(values, i64::from_le_bytes), levels, None)
            }
            ColumnWriter::FloatColumnWriter(writer) => {
                writer.write_batch(&numbers(values, f32::from_le_bytes), levels, None)
            }
            ColumnWriter::DoubleColumnWriter(writer) => {
                writer.write_batch(&numbers(values, f64::from_le_bytes), levels, None)
            }
            _ => unreachable!("no other type has a width"),
        }
    }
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
