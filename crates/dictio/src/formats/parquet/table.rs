//! A file in memory, read as a table whose cells are text.

use ::parquet::file::metadata::ParquetMetaData;

use super::columns::Columns;
use super::file::describe;
use super::rows::Rows;
use super::scalars;
use super::source::Source;
use crate::allowance::Allowance;
use crate::json::Cell;
use crate::{Error, ErrorKind};

/// A Parquet file that is a list.
pub struct ParquetTable {
    source: Source,
    metadata: ParquetMetaData,
    columns: Columns,
    /// All but the keys of maps.
    leaves: Vec<usize>,
}

impl ParquetTable {
    /// Reads its footer.
    pub fn open(file: Vec<u8>) -> Result<Self, Error> {
        let source = Source::in_memory(file);
        let (metadata, columns) = describe(&source)?;
        let leaves = (0..columns.0.len()).filter(|&leaf| !columns.0[leaf].is_key).collect();
        Ok(Self { source, metadata, columns, leaves })
    }

    /// The names of its columns.
    pub fn headings(&self) -> impl Iterator<Item = &str> {
        self.leaves.iter().map(|&leaf| self.columns.0[leaf].name.as_str())
    }

    /// Each row's cells in these places among the headings. After an error of the kind `InvalidBytes`, the
    /// next row can still be read.
    pub fn rows(
        &self,
        places: &[usize],
        mut allowance: Allowance,
    ) -> Result<impl Iterator<Item = Result<Vec<Cell<'static>>, Error>> + use<'_>, Error> {
        let leaves = Vec::from_iter(places.iter().map(|&place| self.leaves[place]));
        self.spend_on_pages(&leaves, allowance)?;
        let mut rows = Rows::of(leaves.clone());
        let schema = self.metadata.file_metadata().schema_descr();
        let mut next = move || {
            let Some(readers) = rows.next(&self.source, &self.metadata)? else { return Ok(None) };
            let mut cells = Vec::with_capacity(leaves.len());
            let mut unread = None;
            for (&leaf, reader) in leaves.iter().zip(readers) {
                let described = &self.columns.0[leaf];
                let mut values = Vec::new();
                let mut spent = Ok(());
                // A dictionary page lets a few bits stand for a long value.
                reader.take_row(|_, value| {
                    spent = allowance.spend(value.len() as u64);
                    if spent.is_ok() {
                        match scalars::text(value, described.kind, &schema.columns()[leaf]) {
                            Some(text) => values.extend((!text.is_empty()).then(|| text.into())),
                            None => unread = Some(&described.name),
                        }
                    }
                });
                spent?;
                cells.push(match described.is_list {
                    true => Cell::Several(values),
                    false => values.pop().map_or(Cell::EMPTY, Cell::One),
                });
            }
            let Some(name) = unread else { return Ok(Some(cells)) };
            let message = format!("the column \"{name}\" holds neither UTF-8, a number nor a date");
            Err(Error::new(ErrorKind::InvalidBytes, message))
        };
        Ok(std::iter::from_fn(move || next().transpose()))
    }

    /// Refuses at once what the footer shows to be too much.
    fn spend_on_pages(&self, leaves: &[usize], mut allowance: Allowance) -> Result<(), Error> {
        for group in self.metadata.row_groups() {
            let chunks = leaves.iter().filter_map(|&leaf| group.columns().get(leaf));
            let values =
                chunks.clone().map(|chunk| chunk.num_values()).fold(group.num_rows(), i64::max);
            allowance.spend_on_rows(values as u64, 0)?;
            chunks
                .map(|chunk| chunk.uncompressed_size() as u64)
                .try_for_each(|size| allowance.spend(size))?;
        }
        Ok(())
    }
}
