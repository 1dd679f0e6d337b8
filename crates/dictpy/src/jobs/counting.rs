//! `count` and `contains`.

use std::sync::Arc;

use arrow_array::{ArrayRef, BooleanArray, Int64Array};
use dictcore::{Dictionary, Hit};
use pyo3::prelude::*;

use super::columns::{Layout, nulls};
use super::job::{Job, Objects};
use super::search::{Search, Sink, are_json, bytes_of};
use crate::texts::Text;
use crate::threads::Watch;

pub struct Counting<'a>(pub Search<'a>);

struct Tally {
    counts: Vec<i64>,
    open: usize,
}

impl Sink for Tally {
    #[inline(always)]
    fn take(&mut self, hits: impl Iterator<Item = Hit>, _: usize, _: &[u8]) {
        self.open += hits.count();
    }

    #[inline(always)]
    fn end_text(&mut self) {
        self.counts.push(std::mem::take(&mut self.open) as i64);
    }
}

impl Job for Counting<'_> {
    type Part = Vec<i64>;
    const PANDAS_DTYPE: &'static str = "Int64";

    fn dictionary(&self) -> &Dictionary {
        self.0.searcher.dictionary()
    }

    fn run(&self, texts: &[Option<Text<'_>>], watch: &Watch) -> PyResult<Vec<i64>> {
        let tally = Tally { counts: Vec::with_capacity(texts.len()), open: 0 };
        Ok(self.0.without_ids().run(texts, watch, tally)?.counts)
    }

    fn column(
        &self,
        counts: Vec<i64>,
        texts: &[Option<Text<'_>>],
        _: Layout<'_>,
    ) -> PyResult<ArrayRef> {
        Ok(Arc::new(Int64Array::new(counts.into(), nulls(texts))))
    }

    fn objects(
        &self,
        counts: Vec<i64>,
        texts: &[Option<Text<'_>>],
        objects: &mut Objects<'_>,
    ) -> PyResult<()> {
        objects.add(texts, counts, |_, count| Ok(count))
    }
}

pub struct Containing<'a>(pub Search<'a>);

impl Job for Containing<'_> {
    type Part = Vec<bool>;
    const PANDAS_DTYPE: &'static str = "boolean";

    fn dictionary(&self) -> &Dictionary {
        self.0.searcher.dictionary()
    }

    fn run(&self, texts: &[Option<Text<'_>>], watch: &Watch) -> PyResult<Vec<bool>> {
        if are_json(texts) || !self.0.is_searcher_alone() {
            return Ok(Counting(self.0)
                .run(texts, watch)?
                .into_iter()
                .map(|count| count > 0)
                .collect());
        }
        let searcher = self.0.without_ids().searcher;
        let Some(text) = self.0.long(texts) else {
            return Ok(match texts {
                [Some(text)] => vec![searcher.has_hit(text.bytes)],
                _ => searcher.which_have_hits(bytes_of(texts)),
            });
        };
        for piece in searcher.pieces(text) {
            watch.check()?;
            if piece?.hits().next().is_some() {
                return Ok(vec![true]);
            }
        }
        Ok(vec![false])
    }

    fn column(
        &self,
        flags: Vec<bool>,
        texts: &[Option<Text<'_>>],
        _: Layout<'_>,
    ) -> PyResult<ArrayRef> {
        Ok(Arc::new(BooleanArray::new(flags.into(), nulls(texts))))
    }

    fn objects(
        &self,
        flags: Vec<bool>,
        texts: &[Option<Text<'_>>],
        objects: &mut Objects<'_>,
    ) -> PyResult<()> {
        objects.add(texts, flags, |_, flag| Ok(flag))
    }
}
