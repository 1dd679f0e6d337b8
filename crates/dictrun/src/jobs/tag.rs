//! Each record with a field that says what was found in it.

use std::io::Write;

use dictio::document::{Edits, Naming, RecordBatch, Tagging};
use dictio::json::quote;
use dictio::wording::shown;

use super::record_writer::RecordWriter;
use super::score::Score;
use crate::digest::digest;
use crate::drive::{Job, Needs, SearchedPassage, for_each_record};
use crate::find::Scanner;
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Run, Search, Summary};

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
#[derive(Clone, Debug, Hash)]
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
    /// Where the run names no fields, it writes a line of JSON for each input, with its `path`.
    pub fn tag<'d>(
        &self,
        search: impl Into<Search<'d>>,
        tags: &Tags,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let search = search.into().map(|searcher| searcher.overlapping(false));
        let mut workers = self.workers(|| Score::new(&search, tags.0.has_spans));
        let job = Tag { search, tagging: &tags.0, in_records: self.records.is_some() };
        self.drive(&job, &mut workers, &mut writer, None)
    }
}

struct Tag<'d, 't> {
    search: Search<'d>,
    tagging: &'t Tagging,
    in_records: bool,
}

impl<'d> Job for Tag<'d, '_> {
    type Worker = Score<'d>;

    fn needs(&self) -> Needs<'_> {
        Needs {
            passes_input_on: true,
            counts_documents: true,
            writes: [self.in_records, false],
            tagging: Some(self.tagging),
            recipe: digest(("tag", self.search.recipe(), self.tagging)),
            ..Needs::hits_of(self.search.query())
        }
    }

    fn take_passage(
        &self,
        score: &mut Score<'d>,
        input: &Input,
        passage: SearchedPassage<'_>,
        _: &mut Out<'_, '_>,
    ) {
        score.add_passage(input, passage);
    }

    fn take_records(
        &self,
        score: &mut Score<'d>,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let mut writer = RecordWriter::new(input, batch);
        let no_edits = Edits::default();
        if self.in_records {
            writer.write_frame(true, out);
        }
        for_each_record(scanner, input, batch, out, |record, values, out| {
            let Some(mut values) = values else { return };
            let mut naming = Naming::new(&*batch.layout, record);
            if self.in_records {
                score.clear();
            }
            score.row = (!self.in_records).then(|| record.line - 1);
            values.for_each(|value, found| {
                score.add_value(value, found.readings, found.hits, &mut naming)
            });
            if self.in_records {
                out.outcome.records.kept += u64::from(!record.is_blank);
                writer.write(true, record, &no_edits, Some(&score.tag()), out);
            }
        });
    }

    fn end_document(&self, workers: &mut [Self::Worker], input: &Input, out: &mut Out<'_, '_>) {
        let Some((score, others)) = workers.split_first_mut().filter(|_| !self.in_records) else {
            return;
        };
        others.iter_mut().for_each(|other| score.merge(other));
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

    fn is_sequential(&self, _: &Input) -> bool {
        self.tagging.has_spans && !self.in_records
    }
}
