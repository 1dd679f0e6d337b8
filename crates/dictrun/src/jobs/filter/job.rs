//! Sends each record to one of a filter's two outputs.

use std::io::Write;
use std::marker::PhantomData;

use dictio::document::{Content, Edits, Record, RecordBatch, Value};

use super::Filter;
use super::judge::Judge;
use super::lines::{Stretch, filter_lines};
use crate::digest::digest;
use crate::drive::{Job, Needs, Searched, SearchedPassage, for_each_record};
use crate::find::{Found, Scanner};
use crate::input::Input;
use crate::jobs::record_writer::RecordWriter;
use crate::jobs::tally::Tally;
use crate::output::Out;
use crate::{Detail, Error, Run, Search, Sink, Summary};

impl Run<'_> {
    /// Writes the records that `filter` keeps, unchanged but for any tag: as UTF-8, or to their input's
    /// own [file](Self::files). A record is a line of plain text, a row of a table, or a value of JSON.
    pub fn filter<'d>(
        &self,
        search: impl Into<Search<'d>>,
        filter: &Filter,
        sink: impl Sink,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let has_folder = |stream: usize| {
            self.files.as_ref().is_some_and(|files| files.folders[stream].is_some())
        };
        let writes = [filter.detail == Detail::Each, filter.rejected.is_some() || has_folder(1)];
        if writes[1] && filter.detail.wants_one() {
            return Err(Error::of_options(
                "a filter that stops early cannot write the rejected records",
            ));
        }
        if filter.tags.is_some() && self.records.is_none() {
            return Err(Error::of_options("a tag needs fields to be named"));
        }
        let filter = &Filter {
            min_hits: filter.min_hits.max(1),
            numbered: filter.numbered && !has_folder(0),
            marks: filter.marks.clone().filter(|_| writes[0] && !has_folder(0)),
            ..filter.clone()
        };
        let search =
            search.into().map(|it| if Judge::scores(filter) { it } else { it.without_ids() });
        let mut tallies = self.workers(|| {
            Tally::with_tools(
                sink.clone(),
                (Judge::new(&search, filter), Edits::default(), Vec::new()),
            )
        });
        let job = Filtering { search, filter, writes, sink: PhantomData };
        let summary = self.drive(&job, &mut tallies, &mut writer, filter.rejected.as_deref())?;
        Ok(Tally::sum_up(&tallies, summary))
    }
}

struct Filtering<'a, S> {
    search: Search<'a>,
    filter: &'a Filter,
    writes: [bool; 2],
    sink: PhantomData<fn(S)>,
}

/// With room for the marks around a record's hits, and for a copy of a batch of lines.
type Worker<'a, S> = Tally<S, (Judge<'a>, Edits, Vec<u8>)>;

impl<'a, S: Sink> Filtering<'a, S> {
    /// Starts on a stretch, and says whether its fate has an output.
    #[inline(always)]
    fn begin(&self, sink: &mut S, kept: bool, line: u64, out: &mut Out<'_, '_>) -> bool {
        let is_written = self.writes[usize::from(!kept)];
        if is_written && kept && self.filter.numbered {
            sink.kept(line, &mut out.stream(true).bytes);
        }
        is_written
    }

    fn filter_plain_lines(
        &self,
        tally: &mut Worker<'a, S>,
        writer: &RecordWriter<'_>,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let Tally { sink, tools: (.., parted), in_document, .. } = tally;
        let (kept, lines) =
            filter_lines(scanner, self.filter, batch, parted, |Stretch { raw, line, kept }| {
                if !raw.is_empty() && self.begin(sink, kept, line, out) {
                    out.copy(kept, raw);
                    writer.end(kept, raw, out);
                }
            });
        *in_document += kept;
        out.outcome.found += kept;
        out.outcome.records.kept += kept;
        out.outcome.records.dropped += lines - kept;
    }

    #[inline]
    fn filter_record(
        &self,
        tally: &mut Worker<'a, S>,
        writer: &mut RecordWriter<'_>,
        batch: &RecordBatch,
        record: &Record<'_>,
        mut values: Option<Searched<'_, '_, '_>>,
        out: &mut Out<'_, '_>,
    ) {
        let Tally { sink, tools: (judge, edits, _), in_document, .. } = tally;
        let kept =
            values.as_mut().is_some_and(|values| judge.keeps(&*batch.layout, record, values));
        *in_document += u64::from(kept);
        out.outcome.found += u64::from(kept);
        if values.is_some() && !record.is_blank {
            out.outcome.records.kept += u64::from(kept);
            out.outcome.records.dropped += u64::from(!kept);
        }
        if !self.begin(sink, kept, record.line, out) {
            return;
        }
        edits.clear();
        if let (Some([before, after]), Some(values), true) = (&self.filter.marks, &mut values, kept)
        {
            values.for_each(|value, found| {
                let hits = Judge::hits(
                    self.search.dictionary(),
                    self.filter,
                    value,
                    found.readings,
                    found.hits,
                );
                for range in hits.map(|hit| hit.range()).map(value.in_body()) {
                    edits.push(value, range.start..range.start, before.as_bytes());
                    edits.push(value, range.end..range.end, after.as_bytes());
                }
            });
        }
        let is_tagged = self.filter.tags.is_some() && values.is_some();
        let tag = judge.score.as_mut().filter(|_| is_tagged).map(|score| score.tag());
        writer.keeps_arrays = !(kept && self.filter.numbered);
        writer.write(kept, record, edits, tag.as_deref(), out);
    }
}

impl<'a, S: Sink> Job for Filtering<'a, S> {
    type Worker = Worker<'a, S>;

    fn needs(&self) -> Needs<'_> {
        Needs {
            whole_records: true,
            passes_input_on: true,
            writes: self.writes,
            tagging: self.filter.tags.as_ref().map(|tags| &tags.0),
            recipe: digest(("filter", self.search.recipe(), self.filter.recipe(), self.writes)),
            ..Needs::hits_of(self.search.query())
        }
    }

    fn take_passage(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        passage: SearchedPassage<'_>,
        _: &mut Out<'_, '_>,
    ) {
        tally.tools.0.add_passage(input, passage);
    }

    fn judge_whole(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        line: Option<u64>,
        out: &mut Out<'_, '_>,
    ) -> Option<bool> {
        let kept = tally.tools.0.end_record();
        if out.outcome.has_failed() {
            return None;
        }
        tally.in_document += u64::from(kept);
        out.outcome.found += u64::from(kept);
        out.outcome.records.kept += u64::from(kept);
        out.outcome.records.dropped += u64::from(!kept);
        if self.filter.detail == Detail::Any && kept {
            out.stop();
        }
        tally.sink.begin(&input.path);
        let is_written = match line {
            Some(line) => self.begin(&mut tally.sink, kept, line, out),
            None => self.writes[usize::from(!kept)],
        };
        is_written.then_some(kept)
    }

    fn take_records(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        if input.is_member {
            return for_each_record(scanner, input, batch, out, |record, values, _| {
                values
                    .into_iter()
                    .for_each(|mut it| tally.tools.0.add_values(&*batch.layout, record, &mut it));
            });
        }
        let mut writer = RecordWriter::new(input, batch);
        tally.sink.begin(&input.path);
        let only_counts = tally.tools.0.score.is_none()
            && self.filter.marks.is_none()
            && !(self.filter.whole
                && (scanner.escapes.may_be_in(&batch.bytes) || !self.search.is_searcher_alone()));
        match batch.content {
            Content::Records if writer.shape.is_line && only_counts => {
                self.filter_plain_lines(tally, &writer, batch, scanner, out)
            }
            Content::Header | Content::Bracket => {
                for kept in [true, false] {
                    writer.keeps_arrays = !(kept && self.filter.numbered);
                    let is_shown = writer.keeps_arrays || batch.content == Content::Header;
                    if is_shown && self.begin(&mut tally.sink, kept, batch.line, out) {
                        writer.write_frame(kept, out);
                    }
                }
            }
            _ => for_each_record(
                scanner,
                input,
                batch,
                out,
                #[inline(always)]
                |record, values, out| {
                    self.filter_record(tally, &mut writer, batch, record, values, out)
                },
            ),
        }
        if self.filter.detail == Detail::Any && tally.in_document > 0 {
            out.stop();
        }
    }

    fn end_document(&self, tallies: &mut [Self::Worker], input: &Input, out: &mut Out<'_, '_>) {
        // The last record's score must not count towards a container that comes next.
        tallies.iter_mut().for_each(|tally| tally.tools.0.clear());
        Tally::end_document(tallies, self.filter.detail, input, out);
    }

    fn rules_out(&self, scanner: &mut Scanner<'_>, value: &Value<'_>, kept: bool) -> bool {
        let Filter { inverted, min_hits, min_terms, min_share, .. } = *self.filter;
        let Found { readings, hits, .. } = scanner.find(value.text);
        let one_hit_decides = min_hits <= 1 && min_terms <= 1 && min_share == 0.0;
        kept == inverted
            && one_hit_decides
            && Judge::hits(self.search.dictionary(), self.filter, value, readings, hits)
                .next()
                .is_some()
    }

    fn is_sequential(&self, input: &Input) -> bool {
        self.filter.detail.wants_one() && input.size.is_none()
    }

    fn has_seen_enough(&self, tally: &Self::Worker) -> bool {
        self.filter.detail.wants_one() && tally.in_document > 0
    }
}
