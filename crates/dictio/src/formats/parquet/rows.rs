//! Some columns of a file, a row at a time.

use ::parquet::basic::Type as Physical;
use ::parquet::data_type::{
    AsBytes, BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType,
    Int32Type, Int64Type, Int96Type,
};
use ::parquet::file::metadata::{ParquetMetaData, RowGroupMetaData};

use super::leaf::{Leaf, Levels, Stride};
use super::source::Source;
use crate::Error;

/// A [`Leaf`] of any type.
trait AnyLeaf: Send {
    fn read(&mut self, rows: usize) -> Result<usize, Error>;
    fn levels(&self) -> (&Levels, usize);
    fn value(&self, at: usize) -> &[u8];
}

impl<T: DataType> AnyLeaf for Leaf<T> {
    fn read(&mut self, rows: usize) -> Result<usize, Error> {
        Leaf::read(self, rows)
    }

    fn levels(&self) -> (&Levels, usize) {
        (&self.levels, self.slots)
    }

    fn value(&self, at: usize) -> &[u8] {
        self.values[at].as_bytes()
    }
}

pub struct Reader {
    leaf: Box<dyn AnyLeaf>,
    /// The first that no row has taken.
    slot: usize,
    value: usize,
}

impl Reader {
    fn new(source: &Source, group: &RowGroupMetaData, column: usize) -> Result<Self, Error> {
        fn of<T: DataType>(leaf: Result<Leaf<T>, Error>) -> Result<Reader, Error> {
            Ok(Reader { leaf: Box::new(leaf?), slot: 0, value: 0 })
        }
        match group.schema_descr().column(column).physical_type() {
            Physical::BOOLEAN => of::<BoolType>(Leaf::new(source, group, column)),
            Physical::INT32 => of::<Int32Type>(Leaf::new(source, group, column)),
            Physical::INT64 => of::<Int64Type>(Leaf::new(source, group, column)),
            Physical::INT96 => of::<Int96Type>(Leaf::new(source, group, column)),
            Physical::FLOAT => of::<FloatType>(Leaf::new(source, group, column)),
            Physical::DOUBLE => of::<DoubleType>(Leaf::new(source, group, column)),
            Physical::BYTE_ARRAY => of::<ByteArrayType>(Leaf::new(source, group, column)),
            Physical::FIXED_LEN_BYTE_ARRAY => {
                of::<FixedLenByteArrayType>(Leaf::new(source, group, column))
            }
        }
    }

    /// Gives each value of the row to `take`, with its place in the row. A number is in this machine's byte order.
    #[inline]
    pub fn take_row(&mut self, mut take: impl FnMut(usize, &[u8])) {
        let (levels, slots) = self.leaf.levels();
        let first = self.slot;
        while self.slot == first || (self.slot < slots && !levels.slot(self.slot).starts_row) {
            if levels.slot(self.slot).has_value {
                take(self.slot - first, self.leaf.value(self.value));
                self.value += 1;
            }
            self.slot += 1;
        }
    }
}

pub struct Rows {
    leaves: Vec<usize>,
    next_group: usize,
    readers: Vec<Reader>,
    /// The rows of the group that have not been read, and those read that have not been given.
    unread: usize,
    waiting: usize,
    stride: Stride,
}

impl Rows {
    pub fn of(leaves: Vec<usize>) -> Self {
        Self {
            leaves,
            next_group: 0,
            readers: Vec::new(),
            unread: 0,
            waiting: 0,
            stride: Stride::FIRST,
        }
    }

    /// A reader for each leaf, from each of which the row must be taken.
    #[inline]
    pub fn next(
        &mut self,
        source: &Source,
        metadata: &ParquetMetaData,
    ) -> Result<Option<&mut [Reader]>, Error> {
        while self.waiting == 0 {
            if self.unread == 0 && !self.open_next_group(source, metadata)? {
                return Ok(None);
            }
            let rows = self.stride.0.min(self.unread);
            let mut bytes = 0;
            for reader in &mut self.readers {
                bytes += reader.leaf.read(rows)?;
                (reader.slot, reader.value) = (0, 0);
            }
            self.stride.adjust(rows, bytes);
            (self.waiting, self.unread) = (rows, self.unread - rows);
        }
        self.waiting -= 1;
        Ok(Some(&mut self.readers))
    }

    /// The row group that the next row is in, if it is the first there.
    pub fn coming_group<'m>(&self, metadata: &'m ParquetMetaData) -> Option<&'m RowGroupMetaData> {
        let later =
            metadata.row_groups().get(self.next_group..).filter(|_| self.is_between_groups())?;
        later.iter().find(|group| group.num_rows() > 0)
    }

    #[inline]
    pub fn is_between_groups(&self) -> bool {
        self.unread == 0 && self.waiting == 0
    }

    /// No more rows will be given.
    pub fn end(&mut self) {
        (self.next_group, self.unread, self.waiting) = (usize::MAX, 0, 0);
    }

    fn open_next_group(
        &mut self,
        source: &Source,
        metadata: &ParquetMetaData,
    ) -> Result<bool, Error> {
        let mut groups = metadata.row_groups().iter().enumerate().skip(self.next_group);
        let Some((number, group)) = groups.find(|(_, group)| group.num_rows() > 0) else {
            return Ok(false);
        };
        (self.next_group, self.unread) = (number + 1, group.num_rows() as usize);
        self.readers.clear();
        for &leaf in &self.leaves {
            self.readers.push(Reader::new(source, group, leaf)?);
        }
        Ok(true)
    }
}
