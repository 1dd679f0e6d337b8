//! Terms, labels and attributes that are Python objects.

use dictc::Builder;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;
use pyo3::types::{PyBytes, PyIterator, PyList, PyMapping, PyString, PyTuple};

use crate::errors::{about, compiling, invalid, wrong_type};
use crate::{Any, containers};

const ITEM: &str = "a str, a (term, label) pair, or such a pair and a dict of attributes";
const LABELS: &str = "a label to be a str, a number, several, or None";

pub fn add_all(builder: &mut Builder, terms: &Any<'_>) -> PyResult<()> {
    let py = terms.py();
    if terms.is_instance_of::<PyString>() || terms.is_instance_of::<PyBytes>() {
        return Err(PyTypeError::new_err(
            "terms is one string; put it in a list, or use from_file() for a path",
        ));
    }
    // A pandas Series has `items` too, but its terms are its values.
    let is_mapping = terms.cast::<PyMapping>().is_ok();
    let items = match is_mapping {
        true => terms.call_method0("items")?.try_iter()?,
        false => items_of(terms)?,
    };
    for (place, item) in items.enumerate() {
        py.check_signals()?;
        add(builder, &item?, is_mapping)
            .map_err(|error| about(py, format_args!("terms[{place}]"), error))?;
    }
    Ok(())
}

pub fn items_of<'py>(terms: &Any<'py>) -> PyResult<Bound<'py, PyIterator>> {
    containers::call(terms.py(), "terms_of", (terms,))?.try_iter()
}

fn add(builder: &mut Builder, item: &Any<'_>, is_of_mapping: bool) -> PyResult<()> {
    if !item.is_instance_of::<PyTuple>() && !item.is_instance_of::<PyList>() {
        return builder.add(&string(item, ITEM)?).map_err(compiling);
    }
    let attributes = match item.len()? {
        2 => None,
        3 if item.get_item(2)?.cast::<PyMapping>().is_ok() => Some(attributes(&item.get_item(2)?)?),
        len => return Err(invalid(format_args!("expected {ITEM}, found {len} items"))),
    };
    let term = string(&item.get_item(0)?, "a term to be a str")?;
    let labels = item.get_item(1)?;
    // A `Counter` would otherwise give each term its count as a label.
    if is_of_mapping
        && !labels.is_instance_of::<PyString>()
        && labels.hasattr("__index__")?
        && cell(&labels)?.is_some()
    {
        return Err(PyTypeError::new_err(
            "expected a label in a mapping to be a str, found int; if these numbers are labels \
             and not counts, give the mapping's items()",
        ));
    }
    let labels = labels_of(&labels)?;
    let Some(attributes) = attributes else {
        let mut labels = labels.iter().map(|label| &**label).chain(labels.is_empty().then_some(""));
        return labels.try_for_each(|label| builder.add_labelled(&term, label)).map_err(compiling);
    };
    let labels = Vec::from_iter(labels.iter().map(|label| &**label));
    let attributes = Vec::from_iter(attributes.iter().map(|(name, value)| (&**name, &**value)));
    builder.add_row(&[&term], &labels, &attributes).map_err(compiling)
}

fn string(item: &Any<'_>, expected: &str) -> PyResult<PyBackedStr> {
    item.cast::<PyString>().map_err(|_| wrong_type(expected, item))?.clone().try_into()
}

/// A string, a number or a null, as a cell of a list would hold it.
fn cell(value: &Any<'_>) -> PyResult<Option<PyBackedStr>> {
    match value.cast::<PyString>() {
        Ok(string) => string.clone().try_into().map(Some),
        Err(_) => containers::call(value.py(), "cell_of", (value,))?.extract(),
    }
}

fn labels_of(labels: &Any<'_>) -> PyResult<Vec<PyBackedStr>> {
    if labels.is_none() {
        return Ok(Vec::new());
    }
    let is_list = labels.is_instance_of::<PyList>() || labels.is_instance_of::<PyTuple>();
    if !is_list && let Some(label) = cell(labels)? {
        return Ok(vec![label]);
    }
    let several = labels.try_iter().ok().filter(|_| !labels.is_instance_of::<PyBytes>());
    let label = |label: Any<'_>| cell(&label)?.ok_or_else(|| wrong_type(LABELS, &label));
    several.ok_or_else(|| wrong_type(LABELS, labels))?.map(|one| label(one?)).collect()
}

fn attributes(row: &Any<'_>) -> PyResult<Vec<(PyBackedStr, PyBackedStr)>> {
    let attribute = |item: PyResult<Any<'_>>| {
        let (name, value): (Any<'_>, Any<'_>) = item?.extract()?;
        let wrong = || wrong_type("an attribute to be a str, a number or None", &value);
        Ok((string(&name, "an attribute's name to be a str")?, cell(&value)?.ok_or_else(wrong)?))
    };
    row.call_method0("items")?.try_iter()?.map(attribute).collect()
}
