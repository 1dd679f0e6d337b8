//! Sends each record to one of a filter's two outputs.

use std::io::{Read, Write};
use std::marker::PhantomData;

use dictcore::Searcher;
use dictio::internal::{Batch, Content, Editor, Field, Record, Tagging};

use super::Filter;
use super::judge::Judge;
use super::lines::{Stretch, filter_lines};
use crate::drive::{Cutting, Job, Part, Searched, for_each_record};
use crate::input::Input;
use crate::jobs::tally::Tally;
use crate::output::Out;
use crate::{Detail, Error, Run, Sink, Summary};

impl Run<'_> {
    /// Writes the records that `filter` keeps, unchanged but for any tag: as UTF-8, or to their input's
    /// own [file](Self::files). Where the run names no records, each line is one.
    pub fn filter(
        &self,
        searcher: Searcher<'_>,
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
            return Err(Error::of_options("a plain line has no place for a tag"));
        }
        let filter = &Filter {
            min_hits: filter.min_hits.max(1),
            numbered: filter.numbered && !has_folder(0),
            marks: filter.marks.clone().filter(|_| writes[0] && !has_folder(0)),
            ..filter.clone()
        };
        let is_as_written = self.records.is_none() && self.escapes.is_empty();
        let searcher = if is_as_written { searcher.within_lines(true) } else { searcher };
        let searcher = if Judge::scores(filter) { searcher } else { searcher.without_ids() };
        let mut tallies = self.workers(|| {
            Tally::with_tools(sink.clone(), (Judge::new(searcher.dictionary(), filter), Vec::new()))
        });
        let job = Filtering { searcher, filter, writes, sink: PhantomData };
        let summary = self.drive(&job, &mut tallies, &mut writer, filter.rejected.as_deref())?;
        Ok(Tally::sum_up(&tallies, summary))
    }
}

struct Filtering<'a, S> {
    searcher: Searcher<'a>,
    filter: &'a Filter,
    writes: [bool; 2],
    sink: PhantomData<fn(S)>,
}

/// With room to spell a tag in.
type Worker<'a, S> = Tally<S, (Judge<'a>, Vec<u8>)>;

impl<'a, S: Sink> Filtering<'a, S> {
    /// Lets `write` write the stretch, if its fate has an output.
    #[inline(always)]
    fn emit(
        &self,
        sink: &mut S,
        batch: &Batch,
        stretch: &Stretch<'_>,
        out: &mut Out<'_, '_>,
        write: impl FnOnce(&mut Out<'_, '_>),
    ) {
        let &Stretch { raw, line, kept } = stretch;
        if raw.is_empty() || !self.writes[usize::from(!kept)] {
            return;
        }
        if kept && self.filter.numbered {
            sink.kept(line, &mut out.stream(true).bytes);
        }
        write(out);
        out.end_records(kept, batch, raw);
    }

    fn filter_plain_lines(&self, tally: &mut Worker<'a, S>, batch: &Batch, out: &mut Out<'_, '_>) {
        let (kept, lines) = filter_lines(self.searcher, self.filter, batch, |stretch| {
            self.emit(&mut tally.sink, batch, &stretch, out, |out| {
                out.copy(stretch.kept, stretch.raw)
            });
        });
        tally.in_document += kept;
        out.outcome.records.kept += kept;
        out.outcome.records.dropped += lines - kept;
    }

    #[inline]
    fn filter_record(
        &self,
        tally: &mut Worker<'a, S>,
        batch: &Batch,
        record: &Record<'_>,
        mut values: Option<Searched<'_, '_>>,
        out: &mut Out<'_, '_>,
    ) {
        let Tally { sink, tools: (judge, scratch), in_document, .. } = tally;
        let kept = values.as_mut().is_some_and(|values| judge.keeps(&batch.layout, record, values));
        *in_document += u64::from(kept);
        if values.is_some() && !batch.layout.is_blank(record) {
            out.outcome.records.kept += u64::from(kept);
            out.outcome.records.dropped += u64::from(!kept);
        }
        self.emit(sink, batch, &Stretch { raw: record.raw, line: record.line, kept }, out, |out| {
            let mut editor = Editor::new(&batch.layout, record, |bytes| out.copy(kept, bytes));
            let Some(mut values) = values else { return editor.finish() };
            if let Some([before, after]) = self.filter.marks.as_ref().filter(|_| kept) {
                values.for_each(|value, _| {
                    let hits = self.searcher.overlapping(false).find_iter(value.text);
                    let hits =
                        Judge::hits(self.searcher.dictionary(), self.filter, value.text, hits);
                    for range in hits.map(|hit| hit.range()).map(value.in_body()) {
                        editor.splice(range.start..range.start, before.as_bytes());
                        editor.splice(range.end..range.end, after.as_bytes());
                    }
                });
            }
            if let Some(score) = judge.score.as_mut().filter(|_| self.filter.tags.is_some()) {
                editor.tag(score.tag(), values.cells(), scratch);
            }
            editor.finish();
        });
    }
}

impl<'a, S: Sink> Job for Filtering<'a, S> {
    type Worker = Worker<'a, S>;

    const PASSES_INPUT_ON: bool = true;
    const JUDGES_RECORDS: bool = true;
    const TAKES_LINES: bool = true;

    fn searcher(&self) -> Option<Searcher<'_>> {
        Some(self.searcher)
    }

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Lines(reader)
    }

    fn process(
        &self,
        tally: &mut Self::Worker,
        input: &Input,
        part: &Part<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let Part::Batch(batch) = part else { return };
        tally.sink.begin(&input.path);
        let only_counts = tally.tools.0.score.is_none()
            && self.filter.marks.is_none()
            && batch.layout.handling.escapes.is_empty();
        match (batch.content, batch.layout.field) {
            (Content::Records, Field::Line) if only_counts => {
                self.filter_plain_lines(tally, batch, out)
            }
            (Content::Header, _) => {
                for kept in [true, false] {
                    let header = Stretch { raw: &batch.bytes, line: batch.line, kept };
                    self.emit(&mut tally.sink, batch, &header, out, |out| {
                        out.copy(kept, &batch.header())
                    });
                }
            }
            _ => for_each_record(
                self.searcher,
                input,
                batch,
                out,
                #[inline(always)]
                |record, values, out| self.filter_record(tally, batch, record, values, out),
            ),
        }
        if self.filter.detail == Detail::Any && tally.in_document > 0 {
            out.stop();
        }
    }

    fn end_document(&self, tallies: &mut [Self::Worker], input: &Input, out: &mut Out<'_, '_>) {
        Tally::end_document(tallies, self.filter.detail, input, out);
    }

    fn writes_records(&self) -> [bool; 2] {
        self.writes
    }

    fn tagging(&self) -> Option<&Tagging> {
        self.filter.tags.as_ref().map(|tags| &tags.0)
    }

    fn is_sequential(&self, input: &Input) -> bool {
        self.filter.detail.wants_one() && input.size.is_none()
    }

    fn has_seen_enough(&self, tally: &Self::Worker) -> bool {
        self.filter.detail.wants_one() && tally.in_document > 0
    }
}
