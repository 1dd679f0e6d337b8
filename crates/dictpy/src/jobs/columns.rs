//! Builds Arrow arrays.

use std::sync::Arc;

use arrow_array::cast::AsArray;
use arrow_array::types::{BinaryType, ByteArrayType, LargeBinaryType, LargeUtf8Type, Utf8Type};
use arrow_array::{Array, ArrayRef, GenericByteArray, LargeListArray};
use arrow_buffer::{ArrowNativeType, BooleanBuffer, Buffer, NullBuffer, OffsetBuffer};
use arrow_schema::{DataType, Field};
use pyo3::prelude::*;

use super::arena::Arena;
use super::views;
use crate::errors::invalid;
use crate::texts::Kind;

/// The type of a column of texts, and where its bytes go.
#[derive(Clone, Copy)]
pub struct Layout<'a> {
    pub kind: Kind,
    pub has_small_offsets: bool,
    /// Polars holds only views, and would make them on one thread.
    pub has_views: bool,
    pub arena: &'a Arena,
}

impl Layout<'_> {
    /// That of the texts within a list.
    pub fn of_items(self, kind: Kind) -> Self {
        Self { kind, has_small_offsets: false, ..self }
    }
}

/// Texts laid end to end.
pub struct Texts {
    pub bytes: Vec<u8>,
    /// Where each starts, and where the last ends.
    offsets: Vec<i64>,
}

impl Texts {
    pub fn with_capacity(texts: usize, bytes: usize) -> Self {
        let mut offsets = Vec::with_capacity(texts + 1);
        offsets.push(0);
        Self { bytes: Vec::with_capacity(bytes), offsets }
    }

    /// What has been added to `bytes` since the last is a text.
    #[inline(always)]
    pub fn end_text(&mut self) {
        self.offsets.push(self.bytes.len() as i64);
    }

    #[inline(always)]
    pub fn push(&mut self, text: &[u8]) {
        self.bytes.extend_from_slice(text);
        self.end_text();
    }

    /// The same for the first `len` bytes of `onward`. A short text is copied as one vector.
    #[inline(always)]
    pub fn push_start_of(&mut self, onward: &[u8], len: usize) {
        let Some(vector) = onward.first_chunk::<16>().filter(|_| len <= 16) else {
            return self.push(&onward[..len]);
        };
        self.bytes.extend_from_slice(vector);
        self.bytes.truncate(self.bytes.len() - vector.len() + len);
        self.end_text();
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.offsets.windows(2).map(|ends| &self.bytes[ends[0] as usize..ends[1] as usize])
    }

    pub fn into_array(self, layout: Layout<'_>, nulls: Option<NullBuffer>) -> PyResult<ArrayRef> {
        self.into_array_passing(layout, nulls, &|| false)
    }

    /// Strings that are not UTF-8 are an error, unless `had_invalid_bytes` says that they came so.
    pub fn into_array_passing(
        self,
        layout: Layout<'_>,
        nulls: Option<NullBuffer>,
        had_invalid_bytes: &dyn Fn() -> bool,
    ) -> PyResult<ArrayRef> {
        let is_small = layout.has_small_offsets && i32::try_from(self.bytes.len()).is_ok();
        let offsets = self.offsets;
        let bytes = layout.arena.keep(self.bytes);
        match (layout.kind, is_small) {
            (Kind::Bytes, true) => {
                array::<BinaryType>(resized(&offsets), bytes, nulls, had_invalid_bytes)
            }
            (Kind::Bytes, false) => {
                array::<LargeBinaryType>(offsets, bytes, nulls, had_invalid_bytes)
            }
            _ if layout.has_views => views::strings(&offsets, bytes, nulls),
            (_, true) => array::<Utf8Type>(resized(&offsets), bytes, nulls, had_invalid_bytes),
            (_, false) => array::<LargeUtf8Type>(offsets, bytes, nulls, had_invalid_bytes),
        }
    }
}

fn resized<T: ArrowNativeType>(offsets: &[impl ArrowNativeType]) -> Vec<T> {
    offsets.iter().map(|offset| T::usize_as(offset.as_usize())).collect()
}

/// The offsets must lie in `bytes`, and be one more than the nulls.
fn array<T: ByteArrayType>(
    offsets: Vec<T::Offset>,
    bytes: Buffer,
    nulls: Option<NullBuffer>,
    had_invalid_bytes: &dyn Fn() -> bool,
) -> PyResult<ArrayRef> {
    let offsets = OffsetBuffer::new(offsets.into());
    match GenericByteArray::<T>::try_new(offsets.clone(), bytes.clone(), nulls.clone()) {
        Ok(array) => Ok(Arc::new(array)),
        #[allow(unsafe_code)]
        Err(_) if had_invalid_bytes() => {
            // SAFETY: only UTF-8 can be at fault, and a result is copied and exported as bytes, never read as `str`.
            Ok(Arc::new(unsafe { GenericByteArray::<T>::new_unchecked(offsets, bytes, nulls) }))
        }
        Err(error) => Err(invalid(error)),
    }
}

/// Widens the offsets of all the chunks, if together they have too many bytes for small ones.
pub fn of_one_type(chunks: Vec<ArrayRef>) -> PyResult<Vec<ArrayRef>> {
    fn widened<T: ByteArrayType>(
        small: &GenericByteArray<impl ByteArrayType>,
    ) -> PyResult<ArrayRef> {
        array::<T>(
            resized(small.value_offsets()),
            small.values().clone(),
            small.nulls().cloned(),
            &|| true,
        )
    }
    let bytes: usize = chunks.iter().map(|chunk| chunk.get_buffer_memory_size()).sum();
    let widen = |chunk: ArrayRef| match chunk.data_type() {
        _ if i32::try_from(bytes).is_ok() => Ok(chunk),
        DataType::Utf8 => widened::<LargeUtf8Type>(chunk.as_string::<i32>()),
        DataType::Binary => widened::<LargeBinaryType>(chunk.as_binary::<i32>()),
        _ => Ok(chunk),
    };
    chunks.into_iter().map(widen).collect()
}

pub fn nulls<T>(rows: &[Option<T>]) -> Option<NullBuffer> {
    let valid = || BooleanBuffer::collect_bool(rows.len(), |row| rows[row].is_some());
    rows.iter().any(Option::is_none).then(|| NullBuffer::new(valid()))
}

pub fn lists(
    items: ArrayRef,
    lengths: impl IntoIterator<Item = usize>,
    nulls: Option<NullBuffer>,
) -> PyResult<ArrayRef> {
    lists_of(Field::new_list_field(items.data_type().clone(), true), items, lengths, nulls)
}

pub fn lists_of(
    item: Field,
    items: ArrayRef,
    lengths: impl IntoIterator<Item = usize>,
    nulls: Option<NullBuffer>,
) -> PyResult<ArrayRef> {
    let lists =
        LargeListArray::try_new(item.into(), OffsetBuffer::from_lengths(lengths), items, nulls);
    Ok(Arc::new(lists.map_err(invalid)?))
}
