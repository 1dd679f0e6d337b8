//! Python's terms and keywords, on their way to the compiler.

use std::ffi::CString;
use std::path::Path;

use dictc::{Builder, Column, ListFormat, ListOptions};
use dictcore::{Dictionary, Settings};
use pyo3::exceptions::{PyTypeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};

use crate::advice;
use crate::arrow::containers;
use crate::errors::{compiling, in_item, wrong_type};

pub fn settings(case_sensitive: bool, boundary: &str, word_chars: &str) -> PyResult<Settings> {
    let boundary = boundary.parse().map_err(|error| PyValueError::new_err(format!("{error}")))?;
    Ok(Settings::default()
        .with_case_sensitive(case_sensitive)
        .with_boundary(boundary)
        .with_word_chars(word_chars))
}

pub fn from_terms(terms: &Bound<'_, PyAny>, settings: Settings) -> PyResult<Dictionary> {
    let py = terms.py();
    if terms.is_instance_of::<PyString>() || terms.is_instance_of::<PyBytes>() {
        return Err(PyTypeError::new_err(
            "terms is one string; put it in a list, or use from_file() for a path",
        ));
    }
    // A pandas Series has `items` too, but its terms are its values.
    let is_mapping = terms.cast::<pyo3::types::PyMapping>().is_ok();
    let items = if is_mapping {
        terms.call_method0("items")?
    } else {
        containers(py)?.call_method1("terms_of", (terms,))?
    };
    let mut builder = Builder::new(settings);
    for (place, item) in items.try_iter()?.enumerate() {
        add(&mut builder, &item?).map_err(|error| in_item(py, "terms", place, error))?;
    }
    py.detach(|| builder.build()).map_err(compiling)
}

fn string(item: &Bound<'_, PyAny>, expected: &str) -> PyResult<PyBackedStr> {
    item.cast::<PyString>().map_err(|_| wrong_type(expected, item))?.clone().try_into()
}

fn add(builder: &mut Builder, item: &Bound<'_, PyAny>) -> PyResult<()> {
    const ITEM: &str = "a str or a (term, label) pair";
    const LABELS: &str = "a label to be a str, several, or None";
    if !item.is_instance_of::<PyTuple>() && !item.is_instance_of::<PyList>() {
        return builder.add(&string(item, ITEM)?).map_err(compiling);
    }
    if item.len()? != 2 {
        return Err(PyValueError::new_err(format!("expected {ITEM}, found {} items", item.len()?)));
    }
    let (term, labels) = (string(&item.get_item(0)?, "a term to be a str")?, item.get_item(1)?);
    let mut add = |label: &str| builder.add_labelled(&term, label).map_err(compiling);
    if labels.is_instance_of::<PyString>() || labels.is_instance_of::<PyBytes>() {
        return add(&string(&labels, LABELS)?);
    }
    if !labels.is_none() {
        for label in labels.try_iter().map_err(|_| wrong_type(LABELS, &labels))? {
            add(&string(&label?, LABELS)?)?;
        }
    }
    add("")
}

pub struct Layout<'a, 'py> {
    pub list_format: Option<&'a str>,
    pub encoding: Option<&'a str>,
    pub delimiter: Option<char>,
    pub term_column: Option<&'a Bound<'py, PyAny>>,
    pub label_column: Option<&'a Bound<'py, PyAny>>,
    pub header: bool,
    pub skip_bad_lines: bool,
}

fn column(column: &Bound<'_, PyAny>) -> PyResult<Column> {
    match column.extract::<isize>() {
        Ok(number) => Ok(Column::Number(number.max(0) as usize)),
        Err(_) => Ok(Column::Name(string(column, "a column's number or name")?.to_string())),
    }
}

impl Layout<'_, '_> {
    fn options(&self) -> PyResult<ListOptions> {
        let mut options = ListOptions::default()
            .with_header(self.header)
            .with_skip_bad_lines(self.skip_bad_lines);
        match self.list_format {
            None => {}
            Some("plain" | "tsv") => options = options.with_format(ListFormat::Plain),
            Some("csv") => options = options.with_format(ListFormat::Csv),
            Some(other) => {
                return Err(PyValueError::new_err(format!(
                    "list_format is {other:?}; expected plain, tsv or csv"
                )));
            }
        }
        if let Some(label) = self.encoding {
            options = options.with_encoding(whatwg_label(label));
        }
        if let Some(delimiter) = self.delimiter {
            options = options.with_delimiter(delimiter);
        }
        if let Some(given) = self.term_column {
            options = options.with_term_column(column(given)?);
        }
        if let Some(given) = self.label_column {
            options = options.with_label_column(column(given)?);
        }
        Ok(options)
    }
}

/// The names that Python programmers use and the WHATWG does not.
fn whatwg_label(name: &str) -> &str {
    match &*name.to_ascii_lowercase().replace('_', "-") {
        "latin-1" => "latin1",
        "utf-8-sig" => "utf-8",
        "utf-16-le" => "utf-16le",
        "utf-16-be" => "utf-16be",
        "cp932" => "shift_jis",
        _ => name,
    }
}

pub fn from_file(
    py: Python<'_>,
    path: &Path,
    settings: Settings,
    layout: &Layout<'_, '_>,
) -> PyResult<Dictionary> {
    let (mut builder, options) = (Builder::new(settings), layout.options()?);
    let summary = py.detach(|| builder.add_file(path, &options)).map_err(compiling)?;
    for warning in summary.warnings() {
        let message = CString::new(advice::on_warning(warning))?;
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, 1)?;
    }
    py.detach(|| builder.build()).map_err(compiling)
}
