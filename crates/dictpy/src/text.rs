//! A `str` or `bytes` as the bytes that are searched, and the way back.

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyString};

use crate::errors::wrong_type;

/// Releasing the GIL for less would cost more than it gives other threads.
const WORTH_DETACHING: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bytes,
    Str,
}

#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    pub kind: Kind,
}

impl Text<'_> {
    pub fn with<T: Send>(self, py: Python<'_>, job: impl FnOnce(Self) -> T + Send) -> T {
        if self.bytes.len() < WORTH_DETACHING { job(self) } else { py.detach(|| job(self)) }
    }
}

/// Keeps a text's bytes alive without the GIL.
pub enum Held {
    Str(PyBackedStr),
    /// A `str` with lone surrogates, which become invalid bytes and so match nothing.
    Surrogates(PyBackedBytes),
    Bytes(PyBackedBytes),
}

impl Held {
    pub fn new(text: &Bound<'_, PyAny>) -> PyResult<Self> {
        let Ok(string) = text.cast::<PyString>() else {
            return text.extract().map(Self::Bytes).map_err(|_| wrong_type("str or bytes", text));
        };
        PyBackedStr::try_from(string.clone()).map(Self::Str).or_else(|_| {
            Ok(Self::Surrogates(
                string.call_method1("encode", ("utf-8", "surrogatepass"))?.extract()?,
            ))
        })
    }

    pub fn text(&self) -> Text<'_> {
        match self {
            Self::Str(text) => Text { bytes: text.as_bytes(), kind: Kind::Str },
            Self::Surrogates(bytes) => Text { bytes, kind: Kind::Str },
            Self::Bytes(bytes) => Text { bytes, kind: Kind::Bytes },
        }
    }
}

impl Kind {
    pub fn restore<'py>(self, py: Python<'py>, bytes: &[u8]) -> PyResult<Bound<'py, PyAny>> {
        match self {
            Self::Bytes => Ok(PyBytes::new(py, bytes).into_any()),
            Self::Str => PyString::from_bytes(py, bytes).map(Bound::into_any).or_else(|_| {
                PyBytes::new(py, bytes).call_method1("decode", ("utf-8", "surrogatepass"))
            }),
        }
    }
}
