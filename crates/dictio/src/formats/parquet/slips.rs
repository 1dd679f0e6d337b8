//! Reads a footer in spite of the slips that some writers have made, as PyArrow does.

use std::collections::BTreeSet;

use ::parquet::errors::Result;
use ::parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData, ParquetMetaDataReader};
use ::parquet::file::reader::{ChunkReader, Length};

use super::footer::{TAIL, len_at_end};
use super::source::Source;
use super::thrift::{hide_foreign_fields, with_bytes_as_text};

pub fn read_footer(source: &Source) -> Result<ParquetMetaData> {
    let start = footer_start(source);
    let metadata = ParquetMetaDataReader::new()
        .parse_and_finish(source)
        .or_else(|error| start.and_then(|start| read_mended(source, start)).ok_or(error))?;
    with_true_ranges(metadata, start.unwrap_or(0) as i64)
}

pub fn footer_start(source: &Source) -> Option<u64> {
    let tail = source.get_bytes(source.len().checked_sub(TAIL as u64)?, TAIL).ok()?;
    source.len().checked_sub(len_at_end(&tail).filter(|_| tail.ends_with(b"PAR1"))? as u64)
}

/// Some writers put a dictionary that is not there at offset 0. And before 1.2.9, parquet-mr left the header
/// of a dictionary out of its column's size, so such a column reaches to whatever comes next.
fn with_true_ranges(metadata: ParquetMetaData, footer_start: i64) -> Result<ParquetMetaData> {
    const LONGEST_HEADER: i64 = 100;
    let version =
        metadata.file_metadata().created_by().and_then(|by| by.strip_prefix("parquet-mr"));
    let is_short = version.is_some_and(|version| {
        let numbers = version.trim_start_matches(" version ").split(['.', '-', ' ']);
        numbers.map_while(|number| number.parse::<u32>().ok()).lt([1, 2, 9])
    });
    let dictionary_of =
        |chunk: &ColumnChunkMetaData| chunk.dictionary_page_offset().filter(|&at| at > 0);
    let start_of =
        |chunk: &ColumnChunkMetaData| dictionary_of(chunk).unwrap_or(chunk.data_page_offset());
    let chunks = || metadata.row_groups().iter().flat_map(|group| group.columns());
    if !is_short && chunks().all(|chunk| chunk.dictionary_page_offset() != Some(0)) {
        return Ok(metadata);
    }
    let starts = BTreeSet::from_iter(chunks().map(start_of).chain([footer_start]));
    let mut builder = metadata.into_builder();
    let mut groups = builder.take_row_groups();
    for chunk in groups.iter_mut().flat_map(|group| group.columns_mut()) {
        let end = start_of(chunk).saturating_add(chunk.compressed_size());
        let gap = starts.range(end..).next().map(|next| next.saturating_sub(end));
        let missing = gap.filter(|&gap| is_short && gap <= LONGEST_HEADER).unwrap_or(0);
        let mended = chunk.clone().into_builder().set_dictionary_page_offset(dictionary_of(chunk));
        *chunk = mended
            .set_total_compressed_size(chunk.compressed_size().saturating_add(missing))
            .build()?;
    }
    Ok(builder.set_row_groups(groups).build())
}

/// For one that the crate has refused.
fn read_mended(source: &Source, start: u64) -> Option<ParquetMetaData> {
    let footer = source.get_bytes(start, (source.len() - start) as usize - TAIL).ok()?;
    let mut footer = with_bytes_as_text(&footer)?;
    hide_foreign_fields(&mut footer)?;
    ParquetMetaDataReader::decode_metadata(&footer).ok()
}
