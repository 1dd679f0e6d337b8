//! Many texts at once, shared among threads without the GIL.

use std::sync::{Mutex, PoisonError};
use std::thread;

use dictcore::{Searcher, TextHits};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyList, PyString};

use crate::arrow::Column;
use crate::errors::in_item;
use crate::text::{Held, Text};
use crate::workers::on_threads;

/// Starting a thread for fewer bytes would cost more than it saves.
const BYTES_PER_THREAD: usize = 128 << 10;
/// What a text costs beside its bytes.
const OVERHEAD: usize = 64;
const SHARES_PER_THREAD: usize = 32;

pub enum Batch<'py> {
    List(Vec<Option<Held>>),
    Arrow(Column<'py>),
}

impl<'py> Batch<'py> {
    pub fn new(texts: &Bound<'py, PyAny>) -> PyResult<Self> {
        if let Some(column) = Column::new(texts)? {
            return Ok(Self::Arrow(column));
        }
        if texts.is_instance_of::<PyString>()
            || texts.is_instance_of::<PyBytes>()
            || texts.is_instance_of::<PyByteArray>()
        {
            return Err(PyTypeError::new_err("texts is one text; put it in a list"));
        }
        let held = texts.try_iter()?.enumerate().map(|(place, text)| {
            let text = text?;
            let held = (!text.is_none()).then(|| Held::new(&text)).transpose();
            held.map_err(|error| in_item(texts.py(), "texts", place, error))
        });
        held.collect::<PyResult<_>>().map(Self::List)
    }

    pub fn texts(&self) -> Vec<Option<Text<'_>>> {
        match self {
            Self::List(held) => held.iter().map(|held| held.as_ref().map(Held::text)).collect(),
            Self::Arrow(column) => column.texts(),
        }
    }

    /// The result of `job` for each text that is not null, and its hits.
    pub fn map<T: Send>(
        &self,
        py: Python<'_>,
        threads: Option<isize>,
        searcher: Searcher<'_>,
        job: impl Fn(Text<'_>, TextHits<'_>) -> T + Sync,
    ) -> PyResult<Vec<Option<T>>> {
        let texts = self.texts();
        let threads = thread_count(&texts, threads)?;
        Ok(py.detach(|| {
            let mut results: Vec<Option<T>> = texts.iter().map(|_| None).collect();
            let len = share_len(&texts, threads);
            let shares = texts.chunks(len).zip(results.chunks_mut(len));
            share(shares, &mut vec![(); threads], |(), (texts, results)| {
                search(searcher, texts, |place, text, hits| results[place] = Some(job(text, hits)));
            });
            results
        }))
    }

    /// Passes each text's hits to one of a worker for each thread, and gives those back.
    pub fn fold<W: Send>(
        &self,
        py: Python<'_>,
        threads: Option<isize>,
        searcher: Searcher<'_>,
        worker: impl Fn() -> W,
        job: impl Fn(&mut W, TextHits<'_>) + Sync,
    ) -> PyResult<Vec<W>> {
        let texts = self.texts();
        let mut workers: Vec<W> = (0..thread_count(&texts, threads)?).map(|_| worker()).collect();
        let shares = texts.chunks(share_len(&texts, workers.len()));
        py.detach(|| {
            share(shares, &mut workers, |worker, texts| {
                search(searcher, texts, |_, _, hits| job(worker, hits))
            })
        });
        Ok(workers)
    }
}

/// Gives each text that is not null with its place and its hits.
fn search(
    searcher: Searcher<'_>,
    texts: &[Option<Text<'_>>],
    mut on_text: impl FnMut(usize, Text<'_>, TextHits<'_>),
) {
    let mut batch = searcher.batch(texts.iter().flatten().map(|text| text.bytes));
    for (place, text) in texts.iter().enumerate().filter_map(|(place, &text)| Some((place, text?)))
    {
        on_text(place, text, batch.next_text().expect("the batch has these texts"));
    }
}

/// A list of the results, converted, with `None` where the text was.
pub fn list<'py, T, U: IntoPyObject<'py>>(
    py: Python<'py>,
    results: Vec<Option<T>>,
    convert: impl Fn(T) -> PyResult<U>,
) -> PyResult<Bound<'py, PyAny>> {
    let items = results.into_iter().map(|result| result.map(&convert).transpose());
    Ok(PyList::new(py, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
}

fn thread_count(texts: &[Option<Text<'_>>], wanted: Option<isize>) -> PyResult<usize> {
    let bytes: usize = texts.iter().flatten().map(|text| text.bytes.len() + OVERHEAD).sum();
    let useful = (bytes / BYTES_PER_THREAD).min(texts.len()).clamp(1, 256);
    match wanted {
        Some(..=0) => {
            Err(PyValueError::new_err("threads must be at least 1, or None for every core"))
        }
        Some(wanted) => Ok(useful.min(wanted as usize)),
        None if useful == 1 => Ok(1),
        None => Ok(useful.min(thread::available_parallelism().map_or(1, usize::from))),
    }
}

fn share_len(texts: &[Option<Text<'_>>], threads: usize) -> usize {
    (texts.len() / (threads * SHARES_PER_THREAD)).max(1)
}

/// Threads start afresh for each call, since a pool would not survive `fork`.
fn share<S, W: Send>(
    shares: impl Iterator<Item = S> + Send,
    workers: &mut [W],
    job: impl Fn(&mut W, S) + Sync,
) {
    let shares = Mutex::new(shares);
    let next = || shares.lock().unwrap_or_else(PoisonError::into_inner).next();
    on_threads(workers, |worker| std::iter::from_fn(next).for_each(|share| job(worker, share)));
}
