//! `replace` and `mask`.

use std::io::ErrorKind;

use arrow_array::ArrayRef;
use dictcore::Replacer;
use pyo3::prelude::*;

use super::columns::{Layout, Texts, nulls};
use super::found::Found;
use super::job::{Job, Objects};
use super::search::{Search, bytes_of};
use crate::errors::{invalid, wrong_type};
use crate::hit::Hit;
use crate::source::Source;
use crate::texts::{Held, Kind, Text};
use crate::threads::Watch;

/// A job whose answers are texts.
pub trait Rewrite: Sync {
    fn rewrite(&self, texts: &[Option<Text<'_>>], watch: &Watch, out: &mut Texts) -> PyResult<()>;
}

impl<R: Rewrite> Job for R {
    type Part = Texts;

    fn run(&self, texts: &[Option<Text<'_>>], watch: &Watch) -> PyResult<Texts> {
        let bytes: usize = bytes_of(texts).map(<[u8]>::len).sum();
        let mut out = Texts::with_capacity(texts.len(), bytes + bytes / 8 + 32);
        self.rewrite(texts, watch, &mut out).map(|()| out)
    }

    fn column(
        &self,
        out: Texts,
        texts: &[Option<Text<'_>>],
        layout: Layout<'_>,
    ) -> PyResult<ArrayRef> {
        out.into_array(layout, nulls(texts))
    }

    fn objects(
        &self,
        out: Texts,
        texts: &[Option<Text<'_>>],
        objects: &mut Objects<'_>,
    ) -> PyResult<()> {
        let py = objects.py;
        objects.add(texts, out.iter(), |text, new| text.kind.restore(py, new))
    }
}

pub struct Rewriting<'a> {
    replacer: Replacer<'a>,
    search: Search<'a>,
}

impl<'a> Rewriting<'a> {
    pub fn new(replacer: Replacer<'a>, search: Search<'a>) -> PyResult<Self> {
        Ok(Self { replacer: replacer.fuzzy(search.edits).map_err(invalid)?, search })
    }

    fn rewrite_long(&self, text: &[u8], watch: &Watch, out: &mut Vec<u8>) -> PyResult<()> {
        for piece in self.replacer.pieces(text) {
            watch.check()?;
            match piece {
                // A stream cannot hold so long a chain of hits, but this text is in memory.
                Err(error) if error.kind() == ErrorKind::InvalidData => {
                    *out = self.replacer.replace_bytes(text);
                }
                piece => self.replacer.replace_piece(&piece?, &mut *out)?,
            }
        }
        Ok(())
    }
}

impl Rewrite for Rewriting<'_> {
    fn rewrite(&self, texts: &[Option<Text<'_>>], watch: &Watch, out: &mut Texts) -> PyResult<()> {
        if let Some(text) = self.search.long(texts) {
            return self.rewrite_long(text, watch, &mut out.bytes).map(|()| out.end_text());
        }
        let mut batch = self.replacer.searcher().batch(bytes_of(texts));
        while let Some(hits) = batch.next_text() {
            self.replacer.append_replaced(hits, &mut out.bytes);
            out.end_text();
        }
        Ok(())
    }
}

/// Replaces each hit by what a Python function gives for it. On one thread, the calls are in order.
pub struct Calling<'a> {
    pub function: &'a Py<PyAny>,
    pub source: &'a Source,
    pub search: Search<'a>,
}

impl Rewrite for Calling<'_> {
    fn rewrite(&self, texts: &[Option<Text<'_>>], watch: &Watch, out: &mut Texts) -> PyResult<()> {
        let found = self.search.run(texts, watch, Found::for_texts(texts.len()))?;
        Python::attach(|py| {
            for (&text, spans) in texts.iter().zip(found.by_text()) {
                let text = text.unwrap_or(Text { bytes: &[], kind: Kind::Str });
                let mut copied = 0;
                let hits = Hit::all(py, self.source, text, spans, self.search.edits > 0)?;
                for (hit, span) in hits.zip(spans) {
                    py.check_signals()?;
                    let given = self.function.bind(py).call1((hit?,))?;
                    let new = Held::if_text(&given)?
                        .filter(|new| text.kind == Kind::Bytes || new.text().kind == Kind::Str)
                        .ok_or_else(|| wrong_type("the replacement to return a str", &given))?;
                    out.bytes.extend_from_slice(&text.bytes[copied..span.start]);
                    out.bytes.extend_from_slice(new.text().bytes);
                    copied = span.end;
                }
                out.push(&text.bytes[copied..]);
            }
            Ok(())
        })
    }
}
