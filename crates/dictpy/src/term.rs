//! The entries of a dictionary, as looking up and iterating give them.

use std::ops::Range;

use dictcore::TermReader;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple, PyType};

use crate::errors::checked;
use crate::source::Attributes;

/// A term, with how many edits it is from the word that was looked up.
#[pyclass(frozen, eq, hash, get_all, module = "dictcore")]
#[derive(PartialEq, Eq, Hash)]
pub struct Term {
    id: u32,
    term: String,
    labels: Vec<String>,
    distance: u8,
    attributes: Vec<Attributes>,
}

impl Term {
    pub fn of<'a>(term: dictcore::Term<'a>, distance: u8, reader: &mut TermReader<'a>) -> Self {
        Self {
            id: term.id(),
            term: reader.text(term).into(),
            labels: term.labels().map(String::from).collect(),
            distance,
            attributes: Attributes::of(term),
        }
    }
}

#[pymethods]
impl Term {
    #[new]
    #[pyo3(signature = (id, term, labels, distance = 0, attributes = None))]
    fn new(
        id: u32,
        term: String,
        labels: Vec<String>,
        distance: u8,
        attributes: Option<Vec<Attributes>>,
    ) -> Self {
        Self { id, term, labels, distance, attributes: attributes.unwrap_or_default() }
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let Self { id, term, labels, distance, attributes } = self;
        let term = term.into_pyobject(py)?.repr()?;
        let labels = PyList::new(py, labels)?;
        let attributes = match attributes.is_empty() {
            true => String::new(),
            false => format!(", attributes={}", attributes.clone().into_pyobject(py)?),
        };
        Ok(format!("Term(id={id}, term={term}, labels={labels}, distance={distance}{attributes})"))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        let fields = (self.id, &self.term, &self.labels, self.distance, self.attributes.clone());
        Ok((py.get_type::<Self>(), fields.into_pyobject(py)?))
    }
}

/// An iterator over a dictionary's terms, by id.
#[pyclass(module = "dictcore")]
pub struct Terms {
    dictionary: dictcore::Dictionary,
    unread: Range<u32>,
    /// A reader is fast on neighbours, so it reads some ahead.
    read: std::vec::IntoIter<String>,
}

impl Terms {
    pub fn new(dictionary: &dictcore::Dictionary) -> Self {
        let unread = 0..dictionary.len() as u32;
        Self { dictionary: dictionary.clone(), unread, read: Default::default() }
    }
}

#[pymethods]
impl Terms {
    fn __iter__(this: Py<Self>) -> Py<Self> {
        this
    }

    fn __next__(&mut self) -> PyResult<Option<String>> {
        if self.read.len() == 0 {
            let mut reader = self.dictionary.term_reader();
            let terms = self.unread.by_ref().take(256).filter_map(|id| self.dictionary.term(id));
            self.read = Vec::from_iter(terms.map(|term| reader.text(term).to_owned())).into_iter();
        }
        checked(&self.dictionary, Ok(self.read.next()))
    }
}
