//! A `str` or `bytes` as the bytes that are searched, and the way back.

use std::ops::Range;

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyMemoryView, PyString};

use crate::Any;
use crate::errors::wrong_type;

/// Releasing the GIL for less would cost more than it gives other threads.
const WORTH_DETACHING: usize = 2048;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Bytes,
    Str,
    /// A string in a column of the type JSON.
    Json,
}

#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    pub kind: Kind,
}

impl<'a> Text<'a> {
    pub fn with<T: Send>(self, py: Python<'_>, job: impl FnOnce() -> T + Send) -> T {
        if self.bytes.len() < WORTH_DETACHING { job() } else { py.detach(job) }
    }

    /// Turns ranges of bytes, given in the order of their starts, into those by which Python slices it.
    pub fn slicing(self) -> impl FnMut(Range<usize>) -> Range<usize> + use<'a> {
        let mut is_same = None;
        let mut at = 0;
        let mut before = 0;
        move |range| {
            if *is_same.get_or_insert_with(|| self.kind == Kind::Bytes || self.bytes.is_ascii()) {
                return range;
            }
            before += code_points(&self.bytes[at..range.start]);
            at = range.start;
            before..before + code_points(&self.bytes[range])
        }
    }
}

fn code_points(bytes: &[u8]) -> usize {
    let in_chunk =
        |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte & 0xC0 != 0x80)).sum::<u8>();
    bytes.chunks(128).map(|chunk| usize::from(in_chunk(chunk))).sum()
}

/// Keeps a text's bytes alive without the GIL.
pub enum Held {
    Str(PyBackedStr),
    /// A `str` with lone surrogates, which become invalid bytes and so match nothing.
    Surrogates(PyBackedBytes),
    Bytes(PyBackedBytes),
}

impl Held {
    pub fn new(text: &Any<'_>) -> PyResult<Self> {
        Self::if_text(text)?.ok_or_else(|| wrong_type("str or bytes", text))
    }

    pub fn if_text(text: &Any<'_>) -> PyResult<Option<Self>> {
        if let Ok(string) = text.cast::<PyString>() {
            if let Ok(text) = PyBackedStr::try_from(string.clone()) {
                return Ok(Some(Self::Str(text)));
            }
            let encoded = string.call_method1("encode", ("utf-8", "surrogatepass"))?;
            return Ok(Some(Self::Surrogates(encoded.extract()?)));
        }
        // A copy, since another thread could write to what it views.
        if text.is_instance_of::<PyMemoryView>() && text.getattr("itemsize")?.eq(1)? {
            return Ok(Some(Self::Bytes(text.call_method0("tobytes")?.extract()?)));
        }
        Ok(text.extract().ok().map(Self::Bytes))
    }

    #[inline]
    pub fn text(&self) -> Text<'_> {
        match self {
            Self::Str(text) => Text { bytes: text.as_bytes(), kind: Kind::Str },
            Self::Surrogates(bytes) => Text { bytes, kind: Kind::Str },
            Self::Bytes(bytes) => Text { bytes, kind: Kind::Bytes },
        }
    }
}

impl Kind {
    pub fn restore<'py>(self, py: Python<'py>, bytes: &[u8]) -> PyResult<Any<'py>> {
        match self {
            Self::Bytes => Ok(PyBytes::new(py, bytes).into_any()),
            Self::Str | Self::Json => {
                PyString::from_bytes(py, bytes).map(Bound::into_any).or_else(|_| {
                    PyBytes::new(py, bytes).call_method1("decode", ("utf-8", "surrogatepass"))
                })
            }
        }
    }
}
