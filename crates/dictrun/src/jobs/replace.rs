//! Documents with their hits replaced, and every other byte unchanged.

use std::io::Write;
use std::ops::Range;

use dictcore::{Hit, Replacer};
use dictio::document::{Edits, RecordBatch, Rewriter, Value};

use super::record_writer::RecordWriter;
use crate::drive::{Job, Needs, SearchedPassage, for_each_record};
use crate::find::{Finder, Found, for_each_change};
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Run, Summary};

impl Run<'_> {
    /// Writes each input in turn with its hits replaced: as UTF-8, or to its own [file](Self::files).
    ///
    /// A replacement is escaped or quoted as its place needs, and a JSON number with a hit becomes a
    /// string. Where fields are named only those change, and a record that cannot be read is an error.
    pub fn replace(
        &self,
        replacer: Replacer<'_>,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let job = Replace { replacer, compares: self.is_in_place() };
        self.drive(&job, &mut self.workers(Worker::default), &mut writer, None)
    }
}

struct Replace<'a> {
    replacer: Replacer<'a>,
    /// Whether it matters if anything changed.
    compares: bool,
}

/// Room for new text.
#[derive(Default)]
struct Worker {
    new: Vec<u8>,
    edits: Edits,
}

impl Replace<'_> {
    #[inline]
    fn rewrite_hits(
        &self,
        value: &Value<'_>,
        found: Found<'_, impl Iterator<Item = Hit>>,
        new: &mut Vec<u8>,
    ) -> bool {
        let mut rewriter = Rewriter::new(value, new);
        for_each_change(
            self.replacer,
            found,
            0..0,
            value.text.len(),
            #[inline(always)]
            |range, onward: &[u8], len| rewriter.change(range, onward, len),
        );
        rewriter.finish()
    }
}

impl Job for Replace<'_> {
    type Worker = Worker;

    fn needs(&self) -> Needs<'_> {
        Needs {
            passes_input_on: true,
            writes: [true, false],
            changes_values: true,
            edits_prose: self.replacer.is_by_label(),
            ..Needs::hits_of(self.replacer.searcher())
        }
    }

    fn take_passage(
        &self,
        worker: &mut Worker,
        _: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let SearchedPassage { written, found, own, covered } = passage;
        let Found { text, readings, .. } = found;
        let raw = written.passage.text();
        let mut is_changed = false;
        if let Some(values) = written.values {
            let mut respeller = values.respeller(raw, written.passage.own.start);
            worker.new.clear();
            for_each_change(
                self.replacer,
                found,
                covered,
                own.end,
                #[inline(always)]
                |range: Range<usize>, onward: &[u8], len| {
                    is_changed = is_changed || text[range.clone()] != onward[..len];
                    respeller.change(written.range(range), &onward[..len], &mut worker.new);
                },
            );
            respeller.finish(written.passage.own.end, &mut worker.new);
            out.copy(true, &worker.new);
        } else if readings.last() == 0 && !readings.is_all_json() && !self.compares {
            let written =
                self.replacer.replace_at(&text[..own.end], covered, found.hits, &mut *out);
            written.expect("a buffer cannot fail");
        } else {
            let mut copied = own.start;
            for_each_change(
                self.replacer,
                found,
                covered,
                own.end,
                #[inline(always)]
                |range: Range<usize>, onward: &[u8], len| {
                    // Two hits may share an escape.
                    let start = range.start.max(copied);
                    is_changed = is_changed || text[range.clone()] != onward[..len];
                    let rows = out.rows();
                    append_first(&text[copied..], start - copied, rows);
                    append_first(onward, len, rows);
                    copied = range.end.max(start);
                },
            );
            out.copy(true, &text[copied..own.end]);
        }
        out.outcome.is_changed |= is_changed;
    }

    fn take_records(
        &self,
        worker: &mut Worker,
        input: &Input,
        batch: &RecordBatch,
        finder: &mut Finder<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let Worker { new, edits } = worker;
        let mut writer = RecordWriter::new(input, batch);
        writer.write_frame(true, out);
        for_each_record(finder, input, batch, out, |record, values, out| {
            let Some(mut values) = values else { return };
            edits.clear();
            values.for_each(|value, found| {
                let range = value.spot.range();
                if self.rewrite_hits(value, found, new) && *new != record.body[range.clone()] {
                    edits.push(value, range, new);
                }
            });
            out.outcome.is_changed |= !edits.is_empty();
            out.outcome.records.kept += u64::from(!record.is_blank);
            writer.write(true, record, edits, None, out);
        });
    }

    fn rewrite(&self, finder: &mut Finder<'_>, value: &Value<'_>, new: &mut Vec<u8>) -> bool {
        self.rewrite_hits(value, finder.find(value.text), new)
    }
}

/// Appends the first `len` bytes of `onward`. Most are few, and a copy of a fixed length needs no call.
#[inline(always)]
fn append_first(onward: &[u8], len: usize, out: &mut Vec<u8>) {
    match onward.first_chunk::<16>() {
        Some(chunk) if len <= chunk.len() => {
            out.extend_from_slice(chunk);
            out.truncate(out.len() - chunk.len() + len);
        }
        _ => out.extend_from_slice(&onward[..len]),
    }
}
