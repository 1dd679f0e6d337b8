//! `totals`.

use dictcore::{Counts, Hit};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::search::{Search, Sink};
use crate::Any;
use crate::errors::invalid;
use crate::texts::{Batch, Listed, Share};
use crate::threads::{Pool, Threads, Watch};

/// The most bytes of an iterable that are held at a time.
const WINDOW: usize = 16 << 20;

struct Counted<'c, 'd>(&'c mut Counts<'d>, &'c dictrun::Search<'d>);

impl Sink for Counted<'_, '_> {
    #[inline(always)]
    fn take(&mut self, hits: impl Iterator<Item = Hit>, _: usize, text: &[u8]) {
        self.1.count_into(self.0, text, hits);
    }

    fn end_text(&mut self) {}
}

pub fn totals<'py>(
    search: Search<'_>,
    texts: &Any<'py>,
    by: &str,
    threads: Threads,
) -> PyResult<Bound<'py, PyDict>> {
    let new = match by {
        "term" => Counts::by_term,
        "label" => Counts::by_label,
        _ => return Err(invalid(format_args!("by is {by:?}; expected term or label"))),
    };
    let py = texts.py();
    // The copy keeps the plain forms, and only for this call.
    let patterns = search.patterns.cloned();
    let counting = &Search { patterns: patterns.as_ref(), ..search }.with_finders();
    let new = || new(search.searcher.dictionary());
    let pool = Pool::default();
    let count = |share: Share<'_>, watch: &Watch| {
        pool.lend(new, |counts| {
            search.run(&share.texts, watch, Counted(counts, counting)).map(drop)
        })
    };
    match Batch::new(texts)? {
        Batch::Arrow(column) => _ = py.detach(|| threads.map(column.shares(), count))?,
        Batch::Items(mut items) => {
            let mut listed = Listed::default();
            let mut has_more = true;
            while has_more {
                has_more = listed.read(&mut items, WINDOW)?;
                py.detach(|| threads.map(listed.shares(), count))?;
                listed.clear();
            }
        }
    }
    let merged = pool.into_all().into_iter().reduce(|mut all, mut other| {
        all.merge(&mut other);
        all
    });
    let totals = PyDict::new(py);
    for row in merged.into_iter().flat_map(Counts::into_rows) {
        totals.set_item(row.name(), row.hits())?;
    }
    Ok(totals)
}
