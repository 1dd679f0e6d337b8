//! The `Dictionary` class. Its methods only wire the other modules together.

use std::path::PathBuf;
use std::sync::Arc;

use dictcore::Replacer;
use dictrun::Patterns;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple, PyType};

use crate::answering::{deferred, many, one};
use crate::jobs::{self, Containing, Counting, Finding, Rewriting, Search, Wanted};
use crate::pickling::{self, Origin};
use crate::prepared::Form;
use crate::replacing::Replacing;
use crate::source::Source;
use crate::term::{Term, Terms};
use crate::threads::Threads;
use crate::{Any, building, errors, looking_up};

/// The keywords that a search does not name: `find`, `region` and `regex`.
type Given<'py> = Bound<'py, PyDict>;
type Compiled = Option<Arc<Patterns>>;

/// If `texts` is a Polars expression, returns one that calls `method` with these keywords.
macro_rules! return_if_deferred {
    ($this:ident.$method:ident($texts:ident, $($keyword:ident),*), $others:ident) => {
        let keywords = || {
            let keywords = $others.map_or_else(|| Ok(PyDict::new($texts.py())), |it| it.copy())?;
            $(keywords.set_item(stringify!($keyword), $keyword)?;)*
            Ok(keywords)
        };
        if let Some(expression) = deferred($this, stringify!($method), $texts, keywords)? {
            return Ok(expression);
        }
    };
}

/// A compiled list of terms. It never changes, so threads can share it.
///
/// Each search takes `fuzzy`: 1 or 2 finds terms that are misspelled by that many edits too. It also takes patterns:
/// `find` is email, phone, card, iban, ip, url or all, `region` the country of phone numbers without a +, and
/// `regex` an expression. Each may be a list.
#[pyclass(frozen, mapping, module = "dictcore")]
pub struct Dictionary {
    source: Source,
    origin: Option<Origin>,
}

impl From<dictcore::Dictionary> for Dictionary {
    fn from(dictionary: dictcore::Dictionary) -> Self {
        Self { source: dictionary.into(), origin: None }
    }
}

impl From<(dictcore::Dictionary, Origin)> for Dictionary {
    fn from((dictionary, origin): (dictcore::Dictionary, Origin)) -> Self {
        Self { source: dictionary.into(), origin: Some(origin) }
    }
}

impl Dictionary {
    fn inner(&self) -> &dictcore::Dictionary {
        &self.source.dictionary
    }

    /// For a call that is no job. A job checks by itself.
    fn read<'a, T>(
        &'a self,
        read: impl FnOnce(&'a dictcore::Dictionary) -> PyResult<T>,
    ) -> PyResult<T> {
        errors::unless_overwritten(self.inner())?;
        errors::checked(self.inner(), read(self.inner()))
    }

    fn search<'a>(
        &'a self,
        py: Python<'_>,
        patterns: &'a Compiled,
        overlapping: bool,
        fuzzy: i64,
    ) -> PyResult<Search<'a>> {
        Search::new(py, &self.source, patterns.as_deref(), overlapping, fuzzy)
    }

    fn finding<'a>(
        &'a self,
        py: Python<'_>,
        patterns: &'a Compiled,
        wanted: Wanted,
        overlapping: bool,
        fuzzy: i64,
    ) -> PyResult<Finding<'a>> {
        Ok(Finding::new(&self.source, self.search(py, patterns, overlapping, fuzzy)?, wanted))
    }

    fn masking<'a>(
        &'a self,
        py: Python<'_>,
        patterns: &'a Compiled,
        exact: bool,
        fuzzy: i64,
    ) -> PyResult<Rewriting<'a>> {
        let form = Form { is_mask: true, exact, ..Form::default() };
        Rewriting::new(
            py,
            &self.source,
            form,
            Replacer::masking(self.inner()),
            self.search(py, patterns, false, fuzzy)?,
        )
    }
}

#[pymethods]
#[allow(clippy::too_many_arguments)]
impl Dictionary {
    /// Maps NAME.ptn and NAME.lens, given NAME or NAME.ptn. Processes share the memory,
    /// unless the index is of format version 1: `dictcli upgrade` mends that.
    ///
    /// If something then writes over them in place, every call raises ValueError. With `copy`, they are read
    /// instead, and nothing that happens to them matters.
    #[staticmethod]
    #[pyo3(signature = (path, *, copy = false))]
    fn open(py: Python<'_>, path: PathBuf, copy: bool) -> PyResult<Self> {
        pickling::open(py, path, copy).map(Self::from)
    }

    /// Compiles strings, (term, label) pairs, (term, label, attributes) triples, or a mapping from
    /// terms to labels. Another dictionary keeps its labels, its attributes, and the settings that are not given.
    ///
    /// The settings are case_sensitive, smart_case, names, common_words, language, fold, loose,
    /// plurals, wildcards, exceptions, boundary and word_chars.
    #[staticmethod]
    #[pyo3(signature = (terms, **settings))]
    fn from_terms<'py>(terms: &Any<'py>, settings: Option<&Bound<'py, PyDict>>) -> PyResult<Self> {
        match terms.cast::<Self>() {
            Ok(old) => old.get().read(|old| building::from_dictionary(terms.py(), old, settings)),
            Err(_) => building::from_terms(terms, settings),
        }
        .map(Self::from)
    }

    /// Compiles a list, a folder of lists, or several, as `dictcli compile` does.
    ///
    /// It takes the settings of `from_terms`, and list_format, encoding, sheet, comment, skip_lines,
    /// header, delimiter, term_column, term, split, where, full_names_only, label_column, label_from_name,
    /// attribute_column and skip_bad_lines. Columns count from 1. A list that could be read in several ways
    /// raises ValueError, with the keywords that choose.
    #[staticmethod]
    #[pyo3(signature = (path, **options))]
    fn from_file<'py>(path: &Any<'py>, options: Option<&Bound<'py, PyDict>>) -> PyResult<Self> {
        building::from_file(path, options).map(Self::from)
    }

    /// Writes NAME.ptn and NAME.lens. Processes that have the old ones open are unharmed.
    fn save(&self, py: Python<'_>, name: PathBuf) -> PyResult<()> {
        py.detach(|| dictc::save(self.inner(), name)).map_err(errors::compiling)
    }

    /// The hits in a text. Offsets count code points of a str, and bytes of bytes.
    #[pyo3(signature = (text, *, overlapping = false, fuzzy = 0, **patterns))]
    fn find<'py>(
        &self,
        text: &Any<'py>,
        overlapping: bool,
        fuzzy: i64,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        let patterns = self.source.patterns.get("find", patterns)?;
        one(&self.finding(text.py(), &patterns, Wanted::Hits, overlapping, fuzzy)?, text)
    }

    /// Each hit's term, or its "label" (the first, or else the term), "id" or "text".
    #[pyo3(signature = (text, what = "term", *, overlapping = false, fuzzy = 0, **patterns))]
    fn extract<'py>(
        &self,
        text: &Any<'py>,
        what: &str,
        overlapping: bool,
        fuzzy: i64,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        let patterns = self.source.patterns.get("extract", patterns)?;
        one(&self.finding(text.py(), &patterns, Wanted::what(what)?, overlapping, fuzzy)?, text)
    }

    /// The number of hits in a text.
    #[pyo3(signature = (text, *, overlapping = false, fuzzy = 0, **patterns))]
    fn count<'py>(
        &self,
        text: &Any<'py>,
        overlapping: bool,
        fuzzy: i64,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        let patterns = self.source.patterns.get("count", patterns)?;
        one(&Counting(self.search(text.py(), &patterns, overlapping, fuzzy)?), text)
    }

    /// Whether a text has a hit.
    #[pyo3(signature = (text, *, fuzzy = 0, **patterns))]
    fn contains<'py>(
        &self,
        text: &Any<'py>,
        fuzzy: i64,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        let patterns = self.source.patterns.get("contains", patterns)?;
        one(&Containing(self.search(text.py(), &patterns, false, fuzzy)?), text)
    }

    /// The text with each hit replaced by its first label, or by what a function returns for it.
    ///
    /// A str, or a `template` with {text}, {term}, {label}, {id} or {token}, replaces each union of
    /// overlapping hits, and looser spellings such as ann.lee too unless `exact`. {token} needs a secret `key`.
    /// `keep_case` copies the case of what is replaced. `token_map` is a dict or a path, which is told what each token stands for.
    #[pyo3(signature = (
        text, replacement = None, *, template = None, key = None, keep_case = false, exact = false,
        fuzzy = 0, **patterns
    ))]
    fn replace<'py>(
        &self,
        text: &Any<'py>,
        replacement: Option<&Any<'py>>,
        template: Option<&str>,
        key: Option<&Any<'py>>,
        keep_case: bool,
        exact: bool,
        fuzzy: i64,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        let (patterns, token_map) = self.source.patterns.with_token_map("replace", patterns)?;
        let search = self.search(text.py(), &patterns, false, fuzzy)?;
        Replacing { replacement, template, key, keep_case, exact, token_map }.answer(
            &self.source,
            search,
            text,
            None,
        )
    }

    /// The text with * for each character of every hit, overlapping ones too, but line breaks.
    ///
    /// It covers looser spellings such as ann.lee too, unless `exact`.
    #[pyo3(signature = (text, *, exact = false, fuzzy = 0, **patterns))]
    fn mask<'py>(
        &self,
        text: &Any<'py>,
        exact: bool,
        fuzzy: i64,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        let patterns = self.source.patterns.get("mask", patterns)?;
        one(&self.masking(text.py(), &patterns, exact, fuzzy)?, text)
    }

    /// The words of a text that no hit wholly covers. With `suggest`, each has up to five near terms.
    #[pyo3(signature = (text, *, suggest = false))]
    fn missing<'py>(&self, text: &Any<'py>, suggest: bool) -> PyResult<Vec<Any<'py>>> {
        self.read(|dictionary| jobs::missing(dictionary, text, suggest))
    }

    /// `find` for each text of an iterable, an Arrow array, a Series or a Polars expression, on
    /// threads. Null stays null, and a list of texts gets a list of answers.
    ///
    /// `fields` picks from start, end, id, term, labels, label, text, attributes and edits. A hit
    /// is then a tuple of those, or in a column a struct.
    #[pyo3(signature = (texts, *, fields = None, overlapping = false, fuzzy = 0, threads = None, **patterns))]
    fn find_batch<'py>(
        this: &Bound<'py, Self>,
        texts: &Any<'py>,
        fields: Option<&Any<'py>>,
        overlapping: bool,
        fuzzy: i64,
        threads: Option<isize>,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        return_if_deferred!(this.find_batch(texts, fields, overlapping, fuzzy, threads), patterns);
        let patterns = this.get().source.patterns.get("find_batch", patterns)?;
        let wanted = Wanted::fields(fields, this.get().inner().has_attributes())?;
        let job = this.get().finding(this.py(), &patterns, wanted, overlapping, fuzzy)?;
        many(&job, texts, Threads::new(threads)?)
    }

    /// `extract` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, what = "term", *, overlapping = false, fuzzy = 0, threads = None, **patterns))]
    fn extract_batch<'py>(
        this: &Bound<'py, Self>,
        texts: &Any<'py>,
        what: &str,
        overlapping: bool,
        fuzzy: i64,
        threads: Option<isize>,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        return_if_deferred!(this.extract_batch(texts, what, overlapping, fuzzy, threads), patterns);
        let patterns = this.get().source.patterns.get("extract_batch", patterns)?;
        let job =
            this.get().finding(this.py(), &patterns, Wanted::what(what)?, overlapping, fuzzy)?;
        many(&job, texts, Threads::new(threads)?)
    }

    /// `count` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, *, overlapping = false, fuzzy = 0, threads = None, **patterns))]
    fn count_batch<'py>(
        this: &Bound<'py, Self>,
        texts: &Any<'py>,
        overlapping: bool,
        fuzzy: i64,
        threads: Option<isize>,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        return_if_deferred!(this.count_batch(texts, overlapping, fuzzy, threads), patterns);
        let patterns = this.get().source.patterns.get("count_batch", patterns)?;
        let job = Counting(this.get().search(this.py(), &patterns, overlapping, fuzzy)?);
        many(&job, texts, Threads::new(threads)?)
    }

    /// `contains` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, *, fuzzy = 0, threads = None, **patterns))]
    fn contains_batch<'py>(
        this: &Bound<'py, Self>,
        texts: &Any<'py>,
        fuzzy: i64,
        threads: Option<isize>,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        return_if_deferred!(this.contains_batch(texts, fuzzy, threads), patterns);
        let patterns = this.get().source.patterns.get("contains_batch", patterns)?;
        many(
            &Containing(this.get().search(this.py(), &patterns, false, fuzzy)?),
            texts,
            Threads::new(threads)?,
        )
    }

    /// `replace` for each text, as in `find_batch`. A function is called in order, on one thread.
    #[pyo3(signature = (
        texts, replacement = None, *, template = None, key = None, keep_case = false, exact = false,
        fuzzy = 0, threads = None, **patterns
    ))]
    fn replace_batch<'py>(
        this: &Bound<'py, Self>,
        texts: &Any<'py>,
        replacement: Option<&Any<'py>>,
        template: Option<&str>,
        key: Option<&Any<'py>>,
        keep_case: bool,
        exact: bool,
        fuzzy: i64,
        threads: Option<isize>,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        return_if_deferred!(
            this.replace_batch(texts, replacement, template, key, keep_case, exact, fuzzy, threads),
            patterns
        );
        let (patterns, token_map) =
            this.get().source.patterns.with_token_map("replace_batch", patterns)?;
        let search = this.get().search(this.py(), &patterns, false, fuzzy)?;
        let replacing = Replacing { replacement, template, key, keep_case, exact, token_map };
        replacing.answer(&this.get().source, search, texts, Some(Threads::new(threads)?))
    }

    /// `mask` for each text, as in `find_batch`.
    #[pyo3(signature = (texts, *, exact = false, fuzzy = 0, threads = None, **patterns))]
    fn mask_batch<'py>(
        this: &Bound<'py, Self>,
        texts: &Any<'py>,
        exact: bool,
        fuzzy: i64,
        threads: Option<isize>,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Any<'py>> {
        return_if_deferred!(this.mask_batch(texts, exact, fuzzy, threads), patterns);
        let patterns = this.get().source.patterns.get("mask_batch", patterns)?;
        many(
            &this.get().masking(this.py(), &patterns, exact, fuzzy)?,
            texts,
            Threads::new(threads)?,
        )
    }

    /// The hits of each term, or with by="label" of each label, over all the texts. Most first.
    ///
    /// It holds only a part of an iterable at a time.
    #[pyo3(signature = (texts, *, by = "term", overlapping = false, fuzzy = 0, threads = None, **patterns))]
    fn totals<'py>(
        &self,
        texts: &Any<'py>,
        by: &str,
        overlapping: bool,
        fuzzy: i64,
        threads: Option<isize>,
        patterns: Option<&Given<'py>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let patterns = self.source.patterns.get("totals", patterns)?;
        let search = self.search(texts.py(), &patterns, overlapping, fuzzy)?;
        self.read(|_| jobs::totals(search, texts, by, Threads::new(threads)?))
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
        self.read(|dictionary| looking_up::lookup(py, dictionary, word, prefix, distance))
    }

    #[getter]
    fn case_sensitive(&self) -> bool {
        self.inner().settings().is_case_sensitive()
    }

    #[getter]
    fn smart_case(&self) -> bool {
        self.inner().settings().is_smart_case()
    }

    #[getter]
    fn names(&self) -> bool {
        self.inner().settings().is_for_names()
    }

    #[getter]
    fn language(&self) -> Option<&'static str> {
        self.inner().settings().language().map(|language| language.code())
    }

    #[getter]
    fn fold(&self) -> Vec<String> {
        self.inner().settings().folds().map(|fold| fold.to_string()).collect()
    }

    #[getter]
    fn plurals(&self) -> bool {
        self.inner().settings().has_plurals()
    }

    #[getter]
    fn wildcards(&self) -> bool {
        self.inner().settings().has_wildcards()
    }

    #[getter]
    fn exceptions(&self) -> PyResult<Vec<String>> {
        self.read(|dictionary| Ok(dictionary.exceptions().map(String::from).collect()))
    }

    #[getter]
    fn boundary(&self) -> String {
        self.inner().settings().boundary().to_string()
    }

    #[getter]
    fn word_chars(&self) -> &str {
        self.inner().settings().word_chars()
    }

    #[getter]
    fn attribute_names(&self) -> Vec<&str> {
        self.inner().attribute_names().collect()
    }

    /// A hash of the index, in hex. The same terms and settings give the same one.
    #[getter]
    fn content_id(&self) -> String {
        pickling::content_id(self.inner())
    }

    fn __len__(&self) -> usize {
        self.inner().len()
    }

    fn __iter__(&self) -> Terms {
        Terms::new(self.inner())
    }

    fn __contains__(&self, word: &Any<'_>) -> PyResult<bool> {
        self.read(|dictionary| Ok(looking_up::by_word(dictionary, word)?.is_some()))
    }

    fn __getitem__(&self, word_or_id: &Any<'_>) -> PyResult<Term> {
        self.read(|dictionary| looking_up::by_word_or_id(dictionary, word_or_id))
    }

    fn __repr__(&self) -> String {
        format!("<dictcore.Dictionary of {} terms>", self.inner().len())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Any<'py>, Bound<'py, PyTuple>)> {
        let (method, arguments) = pickling::reduce(py, self.inner(), self.origin.as_ref())?;
        Ok((py.get_type::<Self>().getattr(method)?, arguments))
    }

    fn _to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        pickling::files(py, self.inner())
    }

    // Saved pickles name these two, so they must stay.

    #[classmethod]
    fn _reopen(
        class: &Bound<'_, PyType>,
        path: PathBuf,
        content_id: &str,
        copy: bool,
    ) -> PyResult<Self> {
        pickling::reopen(class.py(), path, content_id, copy).map(Self::from)
    }

    #[classmethod]
    fn _from_bytes(_class: &Bound<'_, PyType>, ptn: &[u8], lens: &[u8]) -> PyResult<Self> {
        dictcore::Dictionary::from_bytes(ptn.to_vec(), lens.to_vec())
            .map(Self::from)
            .map_err(errors::opening)
    }
}
