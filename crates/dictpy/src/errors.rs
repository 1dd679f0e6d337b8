//! Rust's errors as ordinary exceptions.

use std::ffi::CString;
use std::fmt::Display;
use std::io;

use pyo3::exceptions::{PyTypeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

/// The subclass of `OSError` that fits the cause, with the message that names the file.
pub fn os_error(cause: &io::Error, message: String) -> PyErr {
    io::Error::new(cause.kind(), message).into()
}

/// An `OSError` if the system gave a cause, and otherwise a `ValueError`.
pub fn exception(message: String, cause: Option<&io::Error>) -> PyErr {
    match cause {
        Some(cause) => os_error(cause, message),
        None => invalid(message),
    }
}

pub fn compiling(error: dictc::Error) -> PyErr {
    exception(error.to_string(), error.io_error())
}

pub fn running(error: dictrun::Error) -> PyErr {
    exception(error.to_string(), error.io_error())
}

#[cold]
pub fn opening(error: dictcore::Error) -> PyErr {
    match &error {
        dictcore::Error::Io { cause, .. } => os_error(cause, error.to_string()),
        _ => invalid(error),
    }
}

/// Ask after reading from a dictionary, and before giving Python the result.
#[inline(always)]
pub fn unless_overwritten(dictionary: &dictcore::Dictionary) -> PyResult<()> {
    dictionary.check_unchanged().map_err(opening)
}

/// `read`, if the dictionary was still itself. If not, any other error only follows from that.
#[inline(always)]
pub fn checked<T>(dictionary: &dictcore::Dictionary, read: PyResult<T>) -> PyResult<T> {
    unless_overwritten(dictionary)?;
    read
}

pub fn invalid(message: impl Display) -> PyErr {
    PyValueError::new_err(message.to_string())
}

pub fn wrong_type(expected: &str, found: &Bound<'_, PyAny>) -> PyErr {
    match found.get_type().name() {
        Ok(name) => PyTypeError::new_err(format!("expected {expected}, found {name}")),
        Err(error) => error,
    }
}

/// The same kind of exception, saying which argument, or which item of one, it is about.
pub fn about(py: Python<'_>, subject: impl Display, error: PyErr) -> PyErr {
    let message = format!("{subject}: {}", error.value(py));
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(message)
    } else if error.is_instance_of::<PyValueError>(py) {
        PyValueError::new_err(message)
    } else {
        error
    }
}

pub fn warn(py: Python<'_>, message: &str) -> PyResult<()> {
    let message = CString::new(message.replace('\0', "\\0"))?;
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, 1)
}
