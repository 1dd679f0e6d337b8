//! From an input to its parts, and the files that it is to be written to.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use dictcore::Searcher;
use dictio::internal::{
    Batches, Decoding, Escapes, Form, Format, Handling, Nuls, Parquet, Position, Rewrite,
    Unescaped, Value, is_binary,
};
use dictio::{Decoded, Encoding, ErrorKind as InputKind, Escape};

use super::document::Document;
use super::driver::Driver;
use super::flaws::{Flaws, Tolerance};
use super::parts::{Parts, Passages};
use super::windows::Windows;
use super::{Cutting, Job};
use crate::files::{Shape, Target, Writers, remove_left_over};
use crate::input::{Input, Source};
use crate::output::{Fate, Note, Out};
use crate::paths::is_standard_input;
use crate::{Error, ErrorKind};

type Text<'d> = Decoded<Source<'d>>;
type AnyParts<'d> = Parts<'d, Unescaped<Text<'d>>>;
type Opened<'d, J> = (Document<'d, J>, AnyParts<'d>);

impl<J: Job> Driver<'_, '_, J> {
    /// Reports why an input is not to be read, if it is not.
    pub fn open<'d>(&'d self, input: &'d Input, out: &mut Out<'_, '_>) -> Option<Opened<'d, J>> {
        let targets = self.targets(input, out)?;
        self.try_open(input, targets, out).unwrap_or_else(|error| {
            out.note(Note::Error(error));
            self.plan.iter().for_each(|_| out.note(Note::File(Fate::Failed)));
            None
        })
    }

    /// `None` if the input is to be passed over.
    fn targets(&self, input: &Input, out: &mut Out<'_, '_>) -> Option<[Option<Target>; 2]> {
        let Some(plan) = &self.plan else { return Some([None, None]) };
        let targets = plan.targets(input);
        targets.iter().flatten().for_each(|target| remove_left_over(&target.path()));
        if plan.spares(input) {
            let message = "left out, as the run itself depends on this file";
            out.note(Note::Warning(Error::saying(ErrorKind::SameFile, Some(&input.path), message)));
        } else if !(plan.files.skips_existing
            && input.path.exists()
            && targets.iter().flatten().all(Target::exists))
        {
            return Some(targets);
        }
        self.run.diagnostics.inspect(|watcher| watcher.progress(input.size.unwrap_or(0)));
        out.note(Note::File(Fate::Skipped));
        None
    }

    /// `None` for a binary file in a folder.
    fn try_open<'d>(
        &'d self,
        input: &'d Input,
        targets: [Option<Target>; 2],
        out: &mut Out<'_, '_>,
    ) -> Result<Option<Opened<'d, J>>, Error> {
        let in_input = |cause| Error::reading(&input.path, cause);
        let source = input.open(&self.written, self.run.diagnostics)?;
        // Before the first read, so that any later change to the file shows.
        let like = self.plan.as_ref().and_then(|_| source.metadata()).transpose();
        let like = like.map_err(|error| in_input(error.into()))?;
        let decoding = Decoding { encoding: self.run.encoding, pace: input.pace() };
        let text = decoding.decode(source).map_err(|error| in_input(error.into()))?;
        let (flaws, parts, shape) = if self.is_parquet(input, &text) {
            self.open_parquet(input, &text, &targets)?
        } else if is_skipped_as_binary(input, &text) {
            self.binary_files.fetch_add(1, Relaxed);
            return Ok(None);
        } else {
            match text.refusal(self.run.encoding) {
                // None of it may come out looking clean.
                Some(error) if J::PASSES_INPUT_ON => return Err(in_input(error)),
                Some(error) if error.kind() == InputKind::NotText => out.misread(in_input(error)),
                _ => {
                    let doubts = text.format().map(Format::error).into_iter().chain(text.doubt());
                    doubts.for_each(|doubt| out.note(Note::Warning(in_input(doubt))));
                }
            }
            self.open_text(input, text)
        };
        let rewrite = |value: &Value<'_>, new: &mut Vec<u8>| self.job.rewrite(value, new);
        let rewrite = J::CHANGES_VALUES.then_some(&rewrite as Rewrite<'_>);
        let files = like
            .map(|like| Writers::new(input, &like, targets, &shape, rewrite, self.is_in_place()));
        Ok(Some((Document::new(self.job, input, flaws, files.transpose()?.map(Arc::new)), parts)))
    }

    fn is_parquet(&self, input: &Input, text: &Text<'_>) -> bool {
        let has_magic = text.format() == Some(Format::PARQUET);
        if self.run.records.is_none() {
            return has_magic && input.depth == 0 && self.run.encoding.is_none();
        }
        // One whose first bytes are damaged must not pass for a binary file, or an empty one.
        let head = text.head();
        has_magic || (input.is_named_as_parquet() && (head.contains(&0) || head.is_empty()))
    }

    fn tolerance(&self, encoding: Encoding) -> Tolerance {
        let is_insisted = self.run.encoding == Some(Encoding::UTF_8);
        // Only in UTF-8 do invalid bytes pass through to an output.
        let loses_nothing =
            encoding == Encoding::UTF_8 || (encoding.is_ascii_compatible() && !J::PASSES_INPUT_ON);
        let hides_no_hit = self.job.searcher().is_some_and(Searcher::finds_only_ascii_words);
        Tolerance {
            invalid_bytes: is_insisted || (loses_nothing && hides_no_hit),
            nuls: is_insisted,
            json_escapes: self.run.records.is_some() || self.run.escapes.contains(Escape::Json),
        }
    }

    fn handling(&self) -> Handling {
        Handling {
            escapes: self.run.escapes,
            tagging: self.job.tagging().cloned(),
            allows_invalid_bytes: self.tolerance(Encoding::UTF_8).invalid_bytes,
        }
    }

    fn open_parquet(
        &self,
        input: &Input,
        text: &Text<'_>,
        targets: &[Option<Target>; 2],
    ) -> Result<(Option<Flaws>, AnyParts<'_>, Shape), Error> {
        let in_input = |cause| Error::reading(&input.path, cause);
        if input.size.is_none() || text.was_compressed() {
            let message =
                "this is Parquet, which is read from its end; unpack or save it to a file first";
            return Err(in_input(dictio::Error::new(InputKind::BadParquet, message)));
        }
        let file = input.open_again().map_err(|error| in_input(error.into()))?;
        let file =
            Parquet::open(file, self.run.records.as_ref(), &self.handling()).map_err(in_input)?;
        if self
            .job
            .writes_records()
            .iter()
            .zip(targets)
            .any(|(&is_written, target)| is_written && target.is_none())
        {
            let message = "this is Parquet, which is written only to a file of its own";
            return Err(Error::saying(ErrorKind::ParquetToStream, Some(&input.path), message));
        }
        let parts = Parts::Parquet(file.batches(), self.run.diagnostics);
        Ok((None, parts, Shape::Parquet(file)))
    }

    fn open_text<'d>(
        &'d self,
        input: &'d Input,
        text: Text<'d>,
    ) -> (Option<Flaws>, AnyParts<'d>, Shape) {
        // A message may need a line, and these cannot be read again to find it.
        let is_read_once =
            text.was_compressed() || input.size.is_none() || is_standard_input(&input.path);
        let counts_lines = self.job.needs_positions() || is_read_once;
        let flaws = Flaws::new(&text, self.tolerance(text.encoding()), counts_lines);
        let shape = Shape::Text(Form::of(&text));
        // Records are cut as they are written, and each value is decoded by itself.
        let in_stream = self.run.records.is_none() && !J::TAKES_LINES;
        let (text, originals) =
            Unescaped::new(text, if in_stream { self.run.escapes } else { Escapes::default() });
        let parts = match &self.run.records {
            Some(records) => {
                let batches = Batches::of_records(text, input.pace(), records, &input.path);
                Parts::Batches(
                    batches.refusing_one_array(J::JUDGES_RECORDS).with_handling(self.handling()),
                )
            }
            None => match self.job.cut(text) {
                Cutting::Lines(text) => Parts::Batches(
                    Batches::of_lines(text, input.pace()).with_handling(self.handling()),
                ),
                Cutting::Pieces(pieces) => {
                    let is_file = input.size.is_some();
                    let context = self.job.context();
                    let passages = Passages {
                        pieces: pieces.read_ahead(is_file),
                        next: counts_lines.then(|| Position::line_start(1)),
                        nuls: Nuls::default(),
                        originals,
                    };
                    match Parts::Passages(passages) {
                        parts if context == 0 => parts,
                        parts => {
                            Parts::InWindows(Box::new((Windows::new(context, !is_file), parts)))
                        }
                    }
                }
            },
        };
        (Some(flaws), parts, shape)
    }
}

fn is_skipped_as_binary(input: &Input, text: &Text<'_>) -> bool {
    let is_data = match text.format() {
        Some(format) => format == Format::PARQUET || text.head().contains(&0),
        None => is_binary(text.head()),
    };
    input.depth > 0 && is_data && !input.is_named_as_text()
}
