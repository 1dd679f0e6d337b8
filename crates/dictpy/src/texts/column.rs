//! Texts that stay in the memory of whoever made their Arrow array.

use std::ops::Range;

use arrow_array::cast::AsArray;
use arrow_array::{
    Array, ArrayAccessor, ArrayRef, GenericListArray, GenericListViewArray, OffsetSizeTrait,
};
use arrow_schema::extension::{EXTENSION_TYPE_METADATA_KEY, EXTENSION_TYPE_NAME_KEY};
use arrow_schema::{DataType, Field, Metadata};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3_arrow::input::AnyArray;

use super::share::Share;
use super::text::{Kind, Text};
use crate::Any;

const JSON: &str = "arrow.json";
/// Of a column of categories. A share holds no more texts than this.
const KEYS_AT_ONCE: usize = 16 << 10;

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
        let mut item = &field;
        let mut lists = None;
        if let List(own)
        | LargeList(own)
        | FixedSizeList(own, _)
        | ListView(own)
        | LargeListView(own) = field.data_type()
        {
            item = own;
            let lists = lists.insert(Lists::new());
            chunks = chunks.iter().flat_map(|chunk| items_of(chunk, lists)).collect();
        }
        let of_texts =
            if let Dictionary(_, values) = item.data_type() { values } else { item.data_type() };
        let kind = match of_texts {
            Utf8 | LargeUtf8 | Utf8View if item.extension_type_name() == Some(JSON) => Kind::Json,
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

    /// For an array of this type that holds the column's texts again.
    pub fn marked(&self, field: Field) -> Field {
        let marks = [(EXTENSION_TYPE_NAME_KEY, JSON), (EXTENSION_TYPE_METADATA_KEY, "")];
        let marks = marks.map(|(key, value)| (key.to_owned(), value.to_owned()));
        if self.kind == Kind::Json {
            field.with_metadata(Metadata::from_iter(marks))
        } else {
            field
        }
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
        let Some(dictionary) = chunk.as_any_dictionary_opt() else {
            return self.fill_from(share, chunk, rows.map(Some));
        };
        let some = chunk.slice(rows.start, rows.len().min(KEYS_AT_ONCE));
        let keys = match dictionary.values().is_empty() {
            true => vec![0; some.len()],
            false => some.as_any_dictionary().normalized_keys(),
        };
        let places =
            keys.into_iter().enumerate().map(|(row, key)| some.is_valid(row).then_some(key));
        self.fill_from(share, dictionary.values(), places)
    }

    fn fill_from<'a>(
        &self,
        share: &mut Share<'a>,
        values: &'a ArrayRef,
        places: impl ExactSizeIterator<Item = Option<usize>>,
    ) -> usize {
        fn texts<'a, T: AsRef<[u8]> + ?Sized + 'a>(
            array: impl ArrayAccessor<Item = &'a T>,
            places: impl ExactSizeIterator<Item = Option<usize>>,
            kind: Kind,
        ) -> impl ExactSizeIterator<Item = Option<Text<'a>>> {
            places.map(move |place| {
                let place = place.filter(|&place| array.is_valid(place))?;
                Some(Text { bytes: array.value(place).as_ref(), kind })
            })
        }
        let kind = self.kind;
        match values.data_type() {
            DataType::Utf8 => share.fill(texts(values.as_string::<i32>(), places, kind)),
            DataType::LargeUtf8 => share.fill(texts(values.as_string::<i64>(), places, kind)),
            DataType::Utf8View => share.fill(texts(values.as_string_view(), places, kind)),
            DataType::Binary => share.fill(texts(values.as_binary::<i32>(), places, kind)),
            DataType::LargeBinary => share.fill(texts(values.as_binary::<i64>(), places, kind)),
            DataType::BinaryView => share.fill(texts(values.as_binary_view(), places, kind)),
            _ => share.fill(places.map(|_| None)),
        }
    }
}

/// All the items of some lists, and where those of a row are.
type Items<'a> = (&'a ArrayRef, Box<dyn Fn(usize) -> Range<usize> + 'a>);

/// The items of a chunk's lists, whose lengths are added to `lists`. Any that lie under a null are left out.
fn items_of(chunk: &ArrayRef, lists: &mut Lists) -> Vec<ArrayRef> {
    fn of_list<O: OffsetSizeTrait>(list: &GenericListArray<O>) -> Items<'_> {
        let start = |row: usize| list.value_offsets()[row].as_usize();
        (list.values(), Box::new(move |row| start(row)..start(row + 1)))
    }
    fn of_views<O: OffsetSizeTrait>(list: &GenericListViewArray<O>) -> Items<'_> {
        let start = |row: usize| list.value_offset(row).as_usize();
        (
            list.values(),
            Box::new(move |row| start(row)..start(row) + list.value_size(row).as_usize()),
        )
    }
    let (items, range_of): Items<'_> = match chunk.data_type() {
        DataType::List(_) => of_list(chunk.as_list::<i32>()),
        DataType::LargeList(_) => of_list(chunk.as_list::<i64>()),
        DataType::ListView(_) => of_views(chunk.as_list_view::<i32>()),
        DataType::LargeListView(_) => of_views(chunk.as_list_view::<i64>()),
        _ => {
            let list = chunk.as_fixed_size_list();
            let len = list.value_length() as usize;
            (list.values(), Box::new(move |row| row * len..(row + 1) * len))
        }
    };
    let mut runs: Vec<Range<usize>> = Vec::new();
    for row in 0..chunk.len() {
        let range = chunk.is_valid(row).then(|| range_of(row));
        lists.push(range.as_ref().map(Range::len));
        match (runs.last_mut(), range) {
            (Some(run), Some(range)) if run.end == range.start => run.end = range.end,
            (_, range) => runs.extend(range),
        }
    }
    runs.into_iter().map(|run| items.slice(run.start, run.len())).collect()
}
