//! `find` and `extract`.

use std::ops::Range;

use arrow_array::ArrayRef;
use dictcore::Dictionary;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use super::columns::{self, Layout};
use super::fields::{Field, Wanted};
use super::found::Found;
use super::job::{Job, Objects};
use super::search::Search;
use super::structs::{HitColumns, Spellings};
use crate::Any;
use crate::hit::{Hit, Span};
use crate::source::Source;
use crate::texts::Text;
use crate::threads::{Pool, Watch};

pub struct Finding<'a> {
    source: &'a Source,
    search: Search<'a>,
    wanted: Wanted,
    spellings: Pool<Spellings<'a>>,
}

impl<'a> Finding<'a> {
    pub fn new(source: &'a Source, search: Search<'a>, wanted: Wanted) -> Self {
        let search = if wanted.needs_ids() { search } else { search.without_ids() };
        Self { source, search, wanted, spellings: Pool::default() }
    }

    /// Those of a struct, a tuple or a `dict`.
    fn fields(&self) -> Vec<Field> {
        match &self.wanted {
            Wanted::Fields(fields) => fields.clone(),
            _ => Field::usual(self.source.dictionary.has_attributes(), self.search.edits > 0),
        }
    }

    /// `slice` is where the hit lies for Python.
    #[inline(always)]
    fn value<'py>(
        &self,
        py: Python<'py>,
        field: Field,
        (text, span, slice): (Text<'_>, &Span, Range<usize>),
    ) -> PyResult<Any<'py>> {
        let is_name = matches!(field, Field::Term | Field::Label | Field::Labels);
        if let Some(hit) = span.pattern_hit(self.search.patterns.filter(|_| is_name), text.bytes) {
            return match field {
                Field::Term => hit.plain_form.into_bound_py_any(py),
                Field::Label => hit.label.into_bound_py_any(py),
                _ => [hit.label].into_bound_py_any(py),
            };
        }
        match field {
            Field::Start => slice.start.into_bound_py_any(py),
            Field::End => slice.end.into_bound_py_any(py),
            Field::Id => span.term_id().into_bound_py_any(py),
            Field::Term => Ok(self.source.term(py, span.id).into_any()),
            Field::Labels => self.source.labels(span.id).into_bound_py_any(py),
            Field::Label => Ok(self.source.label(py, span.id).into_any()),
            Field::Text => text.kind.restore(py, &text.bytes[span.range()]),
            Field::Attributes => self.source.attributes(span.id).into_bound_py_any(py),
            Field::Edits => span.edits.into_bound_py_any(py),
        }
    }
}

impl Job for Finding<'_> {
    type Part = Found;

    fn dictionary(&self) -> &Dictionary {
        &self.source.dictionary
    }

    /// pandas cannot join Arrow's lists, or read them back from Parquet.
    fn prefers_objects(&self) -> bool {
        matches!(self.wanted, Wanted::Only(_))
    }

    fn run(&self, texts: &[Option<Text<'_>>], watch: &Watch) -> PyResult<Found> {
        self.search.run(texts, watch, Found::for_texts(texts.len()))
    }

    fn column(
        &self,
        found: Found,
        texts: &[Option<Text<'_>>],
        layout: Layout<'_>,
    ) -> PyResult<ArrayRef> {
        let dictionary = &self.source.dictionary;
        let hits = self.spellings.lend(
            || Spellings::new(dictionary),
            |spellings| {
                let mut hits = HitColumns {
                    dictionary,
                    patterns: self.search.patterns,
                    found: &found,
                    texts,
                    layout,
                    spellings,
                };
                match self.wanted {
                    Wanted::Only(field) => hits.column(field),
                    _ => hits.structs(&self.fields()),
                }
            },
        )?;
        columns::lists(hits, found.by_text().map(<[Span]>::len), columns::nulls(texts))
    }

    fn objects(
        &self,
        found: Found,
        texts: &[Option<Text<'_>>],
        objects: &mut Objects<'_>,
    ) -> PyResult<()> {
        let py = objects.py;
        let are_cells = objects.are_cells;
        let by_text = found.by_text();
        match self.wanted {
            Wanted::Hits if !are_cells => objects.add(texts, by_text, |text, spans| {
                let is_fuzzy = self.search.edits > 0;
                list(py, Hit::all(py, self.source, self.search.patterns, text, spans, is_fuzzy)?)
            }),
            Wanted::Only(field) => objects.add(texts, by_text, |text, spans| {
                list(py, spans.iter().map(|span| self.value(py, field, (text, span, 0..0))))
            }),
            _ => {
                let fields = self.fields();
                objects.add(texts, by_text, |text, spans| {
                    let mut slicing = text.slicing();
                    let records = spans.iter().map(|span| {
                        let slice = slicing(span.range());
                        let value = |&field| self.value(py, field, (text, span, slice.clone()));
                        record(py, &fields, fields.iter().map(value), are_cells)
                    });
                    list(py, records)
                })
            }
        }
    }
}

fn record<'py>(
    py: Python<'py>,
    fields: &[Field],
    values: impl Iterator<Item = PyResult<Any<'py>>>,
    is_cell: bool,
) -> PyResult<Any<'py>> {
    let values = values.collect::<PyResult<Vec<_>>>()?;
    if !is_cell {
        return Ok(PyTuple::new(py, values)?.into_any());
    }
    let record = PyDict::new(py);
    fields
        .iter()
        .zip(values)
        .try_for_each(|(field, value)| record.set_item(field.name(), value))?;
    Ok(record.into_any())
}

/// Ctrl-C can stop the making of a long one.
#[inline(always)]
fn list<'py, T: IntoPyObject<'py>>(
    py: Python<'py>,
    items: impl ExactSizeIterator<Item = PyResult<T>>,
) -> PyResult<Bound<'py, PyList>> {
    let mut objects = Vec::with_capacity(items.len());
    for item in items {
        objects.push(item?.into_bound_py_any(py)?);
        if objects.len().is_multiple_of(1 << 16) {
            py.check_signals()?;
        }
    }
    PyList::new(py, objects)
}
