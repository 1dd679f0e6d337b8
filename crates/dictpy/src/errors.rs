//! Rust's errors as ordinary exceptions.

use std::io;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;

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
        None => PyValueError::new_err(with_keywords(&error.to_string())),
    }
}

/// The compiler advises in terms of the command's flags, which are keywords here.
pub fn with_keywords(message: &str) -> String {
    [
        ("--encoding windows-1252", "encoding='windows-1252'"),
        ("--encoding utf-16le or utf-16be", "encoding='utf-16le' or 'utf-16be'"),
        ("--list-format csv --header", "list_format='csv', header=True"),
        ("--list-format csv", "list_format='csv'"),
        ("--list-format plain", "list_format='plain'"),
        ("--list-format", "list_format"),
        ("--encoding", "encoding"),
        ("--delimiter", "delimiter"),
        ("--term-column", "term_column"),
        ("--label-column", "label_column"),
        ("--header", "header=True"),
    ]
    .iter()
    .fold(message.into(), |message, (flag, keyword)| message.replace(flag, keyword))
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
