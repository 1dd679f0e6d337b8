//! Rust's errors as ordinary exceptions.

use std::io;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

use crate::advice;

/// The subclass of `OSError` that fits the cause, with the message that names the file.
fn os_error(cause: &io::Error, message: String) -> PyErr {
    io::Error::new(cause.kind(), message).into()
}

pub fn opening(error: dictcore::Error) -> PyErr {
    match &error {
        dictcore::Error::Io { cause, .. } => os_error(cause, error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

pub fn compiling(error: dictc::Error) -> PyErr {
    match error.io_error() {
        Some(cause) => os_error(cause, error.to_string()),
        None => PyValueError::new_err(advice::on_error(&error)),
    }
}

pub fn wrong_type(expected: &str, found: &Bound<'_, PyAny>) -> PyErr {
    match found.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("expected {expected}, found {name}")),
        Err(error) => error,
    }
}

/// The same kind of exception, saying which item of an argument it is about.
pub fn in_item(py: Python<'_>, argument: &str, place: usize, error: PyErr) -> PyErr {
    let message = format!("{argument}[{place}]: {}", error.value(py));
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(message)
    } else if error.is_instance_of::<PyValueError>(py) {
        PyValueError::new_err(message)
    } else {
        error
    }
}
