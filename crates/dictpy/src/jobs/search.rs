//! Searches a share: many texts to a block, or a long text in pieces, between which it can be stopped.

use dictcore::{FuzzyError, Hit, Searcher};
use dictio::document::{Value, json_values};
use pyo3::prelude::*;

use crate::errors::{invalid, unless_overwritten, warn};
use crate::source::Source;
use crate::texts::{Kind, Text};
use crate::threads::Watch;

/// About as many bytes as are searched in a tenth of a second, exactly and with near hits.
const LONG: usize = 32 << 20;
const LONG_IF_FUZZY: usize = 512 << 10;

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub searcher: Searcher<'a>,
    pub edits: u8,
}

pub trait Sink {
    /// More hits of the open text, whose offsets count from `origin`.
    fn take(&mut self, hits: impl Iterator<Item = Hit>, origin: usize);

    fn end_text(&mut self);
}

impl<'a> Search<'a> {
    pub fn new(
        py: Python<'_>,
        source: &'a Source,
        overlapping: bool,
        fuzzy: i64,
    ) -> PyResult<Self> {
        unless_overwritten(&source.dictionary)?;
        let edits = u8::try_from(fuzzy).unwrap_or(u8::MAX);
        let searcher = source.dictionary.searcher().overlapping(overlapping).fuzzy(edits);
        let searcher = searcher.map_err(|error| match error {
            FuzzyError::NoBoundary => invalid(
                "fuzzy needs the ends of words, which boundary='none' does not have; compile the \
                 terms with another boundary, such as 'letters'",
            ),
            _ => invalid(format_args!("fuzzy is {fuzzy}; expected 0, 1 or 2 edits")),
        })?;
        if edits > 0 && !source.gains_from_fuzzy() {
            let need = "a term that is no wildcard, and has 5 letters of a script with spaces";
            warn(py, &format!("fuzzy finds nothing more here: it needs {need}"))?;
        }
        Ok(Self { searcher, edits })
    }

    pub fn without_ids(self) -> Self {
        Self { searcher: self.searcher.without_ids(), ..self }
    }

    /// The text of a share that is one long text.
    pub fn long<'t>(self, texts: &[Option<Text<'t>>]) -> Option<&'t [u8]> {
        let long = if self.edits > 0 { LONG_IF_FUZZY } else { LONG };
        match texts {
            [Some(text)] if text.bytes.len() > long => Some(text.bytes),
            _ => None,
        }
    }

    #[inline]
    pub fn run<S: Sink>(
        self,
        texts: &[Option<Text<'_>>],
        watch: &Watch,
        mut sink: S,
    ) -> PyResult<S> {
        if are_json(texts) {
            self.run_on_json(texts, &mut sink);
        } else if let Some(text) = self.long(texts) {
            for piece in self.searcher.pieces(text) {
                watch.check()?;
                let piece = piece?;
                sink.take(piece.hits(), piece.offset() as usize);
            }
            sink.end_text();
        } else if let [Some(text)] = texts {
            sink.take(self.searcher.find_iter(text.bytes), 0);
            sink.end_text();
        } else {
            let mut batch = self.searcher.batch(bytes_of(texts));
            while let Some(hits) = batch.next_text() {
                sink.take(hits, 0);
                sink.end_text();
            }
        }
        Ok(sink)
    }

    /// Each string and number is searched by itself, decoded. A hit's range is that of its spelling.
    #[inline(never)]
    fn run_on_json(self, texts: &[Option<Text<'_>>], sink: &mut impl Sink) {
        let mut decoded = Vec::new();
        for body in bytes_of(texts) {
            json_values(body, false, |spot| {
                let value = Value { text: spot.text(body, &mut decoded), spot, body };
                let hits = self.searcher.find_all(value.text);
                // Hits may overlap, and places must be asked for in order.
                let mut places =
                    Vec::from_iter(hits.iter().flat_map(|hit| [hit.start(), hit.end()]));
                places.sort_unstable();
                let spelled =
                    Vec::from_iter(places.iter().map(|&place| place..place).map(value.in_body()));
                let in_body = |place| spelled[places.partition_point(|&other| other < place)].start;
                sink.take(
                    hits.iter().map(|hit| hit.with_range(in_body(hit.start())..in_body(hit.end()))),
                    0,
                );
            });
            sink.end_text();
        }
    }
}

/// Those of a share are all JSON, or none is.
#[inline]
pub fn are_json(texts: &[Option<Text<'_>>]) -> bool {
    texts.iter().flatten().next().is_some_and(|text| text.kind == Kind::Json)
}

#[inline]
pub fn bytes_of<'t>(texts: &[Option<Text<'t>>]) -> impl ExactSizeIterator<Item = &'t [u8]> + Clone {
    texts.iter().map(|text| text.map_or(&[][..], |text| text.bytes))
}
