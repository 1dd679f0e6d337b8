//! Writes a footer that older readers take too.
//!
//! The `parquet` crate says that floats and INT96 are sorted in orders that were added to the format in 2025. Polars up to
//! 1.42 and DataFusion 45 refuse a whole file for that. So every column here has `TYPE_ORDER`, and statistics that are true under it.

use std::sync::Arc;

use ::parquet::basic::LogicalType;
use ::parquet::errors::{ParquetError, Result};
use ::parquet::file::metadata::{
    ColumnChunkMetaData, FileMetaData, ParquetMetaData, ParquetMetaDataWriter, RowGroupMetaData,
};
use ::parquet::file::statistics::Statistics;
use ::parquet::schema::types::{ColumnDescPtr, SchemaDescriptor};

use super::names::NewNames;
use super::thrift::with_bytes_restored;

/// A file ends with its footer's length and four bytes of its own.
pub const TAIL: usize = 8;
/// In Thrift's compact form, a union whose first member is an empty struct.
const TYPE_ORDER: [u8; 3] = [0x1C, 0, 0];

/// The length of the footer that `bytes` end with, its tail included.
pub fn len_at_end(bytes: &[u8]) -> Option<usize> {
    let tail: &[u8; TAIL] = bytes.last_chunk()?;
    Some(u32::from_le_bytes(*tail.first_chunk()?) as usize + TAIL)
}

/// In the place of the one that the crate wrote for `written`.
pub fn encode(written: &ParquetMetaData, names: &NewNames) -> Result<Vec<u8>> {
    let old = written.file_metadata();
    let schema =
        Arc::new(SchemaDescriptor::new(names.applied_to(&old.schema_descr().root_schema_ptr())?));
    let group = |old: &RowGroupMetaData| {
        let chunks =
            old.columns().iter().zip(schema.columns()).map(|(old, column)| chunk(old, column));
        let mut group = RowGroupMetaData::builder(Arc::clone(&schema))
            .set_num_rows(old.num_rows())
            .set_total_byte_size(old.total_byte_size())
            .set_sorting_columns(old.sorting_columns().cloned())
            .set_column_metadata(chunks.collect::<Result<_>>()?);
        group = old.ordinal().into_iter().fold(group, |group, ordinal| group.set_ordinal(ordinal));
        old.file_offset()
            .into_iter()
            .fold(group, |group, offset| group.set_file_offset(offset))
            .build()
    };
    let groups = written.row_groups().iter().map(group).collect::<Result<_>>()?;
    let pairs = old.key_value_metadata().cloned();
    let file = FileMetaData::new(
        old.version(),
        old.num_rows(),
        old.created_by().map(Into::into),
        pairs,
        Arc::clone(&schema),
        None,
    );

    let mut footer = Vec::new();
    ParquetMetaDataWriter::new(&mut footer, &ParquetMetaData::new(file, groups)).finish()?;
    // The orders are its last field, and each is as long as any other.
    footer.truncate(footer.len() - TAIL);
    let end = footer.len() - 1;
    let orders = footer[end - TYPE_ORDER.len() * schema.num_columns()..end].as_chunks_mut().0;
    if !orders.iter().all(|order| matches!(order, [0x1C | 0x2C | 0x3C, 0, 0])) {
        return Err(ParquetError::General(
            "its footer does not end with its columns' orders".into(),
        ));
    }
    orders.fill(TYPE_ORDER);
    let footer = with_bytes_restored(&footer).unwrap_or(footer);
    Ok([&footer[..], &u32::try_from(footer.len())?.to_le_bytes(), b"PAR1"].concat())
}

fn chunk(old: &ColumnChunkMetaData, column: &ColumnDescPtr) -> Result<ColumnChunkMetaData> {
    let mut chunk = ColumnChunkMetaData::builder(Arc::clone(column))
        .set_compression_codec(old.compression_codec())
        .set_encodings_mask(*old.encodings_mask())
        .set_num_values(old.num_values())
        .set_total_compressed_size(old.compressed_size())
        .set_total_uncompressed_size(old.uncompressed_size())
        .set_data_page_offset(old.data_page_offset())
        .set_dictionary_page_offset(old.dictionary_page_offset())
        .set_unencoded_byte_array_data_bytes(old.unencoded_byte_array_data_bytes())
        .set_repetition_level_histogram(old.repetition_level_histogram().cloned())
        .set_definition_level_histogram(old.definition_level_histogram().cloned());
    if let Some(statistics) = old.statistics() {
        chunk = chunk.set_statistics(under_type_order(statistics, column));
    }
    if let Some(statistics) = old.geo_statistics() {
        chunk = chunk.set_geo_statistics(statistics.clone().into());
    }
    if let Some(pages) = old.page_encoding_stats() {
        chunk = chunk.set_page_encoding_stats(pages.clone());
    }
    chunk.build()
}

/// Under it no bound is NaN, a zero stands for both zeros, and INT96 has no order.
fn under_type_order(statistics: &Statistics, column: &ColumnDescPtr) -> Statistics {
    let nulls = statistics.null_count_opt();
    let bounds = |least: Option<f64>, greatest: Option<f64>| {
        let (least, greatest) =
            least.zip(greatest).filter(|(a, b)| !a.is_nan() && !b.is_nan()).unzip();
        let signed =
            |bound: Option<f64>, zero| bound.map(|bound| if bound == 0.0 { zero } else { bound });
        [signed(least, -0.0), signed(greatest, 0.0)]
    };
    match statistics {
        Statistics::Double(old) => {
            let [least, greatest] = bounds(old.min_opt().copied(), old.max_opt().copied());
            Statistics::double(least, greatest, None, nulls, false)
        }
        Statistics::Float(old) => {
            let wide =
                bounds(old.min_opt().map(|&it| it.into()), old.max_opt().map(|&it| it.into()));
            let [least, greatest] = wide.map(|bound| bound.map(|bound| bound as f32));
            Statistics::float(least, greatest, None, nulls, false)
        }
        Statistics::Int96(_) => Statistics::int96(None, None, None, nulls, false),
        _ if column.logical_type_ref() == Some(&LogicalType::Float16) => {
            Statistics::fixed_len_byte_array(None, None, None, nulls, false)
        }
        other => other.clone(),
    }
}
