//! Texts that stay in the memory of whoever made their Arrow array.

use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayAccessor, ArrayRef};
use arrow_schema::DataType;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3_arrow::input::AnyArray;

use super::share::Share;
use super::text::{Kind, Text};
use crate::Any;

/// The length of each row of a column of lists, or `None` for a null.
pub type Lists = Vec<Option<usize>>;

pub struct Column {
    /// For a column of lists, these are the lists' items.
    chunks: Vec<ArrayRef>,
    pub lists: Option<Lists>,
    pub kind: Kind,
    pub has_small_offsets: bool,
}

impl Column {
    pub fn is_one(source: &Any<'_>) -> PyResult<bool> {
        Ok(source.hasattr("__arrow_c_array__")? || source.hasattr("__arrow_c_stream__")?)
    }

    pub fn new(source: &Any<'_>) -> PyResult<Self> {
        use DataType::*;
        let (mut chunks, field) = source.extract::<AnyArray>()?.into_chunked_array()?.into_inner();
        let mut of_texts = field.data_type();
        let mut lists = None;
        if let List(item) | LargeList(item) | FixedSizeList(item, _) = of_texts {
            of_texts = item.data_type();
            let lists = lists.insert(Lists::new());
            chunks = chunks.iter().flat_map(|chunk| items_of(chunk, lists)).collect();
        }
        let kind = match of_texts {
            Utf8 | LargeUtf8 | Utf8View | Null => Kind::Str,
            Binary | LargeBinary | BinaryView => Kind::Bytes,
            _ => {
                return Err(PyTypeError::new_err(format!(
                    "expected an array of strings or bytes, or of lists of them, found {}; pick one column, and cast it to strings",
                    field.data_type()
                )));
            }
        };
        Ok(Self { chunks, lists, kind, has_small_offsets: matches!(of_texts, Utf8 | Binary) })
    }

    /// There is always one, so that an empty column gets a result of the right type.
    pub fn shares(&self) -> impl Iterator<Item = Share<'_>> + Send {
        let mut chunks = &self.chunks[..];
        let mut taken = 0;
        let mut is_first = true;
        std::iter::from_fn(move || {
            let mut share = Share::default();
            while let Some(chunk) = chunks.first().filter(|_| !share.is_full()) {
                taken += self.fill(&mut share, chunk, taken..chunk.len());
                if taken == chunk.len() {
                    (chunks, taken) = (&chunks[1..], 0);
                }
            }
            (std::mem::take(&mut is_first) || !share.texts.is_empty()).then_some(share)
        })
    }

    fn fill<'a>(&self, share: &mut Share<'a>, chunk: &'a ArrayRef, rows: Range<usize>) -> usize {
        fn texts<'a, T: AsRef<[u8]> + ?Sized + 'a>(
            array: impl ArrayAccessor<Item = &'a T>,
            rows: Range<usize>,
            kind: Kind,
        ) -> impl ExactSizeIterator<Item = Option<Text<'a>>> {
            rows.map(move |row| {
                array.is_valid(row).then(|| Text { bytes: array.value(row).as_ref(), kind })
            })
        }
        let kind = self.kind;
        match chunk.data_type() {
            DataType::Utf8 => share.fill(texts(chunk.as_string::<i32>(), rows, kind)),
            DataType::LargeUtf8 => share.fill(texts(chunk.as_string::<i64>(), rows, kind)),
            DataType::Utf8View => share.fill(texts(chunk.as_string_view(), rows, kind)),
            DataType::Binary => share.fill(texts(chunk.as_binary::<i32>(), rows, kind)),
            DataType::LargeBinary => share.fill(texts(chunk.as_binary::<i64>(), rows, kind)),
            DataType::BinaryView => share.fill(texts(chunk.as_binary_view(), rows, kind)),
            _ => share.fill(rows.map(|_| None)),
        }
    }
}

/// The items of a chunk's lists, whose lengths are added to `lists`. Any that lie under a null are left out.
fn items_of(chunk: &ArrayRef, lists: &mut Lists) -> Vec<ArrayRef> {
    let (items, start_of): (_, &dyn Fn(usize) -> usize) = match chunk.data_type() {
        DataType::List(_) => {
            let list = chunk.as_list::<i32>();
            (list.values(), &move |row| list.value_offsets()[row] as usize)
        }
        DataType::LargeList(_) => {
            let list = chunk.as_list::<i64>();
            (list.values(), &move |row| list.value_offsets()[row] as usize)
        }
        _ => {
            let list = chunk.as_fixed_size_list();
            (list.values(), &move |row| row * list.value_length() as usize)
        }
    };
    let mut runs: Vec<Range<usize>> = Vec::new();
    for row in 0..chunk.len() {
        let range = chunk.is_valid(row).then(|| start_of(row)..start_of(row + 1));
        lists.push(range.as_ref().map(Range::len));
        match (runs.last_mut(), range) {
            (Some(run), Some(range)) if run.end == range.start => run.end = range.end,
            (_, range) => runs.extend(range),
        }
    }
    runs.into_iter().map(|run| items.slice(run.start, run.len())).collect()
}
