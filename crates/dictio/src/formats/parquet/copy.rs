//! Copies the kept rows of one column, with any new values.

use ::parquet::basic::Type as Physical;
use ::parquet::column::writer::{ColumnWriter, get_typed_column_writer_mut};
use ::parquet::data_type::{
    AsBytes, BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType,
    Int32Type, Int64Type, Int96Type,
};
use ::parquet::file::metadata::RowGroupMetaData;

use super::guard::writing;
use super::leaf::{Leaf, Levels, Stride};
use super::source::Source;
use crate::Error;

/// A new value for a slot of a row.
pub struct Change {
    pub row: u64,
    pub slot: u32,
    pub value: Vec<u8>,
}

/// What to write of some rows. Rows are numbered through the whole file.
pub struct Selection<'a> {
    pub end: u64,
    pub kept: &'a [u64],
    pub changes: Vec<Change>,
}

pub trait Copier: Send {
    /// Goes on from where it stopped. Without a `writer` it only makes sure that the rows can be read.
    fn copy(
        &mut self,
        rows: Selection<'_>,
        writer: Option<&mut ColumnWriter<'_>>,
    ) -> Result<(), Error>;
}

pub fn copier(
    source: &Source,
    group: &RowGroupMetaData,
    column: usize,
    row: u64,
) -> Result<Box<dyn Copier>, Error> {
    fn of<T: DataType>(
        leaf: Result<Leaf<T>, Error>,
        row: u64,
        own: Option<Own<T>>,
    ) -> Result<Box<dyn Copier>, Error> {
        Ok(Box::new(Typed { leaf: leaf?, row, stride: Stride::FIRST, own }))
    }
    match group.schema_descr().column(column).physical_type() {
        Physical::BOOLEAN => of::<BoolType>(Leaf::new(source, group, column), row, None),
        Physical::INT32 => of::<Int32Type>(Leaf::new(source, group, column), row, None),
        Physical::INT64 => of::<Int64Type>(Leaf::new(source, group, column), row, None),
        Physical::INT96 => of::<Int96Type>(Leaf::new(source, group, column), row, None),
        Physical::FLOAT => of::<FloatType>(Leaf::new(source, group, column), row, None),
        Physical::DOUBLE => of::<DoubleType>(Leaf::new(source, group, column), row, None),
        Physical::BYTE_ARRAY => {
            of::<ByteArrayType>(Leaf::new(source, group, column), row, Some(From::from))
        }
        Physical::FIXED_LEN_BYTE_ARRAY => {
            of::<FixedLenByteArrayType>(Leaf::new(source, group, column), row, Some(From::from))
        }
    }
}

/// Makes a value of bytes. One that was read keeps its whole page alive, so the writer gets a copy.
type Own<T> = fn(Vec<u8>) -> <T as DataType>::T;

struct Typed<T: DataType> {
    leaf: Leaf<T>,
    row: u64,
    stride: Stride,
    own: Option<Own<T>>,
}

impl<T: DataType> Copier for Typed<T> {
    fn copy(
        &mut self,
        rows: Selection<'_>,
        mut writer: Option<&mut ColumnWriter<'_>>,
    ) -> Result<(), Error> {
        let mut picker = Picker { kept: rows.kept, changes: rows.changes.into_iter().peekable() };
        let mut levels = Levels::default();
        let mut values = Vec::new();
        while self.row < rows.end {
            let count = (rows.end - self.row).min(self.stride.0 as u64) as usize;
            let bytes = self.leaf.read(count).map_err(|error| error.on_line(self.row + 1))?;
            self.stride.adjust(count, bytes);
            if let Some(writer) = &mut writer {
                let mut read = self.leaf.values.drain(..);
                picker.pick(
                    self.row,
                    &self.leaf.levels,
                    self.leaf.slots,
                    &mut levels,
                    &mut |fate| {
                        values.extend(read.next().and_then(|value| match (fate, self.own) {
                            (Fate::Dropped, _) => None,
                            (Fate::Changed(new), Some(own)) => Some(own(new)),
                            (_, Some(own)) => Some(own(value.as_bytes().to_vec())),
                            (_, None) => Some(value),
                        }));
                    },
                );
                let definition =
                    (self.leaf.levels.most_definition > 0).then_some(&levels.definition[..]);
                let repetition = self.leaf.levels.is_repeated.then_some(&levels.repetition[..]);
                writing(|| {
                    get_typed_column_writer_mut::<T>(writer)
                        .write_batch(&values, definition, repetition)
                })?;
                values.clear();
            }
            self.row += count as u64;
        }
        Ok(())
    }
}

enum Fate {
    Dropped,
    Kept,
    Changed(Vec<u8>),
}

struct Picker<'a> {
    kept: &'a [u64],
    changes: std::iter::Peekable<std::vec::IntoIter<Change>>,
}

impl Picker<'_> {
    /// Leaves the levels of the kept rows in `picked`, and tells the fate of each value in turn.
    fn pick(
        &mut self,
        first_row: u64,
        levels: &Levels,
        slots: usize,
        picked: &mut Levels,
        on_value: &mut dyn FnMut(Fate),
    ) {
        picked.definition.clear();
        picked.repetition.clear();
        let mut next_row = first_row;
        let mut row = 0;
        let mut row_start = 0;
        let mut is_kept = false;
        for at in 0..slots {
            let slot = levels.slot(at);
            if slot.starts_row {
                (row, row_start, next_row) = (next_row, at, next_row + 1);
                is_kept = self.kept.first() == Some(&row);
                self.kept = &self.kept[usize::from(is_kept)..];
            }
            if is_kept {
                picked.definition.extend(levels.definition.get(at));
                picked.repetition.extend(levels.repetition.get(at));
            }
            if slot.has_value {
                let change = self
                    .changes
                    .next_if(|change| (change.row, change.slot as usize) == (row, at - row_start));
                on_value(match change {
                    Some(change) => Fate::Changed(change.value),
                    None if is_kept => Fate::Kept,
                    None => Fate::Dropped,
                });
            }
        }
    }
}
