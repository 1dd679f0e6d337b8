//! How a file is to be written, going by its input.

use ::parquet::basic::{Compression, Encoding};
use ::parquet::file::metadata::{ColumnChunkMetaData, KeyValue};
use ::parquet::file::properties::{EnabledStatistics, WriterProperties};

use super::file::Opened;

pub fn properties(input: &Opened, changes_values: bool, pairs: Vec<KeyValue>) -> WriterProperties {
    let changed = if changes_values { &input.rewritable[..] } else { &[] };
    let pairs = (!pairs.is_empty()).then_some(pairs);
    // A column that is copied whole has no page index, and readers want one for all columns or none.
    let mut properties = WriterProperties::builder()
        .set_key_value_metadata(pairs)
        .set_statistics_enabled(EnabledStatistics::Chunk)
        .set_offset_index_disabled(true);
    let groups = input.metadata.row_groups();
    let Some(first) = groups.iter().find(|group| group.num_rows() > 0) else {
        return properties.build();
    };
    for chunk in first.columns() {
        let path = chunk.column_path();
        properties = properties
            .set_column_compression(path.clone(), chunk.compression())
            .set_column_dictionary_enabled(path.clone(), has_dictionary(chunk));
    }
    let order = first.sorting_columns().filter(|&order| {
        groups.iter().all(|group| group.sorting_columns() == Some(order))
            && order.iter().all(|key| !changed.contains(&(key.column_idx as usize)))
    });
    let searched = first.column(input.rewritable.first().copied().unwrap_or(0));
    // These two are for a tag's columns. fastparquet fails on a page of no bytes, which an empty dictionary would be.
    properties
        .set_dictionary_enabled(searched.compression() != Compression::UNCOMPRESSED)
        .set_compression(searched.compression())
        .set_sorting_columns(order.cloned())
        .build()
}

pub fn has_dictionary(chunk: &ColumnChunkMetaData) -> bool {
    chunk
        .encodings()
        .any(|encoding| matches!(encoding, Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY))
}
