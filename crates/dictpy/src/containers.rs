//! The Python half of reading and answering: it knows pandas, Polars and PyArrow.

use pyo3::call::PyCallArgs;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::PyFloat;

use crate::Any;

pub fn call<'py>(
    py: Python<'py>,
    function: &str,
    arguments: impl PyCallArgs<'py>,
) -> PyResult<Any<'py>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    let module =
        MODULE.get_or_try_init(py, || py.import("dictcore._containers").map(Bound::unbind))?;
    module.bind(py).call_method1(function, arguments)
}

/// `None`, NaN, or one of pandas' markers.
pub fn is_null(value: &Any<'_>) -> PyResult<bool> {
    match value.cast::<PyFloat>() {
        Ok(number) => Ok(number.value().is_nan()),
        Err(_) if value.is_none() => Ok(true),
        Err(_) => call(value.py(), "is_null", (value,))?.extract(),
    }
}
