//! One document, from opening it to its last part.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dictcore::internal::on_threads;
use encoding_rs::Encoding;

use super::parts::Parts;
use super::{Job, Part, Runner, lock};
use crate::input::{Batch, Input};
use crate::output::ordered::Out;

/// Starting threads for less would cost more than it saves.
const WORTH_THREADS: u64 = 256 << 10;

struct Document<'a> {
    input: &'a Input,
    transcoded_from: Option<&'static Encoding>,
    warned: AtomicBool,
}

impl Document<'_> {
    fn process<J: Job>(&self, job: &J, worker: &mut J::Worker, part: &Part<'_>, out: &mut Out<'_>) {
        if let Part::Batch(Batch { doubt: Some(doubt), .. }) = part {
            out.warning(format!("{}: {doubt}", self.input.name()));
        }
        job.process(worker, self.input, part, out);
        if self.warned.load(Relaxed) {
            return;
        }
        let text = match part {
            Part::Piece(piece, _) => piece.text(),
            Part::Batch(batch) if batch.content == crate::input::Content::Records => &batch.bytes,
            Part::Batch(_) => return,
        };
        let is_sound = match self.transcoded_from {
            Some(_) => memchr::memmem::find(text, "\u{FFFD}".as_bytes()).is_none(),
            None => simdutf8::basic::from_utf8(text).is_ok(),
        };
        if !is_sound && !self.warned.swap(true, Relaxed) {
            out.warning(format!(
                "{}: some bytes are not {} and match nothing; name the encoding with --text-encoding",
                self.input.name(),
                self.transcoded_from.map_or("UTF-8", Encoding::name),
            ));
        }
    }

    fn report(&self, error: &anyhow::Error, out: &mut Out<'_>) {
        out.error(format!("{}: {error:#}", self.input.name()));
    }
}

impl Runner<'_> {
    fn open<'a, J: Job>(
        &self,
        job: &'a J,
        input: &'a Input,
        out: &mut Out<'_>,
    ) -> Option<(Document<'a>, Parts<'a>)> {
        let decoded = input.open(self.args.text.text_encoding, &self.outputs);
        let decoded =
            decoded.map_err(|error| out.error(format!("{}: {error:#}", input.name()))).ok()?;
        if decoded.is_binary && !input.named {
            self.skipped.binary.fetch_add(1, Relaxed);
            return None;
        }
        if let Some(kind) = decoded.still_packed {
            let message = format!(
                "{}: this is {kind}, so its text is not seen; extract the text and pipe that in",
                input.name()
            );
            if job.passes_input_on() && self.args.text.text_encoding.is_none() {
                out.error(message + ", or give --text-encoding utf-8 if it is text");
                return None;
            }
            out.warning(message);
        }
        let document = Document {
            input,
            transcoded_from: decoded.transcoded_from,
            warned: AtomicBool::new(decoded.still_packed.is_some()),
        };
        // Decompressing is what fails half way, and its error should name the line.
        let counts_lines = job.needs_positions() || decoded.was_compressed;
        Some((document, Parts::new(input, job.cut(decoded.reader), counts_lines)))
    }

    /// On this thread, within the turn that `out` holds.
    pub(super) fn read_document<J: Job>(
        &self,
        job: &J,
        worker: &mut J::Worker,
        input: &Input,
        out: &mut Out<'_>,
    ) {
        let Some((document, parts)) = self.open(job, input, out) else { return };
        for part in parts {
            match part {
                Ok(part) => document.process(job, worker, &part, out),
                Err(error) => document.report(&error, out),
            }
            if job.has_seen_enough(worker) {
                break;
            }
        }
        job.end_document(std::slice::from_mut(worker), input, out);
    }

    /// Each part has a turn of its own, so a slow pipe's output appears as its input does.
    pub(super) fn share_document<J: Job>(&self, job: &J, workers: &mut [J::Worker], input: &Input) {
        let mut out = self.sequencer.out();
        out.begin(self.next_turn());
        let opened = self.open(job, input, &mut out);
        out.finish();
        let Some((document, parts)) = opened else { return };

        let alone = job.is_sequential(input) || input.size.is_some_and(|size| size < WORTH_THREADS);
        let workers = if alone { &mut workers[..1] } else { workers };
        let parts = Mutex::new(parts);
        on_threads(workers, |worker| {
            let mut out = self.sequencer.out();
            while !job.has_seen_enough(worker) {
                let part = {
                    let mut parts = lock(&parts);
                    let Some(part) = parts.next() else { return };
                    out.begin(self.next_turn());
                    part
                };
                match part {
                    Ok(part) => document.process(job, worker, &part, &mut out),
                    Err(error) => document.report(&error, &mut out),
                }
                out.finish();
            }
            *lock(&parts) = Parts::Ended;
        });
        out.begin(self.next_turn());
        job.end_document(workers, input, &mut out);
        out.finish();
    }
}
