//! An entry of a dictionary, as looking up gives it.

use dictcore::TermReader;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple, PyType};

/// A term, with how many edits it is from the word that was looked up.
#[pyclass(frozen, eq, hash, get_all, module = "dictcore")]
#[derive(PartialEq, Eq, Hash)]
pub struct Term {
    id: u32,
    term: String,
    labels: Vec<String>,
    distance: u8,
}

impl Term {
    pub fn of<'a>(term: dictcore::Term<'a>, distance: u8, reader: &mut TermReader<'a>) -> Self {
        Self::new(
            term.id(),
            reader.text(term).into(),
            term.labels().map(String::from).collect(),
            distance,
        )
    }
}

#[pymethods]
impl Term {
    #[new]
    #[pyo3(signature = (id, term, labels, distance = 0))]
    fn new(id: u32, term: String, labels: Vec<String>, distance: u8) -> Self {
        Self { id, term, labels, distance }
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let Self { id, term, labels, distance } = self;
        let (term, labels) = (term.into_pyobject(py)?.repr()?, PyList::new(py, labels)?);
        Ok(format!("Term(id={id}, term={term}, labels={labels}, distance={distance})"))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        Ok((
            py.get_type::<Self>(),
            (self.id, &self.term, &self.labels, self.distance).into_pyobject(py)?,
        ))
    }
}
