//! How a file is to be written, going by its input.

use ::parquet::basic::Encoding;
use ::parquet::file::properties::{EnabledStatistics, WriterProperties};

use super::file::Opened;
use super::hints;

pub fn properties(input: &Opened, changes_values: bool) -> WriterProperties {
    let changed = if changes_values { &input.rewritable[..] } else { &[] };
    let roots: Vec<_> = changed.iter().map(|&leaf| input.layout.columns.0[leaf].root).collect();
    let tagging = input.layout.tagging.as_ref();
    let pairs = input.metadata.file_metadata().key_value_metadata();
    let pairs = pairs.map(|pairs| {
        pairs.iter().filter_map(|pair| hints::updated(pair, tagging, &roots)).collect()
    });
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
        let has_dictionary = chunk.encodings().any(is_of_dictionary);
        properties = properties
            .set_column_compression(path.clone(), chunk.compression())
            .set_column_dictionary_enabled(path.clone(), has_dictionary);
    }
    let order = first.sorting_columns().filter(|&order| {
        groups.iter().all(|group| group.sorting_columns() == Some(order))
            && order.iter().all(|key| !changed.contains(&(key.column_idx as usize)))
    });
    let searched = first.column(input.rewritable.first().copied().unwrap_or(0));
    properties.set_compression(searched.compression()).set_sorting_columns(order.cloned()).build()
}

fn is_of_dictionary(encoding: Encoding) -> bool {
    matches!(encoding, Encoding::PLAIN_DICTIONARY | Encoding::RLE_DICTIONARY)
}
