//! Checks the counts in a page that the `parquet` crate allocates by. A damaged one could ask for
//! more memory than there is, which ends the process and cannot be caught.

use ::parquet::basic::Encoding;
use ::parquet::column::page::{Page, PageMetadata, PageReader};
use ::parquet::errors::{ParquetError, Result};
use ::parquet::file::metadata::ColumnChunkMetaData;
use ::parquet::file::serialized_reader::SerializedPageReader;

use super::source::Source;

pub struct Pages {
    pages: SerializedPageReader<Source>,
    values_left: u64,
    /// How many kinds of level come before a page's values.
    levels: usize,
}

impl Pages {
    pub fn new(source: &Source, chunk: &ColumnChunkMetaData, rows: usize) -> Result<Self> {
        let column = chunk.column_descr();
        Ok(Self {
            pages: SerializedPageReader::new(source.clone().into(), chunk, rows, None)?,
            values_left: chunk.num_values().try_into()?,
            levels: usize::from(column.max_def_level() > 0)
                + usize::from(column.max_rep_level() > 0),
        })
    }

    fn check(&mut self, page: &Page) -> Option<()> {
        let mut data = &page.buffer()[..];
        let count = u64::from(page.num_values());
        if page.is_dictionary_page() {
            // Each value takes a byte or more, but for the two truth values.
            return (count <= data.len() as u64 + 1).then_some(());
        }
        self.values_left = self.values_left.checked_sub(count)?;
        let runs = match page.encoding() {
            Encoding::DELTA_LENGTH_BYTE_ARRAY => 1,
            Encoding::DELTA_BYTE_ARRAY => 2,
            _ => return Some(()),
        };
        if let Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } = *page {
            data = data.get(def_levels_byte_len as usize..)?.get(rep_levels_byte_len as usize..)?;
        } else {
            for _ in 0..self.levels {
                let (len, rest) = data.split_first_chunk()?;
                data = rest.get(u32::from_le_bytes(*len) as usize..)?;
            }
        }
        (0..runs).try_for_each(|_| {
            if data.is_empty() { Some(()) } else { pass_deltas(&mut data, count) }
        })
    }
}

pub fn varint(data: &mut &[u8]) -> Option<u64> {
    let len = data.iter().take(10).position(|&byte| byte < 0x80)? + 1;
    Some(
        data.split_off(..len)?
            .iter()
            .rfold(0, |number, &byte| number << 7 | u64::from(byte & 0x7F)),
    )
}

/// Steps over a run of delta-packed lengths, unless it claims more than `most`.
fn pass_deltas(data: &mut &[u8], most: u64) -> Option<()> {
    let block = varint(data)?;
    let parts = varint(data)?;
    let count = varint(data)?;
    let part = block.checked_div(parts)?;
    let mut left = (count <= most).then(|| count.saturating_sub(1))?;
    varint(data)?;
    while left > 0 {
        varint(data)?;
        for &bits in data.split_off(..usize::try_from(parts).ok()?)? {
            let len = if left > 0 { part.checked_mul(bits.into())? / 8 } else { 0 };
            // Some writers leave the last part short.
            *data = data.get(usize::try_from(len).ok()?..).unwrap_or_default();
            left = left.saturating_sub(part);
        }
    }
    Some(())
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        while let Some(page) = self.pages.get_next_page()? {
            if self.check(&page).is_none() {
                return Err(ParquetError::General(
                    "a page claims more values than it can hold".into(),
                ));
            }
            // PyArrow writes empty pages now and then, and the crate takes one for the column's end.
            if page.is_dictionary_page() || page.num_values() > 0 {
                return Ok(Some(page));
            }
        }
        Ok(None)
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.pages.skip_next_page()
    }

    fn at_record_boundary(&mut self) -> Result<bool> {
        self.pages.at_record_boundary()
    }
}

impl Iterator for Pages {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
