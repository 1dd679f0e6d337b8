//! Documents with their hits replaced, and every other byte unchanged.

use std::io::{self, Read, Write};
use std::ops::Range;

use dictcore::{Replacer, Searcher, TextHits};
use dictio::internal::{Batch, Content, Editor, Escapes, Value};

use crate::drive::{Cutting, Job, Part, Passage, for_each_record};
use crate::input::Input;
use crate::output::Out;
use crate::{Error, Run, Summary};

impl Run<'_> {
    /// Writes each input in turn with its hits replaced: as UTF-8, or to its own [file](Self::files).
    ///
    /// In records only the searched values change. A replacement is escaped or quoted as its place
    /// needs, and a JSON number with a hit becomes a string. A record that cannot be read is an
    /// error, and is not written.
    pub fn replace(
        &self,
        replacer: Replacer<'_>,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let job = Replace { replacer, escapes: self.escapes, compares: self.is_in_place() };
        self.drive(&job, &mut self.workers(Vec::new), &mut writer, None)
    }
}

struct Replace<'a> {
    replacer: Replacer<'a>,
    escapes: Escapes,
    /// Whether it matters if anything changed.
    compares: bool,
}

impl Replace<'_> {
    fn replace_in_passage(&self, passage: &Passage<'_>, out: &mut Out<'_, '_>) -> io::Result<()> {
        if passage.original.is_none() && !self.compares {
            return self.replacer.replace_piece(&passage.piece, out);
        }
        let raw = passage.raw();
        let mut copied = 0;
        self.replacer.for_each_change_in(&passage.piece, |change| {
            // Two hits may share an escape, and so may two pieces.
            let Range { start, end } = passage.raw_range(change.range());
            let new = change.text();
            let [start, end] = [start, end].map(|at| at.clamp(copied, raw.len()));
            out.outcome.is_changed |= raw[start..end] != *new;
            let rows = out.rows();
            rows.extend_from_slice(&raw[copied..start]);
            self.escapes.write(new, rows);
            copied = end;
        })?;
        out.write_all(&raw[copied..])
    }

    #[inline]
    fn rewrite_hits(&self, value: &Value<'_>, hits: TextHits<'_>, new: &mut Vec<u8>) -> bool {
        let mut rewriter = value.rewriter(new);
        self.replacer.for_each_change_of(
            hits,
            #[inline(always)]
            |change| rewriter.change(change.range(), change.onward(), change.text().len()),
        );
        rewriter.finish()
    }

    fn replace_in_records(
        &self,
        new: &mut Vec<u8>,
        input: &Input,
        batch: &Batch,
        out: &mut Out<'_, '_>,
    ) {
        if batch.content == Content::Header {
            out.copy(true, &batch.bytes);
            out.end_records(true, batch, &batch.bytes);
        }
        for_each_record(self.replacer.searcher(), input, batch, out, |record, values, out| {
            let (Some(mut values), mut is_changed) = (values, false) else { return };
            let mut editor = Editor::new(&batch.layout, record, |bytes| out.copy(true, bytes));
            values.for_each(|value, hits| {
                if self.rewrite_hits(value, hits, new) && *new != record.body[value.range.clone()] {
                    editor.replace(value, new);
                    is_changed = true;
                }
            });
            editor.finish();
            out.end_records(true, batch, record.raw);
            out.outcome.is_changed |= is_changed;
            out.outcome.records.kept += u64::from(!batch.layout.is_blank(record));
        });
    }
}

impl Job for Replace<'_> {
    /// Room for a value's new spelling.
    type Worker = Vec<u8>;

    const PASSES_INPUT_ON: bool = true;
    const CHANGES_VALUES: bool = true;

    fn searcher(&self) -> Option<Searcher<'_>> {
        Some(self.replacer.searcher())
    }

    fn cut<R: Read>(&self, reader: R) -> Cutting<'_, R> {
        Cutting::Pieces(self.replacer.pieces(reader))
    }

    fn process(&self, new: &mut Vec<u8>, input: &Input, part: &Part<'_>, out: &mut Out<'_, '_>) {
        match part {
            Part::Passage(passage) => {
                self.replace_in_passage(passage, out)
                    .expect("the piece is its own, and a buffer cannot fail");
            }
            Part::Batch(batch) => self.replace_in_records(new, input, batch, out),
        }
    }

    fn rewrite(&self, value: &Value<'_>, new: &mut Vec<u8>) -> bool {
        let mut alone = self.replacer.searcher().batch([value.text]);
        alone.next_text().is_some_and(|hits| self.rewrite_hits(value, hits, new))
    }

    fn writes_records(&self) -> [bool; 2] {
        [true, false]
    }
}
