//! Drives a command over its inputs: many files side by side, or one big one in parts.

mod document;
mod parts;
mod tally;

use std::fs::File;
use std::iter::Peekable;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use anyhow::{Result, ensure};
use dictcore::internal::on_threads;
use dictcore::{Piece, Pieces, Searcher};

pub use parts::for_each_record;
pub use tally::Tally;

use crate::args::{DictArgs, InputArgs};
use crate::input::{Batch, Input, Outputs, Position, Records, Skipped, Walk, is_standard_input};
use crate::lock;
use crate::output::ordered::{Out, Sequencer};
use crate::output::progress;

pub type Reader = Box<dyn std::io::Read + Send>;

/// A file up to this size is left to one thread, if there are other files for the rest.
const SMALL_FILE: u64 = 4 << 20;

/// How a command wants its documents cut up.
pub enum Cutting<'a> {
    Pieces(Pieces<'a, Reader>),
    Records(&'a Records, Reader),
}

impl<'a> Cutting<'a> {
    pub fn new(records: Option<&'a Records>, searcher: Searcher<'a>, reader: Reader) -> Self {
        match records {
            Some(records) => Self::Records(records, reader),
            None => Self::Pieces(searcher.pieces(reader)),
        }
    }
}

/// A part of a document.
pub enum Part<'a> {
    /// With where it starts, if the job needs positions.
    Piece(Piece<'a>, Position),
    Batch(Batch<'a>),
}

/// What a command does with each part. Parts of one document may go to different threads.
pub trait Job: Sync {
    /// What each thread keeps.
    type Worker: Send;

    fn worker(&self) -> Self::Worker;

    fn cut(&self, reader: Reader) -> Cutting<'_>;

    fn process(&self, worker: &mut Self::Worker, input: &Input, part: &Part<'_>, out: &mut Out<'_>);

    /// `workers` are those that had parts of the document, and perhaps others.
    fn end_document(&self, _workers: &mut [Self::Worker], _input: &Input, _out: &mut Out<'_>) {}

    fn needs_positions(&self) -> bool {
        false
    }

    /// Whether text that it cannot see would come out looking clean.
    fn passes_input_on(&self) -> bool {
        false
    }

    /// Whether one worker must see all of a document's parts, in order.
    fn is_sequential(&self, _input: &Input) -> bool {
        false
    }

    /// Whether the rest of the document can be left unread.
    fn has_seen_enough(&self, _worker: &Self::Worker) -> bool {
        false
    }
}

pub struct Runner<'a> {
    args: &'a InputArgs,
    outputs: Outputs,
    sequencer: Sequencer,
    skipped: Arc<Skipped>,
    turns: AtomicU64,
}

impl<'a> Runner<'a> {
    /// `rejected` is the name and the file of `filter`'s second output.
    pub fn new(
        dict: &DictArgs,
        args: &'a InputArgs,
        rejected: Option<(String, File)>,
    ) -> Result<Self> {
        let reads_standard_input =
            args.paths.is_empty() || args.paths.iter().any(|path| is_standard_input(path));
        ensure!(
            !(reads_standard_input && is_standard_input(&dict.dict)),
            "the list and the text cannot both come from standard input; name a file for one of them"
        );
        let outputs = Outputs::new(rejected.as_ref().map(|(_, file)| file));
        for file in dict.files() {
            ensure!(
                !outputs.hold_path(&file),
                "{}: the dictionary is also an output; write to another file",
                file.display()
            );
        }
        Ok(Self {
            args,
            outputs,
            sequencer: Sequencer::new(rejected),
            skipped: Arc::default(),
            turns: AtomicU64::new(0),
        })
    }

    /// Reports what goes wrong with an input, goes on with the others, and gives the workers back.
    pub fn run<J: Job>(self, job: &J) -> Vec<J::Worker> {
        let sizes = || self.args.paths.iter().map(|path| Input::named(path).size).sum();
        let watched =
            std::io::IsTerminal::is_terminal(&std::io::stderr()) && !self.args.paths.is_empty();
        progress::begin("searching", watched.then(sizes).flatten());

        let mut workers: Vec<_> = (0..self.args.text.threads.get()).map(|_| job.worker()).collect();
        let mut inputs = Walk::new(self.args, Arc::clone(&self.skipped)).peekable();
        while let Some(first) = inputs.next() {
            match first {
                Ok(input) if inputs.peek().is_none() || !suits_one_thread(&input) => {
                    self.share_document(job, &mut workers, &input);
                }
                first => self.share_inputs(job, &mut workers, first, &mut inputs),
            }
        }
        progress::finish();
        self.skipped.report();
        workers
    }

    /// Gives each thread whole documents, until one comes that is better shared.
    fn share_inputs<J: Job>(
        &self,
        job: &J,
        workers: &mut [J::Worker],
        first: Result<Input, String>,
        rest: &mut Peekable<Walk<'_>>,
    ) {
        let small = std::iter::from_fn(|| {
            rest.next_if(|next| next.as_ref().ok().is_none_or(suits_one_thread))
        });
        let inputs = Mutex::new([first].into_iter().chain(small).fuse());
        on_threads(workers, |worker| {
            let mut out = self.sequencer.out();
            loop {
                let group = {
                    let mut inputs = lock(&inputs);
                    let group = next_group(&mut *inputs);
                    if group.is_empty() {
                        return;
                    }
                    out.begin(self.next_turn());
                    group
                };
                for input in group {
                    match input {
                        Ok(input) => self.read_document(job, worker, &input, &mut out),
                        Err(message) => out.error(message),
                    }
                }
                out.finish();
            }
        });
    }

    fn next_turn(&self) -> u64 {
        self.turns.fetch_add(1, Relaxed)
    }
}

/// Tiny files go several to a turn, so that threads seldom meet at a lock.
fn next_group(inputs: impl Iterator<Item = Result<Input, String>>) -> Vec<Result<Input, String>> {
    const GROUP_BYTES: u64 = 256 << 10;
    const COST_OF_OPENING: u64 = 8 << 10;
    let (mut group, mut bytes) = (Vec::new(), 0);
    for input in inputs {
        bytes += COST_OF_OPENING + input.as_ref().map_or(0, |input| input.size.unwrap_or(0));
        group.push(input);
        if bytes >= GROUP_BYTES {
            break;
        }
    }
    group
}

/// Decompressing cannot be shared, so compressed files go side by side whatever their size.
fn suits_one_thread(input: &Input) -> bool {
    let is_compressed =
        input.path.extension().is_some_and(|extension| extension == "gz" || extension == "zst");
    input.size.is_some_and(|size| size <= SMALL_FILE || is_compressed)
}
