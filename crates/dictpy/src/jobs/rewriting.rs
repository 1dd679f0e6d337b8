//! `replace` and `mask`.

use std::io::{self, Read};

use arrow_array::ArrayRef;
use dictcore::{Dictionary, Replacer};
use dictio::document::{Respeller, json_values};
use dictrun::{Replacement, TokenMap};
use pyo3::prelude::*;

use super::columns::{Layout, Texts, nulls};
use super::found::Found;
use super::job::{Job, Objects};
use super::search::{Search, are_json, bytes_of};
use crate::errors::{invalid, running, unless_overwritten, wrong_type};
use crate::hit::Hit;
use crate::prepared::Form;
use crate::source::Source;
use crate::texts::{Held, Kind, Text};
use crate::threads::Watch;

/// A job whose answers are texts.
pub trait Rewrite: Sync {
    fn search(&self) -> Search<'_>;

    fn rewrite(&self, texts: &[Option<Text<'_>>], watch: &Watch, out: &mut Texts) -> PyResult<()>;
}

impl<R: Rewrite> Job for R {
    type Part = Texts;
    const REWRITES: bool = true;

    fn dictionary(&self) -> &Dictionary {
        self.search().searcher.dictionary()
    }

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
        // Spark lets a string hold any bytes.
        out.into_array_passing(layout, nulls(texts), &|| {
            bytes_of(texts).any(|text| str::from_utf8(text).is_err())
        })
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
    replacement: Replacement<'a>,
    search: Search<'a>,
}

/// Reads a long text, and fails once the call is interrupted.
struct Watched<'a> {
    text: &'a [u8],
    watch: &'a Watch,
    interruption: PyResult<()>,
}

impl Read for Watched<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.interruption = self.watch.check();
        if self.interruption.is_ok() {
            self.text.read(buffer)
        } else {
            Err(io::ErrorKind::Other.into())
        }
    }
}

impl<'a> Rewriting<'a> {
    pub fn new(
        py: Python<'_>,
        source: &Source,
        form: Form,
        replacer: Replacer<'a>,
        search: Search<'a>,
    ) -> PyResult<Self> {
        let replacer =
            replacer.keeping_case(form.keep_case).fuzzy(search.edits).map_err(invalid)?;
        let form = Form { edits: search.edits, patterns: search.patterns.cloned(), ..form };
        let replacement = source.forms.get(py, form, replacer, search.finders, search.patterns)?;
        Ok(Self { replacement, search })
    }

    pub fn can_be_undone(&self) -> bool {
        self.replacement.can_be_undone()
    }

    pub fn noting(self, map: &'a TokenMap) -> PyResult<Self> {
        Ok(Self { replacement: self.replacement.noting(map).map_err(running)?, ..self })
    }

    fn rewrite_long(&self, text: &[u8], watch: &Watch, out: &mut Vec<u8>) -> PyResult<()> {
        let mut reader = Watched { text, watch, interruption: Ok(()) };
        let outcome = self.replacement.replace_stream(&mut reader, &mut *out);
        reader.interruption?;
        if outcome.is_err() {
            // A stream cannot hold so long a chain of hits, but this text is in memory.
            self.replacement.replace_each([text], |new| new.clone_into(out)).map_err(running)?;
        }
        Ok(())
    }
}

impl Rewrite for Rewriting<'_> {
    fn search(&self) -> Search<'_> {
        self.search
    }

    fn rewrite(&self, texts: &[Option<Text<'_>>], watch: &Watch, out: &mut Texts) -> PyResult<()> {
        if are_json(texts) {
            return self
                .replacement
                .replace_each_json(bytes_of(texts), |new| out.push(new))
                .map_err(running);
        }
        if let Some(text) = self.search.long(texts) {
            return self.rewrite_long(text, watch, &mut out.bytes).map(|()| out.end_text());
        }
        self.replacement.replace_each(bytes_of(texts), |new| out.push(new)).map_err(running)
    }
}

/// Replaces each hit by what a Python function gives for it. On one thread, the calls are in order.
pub struct Calling<'a> {
    pub function: &'a Py<PyAny>,
    pub source: &'a Source,
    pub search: Search<'a>,
}

impl Rewrite for Calling<'_> {
    fn search(&self) -> Search<'_> {
        self.search
    }

    fn rewrite(&self, texts: &[Option<Text<'_>>], watch: &Watch, out: &mut Texts) -> PyResult<()> {
        let found = self.search.run(texts, watch, Found::for_texts(texts.len()))?;
        unless_overwritten(&self.source.dictionary)?;
        let mut spots = Vec::new();
        Python::attach(|py| {
            for (&text, spans) in texts.iter().zip(found.by_text()) {
                let text = text.unwrap_or(Text { bytes: &[], kind: Kind::Str });
                spots.clear();
                if text.kind == Kind::Json {
                    json_values(text.bytes, false, |spot| spots.push(spot));
                }
                let mut in_json =
                    (text.kind == Kind::Json).then(|| Respeller::new(text.bytes, &spots, 0));
                let mut copied = 0;
                let hits = Hit::all(
                    py,
                    self.source,
                    self.search.patterns,
                    text,
                    spans,
                    self.search.edits > 0,
                )?;
                for (hit, span) in hits.zip(spans) {
                    py.check_signals()?;
                    let given = self.function.bind(py).call1((hit?,))?;
                    let new = Held::if_text(&given)?
                        .filter(|new| text.kind == Kind::Bytes || new.text().kind == Kind::Str)
                        .ok_or_else(|| wrong_type("the replacement to return a str", &given))?;
                    if let Some(in_json) = &mut in_json {
                        in_json.change(span.range(), new.text().bytes, &mut out.bytes);
                        continue;
                    }
                    out.bytes.extend_from_slice(&text.bytes[copied..span.start]);
                    out.bytes.extend_from_slice(new.text().bytes);
                    copied = span.end;
                }
                match in_json {
                    Some(in_json) => in_json.finish(text.bytes.len(), &mut out.bytes),
                    None => out.bytes.extend_from_slice(&text.bytes[copied..]),
                }
                out.end_text();
            }
            Ok(())
        })
    }
}
