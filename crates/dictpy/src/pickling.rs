//! A dictionary pickles as its path and content id if it has a path, and otherwise as its bytes.

use std::path::PathBuf;

use dictcore::Dictionary;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};

use crate::errors::{self, invalid};

/// Where a dictionary was opened from.
pub struct Origin {
    absolute_path: PathBuf,
    is_copy: bool,
}

pub fn open(py: Python<'_>, path: PathBuf, is_copy: bool) -> PyResult<(Dictionary, Origin)> {
    if !is_copy {
        dictcore::survive_truncation();
    }
    let open = if is_copy { Dictionary::open_copy } else { Dictionary::open };
    let dictionary = py.detach(|| open(&path)).map_err(errors::opening)?;
    Ok((dictionary, Origin { absolute_path: std::path::absolute(&path)?, is_copy }))
}

pub fn content_id(dictionary: &Dictionary) -> String {
    format!("{:032x}", dictionary.content_id())
}

/// The class method that makes it again, and its arguments.
pub fn reduce<'py>(
    py: Python<'py>,
    dictionary: &Dictionary,
    origin: Option<&Origin>,
) -> PyResult<(&'static str, Bound<'py, PyTuple>)> {
    if let Some(Origin { absolute_path, is_copy }) = origin {
        let arguments = (absolute_path.as_os_str(), content_id(dictionary), *is_copy);
        return Ok(("_reopen", arguments.into_pyobject(py)?));
    }
    Ok(("_from_bytes", files(py, dictionary)?))
}

/// The bytes of both.
pub fn files<'py>(py: Python<'py>, dictionary: &Dictionary) -> PyResult<Bound<'py, PyTuple>> {
    let files = [dictionary.ptn_bytes(), dictionary.lens_bytes()];
    errors::checked(dictionary, PyTuple::new(py, files.map(|file| PyBytes::new(py, file))))
}

pub fn reopen(
    py: Python<'_>,
    path: PathBuf,
    expected_id: &str,
    is_copy: bool,
) -> PyResult<(Dictionary, Origin)> {
    let opened = open(py, path.clone(), is_copy)?;
    match content_id(&opened.0) {
        found if found == expected_id => Ok(opened),
        found => Err(invalid(format_args!(
            "{}: the index was compiled again after it was pickled: expected id {expected_id}, found {found}; open it anew",
            path.display()
        ))),
    }
}
