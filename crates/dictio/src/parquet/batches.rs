//! The searched columns of a file, turned into rows.

use std::sync::Arc;

use ::parquet::basic::Type as Physical;
use ::parquet::data_type::{
    AsBytes, ByteArrayType, DataType, FixedLenByteArrayType, Int32Type, Int64Type,
};
use ::parquet::file::reader::Length;

use super::columns::Kind;
use super::file::{Opened, Parquet};
use super::leaf::{Leaf, Levels, Stride};
use crate::records::items::{self, HEAD, ID, ROW};
use crate::records::{Batch, Content, LONGEST_RECORD, USUAL_BATCH, too_long};
use crate::{Error, ErrorKind};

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

struct Reader {
    leaf: Box<dyn AnyLeaf>,
    /// The column's number, or [`ID`].
    item: u32,
    kind: Kind,
    /// The first that no row has taken.
    slot: usize,
    value: usize,
}

impl Reader {
    /// Appends the values of the next row. Says whether they are UTF-8.
    fn push_row(&mut self, out: &mut Vec<u8>) -> bool {
        let ((levels, slots), first, mut is_sound) = (self.leaf.levels(), self.slot, true);
        while self.slot == first || (self.slot < slots && !levels.slot(self.slot).starts_row) {
            if levels.slot(self.slot).has_value {
                let value = self.leaf.value(self.value);
                if self.item == ID {
                    push_id(value, self.kind, out);
                } else {
                    is_sound &= simdutf8::basic::from_utf8(value).is_ok();
                    items::push(self.item, (self.slot - first) as u32, value, out);
                }
                self.value += 1;
            }
            self.slot += 1;
        }
        is_sound
    }
}

fn push_id(value: &[u8], kind: Kind, out: &mut Vec<u8>) {
    let whole = (value.try_into().map(i64::from_ne_bytes))
        .or(value.try_into().map(i32::from_ne_bytes).map(i64::from));
    let text = match (kind, whole) {
        (Kind::Signed, Ok(number)) => number.to_string(),
        (Kind::Unsigned, Ok(number)) if value.len() == 4 => (number as u32).to_string(),
        (Kind::Unsigned, Ok(number)) => (number as u64).to_string(),
        (Kind::Uuid, _) => {
            let dash = |at| if matches!(at, 4 | 6 | 8 | 10) { "-" } else { "" };
            value.iter().enumerate().map(|(at, byte)| format!("{}{byte:02x}", dash(at))).collect()
        }
        _ => return items::push(ID, 0, value, out),
    };
    items::push(ID, u32::from(kind != Kind::Uuid), text.as_bytes(), out);
}

/// An iterator that ends after an error.
pub struct ParquetBatches {
    file: Arc<Opened>,
    next_group: usize,
    readers: Vec<Reader>,
    /// The rows of the group that have not been read, and those read that are in no batch yet.
    unread: usize,
    waiting: usize,
    stride: Stride,
    rows_given: u64,
    progress_told: u64,
    doubts: Vec<Error>,
    is_sound: bool,
}

impl Parquet {
    pub fn batches(&self) -> ParquetBatches {
        let names = self.0.passed_over.iter().map(|&leaf| self.0.columns.0[leaf].name.as_str());
        let names = Vec::from_iter(names).join(", ");
        let message =
            format!("columns of bytes are searched only if they are named themselves: {names}");
        let doubt = (!names.is_empty()).then(|| Error::new(ErrorKind::NotText, message));
        ParquetBatches {
            file: Arc::clone(&self.0),
            next_group: 0,
            readers: Vec::new(),
            unread: 0,
            waiting: 0,
            stride: Stride::FIRST,
            rows_given: 0,
            progress_told: 0,
            doubts: Vec::from_iter(doubt),
            is_sound: true,
        }
    }
}

impl ParquetBatches {
    /// The share of the file's bytes that the rows since the last call stand for.
    pub fn take_progress(&mut self) -> u64 {
        let rows = self.file.metadata.file_metadata().num_rows().max(1) as u128;
        let done = (u128::from(self.file.source.len()) * u128::from(self.rows_given) / rows) as u64;
        done - std::mem::replace(&mut self.progress_told, done)
    }

    fn next_batch(&mut self) -> Result<Option<Batch>, Error> {
        let (mut bytes, line) =
            (Vec::with_capacity(USUAL_BATCH + USUAL_BATCH / 4), self.rows_given + 1);
        while bytes.len() < USUAL_BATCH && self.has_a_row()? {
            self.push_row(&mut bytes)?;
        }
        let batch = Batch::new(Content::Records, &self.file.layout, bytes, line);
        Ok(Some(Batch { doubt: self.doubts.pop(), ..batch })
            .filter(|batch| !batch.bytes.is_empty() || batch.doubt.is_some()))
    }

    fn has_a_row(&mut self) -> Result<bool, Error> {
        while self.waiting == 0 {
            if self.unread == 0 && !self.open_next_group()? {
                return Ok(false);
            }
            let (rows, mut bytes) = (self.stride.0.min(self.unread), 0);
            for reader in &mut self.readers {
                bytes += reader.leaf.read(rows)?;
                (reader.slot, reader.value) = (0, 0);
            }
            self.stride.adjust(rows, bytes);
            (self.waiting, self.unread) = (rows, self.unread - rows);
        }
        Ok(true)
    }

    fn open_next_group(&mut self) -> Result<bool, Error> {
        let Opened { source, metadata, columns, searched, id, .. } = &*self.file;
        let mut groups = metadata.row_groups().iter().enumerate().skip(self.next_group);
        let Some((number, group)) = groups.find(|(_, group)| group.num_rows() > 0) else {
            return Ok(false);
        };
        (self.next_group, self.unread) = (number + 1, group.num_rows() as usize);
        self.readers.clear();
        let id = id.map(|leaf| (leaf, ID));
        for (leaf, item) in id.into_iter().chain(searched.iter().map(|&leaf| (leaf, leaf as u32))) {
            let (kind, physical) = (
                columns.0[leaf].kind,
                metadata.file_metadata().schema_descr().column(leaf).physical_type(),
            );
            let leaf: Box<dyn AnyLeaf> = match physical {
                Physical::INT32 => Box::new(Leaf::<Int32Type>::new(source, group, leaf)?),
                Physical::INT64 => Box::new(Leaf::<Int64Type>::new(source, group, leaf)?),
                Physical::BYTE_ARRAY => Box::new(Leaf::<ByteArrayType>::new(source, group, leaf)?),
                _ => Box::new(Leaf::<FixedLenByteArrayType>::new(source, group, leaf)?),
            };
            self.readers.push(Reader { leaf, item, kind, slot: 0, value: 0 });
        }
        Ok(true)
    }

    fn push_row(&mut self, bytes: &mut Vec<u8>) -> Result<(), Error> {
        let (start, line) = (bytes.len(), self.rows_given + 1);
        bytes.extend_from_slice(&[0; HEAD]);
        for reader in &mut self.readers {
            if !reader.push_row(bytes) && std::mem::take(&mut self.is_sound) {
                let message = "some bytes are not UTF-8 and match nothing";
                self.doubts.push(Error::new(ErrorKind::InvalidBytes, message).on_line(line));
            }
        }
        let len = bytes.len() - start - HEAD;
        if len > LONGEST_RECORD {
            return Err(too_long(LONGEST_RECORD));
        }
        bytes[start..][..HEAD].copy_from_slice(&items::head(ROW, 0, len));
        (self.rows_given, self.waiting) = (line, self.waiting - 1);
        Ok(())
    }
}

impl Iterator for ParquetBatches {
    type Item = Result<Batch, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = self.next_batch().map_err(|error| error.on_line(self.rows_given + 1));
        if next.is_err() {
            (self.next_group, self.unread, self.waiting) = (usize::MAX, 0, 0);
        }
        next.transpose()
    }
}
