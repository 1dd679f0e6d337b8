//! From an input to its parts, and the files that it is to be written to.

use std::fs::Metadata;
use std::io::Read;
use std::sync::Arc;

use dictio::decode::Decoding;
use dictio::document::{self, Request, Treatment, Value};
use dictio::formats::Identity;
use dictio::unescape::Escapes;
use dictio::wording::counted;
use dictio::{Decoded, Encoding, Kind};

use super::driver::Driver;
use super::flaws::{Flaws, Tolerance};
use super::parts::{Batches, Parts};
use super::reading::Reading;
use super::windows::Windows;
use super::{Job, Needs};
use crate::digest::digest;
use crate::files::{Origin, SharedDiff, Target, Writers, remove_left_over};
use crate::find::{Finder, Scanner, TextSeams};
use crate::input::Input;
use crate::output::{Fate, Note, Out, Outcome};
use crate::paths::is_standard_input;
use crate::{Error, ErrorKind, Reason, Run};

type Text<'d> = Decoded<Box<dyn Read + Send + 'd>>;
type Opened<'d, J> = (Reading<'d, J>, Parts<'d>);

impl<J: Job> Driver<'_, '_, J> {
    /// Reports why an input is not to be read, if it is not.
    pub fn open<'d>(
        &'d self,
        worker: &mut J::Worker,
        input: &'d Input,
        out: &mut Out<'_, '_>,
    ) -> Option<Opened<'d, J>> {
        for path in self.names.iter().flat_map(|names| names.first_met_at(input)) {
            self.job.take_name(worker, path, out);
        }
        let targets = self.plan.as_ref().map_or(Ok([None, None]), |plan| plan.targets(input));
        targets.iter().flatten().flatten().for_each(|target| remove_left_over(&target.path()));
        if self.passes_over(input, targets.as_ref().ok(), out) {
            self.run.diagnostics.inspect(|watcher| watcher.progress(input.size.unwrap_or(0)));
            out.note(Note::File(Fate::Skipped));
            return None;
        }
        targets.and_then(|targets| self.try_open(input, targets, out)).unwrap_or_else(|error| {
            out.note(Note::Error(error));
            self.plan.iter().for_each(|plan| plan.note_failure(input, &mut |note| out.note(note)));
            None
        })
    }

    fn passes_over(
        &self,
        input: &Input,
        targets: Option<&[Option<Target>; 2]>,
        out: &mut Out<'_, '_>,
    ) -> bool {
        if self.spared.has(input) {
            let message = "left out, as the run itself depends on this file";
            out.note(Note::Warning(Error::saying(ErrorKind::SameFile, Some(&input.path), message)));
            return true;
        }
        let plan =
            self.plan.as_ref().filter(|plan| plan.files.skips_existing && input.size.is_some());
        let earlier = plan.zip(targets).and_then(|(plan, targets)| {
            plan.publisher
                .earlier_outcome(&self.origin(input, input.path.metadata().ok()?), targets)
        });
        let Some(Outcome { records, found, has_media, .. }) = earlier else { return false };
        // The run is to end as if it had read this input.
        if has_media {
            out.note(Note::Skipped(Reason::MediaInside, input.path.clone()));
        }
        if records.unreadable > 0 {
            let message = format!(
                "{} could not be read in an earlier run, and went to the rejected ones",
                counted(records.unreadable, "record")
            );
            let error = dictio::Error::new(dictio::ErrorKind::UnreadableRecords, message);
            out.note(Note::Error(Error::reading(&input.path, error)));
        }
        out.note(Note::EndOfDocument);
        out.note(Note::Counted(records, found));
        true
    }

    fn origin(&self, input: &Input, metadata: Metadata) -> Origin {
        let Run { delimiter, escapes, records, .. } = self.run;
        let kind = self.kinds.of(&input.path).map(|kind| kind.format().name());
        let encoding = self.encodings.of(&input.path).map(|encoding| encoding.to_string());
        let reading = (kind, encoding, delimiter, escapes, records);
        let is_passed_over = input.is_hidden && records.is_some();
        let recipe = (env!("CARGO_PKG_VERSION"), self.needs.recipe, reading, is_passed_over);
        Origin::new(input, metadata, digest(recipe))
    }

    /// `None` for a file that is skipped.
    fn try_open<'d>(
        &'d self,
        input: &'d Input,
        targets: [Option<Target>; 2],
        out: &mut Out<'_, '_>,
    ) -> Result<Option<Opened<'d, J>>, Error> {
        let in_input = |cause| Error::reading(&input.path, cause);
        let source = input.open(&self.written, self.run.diagnostics)?;
        // Before the first read, so that any later change to the file shows.
        let metadata = self.plan.as_ref().and_then(|_| source.metadata()).transpose();
        let metadata = metadata.map_err(|error| in_input(error.into()))?;
        let origin = metadata.map(|metadata| self.origin(input, metadata));
        let diff = self.needs.is_diff().then(SharedDiff::default);
        let source: Box<dyn Read + Send> = match &diff {
            Some(diff) => Box::new(diff.reading(source)),
            None => Box::new(source),
        };
        let named = self.kinds.of(&input.path);
        let decoding = Decoding { encoding: self.encodings.of(&input.path), pace: input.pace() };
        let is_raw = named.is_some_and(|kind| kind.format().is_raw());
        let text = match is_raw {
            true => decoding.as_it_stands(source),
            false => decoding.decode(source).map_err(|error| in_input(error.into()))?,
        };
        let (kind, is_binary) = match named.map_or_else(|| self.identify(input, &text), Ok) {
            Ok(kind) => (kind, named.is_none() && kind == Kind::BYTES),
            Err(Ok(reason)) => {
                out.note(Note::Skipped(reason, input.path.clone()));
                return Ok(None);
            }
            Err(Err(error)) => return Err(in_input(error)),
        };
        if is_binary {
            out.note(Note::Skipped(Reason::Binary, input.path.clone()));
        }

        let tolerance = self.tolerance(decoding.encoding, text.encoding());
        // A message may need a line, and these cannot be read again to find it.
        let is_read_once =
            text.was_compressed() || input.size.is_none() || is_standard_input(&input.path);
        let is_plain_on_disk = !text.was_compressed() && text.encoding().is_ascii_compatible();
        let counts_lines = self.needs.positions || is_read_once;
        let flaws = Flaws::new(text.encoding(), tolerance, counts_lines);
        let misread = text.doubt().filter(|_| !tolerance.invalid_bytes);
        let early_nul = text.early_nul().filter(|_| !tolerance.nuls && self.needs.passes_input_on);
        let request = Request {
            fields: self.run.records.as_ref(),
            by_records: self.needs.whole_records,
            redacts: self.needs.redacts_values,
            joins_values: self.needs.redacts_values && self.needs.query.has_phrases(),
            tagging: self.needs.tagging,
            delimiter: self.run.delimiter,
            allows_invalid_bytes: self.tolerance(decoding.encoding, Encoding::UTF_8).invalid_bytes,
            allows_nuls: tolerance.nuls,
            counts_lines,
        };
        let open_again = Box::new(|| input.open_again());
        let source = document::Source { path: &input.path, text, pace: input.pace(), open_again };
        let document = kind.format().open(source, request).map_err(in_input)?;

        let flaws = (document.is_text() && !kind.format().is_raw()).then_some(flaws);
        match misread.or(early_nul).filter(|_| flaws.is_some()) {
            // None of it may come out looking clean.
            Some(error) if self.needs.passes_input_on => return Err(in_input(error)),
            Some(error) => out.misread(in_input(error)),
            None => {}
        }
        let goes_to_a_stream =
            |(&is_written, target): (&bool, &Option<Target>)| is_written && target.is_none();
        if !document.is_text()
            && diff.is_none()
            && self.needs.writes.iter().zip(&targets).any(goes_to_a_stream)
        {
            let message = format!("a file of the kind {kind} is written only to a file of its own");
            return Err(Error::saying(ErrorKind::ParquetToStream, Some(&input.path), message));
        }

        let escapes = self.escapes(is_raw);
        let scanner = || Scanner::new(self.needs.query, escapes);
        let is_only_checked = is_binary
            && (self.needs.whole_records || self.needs.writes[0] || self.needs.changes_values);
        let rewrite =
            |value: &Value<'_>, new: &mut Vec<u8>| self.job.rewrite(&mut scanner(), value, new);
        let is_gone = [true, false]
            .map(|kept| move |value: &Value<'_>| self.job.rules_out(&mut scanner(), value, kept));
        let treatments = is_gone.each_ref().map(|is_gone| match self.needs {
            Needs { changes_values: true, .. } => Treatment::Rewritten(&rewrite),
            Needs { whole_records: true, .. } => Treatment::Filtered(is_gone),
            _ => Treatment::Copied,
        });
        let files = match (&origin, diff) {
            (_, Some(diff)) if is_only_checked => {
                diff.give_up();
                None
            }
            (_, Some(diff)) => {
                if !(is_plain_on_disk && document.is_text()) {
                    diff.give_up();
                }
                Some(Writers::comparing(input, diff, &*document, treatments[0])?)
            }
            (Some(origin), _) if !is_only_checked => {
                let mirrored = self.plan.as_ref().and_then(|plan| plan.publisher.mirrored(origin));
                Some(Writers::new(input, mirrored, targets, &*document, treatments)?)
            }
            _ => None,
        };
        let files = files.map(Arc::new);
        let reading = Reading::new(self, input, escapes, flaws, files, origin, is_only_checked);
        let seams = TextSeams::new(self.needs.query, escapes, self.needs.every_word);
        let batches = Batches {
            document,
            seams,
            watcher: self.run.diagnostics,
            objects: self.needs.redacts_values.then(Default::default),
        };
        let windows = (self.needs.context > 0)
            .then(|| Windows::new(self.needs.context, input.size.is_none().then(scanner)));
        Ok(Some((reading, Parts::new(batches, windows))))
    }

    /// What to read an input as, or else why it is skipped or cannot be read.
    fn identify(
        &self,
        input: &Input,
        text: &Text<'_>,
    ) -> Result<Kind, Result<Reason, dictio::Error>> {
        // Such a file is some program's own, and has none of the records that were asked for.
        let is_passed_over = input.is_hidden && self.run.records.is_some();
        match Kind::identify(&input.path, text) {
            Identity::Unread(error) => Err(Err(error)),
            Identity::Media => Err(Ok(Reason::Media)),
            Identity::Of(kind) if kind != Kind::TEXT => Ok(kind),
            _ if is_passed_over => Err(Ok(Reason::Hidden)),
            Identity::Binary if input.depth > 0 => Ok(Kind::BYTES),
            Identity::Binary | Identity::Of(_) => Ok(Kind::TEXT),
        }
    }

    fn escapes(&self, is_raw: bool) -> Escapes {
        let by_default = if is_raw { Escapes::only([]) } else { Escapes::default() };
        let escapes = self.run.escapes.unwrap_or(by_default);
        if self.needs.every_word { escapes.decoded_only() } else { escapes }
    }

    fn tolerance(&self, named: Option<Encoding>, encoding: Encoding) -> Tolerance {
        let is_insisted = named == Some(Encoding::UTF_8);
        // Only in UTF-8 do invalid bytes pass through to an output.
        let loses_nothing = encoding == Encoding::UTF_8
            || (encoding.is_ascii_compatible() && !self.needs.passes_input_on);
        let hides_no_hit = !self.needs.every_word && self.needs.query.finds_only_ascii_words();
        Tolerance {
            invalid_bytes: is_insisted || (loses_nothing && hides_no_hit),
            nuls: is_insisted,
        }
    }
}
