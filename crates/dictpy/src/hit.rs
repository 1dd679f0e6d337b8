//! A hit, which looks its term up only when asked.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple, PyType};

use crate::jobs::Span;

/// The dictionary of some hits. They share it by Python's count, which is cheaper than an atomic one.
#[pyclass(frozen, module = "dictcore")]
struct Source(dictcore::Dictionary);

enum Origin {
    In(Py<Source>),
    /// Pickled hits leave their dictionary behind.
    Own(Box<(String, Vec<String>)>),
}

/// A term found in a text: `text[hit.start:hit.end]` is what matched.
#[pyclass(frozen, module = "dictcore")]
pub struct Hit {
    span: Span,
    origin: Origin,
}

impl Hit {
    pub fn list<'py>(
        py: Python<'py>,
        dictionary: &dictcore::Dictionary,
        spans: &[Span],
    ) -> PyResult<Bound<'py, PyList>> {
        if spans.is_empty() {
            return Ok(PyList::empty(py));
        }
        let source = Py::new(py, Source(dictionary.clone()))?;
        let hit = |&span| Self { span, origin: Origin::In(source.clone_ref(py)) };
        PyList::new(py, spans.iter().map(hit))
    }
}

#[pymethods]
impl Hit {
    #[new]
    fn new(start: usize, end: usize, id: u32, term: String, labels: Vec<String>) -> Self {
        Self { span: Span { start, end, id }, origin: Origin::Own(Box::new((term, labels))) }
    }

    #[getter]
    fn start(&self) -> usize {
        self.span.start
    }

    #[getter]
    fn end(&self) -> usize {
        self.span.end
    }

    /// The term's position in the sorted dictionary.
    #[getter]
    fn id(&self) -> u32 {
        self.span.id
    }

    /// The term as the list spelled it.
    #[getter]
    fn term(&self) -> &str {
        match &self.origin {
            Origin::In(dictionary) => {
                dictionary.get().0.term(self.span.id).map_or("", |term| term.text())
            }
            Origin::Own(origin) => &origin.0,
        }
    }

    /// The term's labels, in the list's order.
    #[getter]
    fn labels(&self) -> Vec<&str> {
        match &self.origin {
            Origin::In(dictionary) => dictionary
                .get()
                .0
                .term(self.span.id)
                .into_iter()
                .flat_map(|term| term.labels())
                .collect(),
            Origin::Own(origin) => origin.1.iter().map(String::as_str).collect(),
        }
    }

    fn __eq__(&self, other: &Self) -> bool {
        (self.span, self.term(), self.labels()) == (other.span, other.term(), other.labels())
    }

    fn __hash__(&self) -> usize {
        self.span.start.wrapping_mul(1_000_003) ^ self.span.id as usize
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let Span { start, end, id } = self.span;
        let (term, labels) =
            (self.term().into_pyobject(py)?.repr()?, PyList::new(py, self.labels())?);
        Ok(format!("Hit(start={start}, end={end}, id={id}, term={term}, labels={labels})"))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        let Span { start, end, id } = self.span;
        Ok((py.get_type::<Self>(), (start, end, id, self.term(), self.labels()).into_pyobject(py)?))
    }
}
