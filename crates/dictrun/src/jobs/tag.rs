//! Each record with a field that says what was found in it.

use std::io::{Read, Write};

use dictcore::Searcher;
use dictio::internal::{Batch, Content, Editor, Naming, Tagging, quote, shown};

use super::score::Score;
use crate::drive::{Cutting, Job, Part, for_each_record};
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Run, Summary};

/// The field that [`Run::tag`] adds. By default it is `dict`, with `hits`, `share`, `terms` and `labels`.
///
/// ```
/// use dictrun::{Records, Run, Tags};
///
/// # let folder = tempfile::tempdir()?;
/// # let posts = folder.path().join("posts");
/// std::fs::write(&posts, r#"{"text": "More tea"}"#)?;
/// let drinks = dictc::Builder::from_terms(Default::default(), ["tea"])?.build()?;
/// let run = Run::new([posts]).records(Records::json_field("text"));
/// let mut out = Vec::new();
/// let _ = run.tag(drinks.searcher(), &Tags::named("drinks"), &mut out)?;
/// assert_eq!(out, br#"{"text": "More tea","drinks":{"hits":1,"share":0.375,"terms":{"tea":1},"labels":{}}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Tags(pub(super) Tagging);

impl Default for Tags {
    fn default() -> Self {
        Self::named("dict")
    }
}

impl Tags {
    /// In a table, the columns' names start with `name` and `_`.
    pub fn named(name: impl Into<String>) -> Self {
        Self(Tagging { name: name.into(), has_spans: false })
    }

    /// Adds `spans`: each hit's start and end in characters, and its term.
    pub fn with_spans(self, has_spans: bool) -> Self {
        Self(Tagging { has_spans, ..self.0 })
    }
}

impl Run<'_> {
    /// Writes each record with a tag added, and all its bytes unchanged. A record that cannot be read,
    /// or has such a field already, is an error and is not written. Hits never overlap here.
    ///
    /// Where the run names no records, it writes a line of JSON for each input, with its `path`.
    pub fn tag(
        &self,
        searcher: Searcher<'_>,
        tags: &Tags,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let dictionary = searcher.dictionary();
        let mut workers = self.workers(|| (Score::new(dictionary, tags.0.has_spans), Vec::new()));
        let job = Tag {
            searcher: searcher.overlapping(false),
            tagging: &tags.0,
            in_records: self.records.is_some(),
        };
        self.drive(&job, &mut workers, &mut writer, None)
    }
}

struct Tag<'d> {
    searcher: Searcher<'d>,
    tagging: &'d Tagging,
    in_records: bool,
}

impl<'d> Tag<'d> {
    fn tag_records(
        &self,
        (score, scratch): &mut (Score<'d>, Vec<u8>),
        input: &Input,
        batch: &Batch,
        out: &mut Out<'_, '_>,
    ) {
        if batch.content == Content::Header {
            out.copy(true, &batch.header());
            out.end_records(true, batch, &batch.bytes);
        }
        for_each_record(self.searcher, input, batch, out, |record, values, out| {
            let (Some(mut values), mut naming) = (values, Naming::new(&batch.layout, record))
            else {
                return;
            };
            out.outcome.records.kept += u64::from(!batch.layout.is_blank(record));
            score.clear();
            values.for_each(|value, hits| score.add_value(value, hits, &mut naming));
            let mut editor = Editor::new(&batch.layout, record, |bytes| out.copy(true, bytes));
            editor.tag(score.tag(), values.cells(), scratch);
            editor.finish();
            out.end_records(true, batch, record.raw);
        });
    }
}

impl<'d> Job for Tag<'d> {
    type Worker = (Score<'d>, Vec<u8>);

    const PASSES_INPUT_ON: bool = true;
    const JUDGES_RECORDS: bool = true;

    fn searcher(&self) -> Option<Searcher<'_>> {
        Some(self.searcher)
    }

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Pieces(self.searcher.pieces(reader))
    }

    fn process(
        &self,
        worker: &mut Self::Worker,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_, '_>,
    ) {
        match part {
            Part::Passage(passage) => worker.0.add_passage(passage),
            Part::Batch(batch) => self.tag_records(worker, input, batch, out),
        }
    }

    fn end_document(&self, workers: &mut [Self::Worker], input: &Input, out: &mut Out<'_, '_>) {
        let Some(((score, _), others)) = workers.split_first_mut().filter(|_| !self.in_records)
        else {
            return;
        };
        others.iter_mut().for_each(|(other, _)| score.merge(other));
        // The score of a part would pass for that of the whole.
        if !out.outcome.is_cut_short {
            let line = out.rows();
            line.extend_from_slice(b"{\"path\":");
            quote(&shown(&input.path), line);
            line.push(b',');
            score.put_most_hits_first();
            score.tag().push_json(self.tagging, line);
            line.extend_from_slice(b"}\n");
        }
        score.clear();
    }

    fn writes_records(&self) -> [bool; 2] {
        [self.in_records, false]
    }

    fn tagging(&self) -> Option<&Tagging> {
        Some(self.tagging)
    }

    fn is_sequential(&self, _: &Input) -> bool {
        self.tagging.has_spans && !self.in_records
    }
}
