//! A hit, which looks its term up only when asked.

use std::ops::Range;

use dictrun::{PatternHit, Patterns};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyIterator, PyString, PyTuple, PyType};
use pyo3::{PyClass, ffi};

use crate::Any;
use crate::errors::checked;
use crate::source::{Attributes, Source};
use crate::texts::{Held, Kind, Text};

const FIELDS: (&str, &str, &str, &str, &str) = ("start", "end", "id", "term", "labels");

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
    pub id: u32,
    pub edits: u8,
}

impl Span {
    #[inline(always)]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end
    }

    fn hit(&self) -> dictcore::Hit {
        dictcore::Hit::of_term(self.id, self.range())
    }

    /// A pattern's hit has none.
    #[inline(always)]
    pub fn term_id(&self) -> Option<u32> {
        self.hit().pattern().is_none().then_some(self.id)
    }

    /// What it is, if it is a pattern's. Its offsets must count bytes of `text`.
    #[inline(always)]
    pub fn pattern_hit<'p>(
        &self,
        patterns: Option<&'p Patterns>,
        text: &[u8],
    ) -> Option<PatternHit<'p>> {
        patterns?.hit(self.hit(), text)
    }
}

/// What the hits of one text share. They do so by Python's count, which is cheaper than an atomic one.
#[pyclass(frozen, module = "dictcore")]
struct Shared {
    dictionary: dictcore::Dictionary,
    /// What they cover, and no more, so that a hit does not keep a long text alive.
    covered: Vec<u8>,
    kind: Kind,
    is_fuzzy: bool,
}

/// Pickled hits leave their dictionary behind, and those of patterns have nothing in it.
struct Own {
    term: String,
    labels: Vec<String>,
    label: Option<String>,
    attributes: Option<Vec<Attributes>>,
    is_fuzzy: bool,
    text: Option<Held>,
}

enum Origin {
    /// With where its text lies in [`Shared::covered`].
    In(Py<Shared>, Range<usize>),
    Own(Box<Own>),
}

/// A term found in a text: `text[hit.start:hit.end]` is what matched.
///
/// It unpacks as start, end, id, term and labels.
#[pyclass(frozen, sequence, module = "dictcore")]
pub struct Hit {
    /// In the units by which Python slices the text.
    span: Span,
    origin: Origin,
}

impl Hit {
    /// `spans` count bytes, and are in the order of their starts.
    pub fn all<'a, 'py>(
        py: Python<'py>,
        source: &Source,
        patterns: Option<&'a Patterns>,
        text: Text<'a>,
        spans: &'a [Span],
        is_fuzzy: bool,
    ) -> PyResult<impl ExactSizeIterator<Item = PyResult<Bound<'py, Self>>> + use<'a, 'py>> {
        let most = spans.iter().map(|span| span.range().len()).sum::<usize>().min(text.bytes.len());
        let mut covered = Vec::with_capacity(most);
        let mut end = 0;
        for span in spans {
            covered.extend_from_slice(&text.bytes[uncovered(span, &mut end)]);
        }
        let shared = |dictionary| Shared { dictionary, covered, kind: text.kind, is_fuzzy };
        let shared = (!spans.is_empty()).then(|| untracked(py, shared(source.dictionary.clone())));
        let shared = shared.transpose()?;
        let has_attributes = source.dictionary.has_attributes();
        let mut slicing = text.slicing();
        let mut copied = 0;
        let mut end = 0;
        Ok(spans.iter().map(move |span| {
            copied += uncovered(span, &mut end).len();
            let in_covered = copied - (end - span.start)..copied - (end - span.end);
            let shared = shared.as_ref().expect("there is a span").clone().unbind();
            let Range { start, end } = slicing(span.range());
            if let Some(PatternHit { label, plain_form, .. }) =
                span.pattern_hit(patterns, text.bytes)
            {
                let text = text.kind.restore(py, &text.bytes[span.range()])?;
                let attributes = has_attributes.then(Vec::new);
                let edits = is_fuzzy.then_some(0);
                let labels = vec![label.into()];
                return Bound::new(
                    py,
                    Self::new(
                        start,
                        end,
                        None,
                        plain_form,
                        labels,
                        attributes,
                        edits,
                        Some(&text),
                        None,
                    )?,
                );
            }
            let span = Span { start, end, ..*span };
            let origin = Origin::In(shared, in_covered);
            untracked(py, Self { span, origin })
        }))
    }

    /// What `listed` reads of its term, or `own` of the copy that it has.
    #[inline]
    fn of_term<'a, T: Default>(
        &'a self,
        listed: impl FnOnce(dictcore::Term<'a>) -> T,
        own: impl FnOnce(&'a Own) -> T,
    ) -> PyResult<T> {
        match &self.origin {
            Origin::In(shared, _) => {
                let dictionary = &shared.get().dictionary;
                checked(
                    dictionary,
                    Ok(dictionary.term(self.span.id).map(listed).unwrap_or_default()),
                )
            }
            Origin::Own(copy) => Ok(own(copy)),
        }
    }

    /// Its attributes if its dictionary has any, and its edits if its search was fuzzy.
    fn extras(&self) -> PyResult<(Option<Vec<Attributes>>, Option<u8>)> {
        let (has_attributes, is_fuzzy) = match &self.origin {
            Origin::In(shared, _) => {
                (shared.get().dictionary.has_attributes(), shared.get().is_fuzzy)
            }
            Origin::Own(own) => (own.attributes.is_some(), own.is_fuzzy),
        };
        Ok((
            has_attributes.then(|| self.attributes()).transpose()?,
            is_fuzzy.then_some(self.span.edits),
        ))
    }

    fn tuple<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        (self.span.start, self.span.end, self.id(), self.term(py)?, self.labels(py)?)
            .into_pyobject(py)
    }
}

/// An object that the cycle collector passes over, so it must be in no cycle. Visiting millions of hits
/// would take longer than making them.
#[allow(unsafe_code)]
#[inline]
fn untracked<T: PyClass + Into<PyClassInitializer<T>>>(
    py: Python<'_>,
    value: T,
) -> PyResult<Bound<'_, T>> {
    let object = Bound::new(py, value)?;
    // SAFETY: the object is alive, and one that is tracked has the collector's header.
    unsafe {
        if ffi::PyObject_GC_IsTracked(object.as_ptr()) != 0 {
            ffi::PyObject_GC_UnTrack(object.as_ptr().cast());
        }
    }
    Ok(object)
}

/// The part of `span` past `end`, which moves on to cover it.
#[inline(always)]
fn uncovered(span: &Span, end: &mut usize) -> Range<usize> {
    let start = span.start.max(*end);
    *end = span.end.max(*end);
    start..*end
}

#[pymethods]
impl Hit {
    #[new]
    #[pyo3(signature = (start, end, id, term, labels, attributes = None, edits = None, text = None, label = None))]
    #[allow(clippy::too_many_arguments)]
    fn new(
        start: usize,
        end: usize,
        id: Option<u32>,
        term: String,
        labels: Vec<String>,
        attributes: Option<Vec<Attributes>>,
        edits: Option<u8>,
        text: Option<&Any<'_>>,
        label: Option<String>,
    ) -> PyResult<Self> {
        let text = text.map(Held::new).transpose()?;
        let label = label.or_else(|| labels.first().cloned());
        let own = Own { term, labels, label, attributes, is_fuzzy: edits.is_some(), text };
        let id = id.unwrap_or(dictcore::Hit::of_pattern(0, 0..0).id());
        let span = Span { start, end, id, edits: edits.unwrap_or(0) };
        Ok(Self { span, origin: Origin::Own(Box::new(own)) })
    }

    #[getter]
    fn start(&self) -> usize {
        self.span.start
    }

    #[getter]
    fn end(&self) -> usize {
        self.span.end
    }

    /// The term's position in the sorted dictionary. A pattern's hit has None.
    #[getter]
    fn id(&self) -> Option<u32> {
        self.span.term_id()
    }

    /// The term as the list spelled it, or the plain form of a pattern's hit.
    #[getter]
    fn term<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        let string = |text| Some(PyString::new(py, text));
        let term = self.of_term(|term| string(term.text()), |own| string(&own.term))?;
        Ok(term.unwrap_or_else(|| PyString::new(py, "")))
    }

    /// The term's labels, in the list's order.
    #[getter]
    fn labels<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyString>>> {
        let string = |text: &str| PyString::new(py, text);
        self.of_term(
            |term| term.labels().map(string).collect(),
            |own| own.labels.iter().map(|label| string(label)).collect(),
        )
    }

    /// The first label, or failing that the term. For a name that people share it is theirs, joined.
    #[getter]
    fn label<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyString>> {
        let string = |text: &str| PyString::new(py, text);
        let label = self.of_term(
            |term| term.label().as_deref().map(string),
            |own| own.label.as_deref().map(string),
        )?;
        label.map_or_else(|| self.term(py), Ok)
    }

    /// A dict for each row of the list that gave the term.
    #[getter]
    fn attributes(&self) -> PyResult<Vec<Attributes>> {
        self.of_term(Attributes::of, |own| own.attributes.clone().unwrap_or_default())
    }

    /// How far it is from its term. Only a fuzzy search gives more than 0.
    #[getter]
    fn edits(&self) -> u8 {
        self.span.edits
    }

    /// What matched, as it is written.
    #[getter]
    fn text<'py>(&self, py: Python<'py>) -> PyResult<Option<Any<'py>>> {
        let text = match &self.origin {
            Origin::In(shared, range) => {
                Some(Text { bytes: &shared.get().covered[range.clone()], kind: shared.get().kind })
            }
            Origin::Own(own) => own.text.as_ref().map(Held::text),
        };
        text.map(|text| text.kind.restore(py, text.bytes)).transpose()
    }

    #[classattr]
    fn _fields(py: Python<'_>) -> PyResult<Bound<'_, PyTuple>> {
        FIELDS.into_pyobject(py)
    }

    #[classattr]
    fn __match_args__(py: Python<'_>) -> PyResult<Bound<'_, PyTuple>> {
        FIELDS.into_pyobject(py)
    }

    /// The five fields; then attributes if the dictionary has any, and edits if the search was fuzzy.
    fn _asdict<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let fields = PyDict::new(py);
        let (attributes, edits) = self.extras()?;
        for (name, value) in Self::_fields(py)?.iter().zip(self.tuple(py)?) {
            fields.set_item(name, value)?;
        }
        attributes.map(|attributes| fields.set_item("attributes", attributes)).transpose()?;
        edits.map(|edits| fields.set_item("edits", edits)).transpose()?;
        Ok(fields)
    }

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.tuple(py)?.try_iter()
    }

    fn __len__(&self) -> usize {
        5
    }

    fn __getitem__<'py>(&self, place: &Any<'py>) -> PyResult<Any<'py>> {
        self.tuple(place.py())?.into_any().get_item(place)
    }

    fn __eq__(&self, py: Python<'_>, other: &Self) -> PyResult<bool> {
        Ok(self.span == other.span
            && self.tuple(py)?.eq(other.tuple(py)?)?
            && self.attributes()? == other.attributes()?)
    }

    fn __hash__(&self) -> usize {
        self.span.start.wrapping_mul(1_000_003) ^ self.span.id as usize
    }

    fn __repr__(&self, py: Python<'_>) -> PyResult<String> {
        let fields = self._asdict(py)?.into_iter();
        let shown = fields.map(|(name, value)| Ok(format!("{name}={}", value.repr()?)));
        Ok(format!("Hit({})", shown.collect::<PyResult<Vec<_>>>()?.join(", ")))
    }

    fn __reduce__<'py>(
        &self,
        py: Python<'py>,
    ) -> PyResult<(Bound<'py, PyType>, Bound<'py, PyTuple>)> {
        let Span { start, end, .. } = self.span;
        let (attributes, edits) = self.extras()?;
        let fields = (
            start,
            end,
            self.id(),
            self.term(py)?,
            self.labels(py)?,
            attributes,
            edits,
            self.text(py)?,
            self.label(py)?,
        );
        Ok((py.get_type::<Self>(), fields.into_pyobject(py)?))
    }
}
