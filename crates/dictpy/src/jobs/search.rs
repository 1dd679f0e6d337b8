//! Searches a share: many texts to a block, or a long text in pieces, between which it can be stopped.

use dictcore::{FuzzyError, Hit, Seam, Searcher};
use dictio::document::{Value, json_values};
use dictrun::Patterns;
use dictrun::internal::Finders;
use pyo3::prelude::*;

use crate::errors::{invalid, running, unless_overwritten, warn};
use crate::source::Source;
use crate::texts::{Kind, Text};
use crate::threads::Watch;

/// About as many bytes as are searched in a tenth of a second, exactly, with near hits, and with patterns.
const LONG: usize = 32 << 20;
const LONG_IF_FUZZY: usize = 512 << 10;
const LONG_WITH_FINDERS: usize = 4 << 20;

#[derive(Clone, Copy)]
pub struct Search<'a> {
    pub searcher: Searcher<'a>,
    pub edits: u8,
    pub finders: &'a Finders,
    pub patterns: Option<&'a Patterns>,
}

pub trait Sink {
    /// More hits of the open text, whose offsets count from `origin`. A pattern's are in `text`.
    fn take(&mut self, hits: impl Iterator<Item = Hit>, origin: usize, text: &[u8]);

    fn end_text(&mut self);
}

impl<'a> Search<'a> {
    pub fn new(
        py: Python<'_>,
        source: &'a Source,
        patterns: Option<&'a Patterns>,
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
        Ok(Self { searcher, edits, finders: source.finders(py), patterns })
    }

    pub fn without_ids(self) -> Self {
        Self { searcher: self.searcher.without_ids(), ..self }
    }

    #[inline]
    pub fn is_searcher_alone(self) -> bool {
        self.patterns.is_none() && self.finders.is_empty()
    }

    pub fn with_finders(self) -> dictrun::Search<'a> {
        self.finders.search(self.searcher, self.patterns)
    }

    /// The text of a share that is one long text.
    pub fn long<'t>(self, texts: &[Option<Text<'t>>]) -> Option<&'t [u8]> {
        let long = match self.edits {
            0 if self.is_searcher_alone() => LONG,
            0 => LONG_WITH_FINDERS,
            _ => LONG_IF_FUZZY,
        };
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
            self.run_on_json(texts, &mut sink)?;
        } else if !self.is_searcher_alone() {
            self.run_with_finders(texts, watch, &mut sink)?;
        } else if let Some(text) = self.long(texts) {
            for piece in self.searcher.pieces(text) {
                watch.check()?;
                let piece = piece?;
                sink.take(piece.hits(), piece.offset() as usize, &[]);
            }
            sink.end_text();
        } else if let [Some(text)] = texts {
            sink.take(self.searcher.find_iter(text.bytes), 0, &[]);
            sink.end_text();
        } else {
            let mut batch = self.searcher.batch(bytes_of(texts));
            while let Some(hits) = batch.next_text() {
                sink.take(hits, 0, &[]);
                sink.end_text();
            }
        }
        Ok(sink)
    }

    #[inline(never)]
    fn run_with_finders(
        self,
        texts: &[Option<Text<'_>>],
        watch: &Watch,
        sink: &mut impl Sink,
    ) -> PyResult<()> {
        let search = self.with_finders();
        let mut scanner = search.scanner();
        if let Some(text) = self.long(texts) {
            let mut from = Seam::default();
            while from.at() < text.len() {
                watch.check()?;
                let to = self.searcher.seam_after(text, text.len().min(from.at() + LONG_IF_FUZZY));
                let mut covered_to = from.covered().end;
                let hits = scanner.find_between(text, from, to, false).hits;
                sink.take(hits.inspect(|hit| covered_to = hit.end().max(covered_to)), 0, text);
                from = self.searcher.seam_at(text, to, covered_to);
            }
            sink.end_text();
            return scanner.check_limit().map_err(running);
        }
        let mut batch = self.searcher.batch(bytes_of(texts));
        for text in bytes_of(texts) {
            let hits = batch.next_text().expect("it has each text");
            sink.take(scanner.find_in_batch(text, hits).hits, 0, text);
            sink.end_text();
        }
        scanner.check_limit().map_err(running)
    }

    /// Each string and number is searched by itself, decoded. A hit's range is that of its spelling.
    #[inline(never)]
    fn run_on_json(self, texts: &[Option<Text<'_>>], sink: &mut impl Sink) -> PyResult<()> {
        let search = self.with_finders();
        let mut scanner = search.scanner();
        let mut decoded = Vec::new();
        for body in bytes_of(texts) {
            json_values(body, false, |spot| {
                let value = Value { text: spot.text(body, &mut decoded), spot, body };
                let hits = Vec::from_iter(scanner.find(value.text).hits);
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
                    body,
                );
            });
            sink.end_text();
        }
        scanner.check_limit().map_err(running)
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
