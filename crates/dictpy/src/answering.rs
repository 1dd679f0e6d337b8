//! Runs a job on one text or on many, and gives its answer the shape and the container of what was asked.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, make_array};
use arrow_data::transform::MutableArrayData;
use arrow_schema::{DataType, Field};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use pyo3_arrow::{PyArray, PyChunkedArray};

use crate::errors::{checked, invalid, unless_overwritten};
use crate::jobs::columns::{self, Layout};
use crate::jobs::{Arena, Job, Objects};
use crate::texts::{Batch, Column, Held, Listed, Row};
use crate::threads::{Threads, Watch};
use crate::{Any, containers};

pub fn one<'py>(job: &impl Job, text: &Any<'py>) -> PyResult<Any<'py>> {
    let py = text.py();
    let held = Held::new(text)?;
    let texts = [Some(held.text())];
    let part = held.text().with(py, || Watch::over(|watch| job.run(&texts, watch)));
    let mut objects = Objects::new(py, false);
    let made = part.and_then(|part| job.objects(part, &texts, &mut objects));
    unless_overwritten(job.dictionary())?;
    made?;
    Ok(objects.all.pop().expect("a job answers for each text"))
}

/// `texts` is one text, unless there are `threads`.
pub fn one_or_many<'py>(
    job: &impl Job,
    texts: &Any<'py>,
    threads: Option<Threads>,
) -> PyResult<Any<'py>> {
    threads.map_or_else(|| one(job, texts), |threads| many(job, texts, threads))
}

/// If `texts` is a Polars expression, one that makes this call of `method` on its values.
pub fn deferred<'py>(
    dictionary: &Any<'py>,
    method: &str,
    texts: &Any<'py>,
    keywords: impl FnOnce() -> PyResult<Bound<'py, PyDict>>,
) -> PyResult<Option<Any<'py>>> {
    let py = texts.py();
    if texts.is_exact_instance_of::<PyList>()
        || !containers::call(py, "is_expression", (texts,))?.is_truthy()?
    {
        return Ok(None);
    }
    containers::call(py, "deferred", (dictionary.getattr(method)?, texts, keywords()?)).map(Some)
}

pub fn many<'py>(job: &impl Job, texts: &Any<'py>, threads: Threads) -> PyResult<Any<'py>> {
    checked(job.dictionary(), in_own_container(job, texts, threads))
}

fn in_own_container<'py, J: Job>(
    job: &J,
    texts: &Any<'py>,
    threads: Threads,
) -> PyResult<Any<'py>> {
    let py = texts.py();
    let is_series = !texts.is_exact_instance_of::<PyList>()
        && containers::call(py, "is_pandas_series", (texts,))?.is_truthy()?;
    // As Python's own strings, texts would not say that they are JSON.
    let is_listed = is_series
        && job.prefers_objects()
        && !containers::call(py, "is_json_series", (texts,))?.is_truthy()?;
    let listed = is_listed.then(|| texts.call_method0("tolist"));
    match Batch::new(listed.transpose()?.as_ref().unwrap_or(texts))? {
        Batch::Arrow(column) => {
            let takes_chunks = containers::call(py, "takes_chunks", (texts,))?.is_truthy()?;
            let has_views = containers::call(py, "is_polars_series", (texts,))?.is_truthy()?;
            let Column { kind, has_small_offsets, .. } = column;
            let layout = Layout { kind, has_small_offsets, has_views, arena: &Arena::default() };
            let mut chunks =
                py.detach(|| chunks_of(job, &column, threads, layout, takes_chunks))?;
            let field = Field::new("", chunks[0].data_type().clone(), true);
            let field =
                if J::REWRITES && column.lists.is_none() { column.marked(field) } else { field }
                    .into();
            let result = match takes_chunks {
                true => Bound::new(py, PyChunkedArray::try_new(chunks, field)?)?.into_any(),
                false => {
                    Bound::new(py, PyArray::try_new(chunks.remove(0), field).map_err(invalid)?)?
                        .into_any()
                }
            };
            containers::call(py, "column_like", (texts, result))
        }
        Batch::Items(mut items) => {
            let mut listed = Listed::default();
            listed.read(&mut items, usize::MAX)?;
            let list = list_of(job, &listed, threads, Objects::new(py, is_series))?;
            let dtype = if listed.lists.is_empty() { J::PANDAS_DTYPE } else { "object" };
            if is_series {
                containers::call(py, "series_like", (texts, list, dtype))
            } else {
                Ok(list)
            }
        }
    }
}

fn list_of<'py>(
    job: &impl Job,
    listed: &Listed,
    threads: Threads,
    mut objects: Objects<'py>,
) -> PyResult<Any<'py>> {
    let py = objects.py;
    let parts = py.detach(|| {
        threads.map(listed.shares(), |mut share, watch| {
            unless_overwritten(job.dictionary())?;
            share.texts.shrink_to_fit();
            Ok((job.run(&share.texts, watch)?, share))
        })
    })?;
    for (part, share) in parts {
        py.check_signals()?;
        job.objects(part, &share.texts, &mut objects)?;
    }
    if listed.lists.is_empty() {
        return Ok(PyList::new(py, objects.all)?.into_any());
    }
    let mut answers = objects.all.into_iter();
    let mut rows = Vec::new();
    for &Row { place, len } in &listed.lists {
        rows.extend(answers.by_ref().take(place - rows.len()));
        rows.push(PyList::new(py, answers.by_ref().take(len))?.into_any());
    }
    rows.extend(answers);
    Ok(PyList::new(py, rows)?.into_any())
}

/// At least one, and only one unless `takes_chunks`.
fn chunks_of<J: Job>(
    job: &J,
    column: &Column,
    threads: Threads,
    layout: Layout<'_>,
    takes_chunks: bool,
) -> PyResult<Vec<ArrayRef>> {
    let chunks = threads.map(column.shares(), |share, watch| {
        unless_overwritten(job.dictionary())?;
        job.column(job.run(&share.texts, watch)?, &share.texts, layout)
    })?;
    let chunks = columns::of_one_type(chunks)?;
    // Joining numbers costs little, and makes whatever is done with them faster.
    let is_small =
        chunks[0].data_type().is_numeric() || chunks[0].data_type() == &DataType::Boolean;
    match &column.lists {
        None if takes_chunks && !is_small => Ok(chunks),
        None => Ok(vec![joined(&chunks)?]),
        Some(lists) => {
            let item = Field::new_list_field(chunks[0].data_type().clone(), true);
            let item = if J::REWRITES { column.marked(item) } else { item };
            let lengths = lists.iter().map(|len| len.unwrap_or(0));
            Ok(vec![columns::lists_of(item, joined(&chunks)?, lengths, columns::nulls(lists))?])
        }
    }
}

fn joined(chunks: &[ArrayRef]) -> PyResult<ArrayRef> {
    if let [only] = chunks {
        return Ok(Arc::clone(only));
    }
    let chunks = Vec::from_iter(chunks.iter().map(Array::to_data));
    let rows = chunks.iter().map(|chunk| chunk.len()).sum();
    let mut all =
        MutableArrayData::try_new(chunks.iter().collect(), false, rows).map_err(invalid)?;
    for (place, chunk) in chunks.iter().enumerate() {
        all.try_extend(place, 0, chunk.len()).map_err(invalid)?;
    }
    Ok(make_array(all.freeze()))
}
