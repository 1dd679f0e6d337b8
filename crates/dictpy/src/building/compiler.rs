//! The two ways to compile a dictionary.

use dictc::{Builder, ListOptions};
use dictcore::Dictionary;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};

use super::advice::compiling;
use super::keywords::Keywords;
use super::lists::{self, Purpose};
use super::{options, terms};
use crate::Any;
use crate::errors::{about, wrong_type};

pub fn from_terms<'py>(
    terms: &Any<'py>,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Dictionary> {
    let mut keywords = Keywords::new("from_terms", keywords);
    let mut builder = Builder::new(options::settings(&mut keywords)?);
    let exceptions = keywords.object("exceptions")?;
    keywords.refuse_others()?;
    add_exceptions(&mut builder, exceptions, &ListOptions::default())?;
    terms::add_all(&mut builder, terms)?;
    terms.py().detach(|| builder.build()).map_err(compiling)
}

pub fn from_file<'py>(
    paths: &Any<'py>,
    keywords: Option<&Bound<'py, PyDict>>,
) -> PyResult<Dictionary> {
    let mut keywords = Keywords::new("from_file", keywords);
    let mut builder = Builder::new(options::settings(&mut keywords)?);
    let (exceptions, layout) = (keywords.object("exceptions")?, options::layout(&mut keywords)?);
    keywords.refuse_others()?;
    add_exceptions(&mut builder, exceptions, &layout.of_exceptions)?;
    let purpose = Purpose::Terms { names_sheet: layout.names_sheet };
    lists::add_all(&mut builder, paths, &layout.of_terms, purpose)?;
    paths.py().detach(|| builder.build()).map_err(compiling)
}

/// They are a list's path, or several things, of which a `str` is a phrase and a `Path` a list.
fn add_exceptions(
    builder: &mut Builder,
    exceptions: Option<Any<'_>>,
    options: &ListOptions,
) -> PyResult<()> {
    let Some(exceptions) = exceptions else { return Ok(()) };
    if lists::is_path(&exceptions)? {
        return lists::add_all(builder, &exceptions, options, Purpose::Exceptions);
    }
    let py = exceptions.py();
    let items = terms::items_of(&exceptions).map_err(|error| about(py, "exceptions", error))?;
    for (place, item) in items.enumerate() {
        let item = item?;
        let added = match item.cast::<PyString>() {
            Ok(phrase) => {
                phrase.to_str().and_then(|it| builder.add_exception(it).map_err(compiling))
            }
            _ if lists::is_path(&item)? => {
                lists::add_all(builder, &item, options, Purpose::Exceptions)
            }
            _ => Err(wrong_type("a str or a Path", &item)),
        };
        added.map_err(|error| about(py, format_args!("exceptions[{place}]"), error))?;
    }
    Ok(())
}
