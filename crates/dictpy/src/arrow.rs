//! Arrow arrays in and out, through the PyCapsule interface.

use std::sync::Arc;

use arrow_array::builder::{Int64Builder, LargeListBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::{
    Array, ArrayRef, GenericBinaryArray, GenericStringArray, LargeListArray, OffsetSizeTrait,
    StructArray,
};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::{ArrowError, DataType, Field};
use dictcore::Dictionary;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3_arrow::PyArray;
use pyo3_arrow::input::AnyArray;

use crate::jobs::Span;
use crate::text::{Kind, Text};

/// Texts that stay in their producer's memory.
pub struct Column<'py> {
    source: Bound<'py, PyAny>,
    chunks: Vec<ArrayRef>,
    kind: Kind,
    has_small_offsets: bool,
}

pub fn containers(py: Python<'_>) -> PyResult<Bound<'_, PyModule>> {
    py.import("dictcore._containers")
}

fn invalid(error: ArrowError) -> PyErr {
    PyValueError::new_err(error.to_string())
}

impl<'py> Column<'py> {
    /// `None` if `source` does not speak Arrow.
    pub fn new(source: &Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        if !source.hasattr("__arrow_c_array__")? && !source.hasattr("__arrow_c_stream__")? {
            return Ok(None);
        }
        let plain = containers(source.py())?.call_method1("without_categories", (source,))?;
        let (chunks, field) = plain.extract::<AnyArray>()?.into_chunked_array()?.into_inner();
        let kind = match field.data_type() {
            DataType::Utf8 | DataType::LargeUtf8 | DataType::Utf8View | DataType::Null => Kind::Str,
            DataType::Binary | DataType::LargeBinary | DataType::BinaryView => Kind::Bytes,
            other => {
                return Err(PyTypeError::new_err(format!(
                    "expected an array of strings or bytes, found {other}; pick one column, and cast it to strings"
                )));
            }
        };
        let has_small_offsets = matches!(field.data_type(), DataType::Utf8 | DataType::Binary);
        Ok(Some(Self { source: source.clone(), chunks, kind, has_small_offsets }))
    }

    pub fn texts(&self) -> Vec<Option<Text<'_>>> {
        fn add<'a, T: AsRef<[u8]> + ?Sized + 'a>(
            texts: &mut Vec<Option<Text<'a>>>,
            kind: Kind,
            values: impl IntoIterator<Item = Option<&'a T>>,
        ) {
            texts.extend(
                values.into_iter().map(|value| Some(Text { bytes: value?.as_ref(), kind })),
            );
        }
        let (mut texts, kind) = (Vec::new(), self.kind);
        for chunk in &self.chunks {
            match chunk.data_type() {
                DataType::Utf8 => add(&mut texts, kind, chunk.as_string::<i32>()),
                DataType::LargeUtf8 => add(&mut texts, kind, chunk.as_string::<i64>()),
                DataType::Utf8View => add(&mut texts, kind, chunk.as_string_view()),
                DataType::Binary => add(&mut texts, kind, chunk.as_binary::<i32>()),
                DataType::LargeBinary => add(&mut texts, kind, chunk.as_binary::<i64>()),
                DataType::BinaryView => add(&mut texts, kind, chunk.as_binary_view()),
                _ => texts.resize(texts.len() + chunk.len(), None),
            }
        }
        texts
    }

    /// `array`, as the same kind of object as the texts came in.
    pub fn answer(&self, array: ArrayRef) -> PyResult<Bound<'py, PyAny>> {
        containers(self.source.py())?
            .call_method1("like", (&self.source, PyArray::from_array_ref(array)))
    }

    pub fn answer_texts(&self, texts: &[Option<Vec<u8>>]) -> PyResult<Bound<'py, PyAny>> {
        fn array<O: OffsetSizeTrait>(texts: &[Option<Vec<u8>>], kind: Kind) -> PyResult<ArrayRef> {
            let bytes: GenericBinaryArray<O> = texts.iter().map(Option::as_ref).collect();
            Ok(match kind {
                Kind::Bytes => Arc::new(bytes),
                Kind::Str => Arc::new(GenericStringArray::try_from_binary(bytes).map_err(invalid)?),
            })
        }
        let fits = i32::try_from(texts.iter().flatten().map(Vec::len).sum::<usize>()).is_ok();
        let (build, kind) =
            (if self.has_small_offsets && fits { array::<i32> } else { array::<i64> }, self.kind);
        self.answer(self.source.py().detach(|| build(texts, kind))?)
    }
}

/// A list of structs for each text, with a hit's five fields.
pub fn hits(dictionary: &Dictionary, texts: &[Option<Vec<Span>>]) -> PyResult<ArrayRef> {
    let mut numbers = [(); 3].map(|()| Int64Builder::new());
    let (mut terms, mut labels) =
        (LargeStringBuilder::new(), LargeListBuilder::new(LargeStringBuilder::new()));
    for &Span { start, end, id } in texts.iter().flatten().flatten() {
        for (column, number) in numbers.iter_mut().zip([start as i64, end as i64, id.into()]) {
            column.append_value(number);
        }
        let term = dictionary.term(id);
        terms.append_option(term.map(|term| term.text()));
        labels.append_option(term.map(|term| term.labels().map(Some)));
    }
    let [starts, ends, ids] = numbers.map(|mut column| Arc::new(column.finish()) as ArrayRef);
    let columns = [starts, ends, ids, Arc::new(terms.finish()), Arc::new(labels.finish())];
    let fields =
        ["start", "end", "id", "term", "labels"].into_iter().zip(columns).map(|(name, column)| {
            (Arc::new(Field::new(name, column.data_type().clone(), true)), column)
        });
    let hits = StructArray::from(fields.collect::<Vec<_>>());
    let lists = LargeListArray::try_new(
        Arc::new(Field::new_list_field(hits.data_type().clone(), true)),
        OffsetBuffer::from_lengths(texts.iter().map(|hits| hits.as_ref().map_or(0, Vec::len))),
        Arc::new(hits),
        Some(NullBuffer::from_iter(texts.iter().map(Option::is_some))),
    );
    Ok(Arc::new(lists.map_err(invalid)?))
}
