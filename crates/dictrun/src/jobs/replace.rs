//! Documents with their hits replaced, and every other byte unchanged.

use std::io::Write;
use std::ops::Range;

use dictio::document::{
    Change, Edits, RecordBatch, Respeller, Rewriter, Syntax, USUAL_BATCH, Value, append_first,
    spliced,
};

use super::changing::{Changing, PassageChanges};
use super::record_writer::RecordWriter;
use crate::drive::{Job, Needs, SearchedPassage};
use crate::find::{Found, Scanner};
use crate::input::Input;
use crate::output::Out;
use crate::paths::first_named_twice;
use crate::replacing::ChangeList;
use crate::{Error, ErrorKind, Replacement, Run, Summary};

impl Run<'_> {
    /// Writes each input in turn with its hits replaced: as UTF-8, or to its own [file](Self::files).
    ///
    /// A replacement is escaped or quoted as its place needs, and a JSON number with a hit becomes a
    /// string. Where fields are named only those change, and a record that cannot be read is an error.
    /// To redact, give it [`Replacement::with_twin`].
    pub fn replace<'r>(
        &self,
        replacement: impl Into<Replacement<'r>>,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        let job = Replace::new(self, replacement.into(), false);
        self.drive(&job, &mut self.workers(Worker::default), &mut writer, None)
    }

    /// Writes a unified diff of what [`Self::replace`] would do in place, and changes nothing. The summary's `found`
    /// is the files that would change. Of [`Self::files`], only what is spared counts.
    pub fn diff<'r>(
        &self,
        replacement: impl Into<Replacement<'r>>,
        mut writer: impl Write + Send,
    ) -> Result<Summary, Error> {
        if let Some(path) = first_named_twice(&self.paths) {
            let message = "this is named twice, or is inside another input, so its diff would not apply; name each file once";
            return Err(Error::saying(ErrorKind::SameFile, Some(path), message));
        }
        let job = Replace::new(self, replacement.into(), true);
        let summary = self.as_if_in_place().drive(
            &job,
            &mut self.workers(Worker::default),
            &mut writer,
            None,
        )?;
        Ok(Summary { found: summary.files.written, files: Default::default(), ..summary })
    }
}

struct Replace<'a> {
    replacement: Replacement<'a>,
    compares: bool,
    blanks_pictures: bool,
    is_dry: bool,
}

/// Room for new text.
#[derive(Default)]
struct Worker {
    changing: Changing,
    new: Vec<u8>,
    edits: Edits,
}

/// Spells a value in `new` with the changes to its `range` of what was searched, and says whether it has any.
#[inline(always)]
pub fn spell(
    value: &Value<'_>,
    changes: &ChangeList,
    range: Range<usize>,
    next: &mut usize,
    new: &mut Vec<u8>,
) -> bool {
    let mut changes = changes.in_value(range, next).peekable();
    changes.peek().is_some() && {
        let mut rewriter = Rewriter::new(value, new);
        changes.for_each(|(range, onward, len)| rewriter.change(range, onward, len));
        rewriter.finish()
    }
}

impl<'a> Replace<'a> {
    fn new(run: &Run<'_>, replacement: Replacement<'a>, is_dry: bool) -> Self {
        let blanks_pictures =
            replacement.redacts() && !replacement.restores() && !run.keeps_pictures;
        Self { replacement, compares: is_dry || run.is_in_place(), blanks_pictures, is_dry }
    }

    /// Whether it matters if anything changed. A container keeps the bytes of a member that did not.
    fn compares(&self, input: &Input) -> bool {
        self.compares || input.is_member
    }

    /// Most changes need no escape or quote, and then it does not matter where values start and end.
    fn replace_in_values(
        &self,
        found: &mut PassageChanges,
        syntax: &dyn Syntax,
        passage: SearchedPassage<'_>,
        compares: bool,
        out: &mut Out<'_, '_>,
    ) {
        let written = passage.written;
        let text = passage.found.text;
        let raw = written.passage.text();
        let Range { start: mut copied, end } = written.passage.own;
        found.find(&self.replacement, passage);
        let PassageChanges { changes, spots, .. } = found;
        let mut pairs = changes.iter().map(|(range, onward, len)| (&text[range], &onward[..len]));
        out.outcome.is_changed |= compares && pairs.clone().any(|(old, new)| old != new);
        if written.values.is_none_or(|values| !values.has_joins)
            && pairs.all(|(old, new)| syntax.takes_as_it_is(old, new))
        {
            for (range, onward, len) in changes.iter() {
                let range = written.range(range);
                let rows = out.rows();
                append_first(&raw[copied..], range.start.saturating_sub(copied), rows);
                append_first(onward, len, rows);
                copied = copied.max(range.end);
            }
            return out.copy(true, &raw[copied..end]);
        }
        if spots.is_empty() {
            syntax.list(raw, spots);
        }
        let mut respelled = Vec::new();
        let mut respeller = Respeller::new(raw, spots, copied);
        for (range, onward, len) in changes.iter() {
            respeller.change(written.range(range), &onward[..len], &mut respelled);
            if respelled.len() > USUAL_BATCH && respeller.is_settled() {
                out.copy(true, respelled.drain(..).as_slice());
            }
        }
        respeller.finish(end, &mut respelled);
        out.copy(true, &respelled);
    }
}

impl Job for Replace<'_> {
    type Worker = Worker;

    fn needs(&self) -> Needs<'_> {
        Needs {
            is_dry: self.is_dry,
            blanks_pictures: self.blanks_pictures,
            ..Needs::of(&self.replacement)
        }
    }

    fn take_passage(
        &self,
        worker: &mut Worker,
        input: &Input,
        passage: SearchedPassage<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let compares = self.compares(input);
        if let Some(extract) = passage.written.extract {
            let raw = passage.written.passage.text();
            let changes = self.take_parts(worker, input, passage, out);
            let mut splices = extract.splices(raw, &changes);
            out.outcome.is_changed |=
                splices.iter().any(|(range, new)| raw[range.clone()] != **new);
            if self.blanks_pictures {
                out.outcome.documents.pictures += extract.blanks.len() as u64;
                splices.extend_from_slice(&extract.blanks);
            }
            return out.copy(true, &spliced(raw, splices));
        }
        if let Some(syntax) = passage.written.passage.syntax.as_deref() {
            return self.replace_in_values(
                &mut worker.changing.passage,
                syntax,
                passage,
                compares,
                out,
            );
        }
        let SearchedPassage { found: Found { text, readings, hits }, own, covered, .. } = passage;
        let changer = self.replacement.changer(text, readings, Some(&|_| true));
        if changer.adds_nothing() && !compares {
            let written = changer.replacer.replace_at(&text[..own.end], covered, hits, out);
            return written.expect("a buffer cannot fail");
        }
        let mut copied = own.start;
        changer.for_each_change(
            covered,
            own.end,
            hits,
            #[inline(always)]
            |range: Range<usize>, onward: &[u8], len| {
                // Two hits may share an escape.
                let start = range.start.max(copied);
                out.outcome.is_changed |= compares && text[range.clone()] != onward[..len];
                let rows = out.rows();
                append_first(&text[copied..], start - copied, rows);
                append_first(onward, len, rows);
                copied = range.end.max(start);
            },
        );
        out.copy(true, &text[copied..own.end]);
    }

    fn take_parts(
        &self,
        worker: &mut Worker,
        _: &Input,
        passage: SearchedPassage<'_>,
        _: &mut Out<'_, '_>,
    ) -> Vec<Change> {
        let text = passage.found.text;
        let found = &mut worker.changing.passage;
        found.find(&self.replacement, passage);
        let changes = found.changes.iter().map(|(range, onward, len)| (range, &onward[..len]));
        changes
            .filter(|(range, new)| text[range.clone()] != **new)
            .map(|(range, new)| (range, new.into()))
            .collect()
    }

    fn take_records(
        &self,
        worker: &mut Worker,
        input: &Input,
        batch: &RecordBatch,
        scanner: &mut Scanner<'_>,
        out: &mut Out<'_, '_>,
    ) {
        let Worker { changing, new, edits } = worker;
        let mut writer = RecordWriter::new(input, batch);
        writer.write_frame(true, out);
        changing.records.for_each_record(
            &self.replacement,
            scanner,
            input,
            batch,
            out,
            |record, values, changed, out| {
                let Some(values) = values else { return };
                edits.clear();
                values.for_each(|value, range| {
                    let spelled = value.spot.range();
                    if spell(value, changed.changes, range, &mut changed.next, new)
                        && *new != record.body[spelled.clone()]
                    {
                        edits.push(value, spelled, new);
                    }
                });
                out.outcome.is_changed |= !edits.is_empty();
                out.outcome.records.kept += u64::from(!record.is_blank);
                writer.write(true, record, edits, None, out);
            },
        );
    }

    fn end_document(&self, _: &mut [Worker], _: &Input, out: &mut Out<'_, '_>) {
        // An original that is replaced in place lives on only in the map.
        if let Some(Err(error)) = self.replacement.token_map.map(|map| map.check(self.compares)) {
            out.outcome.is_cut_short = true;
            out.fail(error);
        }
    }

    fn rewrite(&self, scanner: &mut Scanner<'_>, value: &Value<'_>, new: &mut Vec<u8>) -> bool {
        let mut changes = ChangeList::default();
        self.replacement.find_changes(scanner, value.text, &mut changes);
        spell(value, &changes, 0..value.text.len(), &mut 0, new)
    }
}
