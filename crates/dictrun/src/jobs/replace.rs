//! Documents with their hits replaced, and every other byte unchanged.

use std::io::Write;
use std::ops::Range;

use dictcore::{Hit, Replacer};
use dictio::document::{
    Edits, RecordBatch, Respeller, Rewriter, Syntax, USUAL_BATCH, Value, append_first,
};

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
    /// Each change to a passage, with its text's range in `new`.
    changes: Vec<(Range<usize>, Range<usize>)>,
}

impl Replace<'_> {
    /// Most changes need no escape or quote, and then it does not matter where values start and end.
    fn replace_in_values(
        &self,
        worker: &mut Worker,
        syntax: &dyn Syntax,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let SearchedPassage { written, found, own, covered } = passage;
        let text = found.text;
        let raw = written.passage.text();
        let Range { start: mut copied, end } = written.passage.own;
        let Worker { new, changes, .. } = worker;
        let mut are_plain = written.values.is_none_or(|values| !values.has_joins);
        new.clear();
        changes.clear();
        for_each_change(
            self.replacer,
            found,
            covered,
            own.end,
            #[inline(always)]
            |range: Range<usize>, onward: &[u8], len| {
                out.outcome.is_changed |= self.compares && text[range.clone()] != onward[..len];
                are_plain =
                    are_plain && syntax.takes_as_it_is(&text[range.clone()], &onward[..len]);
                // The same text is kept once, however long it is.
                let last = changes.last().map_or(0..0, |(_, last)| last.clone());
                let is_same = len > 32 && new[last.clone()] == onward[..len];
                let start = new.len();
                append_first(onward, if is_same { 0 } else { len }, new);
                changes.push((written.range(range), if is_same { last } else { start..new.len() }));
            },
        );
        new.extend_from_slice(&[0; 32]);
        if are_plain {
            for (range, text) in changes.drain(..) {
                let rows = out.rows();
                append_first(&raw[copied..], range.start.saturating_sub(copied), rows);
                append_first(&new[text.start..], text.len(), rows);
                copied = copied.max(range.end);
            }
            return out.copy(true, &raw[copied..end]);
        }
        let mut spots = Vec::new();
        let mut respelled = Vec::new();
        syntax.list(raw, &mut spots);
        let mut respeller = Respeller::new(raw, &spots, copied);
        for (range, text) in changes.drain(..) {
            respeller.change(range, &new[text], &mut respelled);
            if respelled.len() > USUAL_BATCH && respeller.is_settled() {
                out.copy(true, respelled.drain(..).as_slice());
            }
        }
        respeller.finish(end, &mut respelled);
        out.copy(true, &respelled);
    }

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
        if let Some(syntax) = passage.written.passage.syntax.as_deref() {
            return self.replace_in_values(worker, syntax, passage, out);
        }
        let SearchedPassage { found, own, covered, .. } = passage;
        let Found { text, readings, .. } = found;
        if readings.last() == 0 && !readings.is_all_json() && !self.compares {
            let written = self.replacer.replace_at(&text[..own.end], covered, found.hits, out);
            return written.expect("a buffer cannot fail");
        }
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
                out.outcome.is_changed |= self.compares && text[range.clone()] != onward[..len];
                let rows = out.rows();
                append_first(&text[copied..], start - copied, rows);
                append_first(onward, len, rows);
                copied = range.end.max(start);
            },
        );
        out.copy(true, &text[copied..own.end]);
    }

    fn take_records(
        &self,
        worker: &mut Worker,
        input: &Input,
        batch: &RecordBatch,
        finder: &mut Finder<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let Worker { new, edits, .. } = worker;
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
