//! Shares the inputs out among threads.

use std::iter::Peekable;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

use dictio::Kind;
use dictio::packing::Packing;

use super::Job;
use super::driver::Driver;
use super::reading::Tools;
use crate::input::{Input, Listed, Walk};
use crate::output::Out;
use crate::{Error, ErrorKind, lock, threads};

/// A file up to this size is left to one thread, if there are other files for the rest.
const SMALL_FILE: u64 = 4 << 20;
/// Starting threads for less would cost more than it saves.
const WORTH_THREADS: u64 = 256 << 10;

impl<'a, J: Job> Driver<'_, 'a, J> {
    /// On this thread, within the turn that `out` holds.
    pub fn read_alone(
        &self,
        worker: &mut J::Worker,
        tools: &mut Tools<'_>,
        listed: Listed,
        out: &mut Out<'_, 'a>,
    ) {
        let input = match listed {
            Listed::Input(input) => input,
            Listed::Note(note) => return out.note(note),
        };
        let Some((reading, mut parts)) = self.open(worker, &input, out) else { return };
        out.divert(reading.files.clone());
        while !self.sequencer.is_stopped() && !reading.is_settled(worker) {
            let Some(part) = parts.next() else { break };
            reading.process(worker, tools, part, out);
            if input.size.is_none() {
                out.make_room();
            }
        }
        out.divert(None);
        reading.end(std::slice::from_mut(worker), self.sequencer.is_stopped(), out);
    }
}

impl<J: Job<Worker: Send> + Sync> Driver<'_, '_, J> {
    pub fn share_all(&self, workers: &mut [J::Worker], inputs: &mut Peekable<&mut Walk<'_>>) {
        while let Some(first) = inputs.next_if(|_| !self.sequencer.is_stopped()) {
            match first {
                Listed::Input(input)
                    if self.may_share_members(&input) && self.share_members(workers, &input) => {}
                Listed::Input(input) if inputs.peek().is_none() || !suits_one_thread(&input) => {
                    self.share_document(workers, &input);
                }
                first => self.share_inputs(workers, first, inputs),
            }
        }
    }

    /// Gives each thread whole documents, until one comes that is better shared.
    fn share_inputs(
        &self,
        workers: &mut [J::Worker],
        first: Listed,
        rest: &mut Peekable<&mut Walk<'_>>,
    ) {
        let is_small = |next: &Listed| !matches!(next, Listed::Input(input) if !suits_one_thread(input) || self.may_share_members(input));
        let small = std::iter::from_fn(|| rest.next_if(is_small));
        let inputs = Mutex::new([first].into_iter().chain(small).fuse());
        self.on_threads(workers, |worker| {
            let mut out = self.sequencer.out();
            let mut tools = self.tools();
            while !self.sequencer.is_stopped() {
                let group = {
                    let mut inputs = lock(&inputs);
                    let group = next_group(&mut *inputs);
                    if group.is_empty() {
                        return;
                    }
                    out.begin();
                    group
                };
                for listed in group.into_iter().take_while(|_| !self.sequencer.is_stopped()) {
                    self.read_alone(worker, &mut tools, listed, &mut out);
                }
                out.finish();
            }
        });
    }

    /// Each part has a turn of its own, so a slow pipe's output appears as its input does.
    fn share_document(&self, workers: &mut [J::Worker], input: &Input) {
        let mut out = self.sequencer.out();
        out.begin();
        let opened = self.open(&mut workers[0], input, &mut out);
        out.finish();
        let Some((reading, parts)) = opened else { return };

        let alone =
            self.job.is_sequential(input) || input.size.is_some_and(|size| size < WORTH_THREADS);
        let workers = if alone { &mut workers[..1] } else { workers };
        let parts = Mutex::new(parts);
        self.sequencer.divert(reading.files.clone());
        self.on_threads(workers, |worker| {
            let mut out = self.sequencer.out();
            let mut tools = self.tools();
            loop {
                let part = {
                    let mut parts = lock(&parts);
                    if self.sequencer.is_stopped() || reading.is_settled(worker) {
                        parts.end();
                    }
                    let Some(part) = parts.next() else { return };
                    out.begin();
                    part
                };
                reading.process(worker, &mut tools, part, &mut out);
                out.finish();
            }
        });
        self.sequencer.divert(None);
        out.begin();
        reading.end(workers, self.sequencer.is_stopped(), &mut out);
        out.finish();
    }

    /// Runs `work` for each worker, side by side.
    fn on_threads(&self, workers: &mut [J::Worker], work: impl Fn(&mut J::Worker) + Sync) {
        threads::map(workers.len(), workers.iter_mut(), |worker| {
            self.catching_panics(|| work(worker))
        });
    }

    /// A thread that panics never finishes its turn, so the others must not wait for it.
    pub fn catching_panics(&self, work: impl FnOnce()) {
        if catch_unwind(AssertUnwindSafe(work)).is_err() {
            let message = "a thread panicked, so the output is incomplete";
            self.sequencer.fail(Error::saying(ErrorKind::Panic, None, message));
        }
    }
}

/// Tiny files go several to a turn, so that threads seldom meet at a lock.
fn next_group(inputs: impl Iterator<Item = Listed>) -> Vec<Listed> {
    const GROUP_BYTES: u64 = 256 << 10;
    const COST_OF_OPENING: u64 = 8 << 10;
    let mut group = Vec::new();
    let mut bytes = 0;
    for listed in inputs {
        bytes += COST_OF_OPENING
            + if let Listed::Input(input) = &listed { input.size.unwrap_or(0) } else { 0 };
        group.push(listed);
        if bytes >= GROUP_BYTES {
            break;
        }
    }
    group
}

/// Decompressing cannot be shared, so compressed files go side by side whatever their size.
fn suits_one_thread(input: &Input) -> bool {
    input.size.is_some_and(|size| {
        size <= SMALL_FILE
            || Packing::by_name(&input.path).is_some()
            || Kind::by_name(&input.path).is_some_and(|kind| kind.format().is_packed())
    })
}
