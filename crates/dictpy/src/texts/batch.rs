//! The argument `texts`.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyIterator, PyList, PyMemoryView, PyString};

use super::column::Column;
use crate::{Any, containers};

pub enum Batch<'py> {
    Items(Bound<'py, PyIterator>),
    Arrow(Column),
}

impl<'py> Batch<'py> {
    pub fn new(texts: &Any<'py>) -> PyResult<Self> {
        if texts.is_exact_instance_of::<PyList>() {
            return texts.try_iter().map(Self::Items);
        }
        if texts.is_instance_of::<PyString>()
            || texts.is_instance_of::<PyBytes>()
            || texts.is_instance_of::<PyByteArray>()
            || texts.is_instance_of::<PyMemoryView>()
        {
            return Err(PyTypeError::new_err("texts is one text; put it in a list"));
        }
        let texts = containers::call(texts.py(), "readable", (texts,))?;
        if Column::is_one(&texts)? {
            Column::new(&texts).map(Self::Arrow)
        } else {
            texts.try_iter().map(Self::Items)
        }
    }
}
