//! One column of one row group, read some rows at a time.

use ::parquet::column::reader::ColumnReaderImpl;
use ::parquet::data_type::{AsBytes, DataType};
use ::parquet::file::metadata::RowGroupMetaData;

use super::guard::{damaged, reading};
use super::pages::Pages;
use super::source::Source;
use crate::Error;
use crate::document::USUAL_BATCH;

/// A row has a slot for each of its values and nulls, and one for an empty list.
#[derive(Clone, Copy)]
pub struct Slot {
    pub starts_row: bool,
    pub has_value: bool,
}

#[derive(Default)]
pub struct Levels {
    pub definition: Vec<i16>,
    pub repetition: Vec<i16>,
    /// The definition level of a value.
    pub most_definition: i16,
    pub is_repeated: bool,
}

impl Levels {
    #[inline]
    pub fn slot(&self, at: usize) -> Slot {
        Slot {
            starts_row: self.repetition.get(at).is_none_or(|&level| level == 0),
            has_value: self.definition.get(at).is_none_or(|&level| level == self.most_definition),
        }
    }
}

pub struct Leaf<T: DataType> {
    reader: ColumnReaderImpl<T>,
    rows_left: usize,
    pub levels: Levels,
    pub slots: usize,
    pub values: Vec<T::T>,
}

impl<T: DataType> Leaf<T> {
    pub fn new(source: &Source, group: &RowGroupMetaData, column: usize) -> Result<Self, Error> {
        reading(|| {
            let chunk = group.column(column);
            let rows_left = group.num_rows().try_into()?;
            let pages = Pages::new(source, chunk, rows_left)?;
            let column = chunk.column_descr_ptr();
            let most_definition = column.max_def_level();
            let is_repeated = column.max_rep_level() > 0;
            let levels = Levels { most_definition, is_repeated, ..Levels::default() };
            let reader = ColumnReaderImpl::new(column, Box::new(pages));
            Ok(Self { reader, rows_left, levels, slots: 0, values: Vec::new() })
        })
    }

    /// Replaces what it holds by the next `rows` rows, and says how many bytes they take.
    pub fn read(&mut self, rows: usize) -> Result<usize, Error> {
        let Self { reader, levels: Levels { definition, repetition, .. }, values, .. } = self;
        definition.clear();
        repetition.clear();
        values.clear();
        self.rows_left -= rows;
        // Asking for one more than is left shows up rows that the description hides.
        let wanted = rows + usize::from(self.rows_left == 0);
        // Its own count of rows misses the last one where a column ends with an empty page.
        let (_, _, slots) =
            reading(|| reader.read_records(wanted, Some(definition), Some(repetition), values))?;
        self.slots = slots;
        let count =
            |is: fn(Slot) -> bool| (0..slots).filter(|&at| is(self.levels.slot(at))).count();
        let counts = [count(|slot| slot.starts_row), count(|slot| slot.has_value)];
        if counts != [rows, self.values.len()] || !self.levels.slot(0).starts_row {
            return Err(damaged("a column has another number of rows than its row group"));
        }
        Ok(self.values.iter().map(|value| value.as_bytes().len()).sum::<usize>()
            + size_of::<T::T>() * slots)
    }
}

/// How many rows to read at once. Their size is not known until they have been read.
#[derive(Clone, Copy)]
pub struct Stride(pub usize);

impl Stride {
    pub const FIRST: Self = Self(4);
    /// Rows may suddenly get longer, and a dictionary can make a page of them huge.
    const MOST: usize = 1024;

    pub fn adjust(&mut self, rows: usize, bytes: usize) {
        self.0 = (rows * USUAL_BATCH / bytes.max(1)).clamp(1, Self::MOST.min(2 * self.0));
    }
}
