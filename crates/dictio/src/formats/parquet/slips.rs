//! Reads a footer in spite of the slips that some writers have made, as PyArrow does.

use std::collections::BTreeSet;

use ::parquet::errors::Result;
use ::parquet::file::metadata::{ColumnChunkMetaData, ParquetMetaData, ParquetMetaDataReader};
use ::parquet::file::reader::{ChunkReader, Length};

use super::footer::{TAIL, len_at_end};
use super::pages::varint;
use super::source::Source;

pub fn read_footer(source: &Source) -> Result<ParquetMetaData> {
    let start = footer_start(source);
    let metadata = ParquetMetaDataReader::new().parse_and_finish(source).or_else(|error| {
        start.and_then(|start| without_foreign_fields(source, start)).ok_or(error)
    })?;
    with_true_ranges(metadata, start.unwrap_or(0) as i64)
}

fn footer_start(source: &Source) -> Option<u64> {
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

/// Dremio gave a column a list of its own as field 15, where the format has since put a number. Such a field
/// is given a later id, which the crate passes over.
fn without_foreign_fields(source: &Source, start: u64) -> Option<ParquetMetaData> {
    /// The ids that lead there: the row groups, their columns, and each one's metadata.
    const FIELD: [u64; 4] = [4, 1, 3, 15];
    let mut footer = source.get_bytes(start, (source.len() - start) as usize - TAIL).ok()?.to_vec();
    let mut foreign = Vec::new();
    let mut on_field = |ids: &[u64], from_header: &[u8]| {
        foreign.extend((ids == FIELD && from_header[0] & 0xF == LIST).then_some(from_header.len()));
    };
    pass(STRUCT, &mut &footer[..], &mut Vec::new(), &mut on_field)?;
    let len = footer.len();
    foreign.into_iter().for_each(|from_end| footer[len - from_end] |= 0xF0);
    ParquetMetaDataReader::decode_metadata(&footer).ok()
}

const LIST: u8 = 9;
const STRUCT: u8 = 12;

/// Steps over a value in Thrift's compact form. A field's header has the step from the last id, and the type.
fn pass(
    of: u8,
    rest: &mut &[u8],
    ids: &mut Vec<u64>,
    on_field: &mut dyn FnMut(&[u64], &[u8]),
) -> Option<()> {
    const DEEPEST: usize = 16;
    match of {
        1 | 2 => {}
        3 => _ = rest.split_off_first()?,
        4..=6 => _ = varint(rest)?,
        7 => _ = rest.split_off(..8)?,
        8 => {
            let len = varint(rest)?;
            rest.split_off(..usize::try_from(len).ok()?)?;
        }
        LIST => {
            let header = *rest.split_off_first()?;
            let len = if header < 0xF0 { u64::from(header >> 4) } else { varint(rest)? };
            // In a list, a truth value takes a byte. No footer has a list of lists.
            let item = Some((header & 0xF).max(3)).filter(|&item| item != LIST)?;
            (0..len).try_for_each(|_| pass(item, rest, ids, on_field))?;
        }
        STRUCT if ids.len() < DEEPEST => {
            let mut id = 0_u64;
            while let (from_header, &header @ 1..) = (*rest, rest.split_off_first()?) {
                id = if header > 0xF {
                    id.checked_add((header >> 4).into())?
                } else {
                    varint(rest)? / 2
                };
                ids.push(id);
                on_field(ids, from_header);
                pass(header & 0xF, rest, ids, on_field)?;
                ids.pop();
            }
        }
        _ => return None,
    }
    Some(())
}
