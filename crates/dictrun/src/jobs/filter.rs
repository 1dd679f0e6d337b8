//! The records with a hit, or those without, byte for byte.

use std::io::{Read, Write};
use std::marker::PhantomData;
use std::ops::Range;
use std::path::PathBuf;

use dictcore::{Hit, Searcher};
use dictio::internal::{Batch, Content, Field, line_end, trimmed};

use super::marks::Marks;
use super::tally::Tally;
use crate::drive::{Cutting, Job, Part, for_each_record};
use crate::input::Input;
use crate::output::{Out, OutputFile};
use crate::paths::is_standard_input;
use crate::{Error, Run, Sink, Summary};

/// Which records [`Run::filter`] keeps. By default, those with a hit.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let posts = folder.path().join("posts");
/// std::fs::write(&posts, "a casino\na ferry\n")?;
/// let blocked = dictc::Builder::from_terms(Default::default(), ["casino"])?.build()?;
/// let (clean, mut kept) = (dictrun::Filter::default().inverted(true), Vec::new());
/// let summary = dictrun::Run::new([posts]).filter(blocked.searcher(), &clean, (), &mut kept)?;
/// assert_eq!((summary.found, &kept[..]), (1, &b"a ferry\n"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Filter {
    inverted: bool,
    whole: bool,
    min_hits: usize,
    numbered: bool,
    counting: bool,
    rejected: Option<PathBuf>,
}

impl Filter {
    /// Keeps the records without a hit instead. One that cannot be read is never kept.
    pub fn inverted(self, inverted: bool) -> Self {
        Self { inverted, ..self }
    }

    /// Counts a hit only if it is the whole line or value, but for white space around it.
    pub fn whole(self, whole: bool) -> Self {
        Self { whole, ..self }
    }

    /// Takes a record to have a hit only if it has this many.
    pub fn min_hits(self, min_hits: usize) -> Self {
        Self { min_hits, ..self }
    }

    /// Calls [`Sink::kept`] before each record that is kept.
    pub fn numbered(self, numbered: bool) -> Self {
        Self { numbered, ..self }
    }

    /// Only counts the records that are kept, and does not write them.
    pub fn counting(self, counting: bool) -> Self {
        Self { counting, ..self }
    }

    /// Writes all other records to this file, compressed if its name ends in `.gz` or `.zst`.
    pub fn rejected(self, rejected: Option<PathBuf>) -> Self {
        Self { rejected, ..self }
    }
}

impl Run<'_> {
    /// Writes the records that `filter` keeps, unchanged but for being decoded. Where the run names
    /// no records, each line is one.
    pub fn filter(
        &self,
        searcher: Searcher<'_>,
        filter: &Filter,
        sink: impl Sink,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        // A mistyped input does not empty the file.
        let has_input = self.paths.iter().any(|path| is_standard_input(path) || path.exists());
        let rejected = filter.rejected.as_ref().filter(|_| has_input);
        let rejected = rejected.map(|path| OutputFile::create(path, self)).transpose()?;
        let searcher = if self.records.is_some() { searcher } else { searcher.within_lines(true) };
        let job =
            Filtering { searcher, filter, min_hits: filter.min_hits.max(1), sink: PhantomData };
        let mut tallies = self.workers(|| Tally::new(sink.clone()));
        let summary = self.drive(&job, &mut tallies, &mut writer, rejected)?;
        Ok(Tally::sum_up(&tallies, summary))
    }
}

struct Filtering<'a, S> {
    searcher: Searcher<'a>,
    filter: &'a Filter,
    min_hits: usize,
    sink: PhantomData<fn(S)>,
}

/// Records in a row with one fate: one record, or if they are not numbered, any number.
struct Stretch<'a> {
    raw: &'a [u8],
    line: u64,
    kept: bool,
}

impl<S: Sink> Filtering<'_, S> {
    fn keeps(&self, hits: usize) -> bool {
        (hits >= self.min_hits) != self.filter.inverted
    }

    fn hits_in(&self, value: &[u8]) -> usize {
        let mut hits = self.searcher.find_iter(value);
        if self.filter.whole {
            return hits.next().is_some_and(|hit| hit.range() == trimmed(value)).into();
        }
        hits.take(self.min_hits).count()
    }

    #[inline]
    fn emit(&self, sink: &mut S, batch: &Batch<'_>, stretch: Stretch<'_>, out: &mut Out<'_, '_>) {
        let Stretch { raw, line, kept } = stretch;
        if raw.is_empty()
            || if kept { self.filter.counting } else { self.filter.rejected.is_none() }
        {
            return;
        }
        if kept && self.filter.numbered {
            sink.kept(line, &mut out.stream(true).bytes);
        }
        out.copy(kept, raw);
        if batch.unterminated && raw.as_ptr_range().end == batch.bytes.as_ptr_range().end {
            out.leave_unterminated(kept);
        }
    }

    /// Lines are short, so the batch is searched whole and its hits are dealt out to them.
    fn filter_lines(&self, tally: &mut Tally<S>, batch: &Batch<'_>, out: &mut Out<'_, '_>) {
        let text = &batch.bytes[batch.bom..];
        let hits = self.searcher.find_iter(text);
        if !self.filter.whole {
            let starts = Marks::new(text.len(), hits.map(Hit::start));
            return self.deal_lines(tally, batch, |line| starts.count(line), out);
        }
        let (mut starts, mut ends) = (Marks::empty(text.len()), Marks::empty(text.len()));
        hits.for_each(|hit| {
            starts.set(hit.start());
            ends.set(hit.end() - 1);
        });
        let whole_hits = |line: Range<usize>| {
            if starts.count(line.clone()) != 1 {
                return 0;
            }
            let inside = trimmed(&text[line.clone()]);
            let (start, end) = (line.start + inside.start, line.start + inside.end);
            usize::from(
                start < end && starts.count(start..start + 1) + ends.count(end - 1..end) == 2,
            )
        };
        self.deal_lines(tally, batch, whole_hits, out);
    }

    #[inline(always)]
    fn deal_lines(
        &self,
        tally: &mut Tally<S>,
        batch: &Batch<'_>,
        hits_in: impl Fn(Range<usize>) -> usize,
        out: &mut Out<'_, '_>,
    ) {
        let text = &batch.bytes[batch.bom..];
        let (mut start, mut line, mut kept_lines) = (0, batch.line, 0);
        let (mut run_start, mut run_line, mut run_kept) = (0, batch.line, true);
        while start < text.len() || line == batch.line {
            let rest = &text[start..];
            let (len, with_end) = line_end(rest).unwrap_or((rest.len(), rest.len()));
            let kept = self.keeps(hits_in(start..start + len));
            kept_lines += u64::from(kept);
            if kept != run_kept || self.filter.numbered {
                // A BOM goes with the first line.
                let run_end = if start == 0 { 0 } else { batch.bom + start };
                let raw = &batch.bytes[run_start..run_end];
                self.emit(
                    &mut tally.sink,
                    batch,
                    Stretch { raw, line: run_line, kept: run_kept },
                    out,
                );
                (run_start, run_line, run_kept) = (run_end, line, kept);
            }
            (start, line) = (start + with_end, line + 1);
        }
        let raw = &batch.bytes[run_start..];
        self.emit(&mut tally.sink, batch, Stretch { raw, line: run_line, kept: run_kept }, out);
        tally.in_document += kept_lines;
    }
}

impl<S: Sink> Job for Filtering<'_, S> {
    type Worker = Tally<S>;

    const PASSES_INPUT_ON: bool = true;
    const JUDGES_RECORDS: bool = true;

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Lines(reader)
    }

    fn process(&self, tally: &mut Tally<S>, input: &Input, part: &Part<'_>, out: &mut Out<'_, '_>) {
        let Part::Batch(batch) = part else { return };
        tally.sink.begin(&input.path);
        match (batch.content, batch.field) {
            (Content::Records, Field::Line) => self.filter_lines(tally, batch, out),
            (Content::Header, _) => {
                for kept in [true, false] {
                    self.emit(
                        &mut tally.sink,
                        batch,
                        Stretch { raw: &batch.bytes, line: batch.line, kept },
                        out,
                    );
                }
            }
            _ => for_each_record(input, batch, out, |record, values, out| {
                let kept = values.is_some_and(|values| {
                    let mut hits = 0;
                    values.for_each(record.body, |value| {
                        hits += if hits < self.min_hits { self.hits_in(value.text) } else { 0 };
                    });
                    self.keeps(hits)
                });
                tally.in_document += u64::from(kept);
                self.emit(
                    &mut tally.sink,
                    batch,
                    Stretch { raw: record.raw, line: record.line, kept },
                    out,
                );
            }),
        }
    }

    fn end_document(&self, tallies: &mut [Tally<S>], input: &Input, out: &mut Out<'_, '_>) {
        Tally::end_document(tallies, u64::MAX, input, out);
    }
}
