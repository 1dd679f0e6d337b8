//! A short name for a Python object of any type.

pub type Any<'py> = pyo3::Bound<'py, pyo3::PyAny>;
