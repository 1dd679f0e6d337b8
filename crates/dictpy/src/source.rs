//! A dictionary, with what Python has asked of it so far.

use std::borrow::Cow;
use std::sync::OnceLock;

use dictcore::{Dictionary, Term};
use dictrun::internal::Finders;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyString};

use crate::patterns::KeptPatterns;
use crate::prepared::PreparedForms;

pub struct Source {
    pub dictionary: Dictionary,
    pub forms: PreparedForms,
    pub patterns: KeptPatterns,
    finders: OnceLock<Finders>,
    terms: Strings,
    labels: Strings,
    gains_from_fuzzy: OnceLock<bool>,
}

impl From<Dictionary> for Source {
    fn from(dictionary: Dictionary) -> Self {
        let (forms, patterns, finders, terms, labels, gains_from_fuzzy) = Default::default();
        Self { dictionary, forms, patterns, finders, terms, labels, gains_from_fuzzy }
    }
}

impl Source {
    #[inline]
    pub fn finders(&self, py: Python<'_>) -> &Finders {
        self.finders.get().unwrap_or_else(|| {
            let finders = py.detach(|| Finders::of(&self.dictionary));
            self.finders.get_or_init(|| finders)
        })
    }

    #[inline]
    pub fn term<'py>(&self, py: Python<'py>, id: u32) -> Bound<'py, PyString> {
        self.string(py, &self.terms, id, |_| None)
    }

    /// Its label, or failing that the term.
    #[inline]
    pub fn label<'py>(&self, py: Python<'py>, id: u32) -> Bound<'py, PyString> {
        self.string(py, &self.labels, id, |term| term.label())
    }

    pub fn labels(&self, id: u32) -> Vec<&str> {
        self.dictionary.term(id).into_iter().flat_map(Term::labels).collect()
    }

    pub fn attributes(&self, id: u32) -> Vec<Attributes> {
        self.dictionary.term(id).map(Attributes::of).unwrap_or_default()
    }

    pub fn gains_from_fuzzy(&self) -> bool {
        let dictionary = &self.dictionary;
        *self
            .gains_from_fuzzy
            .get_or_init(|| dictionary.is_empty() || dictionary.may_have_near_hits())
    }

    #[inline]
    fn string<'py>(
        &self,
        py: Python<'py>,
        strings: &Strings,
        id: u32,
        other_text: impl Fn(Term<'_>) -> Option<Cow<'_, str>>,
    ) -> Bound<'py, PyString> {
        let make = || {
            let text = self
                .dictionary
                .term(id)
                .map(|term| other_text(term).unwrap_or_else(|| term.text().into()));
            PyString::new(py, &text.unwrap_or_default()).unbind()
        };
        strings.slot(id as usize, self.dictionary.len()).get_or_init(make).bind(py).clone()
    }
}

const PAGE: usize = 32;
type Page = [OnceLock<Py<PyString>>; PAGE];

/// A `str` for each id, made on first use. Giving it again costs a tenth of making it.
#[derive(Default)]
struct Strings(OnceLock<Box<[OnceLock<Box<Page>>]>>);

impl Strings {
    #[inline]
    fn slot(&self, id: usize, ids: usize) -> &OnceLock<Py<PyString>> {
        let pages = self.0.get_or_init(|| (0..=ids / PAGE).map(|_| OnceLock::new()).collect());
        &pages[id / PAGE].get_or_init(Box::default)[id % PAGE]
    }
}

/// The named values of one row of a list. Python sees a `dict`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Attributes(Vec<(String, String)>);

impl Attributes {
    pub fn of(term: Term<'_>) -> Vec<Self> {
        let owned = |(name, value): (&str, &str)| (name.to_owned(), value.to_owned());
        term.attributes().map(|row| Self(row.iter().map(owned).collect())).collect()
    }
}

impl<'py> IntoPyObject<'py> for Attributes {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        self.0.into_py_dict(py)
    }
}

impl FromPyObject<'_, '_> for Attributes {
    type Error = PyErr;

    fn extract(row: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        row.cast::<PyDict>()?.items().extract().map(Self)
    }
}
