//! The `Dictionary` class. Its methods only wire the other modules together.

use std::path::PathBuf;
use std::sync::Arc;

use arrow_array::{BooleanArray, Int64Array};
use dictcore::{Counts, Replacer, Searcher, TextHits};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyString, PyTuple};

use crate::batch::{self, Batch};
use crate::building::{self, Layout};
use crate::hit::Hit;
use crate::term::Term;
use crate::text::Held;
use crate::{arrow, errors, jobs};

type Any<'py> = Bound<'py, PyAny>;

/// A compiled list of terms. It never changes, so threads can share it.
#[pyclass(frozen, module = "dictcore")]
pub struct Dictionary {
    pub inner: dictcore::Dictionary,
    /// The absolute path that it was opened from, and whether as a copy.
    origin: Option<(PathBuf, bool)>,
}

impl From<dictcore::Dictionary> for Dictionary {
    fn from(inner: dictcore::Dictionary) -> Self {
        Self { inner, origin: None }
    }
}

impl Dictionary {
    fn searcher(&self, overlapping: bool) -> Searcher<'_> {
        self.inner.searcher().overlapping(overlapping)
    }
}

fn rewrite<'py>(replacer: Replacer<'_>, text: &Any<'py>) -> PyResult<Any<'py>> {
    let (py, held) = (text.py(), Held::new(text)?);
    held.text().kind.restore(py, &held.text().with(py, |text| replacer.replace_bytes(text.bytes)))
}

fn rewrite_batch<'py>(
    replacer: Replacer<'_>,
    texts: &Any<'py>,
    threads: Option<isize>,
) -> PyResult<Any<'py>> {
    let (py, batch) = (texts.py(), Batch::new(texts)?);
    let searcher = replacer.searcher();
    if let Batch::Arrow(column) = &batch {
        return column.answer_texts(
            &batch.map(py, threads, searcher, |_, hits| replacer.replace_hits(hits))?,
        );
    }
    let results =
        batch.map(py, threads, searcher, |text, hits| (text.kind, replacer.replace_hits(hits)))?;
    batch::list(py, results, |(kind, bytes)| kind.restore(py, &bytes))
}

#[pymethods]
impl Dictionary {
    /// Maps NAME.ptn and NAME.lens, given NAME or NAME.ptn. Processes share the memory,
    /// unless the index is of format version 1: `dictcli upgrade` mends that.
    ///
    /// With `copy`, reads them instead, for files that something may overwrite in place.
    #[staticmethod]
    #[pyo3(signature = (path, *, copy = false))]
    fn open(py: Python<'_>, path: PathBuf, copy: bool) -> PyResult<Self> {
        let open = if copy { dictcore::Dictionary::open_copy } else { dictcore::Dictionary::open };
        let inner = py.detach(|| open(&path)).map_err(errors::opening)?;
        Ok(Self { inner, origin: Some((std::path::absolute(&path)?, copy)) })
    }

    /// Compiles strings, (term, label) pairs, or a mapping from terms to labels.
    #[staticmethod]
    #[pyo3(signature = (terms, *, case_sensitive = false, boundary = "unicode", word_chars = ""))]
    fn from_terms(
        terms: &Any<'_>,
        case_sensitive: bool,
        boundary: &str,
        word_chars: &str,
    ) -> PyResult<Self> {
        building::from_terms(terms, building::settings(case_sensitive, boundary, word_chars)?)
            .map(Self::from)
    }

    /// Compiles a plain, TSV or CSV list, as `dictcli compile` does. Columns count from 1.
    #[staticmethod]
    #[pyo3(signature = (
        path, *, case_sensitive = false, boundary = "unicode", word_chars = "", list_format = None,
        encoding = None, delimiter = None, term_column = None, label_column = None, header = false,
        skip_bad_lines = false
    ))]
    #[allow(clippy::too_many_arguments)]
    fn from_file<'py>(
        py: Python<'py>,
        path: PathBuf,
        case_sensitive: bool,
        boundary: &str,
        word_chars: &str,
        list_format: Option<&str>,
        encoding: Option<&str>,
        delimiter: Option<char>,
        term_column: Option<&Any<'py>>,
        label_column: Option<&Any<'py>>,
        header: bool,
        skip_bad_lines: bool,
    ) -> PyResult<Self> {
        let layout = Layout {
            list_format,
            encoding,
            delimiter,
            term_column,
            label_column,
            header,
            skip_bad_lines,
        };
        building::from_file(
            py,
            &path,
            building::settings(case_sensitive, boundary, word_chars)?,
            &layout,
        )
        .map(Self::from)
    }

    /// Writes NAME.ptn and NAME.lens. Processes that have the old ones open are unharmed.
    fn save(&self, py: Python<'_>, name: PathBuf) -> PyResult<()> {
        py.detach(|| dictc::save(&self.inner, name)).map_err(errors::compiling)
    }

    /// The hits in a text. Offsets count code points of a str, and bytes of bytes.
    #[pyo3(signature = (text, *, overlapping = false))]
    fn find<'py>(
        this: &Bound<'py, Self>,
        text: &Any<'py>,
        overlapping: bool,
    ) -> PyResult<Bound<'py, PyList>> {
        let searcher = this.get().searcher(overlapping);
        let spans = Held::new(text)?
            .text()
            .with(this.py(), |text| jobs::spans(text, searcher.find_iter(text.bytes)));
        Hit::list(this.py(), &this.get().inner, &spans)
    }

    /// The number of hits in a text.
    #[pyo3(signature = (text, *, overlapping = false))]
    fn count(&self, text: &Any<'_>, overlapping: bool) -> PyResult<usize> {
        Ok(Held::new(text)?
            .text()
            .with(text.py(), |text| self.searcher(overlapping).find_iter(text.bytes).count()))
    }

    /// Whether a text has a hit.
    fn contains(&self, text: &Any<'_>) -> PyResult<bool> {
        Ok(Held::new(text)?
            .text()
            .with(text.py(), |text| self.inner.searcher().has_hit(text.bytes)))
    }

    /// The text with each hit replaced by its first label, or each union of overlapping hits by
    /// `replacement`.
    #[pyo3(signature = (text, replacement = None))]
    fn replace<'py>(&self, text: &Any<'py>, replacement: Option<&str>) -> PyResult<Any<'py>> {
        rewrite(jobs::replacer(&self.inner, replacement)?, text)
    }

    /// The text with * for each character of every hit, overlapping ones too, but line breaks.
    fn mask<'py>(&self, text: &Any<'py>) -> PyResult<Any<'py>> {
        rewrite(Replacer::masking(&self.inner), text)
    }

    /// `find` for each of a list or an Arrow array of texts, on threads. Null stays null.
    #[pyo3(signature = (texts, *, overlapping = false, threads = None))]
    fn find_batch<'py>(
        this: &Bound<'py, Self>,
        texts: &Any<'py>,
        overlapping: bool,
        threads: Option<isize>,
    ) -> PyResult<Any<'py>> {
        let (py, batch, dictionary) = (this.py(), Batch::new(texts)?, this.get());
        let spans = batch.map(py, threads, dictionary.searcher(overlapping), |text, hits| {
            jobs::spans(text, hits)
        })?;
        match batch {
            Batch::Arrow(column) => {
                // A term's first use takes a lock. Under the GIL, no `fork` can copy it while it is held.
                let ids = spans.iter().flatten().flatten().map(|span| span.id);
                ids.filter_map(|id| dictionary.inner.term(id)).for_each(|term| _ = term.text());
                column.answer(py.detach(|| arrow::hits(&dictionary.inner, &spans))?)
            }
            Batch::List(_) => {
                batch::list(py, spans, |spans| Hit::list(py, &dictionary.inner, &spans))
            }
        }
    }

    /// `count` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, *, overlapping = false, threads = None))]
    fn count_batch<'py>(
        &self,
        texts: &Any<'py>,
        overlapping: bool,
        threads: Option<isize>,
    ) -> PyResult<Any<'py>> {
        let (py, batch) = (texts.py(), Batch::new(texts)?);
        let counts =
            batch.map(py, threads, self.searcher(overlapping).without_ids(), |_, hits| {
                hits.count() as i64
            })?;
        match batch {
            Batch::Arrow(column) => column.answer(Arc::new(Int64Array::from(counts))),
            Batch::List(_) => counts.into_pyobject(py),
        }
    }

    /// `contains` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, *, threads = None))]
    fn contains_batch<'py>(&self, texts: &Any<'py>, threads: Option<isize>) -> PyResult<Any<'py>> {
        let (py, batch) = (texts.py(), Batch::new(texts)?);
        let answers =
            batch.map(py, threads, self.inner.searcher().without_ids(), |_, mut hits| {
                hits.next().is_some()
            })?;
        match batch {
            Batch::Arrow(column) => column.answer(Arc::new(BooleanArray::from(answers))),
            Batch::List(_) => answers.into_pyobject(py),
        }
    }

    /// `replace` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, replacement = None, *, threads = None))]
    fn replace_batch<'py>(
        &self,
        texts: &Any<'py>,
        replacement: Option<&str>,
        threads: Option<isize>,
    ) -> PyResult<Any<'py>> {
        rewrite_batch(jobs::replacer(&self.inner, replacement)?, texts, threads)
    }

    /// `mask` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, *, threads = None))]
    fn mask_batch<'py>(&self, texts: &Any<'py>, threads: Option<isize>) -> PyResult<Any<'py>> {
        rewrite_batch(Replacer::masking(&self.inner), texts, threads)
    }

    /// The hits of each term, or with by="label" of each label, over all the texts. Most first.
    #[pyo3(signature = (texts, *, by = "term", overlapping = false, threads = None))]
    fn totals<'py>(
        &self,
        texts: &Any<'py>,
        by: &str,
        overlapping: bool,
        threads: Option<isize>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let new = match by {
            "term" => Counts::by_term,
            "label" => Counts::by_label,
            _ => {
                return Err(PyValueError::new_err(format!("by is {by:?}; expected term or label")));
            }
        };
        let (searcher, totals) = (self.searcher(overlapping), PyDict::new(texts.py()));
        let count = |counts: &mut Counts<'_>, hits: TextHits<'_>| counts.extend(hits);
        let workers =
            Batch::new(texts)?.fold(texts.py(), threads, searcher, || new(&self.inner), count)?;
        let merged = workers.into_iter().reduce(|mut all, mut other| {
            all.merge(&mut other);
            all
        });
        merged
            .into_iter()
            .flat_map(Counts::into_rows)
            .try_for_each(|row| totals.set_item(row.name(), row.hits()))?;
        Ok(totals)
    }

    /// The term that equals `word`; with `prefix`, its completions; with `distance`, the terms
    /// within that many edits, nearest first.
    #[pyo3(signature = (word, *, prefix = false, distance = 0))]
    fn lookup(
        &self,
        py: Python<'_>,
        word: &str,
        prefix: bool,
        distance: i64,
    ) -> PyResult<Vec<Term>> {
        let reader = &mut self.inner.term_reader();
        let exact = |term| Term::of(term, 0, reader);
        match (prefix, u8::try_from(distance)) {
            (false, Ok(0)) => Ok(self.inner.get(word).map(exact).into_iter().collect()),
            (true, Ok(0)) => Ok(py.detach(|| self.inner.starting_with(word).map(exact).collect())),
            (false, Ok(edits)) => Ok(py.detach(|| {
                self.inner
                    .near(word, edits)
                    .iter()
                    .map(|near| Term::of(near.term(), near.distance(), reader))
                    .collect()
            })),
            (true, Ok(_)) => Err(PyValueError::new_err("give prefix or distance, not both")),
            (_, Err(_)) => Err(PyValueError::new_err("distance must be from 0 to 255")),
        }
    }

    #[getter]
    fn case_sensitive(&self) -> bool {
        self.inner.settings().is_case_sensitive()
    }

    #[getter]
    fn boundary(&self) -> String {
        self.inner.settings().boundary().to_string()
    }

    #[getter]
    fn word_chars(&self) -> &str {
        self.inner.settings().word_chars()
    }

    /// A hash of the index, in hex. The same terms and settings give the same one.
    #[getter]
    fn content_id(&self) -> String {
        format!("{:032x}", self.inner.content_id())
    }

    fn __len__(&self) -> usize {
        self.inner.len()
    }

    fn __contains__(&self, word: &Any<'_>) -> PyResult<bool> {
        let word = word.cast::<PyString>().map_err(|_| errors::wrong_type("str", word))?;
        Ok(word.to_str().is_ok_and(|word| self.inner.get(word).is_some()))
    }

    fn __repr__(&self) -> String {
        format!("<dictcore.Dictionary of {} terms>", self.inner.len())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Any<'py>, Bound<'py, PyTuple>)> {
        let class = py.get_type::<Self>();
        if let Some((path, copy)) = &self.origin {
            return Ok((
                class.getattr("_reopen")?,
                (path.as_os_str(), self.content_id(), *copy).into_pyobject(py)?,
            ));
        }
        let files = [self.inner.ptn_bytes(), self.inner.lens_bytes()];
        Ok((
            class.getattr("_from_bytes")?,
            PyTuple::new(py, files.map(|file| PyBytes::new(py, file)))?,
        ))
    }

    // Saved pickles name these two, so they must stay.

    #[classmethod]
    fn _reopen(
        class: &Bound<'_, pyo3::types::PyType>,
        path: PathBuf,
        content_id: &str,
        copy: bool,
    ) -> PyResult<Self> {
        let dictionary = Self::open(class.py(), path.clone(), copy)?;
        if dictionary.content_id() == content_id {
            return Ok(dictionary);
        }
        Err(PyValueError::new_err(format!(
            "{}: the index was compiled again after it was pickled: expected id {content_id}, found {}; open it anew",
            path.display(),
            dictionary.content_id()
        )))
    }

    #[classmethod]
    fn _from_bytes(
        _class: &Bound<'_, pyo3::types::PyType>,
        ptn: &[u8],
        lens: &[u8],
    ) -> PyResult<Self> {
        dictcore::Dictionary::from_bytes(ptn.to_vec(), lens.to_vec())
            .map(Self::from)
            .map_err(errors::opening)
    }
}
