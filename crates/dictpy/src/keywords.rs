//! Keyword arguments, taken one by one. `None` is the same as leaving one out.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};

use crate::Any;
use crate::errors::{about, wrong_type};

pub struct Keywords<'a, 'py> {
    function: &'static str,
    given: Option<&'a Bound<'py, PyDict>>,
    known: Vec<&'static str>,
}

impl<'a, 'py> Keywords<'a, 'py> {
    pub fn new(function: &'static str, given: Option<&'a Bound<'py, PyDict>>) -> Self {
        Self { function, given, known: Vec::new() }
    }

    pub fn object(&mut self, name: &'static str) -> PyResult<Option<Any<'py>>> {
        self.known.push(name);
        let value = self.given.map(|given| given.get_item(name)).transpose()?;
        Ok(value.flatten().filter(|value| !value.is_none()))
    }

    pub fn has(&self, name: &str) -> bool {
        self.given
            .and_then(|given| given.get_item(name).ok()?)
            .is_some_and(|value| !value.is_none())
    }

    pub fn one<T>(
        &mut self,
        name: &'static str,
        read: impl FnOnce(&Any<'py>) -> PyResult<T>,
    ) -> PyResult<Option<T>> {
        let read = |value: Any<'py>| read(&value).map_err(|error| about(value.py(), name, error));
        self.object(name)?.map(read).transpose()
    }

    /// One value, or an iterable of them.
    pub fn several<T>(
        &mut self,
        name: &'static str,
        read: impl Fn(&Any<'py>) -> PyResult<T>,
    ) -> PyResult<Vec<T>> {
        let values = self.one(name, |value| one_or_several(value)?.iter().map(read).collect());
        values.map(Option::unwrap_or_default)
    }

    pub fn switch(&mut self, name: &'static str) -> PyResult<Option<bool>> {
        self.one(name, |value| value.extract().map_err(|_| wrong_type("True or False", value)))
    }

    pub fn flag(&mut self, name: &'static str) -> PyResult<bool> {
        self.switch(name).map(Option::unwrap_or_default)
    }

    /// For a call that compiles.
    pub fn refuse_others(self) -> PyResult<()> {
        self.refuse(|name| match name {
            "fuzzy" | "find" | "region" | "regex" => {
                "; an index does not keep it, so give it to the call that searches".into()
            }
            _ => format!("; it takes {}", self.known.join(", ")),
        })
    }

    /// For one that has named arguments too.
    pub fn refuse_unknown(self) -> PyResult<()> {
        self.refuse(|_| String::new())
    }

    fn refuse(&self, advice: impl Fn(&str) -> String) -> PyResult<()> {
        let mut names = self.given.into_iter().flatten().map(|(name, _)| name.to_string());
        let Some(name) = names.find(|name| !self.known.contains(&&**name)) else { return Ok(()) };
        let function = self.function;
        Err(PyTypeError::new_err(format!(
            "{function}() got an unexpected keyword argument '{name}'{}",
            advice(&name)
        )))
    }
}

pub fn one_or_several<'py>(value: &Any<'py>) -> PyResult<Vec<Any<'py>>> {
    let is_text = value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>();
    match value.try_iter() {
        Ok(values) if !is_text => values.collect(),
        _ => Ok(vec![value.clone()]),
    }
}

pub fn string(value: &Any<'_>) -> PyResult<String> {
    Ok(value.cast::<PyString>().map_err(|_| wrong_type("a str", value))?.to_str()?.into())
}
